#include "core/estimate/inputs.h"

#include "core/estimate/inside.h"
#include "core/estimate/timings.h"

bool estimate_some_state_cannot_take(const Estimate *estimate, const char *input,
                                     bool marked_only) {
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

bool estimate_some_state_refuses(const Estimate *estimate, const char *input) {
    WideFederation *refusing = &estimate->successors->visited;
    successors_begin(estimate->successors);
    for (uint32_t at = 0; at < estimate->states.count; at++) {
        successors_refusing(estimate->successors, &estimate->states.groups.items[at], input,
                            refusing);
        if (refusing->count > 0)
            return true;
    }
    return false;
}

/* Whether, after these steps, every timing has a run that takes the last one, or refuses it. */
typedef struct {
    const Step *steps;
    uint32_t count;
    Instant latest;
    bool of_refusals;
} TimingQuery;

static bool covers_all_timings(Task *scratch, const Estimate *runs, TimingQuery query) {
    const char *input = query.steps[query.count - 1].action;
    WideFederation possible = wide_federation_new(scratch, runs->states.extra + 1);
    WideFederation covered = possible, states = possible;
    for (uint32_t at = 0; at < runs->states.count; at++) {
        const Group *group = &runs->states.groups.items[at];
        timings_add(&possible, &group->zones);
        if (query.of_refusals)
            successors_refusing(runs->successors, group, input, &states);
        else
            estimate_enabled(runs, group, input, &states);
        timings_add(&covered, &states);
    }
    return timings_cover(runs->successors, &covered, &possible);
}

static bool holds_from(Task *scratch, const Estimate *anchor, const Group *start,
                       TimingQuery query) {
    Estimate *runs = estimate_like(scratch, anchor);
    uint32_t clock_count = states_elapsed_row(&anchor->states, start);
    states_clear(&runs->states, 1 + clock_count);
    timings_remember(&runs->states, start, clock_count);
    for (uint32_t at = 0; at + 1 < query.count; at++) {
        if (!estimate_step(runs, query.steps[at]))
            return true;
        timings_remember_moment(&runs->states);
    }
    return !estimate_step(runs, (Step){query.steps[query.count - 1].delay, NULL}) ||
           !estimate_keep_until(runs, query.latest) || covers_all_timings(scratch, runs, query);
}

static bool holds_for_every_timing(const Estimate *anchor, TimingQuery query) {
    size_t work_limit = estimate_work(anchor) + LIMIT_ESTIMATE_STEP_ZONES;
    Ticks span = 0;
    for (uint32_t at = 0; at < query.count; at++)
        span = ticks_min(span + query.steps[at].delay, TICKS_LONGEST + 1);
    bool holds = span <= TICKS_LONGEST;
    for (uint32_t at = 0; holds && at < anchor->states.count; at++) {
        Task *scratch = task_child(anchor->successors->task);
        holds = estimate_work(anchor) < work_limit &&
                holds_from(scratch, anchor, &anchor->states.groups.items[at], query);
        task_delete(scratch);
    }
    return holds;
}

bool estimate_every_timing_accepts(const Estimate *anchor, const Step *steps, uint32_t count,
                                   Instant latest) {
    return holds_for_every_timing(anchor, (TimingQuery){steps, count, latest, false});
}

bool estimate_every_timing_refuses(const Estimate *anchor, const Step *steps, uint32_t count) {
    return holds_for_every_timing(anchor, (TimingQuery){steps, count, INSTANT_NEVER, true});
}
