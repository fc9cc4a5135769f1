/* The nodes, in the order of their making, are also the queue. Each location has a list of those
 * that no other includes: a new zone is dropped if one of them includes it, and retires those that
 * it includes.
 *
 * Extrapolation must respect every diagonal constraint, but an unfolding shows its guards only as
 * it grows. So the search starts over when a new one turns up. */
#include "core/explore/search.h"

static bool respects_diagonals(const Search *search) {
    return search->precision == SEARCH_SIMULATED || search->precision == SEARCH_BISIMILAR;
}

/* Whether the automaton has grown a diagonal constraint since the last call. */
static bool finds_new_diagonals(Search *search) {
    uint32_t known = interner_count(&search->constants.diagonals);
    constants_update(&search->constants);
    return interner_count(&search->constants.diagonals) > known && respects_diagonals(search);
}

static void extrapolate(const Search *search, uint32_t location, Bound *zone, uint32_t dim) {
    ClockBounds bounds = space_bounds(search->space, location);
    int32_t both[LARGEST_DIMENSION];
    if (search->precision == SEARCH_BISIMILAR || search->precision == SEARCH_TIGHT) {
        for (uint32_t row = 0; row < dim; row++)
            both[row] =
                bounds.lower[row] > bounds.upper[row] ? bounds.lower[row] : bounds.upper[row];
        bounds = (ClockBounds){both, both};
    }
    dbm_extrapolate(zone, dim, bounds.lower, bounds.upper);
}

static void retire(Search *search, SearchNode *node) {
    node->covered = true;
    if (!search->keeps_covered) {
        task_free(search->task, node->zone);
        node->zone = NULL;
    }
}

/* Whether a node of the location includes the zone. If none does, retires those that it includes.
 */
static bool is_covered(Search *search, uint32_t location, const Bound *zone, uint32_t dim) {
    for (uint32_t *link = &search->first_nodes.items[location]; *link != NO_INDEX; search->work++) {
        SearchNode *node = &search->nodes.items[*link];
        if (dbm_includes(node->zone, zone, dim))
            return true;
        if (dbm_includes(zone, node->zone, dim)) {
            retire(search, node);
            *link = node->next;
        } else {
            link = &node->next;
        }
    }
    return false;
}

static void keep(Search *search, SearchNode node, Bound *zone) {
    const Shape *shape = automaton_shape(search->space->automaton, node.location);
    uint32_t dim = shape->clocks.count;
    shape_confine(shape, zone, dim);
    while (search->first_nodes.count <= node.location)
        VECTOR_PUSH(search->task, search->first_nodes, NO_INDEX);
    if (is_covered(search, node.location, zone, dim))
        return;
    node.zone = task_resize(search->task, NULL, (size_t)dim * dim, sizeof *zone);
    dbm_copy(node.zone, zone, dim);
    search->bounds += (size_t)dim * dim;
    node.next = search->first_nodes.items[node.location];
    search->first_nodes.items[node.location] = search->nodes.count;
    VECTOR_PUSH(search->task, search->nodes, node);
}

/* The diagonal constraints whose clocks are both active, over rows. */
static Conjunction find_cuts(Search *search, ClockSet clocks) {
    search->cuts.count = 0;
    if (!respects_diagonals(search))
        return (Conjunction){0};
    for (uint32_t id = 0; id < interner_count(&search->constants.diagonals); id++) {
        Constraint cut = constants_diagonal(&search->constants, id);
        cut.left = (Clock)clock_set_row(clocks, cut.left);
        cut.right = (Clock)clock_set_row(clocks, cut.right);
        if (cut.left && cut.right)
            VECTOR_PUSH(search->task, search->cuts, cut);
    }
    return (Conjunction){search->cuts.items, search->cuts.count};
}

/* Adds the nodes for search->next, a zone that has just entered the node's location. */
static void arrive(Search *search, SearchNode node) {
    const Shape *shape = automaton_shape(search->space->automaton, node.location);
    uint32_t dim = shape->clocks.count;
    shape_wait(shape, search->next);
    /* The latest node often includes it already, which spares the extrapolation. */
    uint32_t latest = search_first_node(search, node.location);
    if (latest != NO_INDEX && dbm_includes(search->nodes.items[latest].zone, search->next, dim))
        return;
    Conjunction cuts = find_cuts(search, shape->clocks);
    if (cuts.count == 0) {
        extrapolate(search, node.location, search->next, dim);
        keep(search, node, search->next);
        return;
    }
    federation_clear(&search->pieces, dim);
    federation_push(&search->pieces, search->next);
    federation_split(&search->pieces, cuts, UINT32_MAX);
    for (uint32_t at = 0; at < search->pieces.count; at++) {
        const Bound *piece = federation_zone(&search->pieces, at);
        dbm_copy(search->next, piece, dim);
        extrapolate(search, node.location, search->next, dim);
        dbm_keep_sides(search->next, piece, dim, cuts);
        keep(search, node, search->next);
    }
}

static void start(Search *search) {
    for (uint32_t at = 0; at < search->nodes.count; at++)
        task_free(search->task, search->nodes.items[at].zone);
    search->nodes.count = search->first_nodes.count = search->taken.count = search->visited = 0;
    dbm_zero(search->next, automaton_shape(search->space->automaton, 0)->clocks.count);
    arrive(search, (SearchNode){.location = 0, .parent = NO_INDEX, .edge = NO_INDEX});
}

Search *search_new(Task *task, const Space *space, SearchPrecision precision) {
    Search *search = NEW(task, Search);
    *search = (Search){.task = task,
                       .space = space,
                       .precision = precision,
                       .constants = automaton_constants(task, space->automaton),
                       .pieces = federation_new(task, 1),
                       .current = automaton_zone_buffer(task, space->automaton),
                       .scratch = automaton_zone_buffer(task, space->automaton),
                       .next = automaton_zone_buffer(task, space->automaton)};
    start(search);
    return search;
}

/* Returns false if it meets a fault. */
static bool visit(Search *search, uint32_t node) {
    const Automaton *automaton = search->space->automaton;
    uint32_t source = search->nodes.items[node].location;
    Location location = automaton->locations.items[source];
    uint32_t dim = automaton_shape(automaton, source)->clocks.count;
    dbm_copy(search->current, search->nodes.items[node].zone, dim);
    while (search->taken.count < location.first_edge + location.edge_count)
        VECTOR_PUSH(search->task, search->taken, false);
    for (uint32_t at = location.first_edge; at < location.first_edge + location.edge_count; at++) {
        Edge edge = automaton->edges.items[at];
        search->work++;
        task_check(search->task);
        if (!edge_successor(automaton, source, edge, search->current, dim, search->scratch,
                            search->next))
            continue;
        if (edge.target == NO_INDEX) {
            search->fault_node = node;
            search->fault_edge = at;
            return false;
        }
        search->taken.items[at] = true;
        arrive(search, (SearchNode){.location = edge.target, .parent = node, .edge = at});
    }
    return true;
}

SearchStatus search_advance(Search *search, size_t work) {
    while (search->visited < search->nodes.count) {
        if (search->work >= work)
            return SEARCH_PAUSED;
        uint32_t node = search->visited++;
        if (search->nodes.items[node].covered)
            continue;
        space_edges(search->space, search->nodes.items[node].location);
        if (finds_new_diagonals(search))
            start(search);
        else if (!visit(search, node))
            return SEARCH_FAULT;
    }
    return SEARCH_FINISHED;
}

SearchStatus search_race(Search *search, size_t work) {
    SearchStatus status = SEARCH_PAUSED;
    while (status == SEARCH_PAUSED) {
        size_t per_node = search->visited ? search->work / search->visited : 0;
        if (search->work + 2 * per_node * (search->nodes.count - search->visited) >= work)
            break;
        status = search_advance(search, search->work + 1);
    }
    return status;
}

bool search_hull(const Search *search, uint32_t location, Bound *hull) {
    uint32_t first = search_first_node(search, location);
    if (first == NO_INDEX)
        return false;
    uint32_t dim = automaton_shape(search->space->automaton, location)->clocks.count;
    const SearchNode *nodes = search->nodes.items;
    dbm_copy(hull, nodes[first].zone, dim);
    for (uint32_t at = nodes[first].next; at != NO_INDEX; at = nodes[at].next)
        dbm_hull(hull, nodes[at].zone, dim);
    return true;
}

Path search_path(Task *task, const Search *search, uint32_t node) {
    const SearchNode *nodes = search->nodes.items;
    uint32_t length = 0;
    for (uint32_t at = node; nodes[at].parent != NO_INDEX; at = nodes[at].parent)
        length++;
    Edge *edges = NEW_ARRAY(task, Edge, length);
    for (uint32_t at = node, left = length; left > 0; at = nodes[at].parent)
        edges[--left] = search->space->automaton->edges.items[nodes[at].edge];
    return (Path){edges, length};
}
