/* The estimate tells which edges its runs crossed in a step. Going backwards over those, from the
 * ones that end the step, gives each location a shortest way on. The witness takes that way, times
 * its legs by habit, and at the end moves its clocks to the nearest state of the estimate. */
#include "core/policy/online/witness.h"

#include <stdlib.h>

#include "core/estimate/symbolic.h"
#include "core/policy/online/features.h"

/* In `onward`, for a location at which a silence may end. */
#define AT_THE_END (NO_INDEX - 1)

WitnessRun witness_run_new(Explorer *explorer, Estimate *estimate) {
    return (WitnessRun){.explorer = explorer,
                        .estimate = estimate,
                        .situation = situation_new(explorer),
                        .parts = NEW_ARRAY(explorer->task, Taken, explorer->automaton->parts.count),
                        .crossings.task = explorer->task};
}

/* ---- Clock values ---- */

/* Moves each value as little as the zone needs, given those before it. Returns how far in all. */
static Ticks move_into(const WideBound *zone, uint32_t dim, Ticks *values) {
    Ticks moved = 0;
    for (uint32_t row = dim - 1; row > 0; row--) {
        Ticks value = values[row];
        for (uint32_t fixed = row + 1; fixed <= dim; fixed++) {
            uint32_t other = fixed % dim;
            WideBound below = zone[other * dim + row], above = zone[row * dim + other];
            if (below != WIDE_BOUND_NONE)
                value = ticks_max(value, values[other] - BOUND_VALUE(below - 1));
            if (above != WIDE_BOUND_NONE)
                value = ticks_min(value, values[other] + BOUND_VALUE(above - 1));
        }
        value = ticks_max(value, 0);
        moved = ticks_min(moved + llabs(value - values[row]), TICKS_LONGEST);
        values[row] = value;
    }
    return moved;
}

static void settle_in(WitnessRun *witness, const Group *group) {
    Point *point = &witness->situation.point;
    ClockSet clocks = automaton_shape(point->automaton, group->discrete.location)->clocks;
    Ticks guess[LARGEST_DIMENSION], values[LARGEST_DIMENSION], least = TICKS_NEVER;
    point->location = group->discrete.location;
    for (uint32_t row = 0; row < clocks.count; row++)
        guess[row] = point->values[clocks.items[row]];
    guess[clocks.count] = witness->explorer->tolerance;
    for (uint32_t at = 0; at < group->zones.count && least > 0; at++) {
        for (uint32_t row = 0; row <= clocks.count; row++)
            values[row] = guess[row];
        Ticks moved = move_into(wide_federation_zone(&group->zones, at), clocks.count + 1, values);
        for (uint32_t row = 1; moved < least && row < clocks.count; row++)
            point->values[clocks.items[row]] = values[row];
        least = ticks_min(least, moved);
    }
}

void witness_run_jump(WitnessRun *witness) {
    const States *states = estimate_states(witness->estimate);
    settle_in(witness,
              &states->groups.items[random_below(&witness->explorer->random, states->count)]);
}

static const Group *group_at(const WitnessRun *witness, uint32_t location) {
    return states_find(estimate_states(witness->estimate), (Discrete){.location = location});
}

/* ---- The way through a step ---- */

static uint32_t *onward_from(WitnessRun *witness, uint32_t location) {
    while (witness->onward.count <= location)
        VECTOR_PUSH(witness->explorer->task, witness->onward, NO_INDEX);
    return &witness->onward.items[location];
}

static bool is_hidden(const WitnessRun *witness, Crossing crossing) {
    return automaton_edge_kind(witness->explorer->automaton, crossing.edge) == ACTION_INTERNAL;
}

static bool leads_on(WitnessRun *witness, Crossing crossing) {
    return !is_hidden(witness, crossing) || *onward_from(witness, crossing.edge.target) != NO_INDEX;
}

static void mark_ends(WitnessRun *witness, uint32_t mark) {
    const States *states = estimate_states(witness->estimate);
    for (uint32_t at = 0; at < states->count; at++)
        *onward_from(witness, states->groups.items[at].discrete.location) = mark;
}

/* Edges were crossed breadth first, so one pass backwards finds nearly all. */
static void find_ways(WitnessRun *witness) {
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (uint32_t at = witness->crossings.list.count; at-- > 0;) {
            Crossing crossing = witness->crossings.list.items[at];
            if (*onward_from(witness, crossing.source) == NO_INDEX && leads_on(witness, crossing)) {
                *onward_from(witness, crossing.source) = at;
                has_grown = true;
            }
        }
        task_check(witness->explorer->task);
    }
}

static bool was_crossed(const WitnessRun *witness, Crossing wanted) {
    for (uint32_t at = 0; at < witness->crossings.list.count; at++) {
        Crossing crossing = witness->crossings.list.items[at];
        if (crossing.source == wanted.source && crossing.edge.label == wanted.edge.label &&
            crossing.edge.target == wanted.edge.target)
            return true;
    }
    return false;
}

static bool went_as_planned(WitnessRun *witness, Step step, const PlanLeg *legs, uint32_t count) {
    uint32_t location = witness->situation.point.location;
    if (count == 0 || (legs[count - 1].kind == LEG_SILENCE) != !step.action)
        return false;
    for (uint32_t at = 0; at < count && legs[at].kind != LEG_SILENCE; at++) {
        if (!was_crossed(witness, (Crossing){location, legs[at].edge}))
            return false;
        location = legs[at].edge.target;
    }
    return step.action || group_at(witness, location);
}

/* Where its own location has no way on, it starts from the first that has. */
static void take_shortest_way(WitnessRun *witness) {
    uint32_t *location = &witness->situation.point.location;
    for (uint32_t at = 0; *onward_from(witness, *location) == NO_INDEX; at++)
        *location = at < witness->crossings.list.count
                        ? witness->crossings.list.items[at].source
                        : estimate_states(witness->estimate)->groups.items[0].discrete.location;
    PlanLeg leg = {.kind = LEG_HIDDEN, .edge.target = *location};
    while (leg_is_hidden(leg.kind)) {
        uint32_t next = *onward_from(witness, leg.edge.target);
        leg = next == AT_THE_END
                  ? (PlanLeg){.kind = LEG_SILENCE}
                  : leg_along(witness->explorer, witness->crossings.list.items[next].edge);
        leg.placement = PLACEMENT_MIDDLE;
        leg.delay = TICKS_NEVER;
        VECTOR_PUSH(witness->explorer->task, witness->legs, leg);
    }
}

static Ticks guess_delay(WitnessRun *witness, PlanLeg leg) {
    Span window = situation_window_of(&witness->situation, leg.edge);
    if (!span_holds_tick(window))
        return 0;
    return placement_delay(witness->explorer,
                           habits_placement(witness->explorer, &witness->situation, leg), window);
}

static void take_legs(WitnessRun *witness, Ticks delay) {
    for (uint32_t at = 0; at < witness->legs.count; at++) {
        PlanLeg leg = witness->legs.items[at];
        if (leg_is_hidden(leg.kind) && leg.delay == TICKS_NEVER)
            leg.delay = guess_delay(witness, leg);
        leg.delay = leg_is_hidden(leg.kind) ? ticks_min(leg.delay, delay) : delay;
        delay -= leg.delay;
        features_count(witness->explorer, &witness->situation, leg);
        habits_learn(witness->explorer, &witness->situation, leg, &witness->chances);
        situation_take(witness->explorer, &witness->situation, leg);
    }
    settle_in(witness, group_at(witness, witness->situation.point.location));
}

/* ---- Coverage ---- */

static bool takes_part(const Label *label, uint32_t part) {
    for (uint32_t at = 0; at < label->part_count; at++)
        if (label->parts[at] == part)
            return true;
    return false;
}

static bool ends_every_run(const WitnessRun *witness, uint32_t part) {
    for (uint32_t at = 0; at < witness->crossings.list.count; at++) {
        Crossing crossing = witness->crossings.list.items[at];
        if (!is_hidden(witness, crossing) &&
            !takes_part(automaton_label(witness->explorer->automaton, crossing.edge), part))
            return false;
    }
    return true;
}

static void note_coverage(WitnessRun *witness) {
    for (uint32_t at = 0; at < witness->crossings.list.count; at++) {
        Crossing crossing = witness->crossings.list.items[at];
        const Label *label = automaton_label(witness->explorer->automaton, crossing.edge);
        for (uint32_t i = 0; leads_on(witness, crossing) && i < label->part_count; i++) {
            Taken *taken = &witness->parts[label->parts[i]];
            if (*taken != TAKEN_CERTAINLY)
                *taken = !is_hidden(witness, crossing) && ends_every_run(witness, label->parts[i])
                             ? TAKEN_CERTAINLY
                             : TAKEN_POSSIBLY;
        }
    }
}

bool witness_run_follow(WitnessRun *witness, Step step, const PlanLeg *planned, uint32_t count) {
    if (!estimate_step_crossing(witness->estimate, step, &witness->crossings))
        failure_raise(FAILURE_INTERNAL, "the policy has lost track of its monitor");
    if (!step.action)
        mark_ends(witness, AT_THE_END);
    find_ways(witness);
    note_coverage(witness);
    bool is_as_planned = went_as_planned(witness, step, planned, count);
    witness->legs.count = 0;
    for (uint32_t at = 0; is_as_planned && at < count; at++)
        VECTOR_PUSH(witness->explorer->task, witness->legs, planned[at]);
    if (!is_as_planned)
        take_shortest_way(witness);
    take_legs(witness, step.delay);
    mark_ends(witness, NO_INDEX);
    for (uint32_t at = 0; at < witness->crossings.list.count; at++)
        *onward_from(witness, witness->crossings.list.items[at].source) = NO_INDEX;
    return is_as_planned;
}
