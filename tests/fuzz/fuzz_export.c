/* Exported files: whatever is accepted must be safe to write again, to play, and to report on. */
#include <string.h>

#include "core/play/play.h"
#include "core/suite/achieved.h"
#include "schema/export.h"
#include "tests/fuzz/fuzzing.h"

static const char *keep_silent(void *context, const Move *move, Step *step) {
    (void)context;
    *step = (Step){move->delay, move->kind == MOVE_SEND ? move->action : NULL};
    return NULL;
}

static void read_and_play(Task *task, Bytes input) {
    Exported exported = export_read(task, input.start, input.size);
    fuzzing_require(export_recognized(task, input.start, input.size), "what reads is recognized");
    const Suite *suite = &exported.suite;
    Evidence *evidence = NEW_ARRAY(task, Evidence, suite->tests.count);
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        Trace *trace = NEW(task, Trace);
        Judgement judgement =
            play_test(task, session_new(task, suite->tests.items[at].strategy, 0),
                      (Implementation){keep_silent, NULL},
                      (PlayOptions){.max_steps = 4, .max_time = TICKS_LONGEST}, trace);
        evidence[at] = (Evidence){trace, judgement.verdict == VERDICT_PASS};
    }
    if (!exported.is_suite)
        return;
    suite_achieved(task, suite, evidence, 0);
    Text again = {.task = task};
    export_suite(&again, exported.specification, suite, EXPORT_PACKED);
    fuzzing_require(export_read(task, again.bytes, again.length).suite.goals.count ==
                        suite->goals.count,
                    "a suite that is written again has the same goals");
}

/* Base64 hides packed bytes from the fuzzer's mutations, so it also gets to them directly. */
static void pack_and_unpack(Task *task, Bytes input) {
    StrategyRow row = {.bytes.task = task};
    strategy_row_add(&row, input.start, input.size);
    Text packed = {.task = task};
    strategies_pack(&packed, &row);
    Text back = strategies_unpack(task, packed.bytes, packed.length).bytes;
    fuzzing_require(back.length == input.size &&
                        (input.size == 0 || memcmp(back.bytes, input.start, input.size) == 0),
                    "what is packed unpacks as it was");
    strategies_unpack(task, input.size ? input.start : "", input.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzzing_run(pack_and_unpack, data, size);
    return fuzzing_run(read_and_play, data, size);
}
