/* Each move is for the edge that starts the cheapest route, among those that the clocks allow. An
 * edge that they do not allow is made dearer, and the route is planned again. So the cost falls
 * with every step, or one of a few replannings is used up, and a detour cannot go on for ever. */
#include "core/policy/detour.h"

#include <stdlib.h>

#include "core/base/random.h"
#include "core/policy/estimate_move.h"

enum { REPLANNINGS = 4 };

typedef struct {
    RouteCost cost;
    Leg leg; /* its edge is NO_INDEX for staying */
} Way;

struct Detour {
    Task *task;
    const Strategy *strategy;
    const Monitor *monitor;
    Routes *routes;
    Estimate *at_point; /* the monitor's point, if it has one */
    Random random;

    RouteCost cost; /* of the way that the last move was for */
    Leg leg;        /* that the last move was along */
    uint32_t replannings;
    bool will_stray;
    VECTOR(Way) ways; /* from the present states, the cheapest first */
};

Detour *detour_new(Task *task, const Strategy *strategy, const Monitor *monitor, Routes *routes) {
    Detour *detour = NEW(task, Detour);
    *detour = (Detour){.task = task, .strategy = strategy, .monitor = monitor, .routes = routes};
    if (monitor_point(monitor))
        detour->at_point = estimate_new_empty(task, strategy->tester, NULL, (EstimateOptions){0});
    return detour;
}

void detour_begin(Detour *detour, bool strays) {
    routes_plan(detour->routes);
    detour->cost = NO_ROUTE;
    detour->replannings = 0;
    detour->will_stray = strays;
}

static const Estimate *present(Detour *detour) {
    const Point *point = monitor_point(detour->monitor);
    if (!point)
        return monitor_estimate(detour->monitor);
    estimate_keep_values(detour->at_point, true);
    estimate_start_at(detour->at_point, point->location, point->values);
    return detour->at_point;
}

static Edge edge_of(const Detour *detour, Leg leg) {
    return automaton_edges(detour->strategy->tester, leg.location).items[leg.edge];
}

static Experience *experience_of(Detour *detour, Leg leg) {
    return routes_experience(detour->routes, leg.location,
                             routes_action(detour->routes, edge_of(detour, leg)));
}

static int compare_ways(const void *left, const void *right) {
    const Way *one = left, *other = right;
    if (one->cost != other->cost)
        return one->cost < other->cost ? -1 : 1;
    if (one->leg.location != other->leg.location)
        return one->leg.location < other->leg.location ? -1 : 1;
    return (one->leg.edge > other->leg.edge) - (one->leg.edge < other->leg.edge);
}

static void add_way(Detour *detour, RouteCost cost, uint32_t location, uint32_t edge) {
    if (cost != NO_ROUTE)
        VECTOR_PUSH(detour->task, detour->ways, (Way){cost, {location, edge, .is_greedy = true}});
}

/* Lists the ways, and returns the index of the first that is open, or their count. */
static uint32_t find_way(Detour *detour, const Estimate *estimate) {
    Task *scratch = task_child(detour->task);
    Indices locations = estimate_locations(scratch, estimate);
    detour->ways.count = 0;
    for (uint32_t at = 0; at < locations.count; at++) {
        uint32_t location = locations.items[at];
        add_way(detour, routes_cost_of_staying(detour->routes, location), location, NO_INDEX);
        Edges edges = automaton_edges(detour->strategy->tester, location);
        for (uint32_t edge = 0; edge < edges.count; edge++)
            add_way(detour, routes_cost_by(detour->routes, location, edges.items[edge]), location,
                    edge);
    }
    if (detour->ways.count > 1)
        qsort(detour->ways.items, detour->ways.count, sizeof(Way), compare_ways);
    uint32_t open = 0;
    while (open < detour->ways.count && detour->ways.items[open].leg.edge != NO_INDEX &&
           !estimate_move_along(scratch, detour->strategy, estimate, detour->ways.items[open].leg))
        open++;
    task_delete(scratch);
    return open;
}

bool detour_has_advanced(Detour *detour) {
    uint32_t open = find_way(detour, present(detour));
    return open < detour->ways.count && detour->ways.items[open].cost < detour->cost;
}

/* An input goes first at the start of its window, then at the end, then in the middle, and from
 * then on anywhere. A window without an end is cut off where waiting can change no guard. */
static Ticks vary_delay(Detour *detour, const Estimate *estimate, const Move *move,
                        uint32_t timing) {
    Ticks scale = (estimate_largest_constant(estimate) + (Ticks)1) * TICKS_PER_UNIT;
    Ticks room = ticks_min(move->latest - move->latest_excluded - move->delay, scale);
    uint64_t kind = timing < 3 ? timing : random_below(&detour->random, 6);
    if (room <= 0 || kind == 0)
        return move->delay;
    if (kind == 1 && !move->latest_excluded)
        return move->delay + room;
    Ticks offset = kind == 1   ? room
                   : kind == 2 ? room / 2
                               : (Ticks)random_below(&detour->random, (uint64_t)room + 1);
    return ticks_shortest_between(move->delay + offset - offset / 64, move->delay + offset);
}

static const Move *move_along(Task *task, Detour *detour, const Estimate *estimate, Leg leg) {
    const Automaton *tester = detour->strategy->tester;
    Edge edge = edge_of(detour, leg);
    detour->leg = leg;
    if (automaton_edge_kind(tester, edge) != ACTION_INPUT)
        return estimate_move_along(task, detour->strategy, estimate, leg);
    Experience *known = experience_of(detour, leg);
    known->timings += known->timings == 0 && known->uses > 0;
    uint32_t timing = known->timings++;
    /* The best rank may lie on the very route that has failed. */
    detour->leg.is_greedy = leg.is_greedy = timing < 3 || random_below(&detour->random, 2) == 0;
    Move *move = estimate_move_along(task, detour->strategy, estimate, leg);
    if (move && move->kind == MOVE_SEND &&
        !tester->alphabet.actions.items[routes_action(detour->routes, edge)].is_restart)
        move->delay = vary_delay(detour, estimate, move, timing);
    return move;
}

/* A program may heed an input that changes nothing in the model, and no route holds one. */
static const Move *stray(Task *task, Detour *detour, const Estimate *estimate) {
    Leg leg = detour->ways.items[random_below(&detour->random, detour->ways.count)].leg;
    if (leg.edge == NO_INDEX ||
        automaton_edge_kind(detour->strategy->tester, edge_of(detour, leg)) != ACTION_INPUT)
        return NULL;
    const Move *move = move_along(task, detour, estimate, leg);
    detour->will_stray = !move;
    return move;
}

const Move *detour_resume(Task *task, Detour *detour, Ticks left) {
    Move *move = estimate_move_along(task, detour->strategy, present(detour), detour->leg);
    if (move && move->kind == MOVE_SEND)
        move->delay = ticks_max(move->delay, ticks_min(left, move->latest - move->latest_excluded));
    return move;
}

const Move *detour_move(Task *task, Detour *detour) {
    const Estimate *estimate = present(detour);
    uint32_t open = find_way(detour, estimate);
    while (open > 0 && open < detour->ways.count && detour->replannings < REPLANNINGS) {
        for (uint32_t at = 0; at < open; at++)
            experience_of(detour, detour->ways.items[at].leg)->blocks++;
        detour->replannings++;
        routes_plan(detour->routes);
        detour->cost = NO_ROUTE;
        open = find_way(detour, estimate);
    }
    if (open == detour->ways.count)
        return NULL;
    Way way = detour->ways.items[open];
    if (way.leg.edge == NO_INDEX || way.cost >= detour->cost)
        return NULL;
    const Move *move = detour->will_stray && random_below(&detour->random, 2) == 0
                           ? stray(task, detour, estimate)
                           : NULL;
    detour->cost = move ? NO_ROUTE : way.cost;
    return move ? move : move_along(task, detour, estimate, way.leg);
}
