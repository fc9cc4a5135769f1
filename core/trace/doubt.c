#include "core/trace/doubt.h"

bool doubt_some_state_refuses(const Estimate *estimate, const char *input, bool marked_only) {
    Task *scratch = task_child(estimate->walker->task);
    WideFederation enabled = wide_federation_new(scratch, 1), refusing = enabled;
    walker_begin(estimate->walker);
    for (uint32_t at = 0; at < estimate->states.count && refusing.count == 0; at++) {
        const Group *group = &estimate->states.groups.items[at];
        if (marked_only && !group->spot.marked)
            continue;
        estimate_enabled(estimate, group, input, &enabled);
        wide_federation_copy(&refusing, &group->zones);
        wide_federation_subtract(&refusing, &enabled);
    }
    task_delete(scratch);
    return refusing.count > 0;
}

/* Adds the zones of `from` to `to` with `added` more rows, which copy the first `added` rows. No
 * edge sets them, so the copy of row 0 records this moment, and the others these clock values. */
static void remember(Task *scratch, States *to, const Group *from, uint32_t added) {
    uint32_t dim = from->zones.dim, rows[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim + added; row++)
        rows[row] = row < dim ? row : row - dim;
    WideBound *zone = NEW_ARRAY(scratch, WideBound, (size_t)(dim + added) * (dim + added));
    for (uint32_t at = 0; at < from->zones.count; at++) {
        wide_dbm_select(zone, dim + added, wide_federation_zone(&from->zones, at), dim, rows);
        states_add(to, from->spot, zone, dim + added);
    }
}

static void remember_moment(Task *scratch, Estimate *runs) {
    States stamped = states_new(scratch);
    states_clear(&stamped, runs->states.extra + 1);
    for (uint32_t at = 0; at < runs->states.count; at++)
        remember(scratch, &stamped, &runs->states.groups.items[at], 1);
    states_swap(&runs->states, &stamped);
}

/* Adds what the zones say of the past, which is all of their rows after the clocks. */
static void add_timings(WideFederation *timings, const WideFederation *zones) {
    uint32_t dim = timings->dim, rows[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim; row++)
        rows[row] = row ? zones->dim - dim + row : 0;
    WideBound *zone = NEW_ARRAY(timings->task, WideBound, (size_t)dim * dim);
    for (uint32_t at = 0; at < zones->count; at++) {
        wide_dbm_select(zone, dim, wide_federation_zone(zones, at), zones->dim, rows);
        wide_federation_add(timings, zone);
    }
}

static bool every_timing_accepts(Task *scratch, const Estimate *runs, const char *input) {
    WideFederation possible = wide_federation_new(scratch, runs->states.extra + 1);
    WideFederation accepting = possible, enabled = possible;
    for (uint32_t at = 0; at < runs->states.count; at++) {
        const Group *group = &runs->states.groups.items[at];
        add_timings(&possible, &group->zones);
        estimate_enabled(runs, group, input, &enabled);
        add_timings(&accepting, &enabled);
    }
    for (uint32_t at = 0; at < accepting.count && possible.count > 0; at++) {
        walker_charge(runs->walker, possible.dim,
                      (size_t)possible.count * possible.dim * possible.dim);
        wide_federation_subtract_zone(&possible, wide_federation_zone(&accepting, at));
    }
    return possible.count == 0;
}

static bool is_groundless_from(Task *scratch, const Estimate *anchor, const Group *start,
                               const Step *steps, uint32_t count, Instant latest) {
    Estimate *runs = estimate_on(scratch, anchor->walker);
    uint32_t clock_count = states_stopwatch(&anchor->states, start);
    states_clear(&runs->states, 1 + clock_count);
    remember(scratch, &runs->states, start, clock_count);
    for (uint32_t at = 0; at + 1 < count; at++) {
        if (!estimate_step(runs, steps[at]))
            return true;
        remember_moment(scratch, runs);
    }
    return !estimate_step(runs, (Step){steps[count - 1].delay, NULL}) ||
           !estimate_keep_until(runs, latest) ||
           every_timing_accepts(scratch, runs, steps[count - 1].action);
}

bool doubt_is_groundless(const Estimate *anchor, const Step *steps, uint32_t count,
                         Instant latest) {
    size_t work_limit = estimate_work(anchor) + LIMIT_ESTIMATE_STEP_ZONES;
    bool groundless = true;
    for (uint32_t at = 0; groundless && at < anchor->states.count; at++) {
        Task *scratch = task_child(anchor->walker->task);
        groundless = estimate_work(anchor) < work_limit &&
                     is_groundless_from(scratch, anchor, &anchor->states.groups.items[at], steps,
                                        count, latest);
        task_delete(scratch);
    }
    return groundless;
}
