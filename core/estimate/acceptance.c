#include "core/estimate/acceptance.h"

#include "core/base/limits.h"
#include "core/estimate/inside.h"
#include "core/estimate/timings.h"

struct Acceptance {
    Task *task,
        *work; /* `work` holds the successors and the states; NULL once the answer is unknown */
    const Automaton *automaton;
    const Model *model;
    Ticks tolerance;
    Step steps[LIMIT_ACCEPTANCE_STEPS];
    uint32_t noted, followed;

    /* The elapsed time is never turned back here, so it is compared with `now`. */
    Ticks now;
    Successors *successors;
    States runs;
    WideFederation met; /* the timings of `runs` in which some run has been accepting */
    bool met_for_good;
};

Acceptance *acceptance_new(Task *task, const Automaton *automaton, const Model *model,
                           Ticks tolerance) {
    Acceptance *acceptance = NEW(task, Acceptance);
    *acceptance = (Acceptance){.task = task,
                               .work = task_child_limited(task, 0, LIMIT_ACCEPTANCE_BYTES),
                               .automaton = automaton,
                               .model = model,
                               .tolerance = tolerance};
    return acceptance;
}

static void give_up(Acceptance *acceptance) {
    if (acceptance->work)
        task_delete(acceptance->work);
    acceptance->work = NULL;
}

void acceptance_note(Acceptance *acceptance, Step step) {
    if (!acceptance->work || acceptance->noted == LIMIT_ACCEPTANCE_STEPS) {
        give_up(acceptance);
        return;
    }
    step.action = step.action ? task_string(acceptance->task, step.action) : NULL;
    acceptance->steps[acceptance->noted++] = step;
}

static void prepare(Acceptance *acceptance) {
    Estimate *start = estimate_new_empty(acceptance->work, acceptance->automaton, acceptance->model,
                                         (EstimateOptions){acceptance->tolerance, true});
    acceptance->successors = start->successors;
    estimate_set_initial(start);
    acceptance->runs = start->states;
    acceptance->met = wide_federation_new(acceptance->work, 2);
    successors_begin(acceptance->successors);
}

static void add_timings(Successors *successors, WideFederation *timings, const States *states,
                        bool marked_only) {
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        if (marked_only && !group->discrete.marked)
            continue;
        successors_charge(successors, timings->dim,
                          (size_t)group->zones.count * (timings->count + group->zones.count));
        timings_add(timings, &group->zones);
    }
}

static WideFederation timings_of_runs(Acceptance *acceptance) {
    WideFederation timings = wide_federation_new(acceptance->work, acceptance->met.dim);
    add_timings(acceptance->successors, &timings, &acceptance->runs, false);
    return timings;
}

static void keep_met_within(Acceptance *acceptance, const WideFederation *timings) {
    WideFederation *met = &acceptance->met;
    successors_charge(acceptance->successors, met->dim,
                      (size_t)met->count * timings->count * met->dim * met->dim);
    wide_federation_intersect(met, timings);
}

static void follow_delay(Acceptance *acceptance, Ticks delay) {
    Successors *successors = acceptance->successors;
    const States *passed = &successors->passed;
    if (delay > TICKS_LONGEST - acceptance->now)
        failure_raise(FAILURE_LIMIT, "the steps last too long");
    acceptance->now += delay;
    if (successors_close_within(successors, &acceptance->runs, acceptance->now, &successors->passed)
            .shorter)
        failure_raise(FAILURE_LIMIT, "hidden steps keep repeating");
    add_timings(successors, &acceptance->met, passed, true);
    wide_federation_up(&acceptance->met);
    states_clear(&acceptance->runs, passed->extra);
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (span_confine_row((Span){instant_at(acceptance->now), INSTANT_NEVER}, zone,
                                 group->zones.dim, states_elapsed_row(passed, group)))
                successors_add(successors, &acceptance->runs, group->discrete, zone,
                               group->zones.dim);
        }
    }
    WideFederation lasting = timings_of_runs(acceptance);
    keep_met_within(acceptance, &lasting);
}

static bool has_met_outside(Acceptance *acceptance, const WideFederation *timings) {
    WideFederation rest = wide_federation_new(acceptance->work, timings->dim);
    wide_federation_copy(&rest, &acceptance->met);
    return !timings_cover(acceptance->successors, timings, &rest);
}

static void drop_timings_that_refuse(Acceptance *acceptance, const char *input) {
    Successors *successors = acceptance->successors;
    WideFederation refused = wide_federation_new(acceptance->work, acceptance->met.dim);
    WideFederation part = refused;
    for (uint32_t at = 0; at < acceptance->runs.count; at++) {
        successors_refusing(successors, &acceptance->runs.groups.items[at], input, &part);
        timings_add(&refused, &part);
    }
    States kept = states_new(acceptance->work);
    states_clear(&kept, acceptance->runs.extra);
    for (uint32_t at = 0; at < acceptance->runs.count; at++) {
        Group *group = &acceptance->runs.groups.items[at];
        timings_remove(successors, &refused, &group->zones);
        for (uint32_t i = 0; i < group->zones.count; i++)
            states_add(&kept, group->discrete, wide_federation_zone(&group->zones, i),
                       group->zones.dim);
    }
    states_swap(&acceptance->runs, &kept);
}

static void follow_action(Acceptance *acceptance, const char *action) {
    Successors *successors = acceptance->successors;
    const Alphabet *alphabet = &successors->automaton->alphabet;
    if (successors->automaton->unaccepted_inputs == UNACCEPTED_AVOID &&
        alphabet_kind_of(alphabet, action) == ACTION_INPUT)
        drop_timings_that_refuse(acceptance, action);
    successors_fire(successors, &acceptance->runs, action, &successors->next);
    successors_close(successors, &successors->next, &acceptance->runs);
    WideFederation taking = timings_of_runs(acceptance);
    if (alphabet_kind_of(alphabet, action) == ACTION_INPUT)
        acceptance->met_for_good |= has_met_outside(acceptance, &taking);
    keep_met_within(acceptance, &taking);
    add_timings(successors, &acceptance->met, &acceptance->runs, true);
}

static void remember_moment(Acceptance *acceptance) {
    timings_remember_moment(&acceptance->runs);
    States met = states_new(acceptance->work);
    states_clear(&met, acceptance->runs.extra);
    timings_remember(&met, &(Group){.zones = acceptance->met}, 1);
    acceptance->met = wide_federation_new(acceptance->work, met.extra + 1);
    add_timings(acceptance->successors, &acceptance->met, &met, false);
}

static void follow_noted(void *context) {
    Acceptance *acceptance = context;
    if (!acceptance->successors)
        prepare(acceptance);
    for (; acceptance->followed < acceptance->noted; acceptance->followed++) {
        if (acceptance->followed > 0)
            remember_moment(acceptance);
        follow_delay(acceptance, acceptance->steps[acceptance->followed].delay);
        if (acceptance->steps[acceptance->followed].action)
            follow_action(acceptance, acceptance->steps[acceptance->followed].action);
    }
}

Accepted acceptance_decide(Acceptance *acceptance) {
    Failure failure;
    if (acceptance->work && !failure_catch(follow_noted, acceptance, &failure)) {
        if (!task_owns_failure(acceptance->work, &failure))
            failure_pass_on(&failure);
        give_up(acceptance);
    }
    if (!acceptance->work)
        return ACCEPTED_UNKNOWN;
    if (acceptance->met_for_good)
        return ACCEPTED_FOR_GOOD;
    if (acceptance->runs.count == 0)
        return ACCEPTED_NO_TIMING;
    return acceptance->met.count > 0 ? ACCEPTED_SO_FAR : ACCEPTED_NOT;
}
