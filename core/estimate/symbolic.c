/* What is asked of an estimate's states, and done to them, outside a step. */
#include "core/estimate/inside.h"

const States *estimate_states(const Estimate *estimate) {
    return &estimate->states;
}

void estimate_clear(Estimate *estimate) {
    states_clear(&estimate->states, 1);
}

void estimate_unite(Estimate *into, const Estimate *other) {
    for (uint32_t at = 0; at < other->states.count; at++) {
        const Group *group = &other->states.groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            successors_add(into->successors, &into->states, group->discrete,
                           wide_federation_zone(&group->zones, i), group->zones.dim);
    }
    into->time = other->time;
}

void estimate_narrow(Estimate *to, const Estimate *from, Discrete discrete, const WideBound *zone,
                     uint32_t dim) {
    estimate_clear(to);
    states_add(&to->states, discrete, zone, dim);
    to->time = from->time;
    estimate_close(to);
}

bool estimate_keep_until(Estimate *estimate, Instant latest) {
    States *all = &estimate->successors->current;
    states_copy(all, &estimate->states);
    states_clear(&estimate->states, all->extra);
    for (uint32_t at = 0; at < all->count; at++) {
        const Group *group = &all->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (span_confine_row((Span){0, latest}, zone, group->zones.dim,
                                 states_elapsed_row(all, group)))
                states_add(&estimate->states, group->discrete, zone, group->zones.dim);
        }
    }
    return estimate->states.count > 0;
}

int32_t estimate_largest_constant(const Estimate *estimate) {
    return estimate->successors->extrapolation.largest_constant;
}

void estimate_start_anywhere(Estimate *estimate) {
    Successors *successors = estimate->successors;
    WideFederation *zones = &successors->visited;
    WideBound *zone = NULL;
    estimate_clear(estimate);
    successors_begin(successors);
    for (uint32_t location = 0; location < successors->automaton->locations.count; location++) {
        const Shape *shape = automaton_shape(successors->automaton, location);
        uint32_t dim = shape->clocks.count + 1;
        zone = task_resize(successors->task, zone, (size_t)dim * dim, sizeof *zone);
        wide_dbm_universe(zone, dim);
        span_confine_row((Span){0, instant_at(2 * successors->tolerance)}, zone, dim, dim - 1);
        wide_federation_clear(zones, dim);
        wide_federation_push(zones, zone);
        wide_federation_satisfy(zones, shape->clocks, shape->invariant);
        for (uint32_t at = 0; at < zones->count; at++)
            successors_add(successors, &estimate->states, (Discrete){.location = location},
                           wide_federation_zone(zones, at), dim);
    }
    task_free(successors->task, zone);
}

void estimate_keep_values(const Estimate *estimate, bool keeps) {
    estimate->successors->extrapolation.is_suspended = keeps;
}

void estimate_mark_parts(const Estimate *estimate, bool *is_taken) {
    estimate->successors->parts_enabled = is_taken;
}

Edges estimate_edges(const Estimate *estimate, uint32_t location) {
    return successors_edges(estimate->successors, location);
}

void estimate_set_accepted(Estimate *estimate, bool accepted) {
    estimate->accepted = accepted;
}

bool estimate_has_accepted(const Estimate *estimate) {
    return estimate->accepted;
}

bool estimate_has_marked(const Estimate *estimate, bool marked) {
    for (uint32_t at = 0; at < estimate->states.count; at++)
        if (estimate->states.groups.items[at].discrete.marked == marked)
            return true;
    return false;
}

Indices estimate_locations(Task *task, const Estimate *estimate) {
    Indices locations = {0};
    for (uint32_t at = 0; at < estimate->states.count; at++) {
        Discrete discrete = estimate->states.groups.items[at].discrete;
        if (!discrete.bucket &&
            (!discrete.marked ||
             !states_find(&estimate->states, (Discrete){.location = discrete.location})))
            VECTOR_PUSH(task, locations, discrete.location);
    }
    return locations;
}

size_t estimate_size(const Estimate *estimate) {
    return estimate->states.size;
}

size_t estimate_work(const Estimate *estimate) {
    return successors_zones_visited(estimate->successors);
}

void estimate_renew_allowance(const Estimate *estimate) {
    successors_begin(estimate->successors);
}

void estimate_pull(const Estimate *estimate, uint32_t source, Edge edge,
                   const WideFederation *zones, const Bound *target, WideFederation *into) {
    for (uint32_t at = 0; at < zones->count; at++)
        successors_pull(estimate->successors, source, edge, wide_federation_zone(zones, at), target,
                        into);
}

void estimate_enabled(const Estimate *estimate, const Group *group, const char *action,
                      WideFederation *enabled) {
    const Automaton *automaton = estimate_automaton(estimate);
    Edges edges = successors_edges(estimate->successors, group->discrete.location);
    uint32_t id = automaton_action_at(automaton, group->discrete.location,
                                      alphabet_find(&automaton->alphabet, action));
    wide_federation_clear(enabled, group->zones.dim);
    for (uint32_t at = 0; id != NO_ACTION && at < edges.count; at++)
        if (automaton_label(automaton, edges.items[at])->action == id)
            estimate_pull(estimate, group->discrete.location, edges.items[at], &group->zones, NULL,
                          enabled);
}
