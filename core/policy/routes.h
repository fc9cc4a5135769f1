/* Routes: the cheapest ways through a tester to its purpose, at prices that a test learns.
 *
 * Ranks hope for the best from the implementation. Here a step grows dear once it has been awaited
 * in vain, and a little dearer with every use, so the cheapest route is one that has been tried
 * least. Clocks are left out: the caller finds out whether an edge can be taken in time. */
#ifndef TACTUS_POLICY_ROUTES_H
#define TACTUS_POLICY_ROUTES_H

#include "core/game/strategy.h"

/* What is known of one action in one location. NO_ACTION stands for silence, and so for every
 * hidden step. */
typedef struct {
    uint32_t uses;
    uint32_t misses;  /* since it last came */
    uint32_t blocks;  /* how often the clocks did not allow it */
    uint32_t timings; /* of an input: how many were tried */
    bool has_come;
} Experience;

typedef uint64_t RouteCost;

#define NO_ROUTE UINT64_MAX

typedef struct Routes Routes;

Routes *routes_new(Task *task, const Strategy *strategy);

/* Valid until the next call. */
Experience *routes_experience(Routes *routes, uint32_t location, uint32_t action);
/* The action of an edge, as experiences go by it. */
uint32_t routes_action(const Routes *routes, Edge edge);

/* Finds the cheapest route from every location, in one pass over the tester. */
void routes_plan(Routes *routes);
/* These need a plan. The first is for the cheapest route that starts with the edge, and the second
 * for meeting the purpose by waiting. */
RouteCost routes_cost_by(const Routes *routes, uint32_t location, Edge edge);
RouteCost routes_cost_of_staying(const Routes *routes, uint32_t location);

#endif
