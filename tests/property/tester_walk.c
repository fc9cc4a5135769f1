#include "tests/property/tester_walk.h"

#include <string.h>

#include "tests/property/trial.h"

static bool satisfies_all(const TesterWalk *walk, Conjunction conjunction) {
    for (uint32_t i = 0; i < conjunction.count; i++) {
        Constraint constraint = conjunction.items[i];
        Ticks difference = walk->clocks[constraint.left] - walk->clocks[constraint.right];
        Ticks limit = BOUND_VALUE(constraint.bound) * TICKS_PER_UNIT;
        if (BOUND_IS_STRICT(constraint.bound) ? difference >= limit : difference > limit)
            return false;
    }
    return true;
}

static bool satisfies_one(const TesterWalk *walk, Condition condition) {
    for (uint32_t i = 0; i < condition.count; i++)
        if (satisfies_all(walk, condition.items[i]))
            return true;
    return false;
}

static const Shape *shape_of(const TesterWalk *walk) {
    return automaton_shape(walk->tester, walk->location);
}

static void let_pass(TesterWalk *walk, Ticks delay) {
    for (int clock = 1; clock < WALK_CLOCKS; clock++)
        walk->clocks[clock] += delay;
}

/* Clocks that the target does not have are zeroed, so that equal states compare equal. */
static TesterWalk follow(const TesterWalk *walk, Edge edge) {
    TesterWalk next = {.tester = walk->tester, .location = edge.target};
    ClockSet active = shape_of(&next)->clocks;
    Update update = automaton_label(walk->tester, edge)->update;
    for (uint32_t row = 1; row < active.count; row++) {
        Assignment chosen = {.clock = active.items[row], .from = active.items[row]};
        for (uint32_t i = 0; i < update.count; i++)
            if (update.items[i].clock == chosen.clock)
                chosen = update.items[i];
        next.clocks[chosen.clock] = walk->clocks[chosen.from] + chosen.value * TICKS_PER_UNIT;
    }
    return next;
}

/* The enabled actions, and where each of them leads. */
static ActionSet find_targets(const TesterWalk *walk, TesterWalk targets[RANDOM_ACTIONS]) {
    const Automaton *tester = walk->tester;
    ActionSet enabled = 0;
    Edges edges = automaton_edges(tester, walk->location);
    for (uint32_t i = 0; i < edges.count; i++) {
        const Label *label = automaton_label(tester, edges.items[i]);
        if (!satisfies_all(walk, label->guard))
            continue;
        TesterWalk next = follow(walk, edges.items[i]);
        if (!satisfies_one(&next, shape_of(&next)->invariant))
            continue;
        REQUIRE(automaton_edge_kind(tester, edges.items[i]) != ACTION_INTERNAL,
                "the tester has an internal step");
        const char *name = tester->alphabet.actions.items[label->action].name;
        RandomAction action = random_action_named(name);
        REQUIRE(!(enabled >> action & 1) ||
                    (targets[action].location == next.location &&
                     memcmp(targets[action].clocks, next.clocks, sizeof next.clocks) == 0),
                "%s leads two ways in the tester", name);
        enabled |= 1U << action;
        targets[action] = next;
    }
    return enabled;
}

void tester_walk_step(TesterWalk *walk, Ticks delay, RandomAction action) {
    let_pass(walk, delay);
    if (action == RANDOM_UNNAMED)
        return;
    TesterWalk targets[RANDOM_ACTIONS];
    REQUIRE(find_targets(walk, targets) >> action & 1, "the tester refuses the last action");
    *walk = targets[action];
}

Forecast tester_walk_forecast(const TesterWalk *walk, Ticks grain) {
    REQUIRE(walk->tester->clock_names.count <= WALK_CLOCKS, "the tester has too many clocks");
    const Shape *shape = shape_of(walk);
    Forecast forecast = {0};
    TesterWalk later = *walk, targets[RANDOM_ACTIONS];
    while (forecast.length < (shape->urgent ? 1 : FORECAST_SLOTS) &&
           satisfies_one(&later, shape->invariant)) {
        forecast.actions[forecast.length] = find_targets(&later, targets);
        forecast.accepting[forecast.length++] = satisfies_one(&later, shape->accepting);
        let_pass(&later, grain / 2);
    }
    return forecast;
}
