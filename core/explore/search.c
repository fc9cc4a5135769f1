#include "core/explore/search.h"

#include <string.h>

static void note_differences(Search *search, Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++) {
        for (uint32_t i = 0; i < condition.items[at].count; i++) {
            const Constraint *constraint = &condition.items[at].items[i];
            if (constraint->left && constraint->right)
                interner_add(search->task, &search->differences, constraint, sizeof *constraint);
        }
    }
}

/* Whether the automaton has grown a constraint on a difference since the last call. */
static bool finds_new_differences(Search *search) {
    const Automaton *automaton = search->space->automaton;
    uint32_t known = interner_count(&search->differences);
    for (; search->labels_scanned < automaton->labels.count; search->labels_scanned++)
        note_differences(search,
                         (Condition){&automaton->labels.items[search->labels_scanned].guard, 1});
    for (; search->shapes_scanned < automaton->shapes.count; search->shapes_scanned++) {
        note_differences(search, automaton->shapes.items[search->shapes_scanned].invariant);
        note_differences(search, automaton->shapes.items[search->shapes_scanned].accepting);
    }
    return interner_count(&search->differences) > known;
}

static void extrapolate(const Search *search, uint32_t location, Bound *zone, uint32_t dim) {
    ClockBounds bounds = space_bounds(search->space, location);
    int32_t both[LARGEST_DIMENSION];
    if (search->precision == SEARCH_BISIMILAR) {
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
    shape_confine(shape, zone);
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

/* The constraint with rows in place of its clocks; false if one of them is not active. */
static bool difference_at(const Search *search, uint32_t id, ClockSet clocks, Constraint *rows) {
    memcpy(rows, interner_key(&search->differences, id), sizeof *rows);
    rows->left = (Clock)clock_set_row(clocks, rows->left);
    rows->right = (Clock)clock_set_row(clocks, rows->right);
    return rows->left && rows->right;
}

static void split_on_differences(Search *search, ClockSet clocks, const Bound *zone) {
    Federation *pieces = &search->pieces;
    uint32_t dim = clocks.count;
    federation_clear(pieces, dim);
    federation_push(pieces, zone);
    Constraint cut;
    for (uint32_t id = 0; id < interner_count(&search->differences); id++) {
        if (!difference_at(search, id, clocks, &cut))
            continue;
        for (uint32_t at = pieces->count; at-- > 0; task_check(search->task)) {
            Bound *piece = federation_zone(pieces, at);
            if (piece[cut.left * dim + cut.right] <= cut.bound ||
                piece[cut.right * dim + cut.left] <= BOUND_NEGATE(cut.bound))
                continue;
            dbm_copy(search->scratch, piece, dim);
            dbm_constrain(search->scratch, dim, cut.right, cut.left, BOUND_NEGATE(cut.bound));
            dbm_constrain(piece, dim, cut.left, cut.right, cut.bound);
            federation_push(pieces, search->scratch);
        }
    }
}

/* Cuts `zone` to the side of each difference that `piece` is on. */
static void restore_differences(const Search *search, ClockSet clocks, const Bound *piece,
                                Bound *zone) {
    Constraint cut;
    for (uint32_t id = 0; id < interner_count(&search->differences); id++) {
        if (!difference_at(search, id, clocks, &cut))
            continue;
        if (piece[cut.left * clocks.count + cut.right] <= cut.bound)
            dbm_constrain(zone, clocks.count, cut.left, cut.right, cut.bound);
        else
            dbm_constrain(zone, clocks.count, cut.right, cut.left, BOUND_NEGATE(cut.bound));
    }
}

/* Adds the nodes for search->next, a zone that has just entered the node's location. */
static void arrive(Search *search, SearchNode node) {
    const Shape *shape = automaton_shape(search->space->automaton, node.location);
    shape_wait(shape, search->next);
    split_on_differences(search, shape->clocks, search->next);
    for (uint32_t at = 0; at < search->pieces.count; at++) {
        const Bound *piece = federation_zone(&search->pieces, at);
        dbm_copy(search->next, piece, shape->clocks.count);
        extrapolate(search, node.location, search->next, shape->clocks.count);
        restore_differences(search, shape->clocks, piece, search->next);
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
                       .pieces = federation_new(task, 1),
                       .current = automaton_zone_buffer(task, space->automaton),
                       .scratch = automaton_zone_buffer(task, space->automaton),
                       .next = automaton_zone_buffer(task, space->automaton)};
    finds_new_differences(search);
    start(search);
    return search;
}

/* Returns false if it meets a fault. */
static bool visit(Search *search, uint32_t node) {
    const Automaton *automaton = search->space->automaton;
    uint32_t source = search->nodes.items[node].location;
    Location location = automaton->locations.items[source];
    dbm_copy(search->current, search->nodes.items[node].zone,
             automaton_shape(automaton, source)->clocks.count);
    while (search->taken.count < automaton->edges.count)
        VECTOR_PUSH(search->task, search->taken, false);
    for (uint32_t at = location.first_edge; at < location.first_edge + location.edge_count; at++) {
        Edge edge = automaton->edges.items[at];
        search->work++;
        task_check(search->task);
        if (!edge_successor(automaton, source, edge, search->current, search->scratch,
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
        if (finds_new_differences(search))
            start(search);
        else if (!visit(search, node))
            return SEARCH_FAULT;
    }
    return SEARCH_FINISHED;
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
