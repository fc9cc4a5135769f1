#include "tests/support/tester_run.h"

#include "tests/support/testing.h"

static const Shape *shape_of(const TesterRun *run) {
    assert_true(run->tester->clock_names.count <= TESTER_RUN_CLOCKS);
    return automaton_shape(run->tester, run->location);
}

static Ticks value_of(const TesterRun *run, Clock clock) {
    assert_true(clock == 0 || clock_set_row(shape_of(run)->clocks, clock) > 0);
    return run->clocks[clock];
}

static bool within(const TesterRun *run, Constraint constraint) {
    Ticks difference = value_of(run, constraint.left) - value_of(run, constraint.right);
    return BOUND_UP_TO(difference) <= bound_widen(constraint.bound);
}

static bool satisfies(const TesterRun *run, Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++) {
        bool all = true;
        for (uint32_t i = 0; i < condition.items[at].count; i++)
            all = all && within(run, condition.items[at].items[i]);
        if (all)
            return true;
    }
    return false;
}

bool tester_run_wait(TesterRun *run, Ticks delay) {
    TesterRun later = *run;
    for (uint32_t clock = 1; clock < TESTER_RUN_CLOCKS; clock++)
        later.clocks[clock] += delay;
    if ((delay > 0 && shape_of(run)->urgent) || !satisfies(&later, shape_of(run)->invariant))
        return false;
    *run = later;
    return true;
}

/* The clocks that the target does not keep are zero. */
static TesterRun after_edge(const TesterRun *run, Edge edge) {
    TesterRun next = {.tester = run->tester, .location = edge.target};
    Update update = automaton_label(run->tester, edge)->update;
    ClockSet clocks = shape_of(&next)->clocks;
    for (uint32_t row = 1; row < clocks.count; row++) {
        Assignment source = {clocks.items[row], clocks.items[row], 0};
        for (uint32_t at = 0; at < update.count; at++)
            if (update.items[at].clock == source.clock)
                source = update.items[at];
        next.clocks[source.clock] = value_of(run, source.from) + source.value * TICKS_PER_UNIT;
    }
    return next;
}

bool tester_run_take(TesterRun *run, const char *action) {
    TesterRun found = {0};
    uint32_t wanted = alphabet_find(&run->tester->alphabet, action);
    Edges edges = automaton_edges(run->tester, run->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        const Label *label = automaton_label(run->tester, edges.items[at]);
        assert_int_not_equal(automaton_edge_kind(run->tester, edges.items[at]), ACTION_INTERNAL);
        if (label->action != wanted || !satisfies(run, (Condition){&label->guard, 1}))
            continue;
        TesterRun next = after_edge(run, edges.items[at]);
        if (!satisfies(&next, shape_of(&next)->invariant))
            continue;
        if (found.tester) {
            assert_int_equal(found.location, next.location);
            assert_memory_equal(found.clocks, next.clocks, sizeof next.clocks);
        }
        found = next;
    }
    if (found.tester)
        *run = found;
    return found.tester != NULL;
}

bool tester_run_accepts(const TesterRun *run) {
    return satisfies(run, shape_of(run)->accepting);
}

static bool is_in_zone(const TesterRun *run, const Bound *zone) {
    ClockSet clocks = shape_of(run)->clocks;
    for (uint32_t i = 0; i < clocks.count; i++)
        for (uint32_t j = 0; j < clocks.count; j++)
            if (!within(run,
                        (Constraint){clocks.items[i], clocks.items[j], zone[i * clocks.count + j]}))
                return false;
    return true;
}

Rank tester_run_rank(const TesterRun *run, const Ranks *ranks) {
    for (uint32_t at = ranks->first[run->location]; at < ranks->first[run->location + 1]; at++)
        if (is_in_zone(run, ranks->bounds + ranks->zones[at].zone))
            return ranks->zones[at].rank;
    return RANK_NONE;
}
