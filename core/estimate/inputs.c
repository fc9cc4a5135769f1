#include "core/estimate/inputs.h"

#include "core/estimate/inside.h"
#include "core/estimate/timings.h"

bool estimate_some_state_refuses(const Estimate *estimate, const char *input, bool marked_only) {
    Task *scratch = task_child(estimate->successors->task);
    WideFederation enabled = wide_federation_new(scratch, 1), refusing = enabled;
    successors_begin(estimate->successors);
    for (uint32_t at = 0; at < estimate->states.count && refusing.count == 0; at++) {
        const Group *group = &estimate->states.groups.items[at];
        if (marked_only && !group->discrete.marked)
            continue;
        estimate_enabled(estimate, group, input, &enabled);
        wide_federation_copy(&refusing, &group->zones);
        wide_federation_subtract(&refusing, &enabled);
    }
    task_delete(scratch);
    return refusing.count > 0;
}

static bool covers_all_timings(Task *scratch, const Estimate *runs, const char *input) {
    WideFederation possible = wide_federation_new(scratch, runs->states.extra + 1);
    WideFederation accepting = possible, enabled = possible;
    for (uint32_t at = 0; at < runs->states.count; at++) {
        const Group *group = &runs->states.groups.items[at];
        timings_add(&possible, &group->zones);
        estimate_enabled(runs, group, input, &enabled);
        timings_add(&accepting, &enabled);
    }
    return timings_cover(runs->successors, &accepting, &possible);
}

static bool accepts_from(Task *scratch, const Estimate *anchor, const Group *start,
                         const Step *steps, uint32_t count, Instant latest) {
    Estimate *runs = estimate_like(scratch, anchor);
    uint32_t clock_count = states_elapsed_row(&anchor->states, start);
    states_clear(&runs->states, 1 + clock_count);
    timings_remember(&runs->states, start, clock_count);
    for (uint32_t at = 0; at + 1 < count; at++) {
        if (!estimate_step(runs, steps[at]))
            return true;
        timings_remember_moment(&runs->states);
    }
    return !estimate_step(runs, (Step){steps[count - 1].delay, NULL}) ||
           !estimate_keep_until(runs, latest) ||
           covers_all_timings(scratch, runs, steps[count - 1].action);
}

bool estimate_every_timing_accepts(const Estimate *anchor, const Step *steps, uint32_t count,
                                   Instant latest) {
    size_t work_limit = estimate_work(anchor) + LIMIT_ESTIMATE_STEP_ZONES;
    bool accepts = true;
    for (uint32_t at = 0; accepts && at < anchor->states.count; at++) {
        Task *scratch = task_child(anchor->successors->task);
        accepts =
            estimate_work(anchor) < work_limit &&
            accepts_from(scratch, anchor, &anchor->states.groups.items[at], steps, count, latest);
        task_delete(scratch);
    }
    return accepts;
}
