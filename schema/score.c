#include "schema/score.h"

#include <inttypes.h>
#include <string.h>

#include "schema/printable.h"

typedef struct {
    uint32_t fates[FATE_COUNT];
    uint32_t valid, catchable, killed;
    uint32_t killed_at_random, killed_by_both;
    uint64_t steps;
    uint64_t random_steps; /* the most that random testing took for a mutant that both kill */
} Totals;

static Totals totals_of(const Score *score) {
    Totals totals = {0};
    for (uint32_t at = 0; at < score->results.count; at++) {
        const MutantResult *result = &score->results.items[at];
        totals.fates[result->fate.fate]++;
        totals.killed += result->killed;
        totals.killed_at_random += result->random_steps > 0;
        totals.killed_by_both += result->killed && result->random_steps > 0;
        totals.steps += result->steps;
        if (result->killed && result->random_steps > totals.random_steps)
            totals.random_steps = result->random_steps;
    }
    totals.valid = score->results.count - totals.fates[FATE_INVALID];
    totals.catchable = totals.fates[FATE_AIMED_AT] + totals.fates[FATE_UNDECIDED];
    return totals;
}

static double share(uint32_t killed, uint32_t of) {
    return of ? (double)killed / of : 1;
}

static bool survived(const MutantResult *result) {
    return result->fate.fate != FATE_INVALID && !result->killed;
}

static const char *cause_of(const MutantResult *result) {
    if (result->fate.fate == FATE_CONFORMING)
        return "It conforms, so no test can catch it.";
    if (result->fate.fate == FATE_WITHIN_TOLERANCE)
        return "The tolerance excuses it.";
    return result->fate.cause ? result->fate.cause
                              : "It does not conform, but none of the plays showed that.";
}

static const char *describe(Task *task, const MutantResult *result) {
    return mutant_describe(task, result->fault.mutant, result->fault.size);
}

static void print_survivors(Text *text, const Score *score, Fate fate, const char *heading) {
    const char *cause = NULL;
    for (uint32_t at = 0; at < score->results.count; at++) {
        const MutantResult *result = &score->results.items[at];
        if (!survived(result) || result->fate.fate != fate)
            continue;
        if (!cause || strcmp(cause, cause_of(result)) != 0)
            text_add_line(text, " %s %s", heading, cause = cause_of(result));
        text_add_line(text, "  %-18s  %s%s", result->fate.kind, describe(text->task, result),
                      result->random_steps ? " [random testing kills it]" : "");
    }
}

void score_print(Text *text, const Score *score) {
    Totals totals = totals_of(score);
    text_add_format(
        text, "Mutation score: %.1f%% (%u of %u mutants killed, in %" PRIu64 " steps)\n",
        100 * share(totals.killed, totals.valid), totals.killed, totals.valid, totals.steps);
    text_add_format(text, "Adjusted score: %.1f%% (%u of the %u that could be caught)\n",
                    100 * share(totals.killed, totals.catchable), totals.killed, totals.catchable);
    if (score->baseline_steps)
        text_add_format(text,
                        "Random testing: %.1f%% (%u of %u, in up to %" PRIu64 " steps each)\n",
                        100 * share(totals.killed_at_random, totals.valid), totals.killed_at_random,
                        totals.valid, score->baseline_steps);
    if (totals.fates[FATE_INVALID] > 0)
        text_add_format(text, "Left out, as no valid models: %u\n", totals.fates[FATE_INVALID]);
    text_add_format(text, "Survivors: %u\n", totals.valid - totals.killed);
    print_survivors(text, score, FATE_AIMED_AT, "Missed.");
    print_survivors(text, score, FATE_UNDECIDED, "Undecided.");
    print_survivors(text, score, FATE_WITHIN_TOLERANCE, "Harmless.");
    print_survivors(text, score, FATE_CONFORMING, "Harmless.");
}

static void write_survivors(JsonWriter *writer, const Score *score) {
    write_array(writer, "survivors");
    for (uint32_t at = 0; at < score->results.count; at++) {
        const MutantResult *result = &score->results.items[at];
        if (!survived(result))
            continue;
        write_object(writer, NULL);
        write_string(writer, "kind", result->fate.kind);
        write_string(writer, "description", describe(writer->text.task, result));
        write_string(writer, "fate",
                     result->fate.fate == FATE_AIMED_AT ? "missed" : FATE_NAMES[result->fate.fate]);
        write_string(writer, "cause", cause_of(result));
        if (score->baseline_steps)
            write_bool(writer, "killed_at_random", result->random_steps > 0);
        write_object_end(writer);
    }
    write_array_end(writer);
}

static void write_baseline(JsonWriter *writer, const Score *score, const Totals *totals) {
    write_object(writer, "random");
    write_real(writer, "score", share(totals->killed_at_random, totals->valid));
    write_real(writer, "adjusted_score", share(totals->killed_at_random, totals->catchable));
    write_integer(writer, "killed", totals->killed_at_random);
    write_integer(writer, "killed_by_both", totals->killed_by_both);
    write_integer(writer, "steps_given", (int64_t)score->baseline_steps);
    write_integer(writer, "steps_needed", (int64_t)totals->random_steps);
    write_object_end(writer);
}

void write_score(JsonWriter *writer, const Score *score) {
    Totals totals = totals_of(score);
    write_object(writer, NULL);
    write_real(writer, "score", share(totals.killed, totals.valid));
    write_real(writer, "adjusted_score", share(totals.killed, totals.catchable));
    write_integer(writer, "killed", totals.killed);
    write_integer(writer, "mutants", totals.valid);
    write_integer(writer, "catchable", totals.catchable);
    write_integer(writer, FATE_NAMES[FATE_CONFORMING], totals.fates[FATE_CONFORMING]);
    write_integer(writer, FATE_NAMES[FATE_WITHIN_TOLERANCE], totals.fates[FATE_WITHIN_TOLERANCE]);
    write_integer(writer, FATE_NAMES[FATE_UNDECIDED], totals.fates[FATE_UNDECIDED]);
    write_integer(writer, "left_out", totals.fates[FATE_INVALID]);
    write_integer(writer, "tests", score->tests);
    write_integer(writer, "suite_steps", (int64_t)score->suite_steps);
    write_integer(writer, "steps", (int64_t)totals.steps);
    if (score->baseline_steps)
        write_baseline(writer, score, &totals);
    write_survivors(writer, score);
    write_object_end(writer);
}
