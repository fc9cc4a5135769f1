#include "core/estimate/timings.h"

void timings_remember(States *to, const Group *from, uint32_t added) {
    uint32_t dim = from->zones.dim, rows[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim + added; row++)
        rows[row] = row < dim ? row : row - dim;
    WideBound *zone = NEW_ARRAY(to->task, WideBound, (size_t)(dim + added) * (dim + added));
    for (uint32_t at = 0; at < from->zones.count; at++) {
        wide_dbm_select(zone, dim + added, wide_federation_zone(&from->zones, at), dim, rows);
        states_add(to, from->discrete, zone, dim + added);
    }
}

void timings_remember_moment(States *states) {
    States stamped = states_new(states->task);
    states_clear(&stamped, states->extra + 1);
    for (uint32_t at = 0; at < states->count; at++)
        timings_remember(&stamped, &states->groups.items[at], 1);
    states_swap(states, &stamped);
}

void timings_add(WideFederation *timings, const WideFederation *zones) {
    uint32_t dim = timings->dim, rows[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim; row++)
        rows[row] = row ? zones->dim - dim + row : 0;
    WideBound *zone = NEW_ARRAY(timings->task, WideBound, (size_t)dim * dim);
    for (uint32_t at = 0; at < zones->count; at++) {
        wide_dbm_select(zone, dim, wide_federation_zone(zones, at), zones->dim, rows);
        wide_federation_add(timings, zone);
    }
}

void timings_remove(Successors *successors, const WideFederation *timings, WideFederation *zones) {
    uint32_t dim = zones->dim, clock_count = dim - timings->dim, rows[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim; row++)
        rows[row] = row == 0 ? 0 : row <= clock_count ? NO_INDEX : row - clock_count;
    WideFederation states = wide_federation_new(zones->task, dim);
    WideBound *zone = NEW_ARRAY(zones->task, WideBound, (size_t)dim * dim);
    for (uint32_t at = 0; at < timings->count; at++) {
        wide_dbm_select(zone, dim, wide_federation_zone(timings, at), timings->dim, rows);
        wide_federation_push(&states, zone);
    }
    timings_cover(successors, &states, zones);
    wide_federation_free(&states);
}

bool timings_cover(Successors *successors, const WideFederation *timings, WideFederation *rest) {
    for (uint32_t at = 0; at < timings->count && rest->count > 0; at++) {
        successors_charge(successors, rest->dim, (size_t)rest->count * rest->dim * rest->dim);
        wide_federation_subtract_zone(rest, wide_federation_zone(timings, at));
    }
    return rest->count == 0;
}
