/* Locations are visited in waves, and again whenever their hull has grown. What arrives is joined
 * to the hull, left to wait, extrapolated and cut to the invariant. So hulls only grow, and
 * extrapolation leaves them finitely many values. */
#include "core/explore/hulls.h"

/* A hull that has grown this often gives up each bound that moves again. Otherwise a loop of one
 * time unit would be unrolled up to the largest constant. */
enum { GROWTHS_BEFORE_WIDENING = 24 };

static void cover_locations(HullSearch *search) {
    const Automaton *automaton = search->space->automaton;
    while (search->hulls.count < automaton->locations.count)
        VECTOR_PUSH(search->task, search->hulls, (Hull){0});
    while (search->taken.count < automaton->edges.count)
        VECTOR_PUSH(search->task, search->taken, false);
}

/* Adds `zone`, which has just entered the location, and may be changed. */
static void arrive(HullSearch *search, uint32_t location, Bound *zone) {
    const Shape *shape = automaton_shape(search->space->automaton, location);
    uint32_t dim = shape->clocks.count;
    Hull *hull = &search->hulls.items[location];
    if (hull->zone && dbm_includes(hull->zone, zone, dim))
        return;
    if (hull->zone)
        dbm_hull(zone, hull->zone, dim);
    else
        hull->zone = NEW_ARRAY(search->task, Bound, (size_t)dim * dim);
    if (!shape->urgent)
        dbm_up(zone, dim);
    if (++hull->growths > GROWTHS_BEFORE_WIDENING) {
        dbm_drop_growing_bounds(hull->zone, zone, dim);
        dbm_copy(zone, hull->zone, dim);
    }
    ClockBounds bounds = space_bounds(search->space, location);
    dbm_extrapolate(zone, dim, bounds.lower, bounds.upper);
    shape_confine(shape, zone, dim);
    dbm_copy(hull->zone, zone, dim);
    if (!hull->waiting)
        VECTOR_PUSH(search->task, search->next_wave, location);
    hull->waiting = true;
}

HullSearch *hull_search_new(Task *task, const Space *space) {
    HullSearch *search = NEW(task, HullSearch);
    *search = (HullSearch){.task = task,
                           .space = space,
                           .scratch = automaton_zone_buffer(task, space->automaton),
                           .next = automaton_zone_buffer(task, space->automaton)};
    cover_locations(search);
    dbm_zero(search->next, automaton_shape(space->automaton, 0)->clocks.count);
    arrive(search, 0, search->next);
    return search;
}

/* Returns false if it meets a fault. */
static bool visit(HullSearch *search, uint32_t source) {
    const Automaton *automaton = search->space->automaton;
    Edges edges = space_edges(search->space, source);
    cover_locations(search);
    search->hulls.items[source].waiting = false;
    search->work += edges.count;
    uint32_t dim = automaton_shape(automaton, source)->clocks.count;
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        task_check(search->task);
        if (!edge_successor(automaton, source, edge, search->hulls.items[source].zone, dim,
                            search->scratch, search->next))
            continue;
        if (edge.target == NO_INDEX)
            return false;
        search->taken.items[automaton->locations.items[source].first_edge + at] = true;
        arrive(search, edge.target, search->next);
    }
    return true;
}

SearchStatus hull_search_advance(HullSearch *search, size_t work) {
    while (search->next_wave.count > 0) {
        if (search->work >= work)
            return SEARCH_PAUSED;
        Indices wave = search->next_wave;
        search->next_wave = search->wave;
        search->next_wave.count = 0;
        search->wave = wave;
        for (uint32_t at = 0; at < wave.count; at++)
            if (!visit(search, wave.items[at]))
                return SEARCH_FAULT;
    }
    return SEARCH_FINISHED;
}

Hulls explore_hulls(Task *task, const Automaton *automaton) {
    Task *scratch = task_child(task);
    Space space = space_of_automaton(scratch, automaton);
    HullSearch *search = hull_search_new(scratch, &space);
    hull_search_advance(search, SIZE_MAX);
    const Bound **zones = NEW_ARRAY(task, const Bound *, automaton->locations.count);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        size_t dim = automaton_shape(automaton, location)->clocks.count;
        if (search->hulls.items[location].zone)
            zones[location] = COPY_ARRAY(task, search->hulls.items[location].zone, dim * dim);
    }
    task_delete(scratch);
    return (Hulls){zones};
}
