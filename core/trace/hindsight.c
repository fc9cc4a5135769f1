#include "core/trace/hindsight.h"

#include "core/base/limits.h"
#include "core/trace/estimate_inside.h"
#include "core/trace/timings.h"

struct Hindsight {
    Task *work; /* holds the walker and the states; NULL once the review is unknown */
    const Automaton *automaton;
    Ticks tolerance;
    struct {
        Ticks delay;
        uint32_t action;
    } steps[LIMIT_HINDSIGHT_STEPS];
    uint32_t noted, followed;

    /* The stopwatch is never turned back here, so it is compared with `now`. */
    Ticks now;
    Walker *walker;
    States runs;
    WideFederation met; /* the timings of `runs` in which some run has been accepting */
    bool met_for_good;
};

Hindsight *hindsight_new(Task *task, const Automaton *automaton, Ticks tolerance) {
    Hindsight *hindsight = NEW(task, Hindsight);
    *hindsight = (Hindsight){.work = task_child_limited(task, 0, LIMIT_HINDSIGHT_BYTES),
                             .automaton = automaton,
                             .tolerance = tolerance};
    return hindsight;
}

static void give_up(Hindsight *hindsight) {
    if (hindsight->work)
        task_delete(hindsight->work);
    hindsight->work = NULL;
}

void hindsight_note(Hindsight *hindsight, Ticks delay, uint32_t action) {
    if (hindsight->noted == LIMIT_HINDSIGHT_STEPS) {
        give_up(hindsight);
        return;
    }
    hindsight->steps[hindsight->noted].delay = delay;
    hindsight->steps[hindsight->noted++].action = action;
}

static void prepare(Hindsight *hindsight) {
    hindsight->walker = walker_new(hindsight->work, hindsight->automaton, hindsight->tolerance);
    hindsight->walker->marks_acceptance = true;
    Estimate *start = estimate_on(hindsight->work, hindsight->walker);
    estimate_set_initial(start);
    hindsight->runs = start->states;
    hindsight->met = wide_federation_new(hindsight->work, 2);
    walker_begin(hindsight->walker);
}

static void add_timings(Walker *walker, WideFederation *timings, const States *states,
                        bool marked_only) {
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        if (marked_only && !group->spot.marked)
            continue;
        walker_charge(walker, timings->dim,
                      (size_t)group->zones.count * (timings->count + group->zones.count));
        timings_add(timings, &group->zones);
    }
}

static WideFederation timings_of_runs(Hindsight *hindsight) {
    WideFederation timings = wide_federation_new(hindsight->work, hindsight->met.dim);
    add_timings(hindsight->walker, &timings, &hindsight->runs, false);
    return timings;
}

static void keep_met_within(Hindsight *hindsight, const WideFederation *timings) {
    WideFederation *met = &hindsight->met;
    walker_charge(hindsight->walker, met->dim,
                  (size_t)met->count * timings->count * met->dim * met->dim);
    wide_federation_intersect(met, timings);
}

static void follow_delay(Hindsight *hindsight, Ticks delay) {
    Walker *walker = hindsight->walker;
    const States *passed = &walker->passed;
    hindsight->now += delay;
    if (walker_close_within(walker, &hindsight->runs, hindsight->now, &walker->passed).shorter)
        failure_raise(FAILURE_LIMIT, "hidden steps keep repeating");
    add_timings(walker, &hindsight->met, passed, true);
    wide_federation_up(&hindsight->met);
    states_clear(&hindsight->runs, passed->extra);
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (span_confine_row((Span){instant_at(hindsight->now), INSTANT_NEVER}, zone,
                                 group->zones.dim, states_stopwatch(passed, group)))
                walker_add(walker, &hindsight->runs, group->spot, zone, group->zones.dim);
        }
    }
    WideFederation lasting = timings_of_runs(hindsight);
    keep_met_within(hindsight, &lasting);
}

static bool has_met_outside(Hindsight *hindsight, const WideFederation *timings) {
    WideFederation rest = wide_federation_new(hindsight->work, timings->dim);
    wide_federation_copy(&rest, &hindsight->met);
    return !timings_cover(hindsight->walker, timings, &rest);
}

static void follow_action(Hindsight *hindsight, uint32_t action) {
    Walker *walker = hindsight->walker;
    const Alphabet *alphabet = &hindsight->automaton->alphabet;
    walker_fire(walker, &hindsight->runs, alphabet->actions.items[action].name, &walker->next);
    walker_close(walker, &walker->next, &hindsight->runs);
    WideFederation taking = timings_of_runs(hindsight);
    if (alphabet_kind(alphabet, action) == ACTION_INPUT)
        hindsight->met_for_good |= has_met_outside(hindsight, &taking);
    keep_met_within(hindsight, &taking);
    add_timings(walker, &hindsight->met, &hindsight->runs, true);
}

static void remember_moment(Hindsight *hindsight) {
    timings_remember_moment(&hindsight->runs);
    States met = states_new(hindsight->work);
    states_clear(&met, hindsight->runs.extra);
    timings_remember(&met, &(Group){.zones = hindsight->met}, 1);
    hindsight->met = wide_federation_new(hindsight->work, met.extra + 1);
    add_timings(hindsight->walker, &hindsight->met, &met, false);
}

static void follow_noted(void *context) {
    Hindsight *hindsight = context;
    if (!hindsight->walker)
        prepare(hindsight);
    for (; hindsight->followed < hindsight->noted; hindsight->followed++) {
        if (hindsight->followed > 0)
            remember_moment(hindsight);
        follow_delay(hindsight, hindsight->steps[hindsight->followed].delay);
        if (hindsight->steps[hindsight->followed].action != NO_ACTION)
            follow_action(hindsight, hindsight->steps[hindsight->followed].action);
    }
}

Review hindsight_review(Hindsight *hindsight) {
    Failure failure;
    if (hindsight->work && !failure_catch(follow_noted, hindsight, &failure)) {
        if (failure.kind == FAILURE_TIME || failure.kind == FAILURE_CANCELLED)
            failure_pass_on(&failure);
        give_up(hindsight);
    }
    if (!hindsight->work)
        return HINDSIGHT_UNKNOWN;
    if (hindsight->met_for_good)
        return HINDSIGHT_MET_FOR_GOOD;
    return hindsight->met.count > 0 ? HINDSIGHT_MET : HINDSIGHT_UNMET;
}
