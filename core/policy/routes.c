/* Dijkstra's algorithm, backwards from the locations that accept. */
#include "core/policy/routes.h"

#include "core/explore/predecessors.h"

/* An edge costs 1, plus these. A miss outweighs any number of sure steps. An output that is missed
 * in one location grows dearer in all, since a model with data has many that are much alike. */
enum {
    COST_OF_USE = 2,
    COST_OF_HOPE = 16, /* for an output that has never come there */
    COST_OF_MISS_ELSEWHERE = 256,
    COST_OF_BLOCK = 512,
    COST_OF_MISS = 1024,
};

typedef struct {
    uint32_t location, action;
} StepKey;

typedef struct {
    RouteCost cost;
    uint32_t location;
} Queued;

struct Routes {
    Task *task;
    const Automaton *tester;
    const Ranks *ranks;
    Interner keys;
    VECTOR(Experience) experiences; /* by key */

    /* Most tests never plan, so these are made by the first plan. */
    Predecessors predecessors;
    RouteCost *costs;  /* by location */
    bool *is_known;    /* by location: it has an experience */
    RouteCost *misses; /* by action, in all locations */
    VECTOR(Queued) heap;
};

Routes *routes_new(Task *task, const Strategy *strategy) {
    Routes *routes = NEW(task, Routes);
    *routes = (Routes){.task = task, .tester = strategy->tester, .ranks = strategy->ranks};
    return routes;
}

Experience *routes_experience(Routes *routes, uint32_t location, uint32_t action) {
    uint32_t id =
        interner_add(routes->task, &routes->keys, &(StepKey){location, action}, sizeof(StepKey));
    if (id == routes->experiences.count)
        VECTOR_PUSH(routes->task, routes->experiences, (Experience){0});
    return &routes->experiences.items[id];
}

static Experience recall(const Routes *routes, uint32_t location, uint32_t action) {
    uint32_t id = routes->is_known[location]
                      ? interner_find(&routes->keys, &(StepKey){location, action}, sizeof(StepKey))
                      : NO_INDEX;
    return id == NO_INDEX ? (Experience){0} : routes->experiences.items[id];
}

uint32_t routes_action(const Routes *routes, Edge edge) {
    return automaton_edge_kind(routes->tester, edge) == ACTION_INTERNAL
               ? NO_ACTION
               : automaton_label(routes->tester, edge)->action;
}

static RouteCost cost_of_silence(const Routes *routes, uint32_t location) {
    return (RouteCost)recall(routes, location, NO_ACTION).misses * COST_OF_MISS;
}

static RouteCost cost_of_edge(const Routes *routes, uint32_t location, Edge edge) {
    uint32_t action = routes_action(routes, edge);
    Experience known = recall(routes, location, action);
    RouteCost cost = 1 + (RouteCost)known.uses * COST_OF_USE +
                     (RouteCost)known.blocks * COST_OF_BLOCK +
                     (RouteCost)known.misses * COST_OF_MISS;
    if (known.has_come || action == NO_ACTION)
        return cost;
    if (automaton_edge_kind(routes->tester, edge) == ACTION_OUTPUT)
        cost += COST_OF_HOPE + routes->misses[action] * COST_OF_MISS_ELSEWHERE;
    return cost + cost_of_silence(routes, location);
}

RouteCost routes_cost_by(const Routes *routes, uint32_t location, Edge edge) {
    RouteCost rest = routes->costs[edge.target];
    bool is_closed =
        rest == NO_ROUTE || automaton_edge_kind(routes->tester, edge) == ACTION_OTHER_VALUES;
    return is_closed ? NO_ROUTE : rest + cost_of_edge(routes, location, edge);
}

RouteCost routes_cost_of_staying(const Routes *routes, uint32_t location) {
    return automaton_shape(routes->tester, location)->accepting.count > 0
               ? cost_of_silence(routes, location)
               : NO_ROUTE;
}

/* A location without a rank is no part of any route. */
static void offer(Routes *routes, uint32_t location, RouteCost cost) {
    if (cost >= routes->costs[location] ||
        routes->ranks->first[location] == routes->ranks->first[location + 1])
        return;
    routes->costs[location] = cost;
    uint32_t at = routes->heap.count;
    VECTOR_PUSH(routes->task, routes->heap, (Queued){0});
    Queued *heap = routes->heap.items;
    for (; at > 0 && heap[(at - 1) / 2].cost > cost; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = (Queued){cost, location};
}

static Queued take_cheapest(Routes *routes) {
    uint32_t count = --routes->heap.count, at = 0;
    Queued *heap = routes->heap.items, cheapest = heap[0], last = heap[count];
    for (uint32_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= last.cost)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return cheapest;
}

static void prepare(Routes *routes) {
    const Automaton *tester = routes->tester;
    if (!routes->costs) {
        routes->predecessors = automaton_predecessors(routes->task, tester);
        routes->costs = NEW_ARRAY(routes->task, RouteCost, tester->locations.count);
        routes->is_known = NEW_ARRAY(routes->task, bool, tester->locations.count);
        routes->misses = NEW_ARRAY(routes->task, RouteCost, tester->alphabet.actions.count);
    }
    for (uint32_t action = 0; action < tester->alphabet.actions.count; action++)
        routes->misses[action] = 0;
    for (uint32_t id = 0; id < routes->experiences.count; id++) {
        const StepKey *key = interner_key(&routes->keys, id);
        routes->is_known[key->location] = true;
        if (key->action != NO_ACTION)
            routes->misses[key->action] += routes->experiences.items[id].misses;
    }
    for (uint32_t location = 0; location < tester->locations.count; location++)
        routes->costs[location] = NO_ROUTE;
}

void routes_plan(Routes *routes) {
    prepare(routes);
    for (uint32_t location = 0; location < routes->tester->locations.count; location++)
        offer(routes, location, routes_cost_of_staying(routes, location));
    while (routes->heap.count > 0) {
        Queued next = take_cheapest(routes);
        task_check(routes->task);
        const uint32_t *first = routes->predecessors.first + next.location;
        for (uint32_t at = first[0]; next.cost == routes->costs[next.location] && at < first[1];
             at++) {
            InEdge in = {routes->predecessors.sources[at], routes->predecessors.labels[at]};
            offer(routes, in.source,
                  routes_cost_by(routes, in.source, (Edge){next.location, in.label}));
        }
    }
}
