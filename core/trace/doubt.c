#include "core/trace/doubt.h"

#include "core/trace/timings.h"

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

static bool every_timing_accepts(Task *scratch, const Estimate *runs, const char *input) {
    WideFederation possible = wide_federation_new(scratch, runs->states.extra + 1);
    WideFederation accepting = possible, enabled = possible;
    for (uint32_t at = 0; at < runs->states.count; at++) {
        const Group *group = &runs->states.groups.items[at];
        timings_add(&possible, &group->zones);
        estimate_enabled(runs, group, input, &enabled);
        timings_add(&accepting, &enabled);
    }
    return timings_cover(runs->walker, &accepting, &possible);
}

static bool is_groundless_from(Task *scratch, const Estimate *anchor, const Group *start,
                               const Step *steps, uint32_t count, Instant latest) {
    Estimate *runs = estimate_on(scratch, anchor->walker);
    uint32_t clock_count = states_stopwatch(&anchor->states, start);
    states_clear(&runs->states, 1 + clock_count);
    timings_remember(&runs->states, start, clock_count);
    for (uint32_t at = 0; at + 1 < count; at++) {
        if (!estimate_step(runs, steps[at]))
            return true;
        timings_remember_moment(&runs->states);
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
