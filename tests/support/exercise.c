#include "tests/support/exercise.h"

#include <endian.h>
#include <string.h>

#include "core/base/random.h"
#include "schema/status.h"
#include "schema/stored.h"
#include "schema/stored/format.h"
#include "schema/views/views.h"
#include "tests/support/workloads.h"

enum { TESTS = 3, STEPS = 8, PAGE_LENGTH = 20 };

/* Mostly what the move asks for or hopes for, and sometimes anything. */
static Step choose_step(const Alphabet *alphabet, const Move *move, Random *random) {
    Step step = {.delay = (Ticks)random_below(random, 8) * TICKS_PER_UNIT / 2};
    if (move && random_below(random, 4) > 0) {
        if (move->kind == MOVE_SEND)
            return (Step){move->delay, move->action};
        if (move->expect.count > 0)
            step.action = move->expect.items[random_below(random, move->expect.count)];
    } else if (alphabet->actions.count > 0) {
        const Action *action =
            &alphabet->actions.items[random_below(random, alphabet->actions.count)];
        if (action->kind != ACTION_INTERNAL && action->value_count == 0)
            step.action = action->name;
    }
    return step;
}

static void play(JsonWriter *writer, const Strategy *strategy, Ticks tolerance, Random *random) {
    Task *task = task_child(writer->text.task);
    Session *session = session_new(task, strategy, tolerance);
    for (int step = 0; step < STEPS; step++) {
        TestStatus status = session_status(task, session);
        write_object(writer, NULL);
        write_status_members(writer, &status);
        write_object_end(writer);
        session_step(session, choose_step(&strategy->product->alphabet, status.move, random));
    }
    task_delete(task);
}

const char *exercise_strategy(Task *task, const Strategy *strategy, uint64_t seed) {
    JsonWriter writer = {.text = {.task = task}};
    Random random = {seed};
    for (int test = 0; test < TESTS; test++)
        play(&writer, strategy, test == 0 ? TICKS_PER_UNIT / 10 : 0, &random);
    const ViewQuery query = {.limit = PAGE_LENGTH};
    write_automaton_view(&writer, strategy, VIEW_PRODUCT, &query);
    write_automaton_view(&writer, strategy, VIEW_TESTER, &query);
    write_ranks_view(&writer, strategy, &query);
    write_rules_view(&writer, strategy, &query);
    print_automaton_dot(&writer.text, strategy, VIEW_TESTER, &query);
    return text_string(&writer.text);
}

const Strategy *decode_alone(Task *task, const void *bytes, size_t size) {
    return stored_decode(task, bytes, size, &(Provenance){.text = uppaal_workload().specification});
}

void mend_checksum(char *bytes, size_t size) {
    if (size < STORED_CHECKSUM_BYTES)
        return;
    uint64_t checksum = htole64(stored_checksum(bytes, size - STORED_CHECKSUM_BYTES));
    memcpy(bytes + size - STORED_CHECKSUM_BYTES, &checksum, sizeof checksum);
}
