#include <endian.h>
#include <string.h>

#include "schema/compile.h"
#include "schema/stored.h"
#include "schema/stored/decoder.h"

void raise_damaged(const char *what) {
    failure_raise(FAILURE_INPUT, "the strategy is damaged: it has %s", what);
}

const char *take_string(Decoder *decoder) {
    uint32_t length = take_length(decoder);
    const char *start = (const char *)decoder->next;
    if (memchr(start, '\0', length))
        raise_damaged("a name with a zero byte");
    decoder->next += length;
    return task_substring(decoder->task, start, length);
}

/* Returns the version. */
static uint32_t check_frame(const unsigned char *bytes, size_t size) {
    if (size < STORED_MAGIC_BYTES || memcmp(bytes, STORED_MAGIC, STORED_MAGIC_BYTES) != 0)
        raise_damaged("not the signature of a Tactus strategy");
    if (size < STORED_HEADER_BYTES + STORED_CHECKSUM_BYTES)
        raise_damaged("too few bytes");
    uint64_t checksum = 0;
    memcpy(&checksum, bytes + size - sizeof checksum, sizeof checksum);
    if (le64toh(checksum) != stored_checksum(bytes, size - sizeof checksum))
        raise_damaged("a wrong checksum");
    uint32_t version = 0;
    memcpy(&version, bytes + STORED_MAGIC_BYTES, sizeof version);
    version = le32toh(version);
    if (version == 0)
        raise_damaged("no version");
    if (version > STORED_VERSION)
        failure_raise(
            FAILURE_INPUT,
            "the strategy was written by a newer version of Tactus: its format is %u, and "
            "version " TACTUS_VERSION " reads up to %d; upgrade Tactus",
            version, STORED_VERSION);
    return version;
}

static Duration take_time_unit(Decoder *decoder) {
    Duration seconds = take_below(decoder, LIMIT_TIME_UNIT_SECONDS + 1, "a malformed time unit");
    return seconds * DURATION_SECOND +
           take_below(decoder, DURATION_SECOND, "a malformed time unit");
}

/* Sessions number actions once, for both automata. */
static void check_tester(const Automaton *tester, const Automaton *product) {
    if (tester->alphabet.actions.count != product->alphabet.actions.count)
        raise_damaged("a tester with other actions than its product");
    for (uint32_t at = 0; at < tester->alphabet.actions.count; at++) {
        const Action *own = &tester->alphabet.actions.items[at];
        const Action *original = &product->alphabet.actions.items[at];
        if (strcmp(own->name, original->name) != 0 || own->kind != original->kind ||
            own->is_restart != original->is_restart || own->value_count != original->value_count)
            raise_damaged("a tester with other actions than its product");
    }
}

static const char *text_of(Provenance *provenance) {
    if (!provenance->text)
        provenance->text = provenance->fetch(provenance->context);
    return provenance->text;
}

static const Model *system_of(Task *task, Provenance *provenance) {
    if (!provenance->system)
        provenance->system = compile_or_raise(task, text_of(provenance), NULL).system;
    if (!provenance->system)
        raise_damaged("an environment that its specification lacks");
    return provenance->system;
}

static const Trace *take_script(Decoder *decoder) {
    Trace *script = NEW(decoder->task, Trace);
    for (uint32_t left = take_length(decoder); left > 0; left--) {
        Step step = {take_below(decoder, LIMIT_TRACE_TIME, "a malformed delay") * TICKS_PER_UNIT,
                     NULL};
        step.delay += take_below(decoder, TICKS_PER_UNIT, "a malformed delay");
        const char *action = take_string(decoder);
        step.action = *action ? action : NULL;
        VECTOR_PUSH(decoder->task, script->steps, step);
    }
    return script;
}

static const FaultAim *take_aim(Decoder *decoder, const Strategy *strategy,
                                Provenance *provenance) {
    FaultAim *aim = NEW(decoder->task, FaultAim);
    aim->fault = take_string(decoder);
    aim->scale = (int32_t)take_below(decoder, LIMIT_GUIDE_SCALE + 1, "a malformed scale");
    aim->patience = take_below(decoder, LIMIT_TRACE_TIME, "a malformed patience");
    aim->elsewhere = take_below(decoder, strategy->tester->locations.count, "an unknown location");
    aim->script = take_flag(decoder) ? take_script(decoder) : NULL;
    if (aim->scale == 0 || strategy->exact)
        raise_damaged("a malformed aim");
    if (!provenance->judge.whole) {
        const SpecificationSource *source = read_or_raise(decoder->task, text_of(provenance));
        provenance->judge = specification_compile(
            decoder->task, specification_defaulting_to(decoder->task, source, UNACCEPTED_AVOID));
    }
    aim->specification = provenance->judge;
    return aim;
}

static void complete_restart(Task *scratch, const Automaton *automaton, Provenance *provenance) {
    for (uint32_t at = 0; at < automaton->alphabet.actions.count; at++) {
        Action *action = &automaton->alphabet.actions.items[at];
        if (action->is_restart && !provenance->knows_restart) {
            provenance->restart_has_guard =
                restart_has_guard(read_or_raise(scratch, text_of(provenance)));
            provenance->knows_restart = true;
        }
        action->always_works = action->is_restart && !provenance->restart_has_guard;
    }
}

Strategy *stored_decode(Task *task, const void *bytes, size_t size, Provenance *provenance) {
    uint32_t version = check_frame(bytes, size);
    Decoder decoder = {.task = task,
                       .scratch = task_child(task),
                       .next = (const unsigned char *)bytes + STORED_HEADER_BYTES,
                       .end = (const unsigned char *)bytes + size - STORED_CHECKSUM_BYTES};
    Strategy *strategy = NEW(task, Strategy);
    if (version > STORED_VERSION_WITHOUT_READING)
        decoder.unaccepted_inputs = (UnacceptedInputs)take_below(
            &decoder, UNACCEPTED_IGNORED + 1, "an unknown reading of unaccepted inputs");
    uint32_t flags = take_below(&decoder, STORED_ALL_FLAGS + 1, "unknown flags");
    strategy->exact = flags & STORED_EXACT;
    if (!strategy->exact && (flags & STORED_OWN_TESTER))
        raise_damaged("a tester that is not exact");
    strategy->inexact_reason = strategy->exact ? NULL : take_string(&decoder);
    Duration unit = flags & STORED_HAS_TIME_UNIT ? take_time_unit(&decoder) : NO_TIME_UNIT;
    for (int at = 0; at < STORED_TIMING_NUMBERS; at++)
        take(&decoder);
    strategy->tester = strategy->product = take_automaton(&decoder, unit);
    if (flags & STORED_OWN_TESTER) {
        strategy->tester = take_automaton(&decoder, unit);
        check_tester(strategy->tester, strategy->product);
    }
    strategy->ranks = take_ranks(&decoder, strategy->tester);
    strategy->aim = flags & STORED_HAS_AIM ? take_aim(&decoder, strategy, provenance) : NULL;
    if (decoder.next != decoder.end)
        raise_damaged("a wrong length");
    strategy->system = flags & STORED_HAS_SYSTEM ? system_of(task, provenance) : NULL;
    complete_restart(decoder.scratch, strategy->product, provenance);
    complete_restart(decoder.scratch, strategy->tester, provenance);
    task_delete(decoder.scratch);
    return strategy;
}
