/* A step closes the states under time and internal steps up to its delay, keeps those at which the
 * step can have been logged, and takes the action. Hidden loops would make a long delay cost a lap
 * at a time, so it is cut into strides, and once the states after two strides are equal, whole
 * periods are skipped. */
#include "core/estimate/inside.h"

#include <stdlib.h>

/* A stride whose hidden steps form no longer chain than this is doubled. */
enum { SHALLOW_DEPTH = 12 };

static Estimate *estimate_on(Task *task, Successors *successors) {
    Estimate *estimate = NEW(task, Estimate);
    *estimate = (Estimate){.successors = successors, .states = states_new(task)};
    return estimate;
}

Estimate *estimate_new_empty(Task *task, const Automaton *automaton, const Model *model,
                             EstimateOptions options) {
    Successors *successors = successors_new(task, automaton, model, options.tolerance);
    successors->marks_acceptance = options.marks_acceptance;
    return estimate_on(task, successors);
}

Estimate *estimate_like(Task *task, const Estimate *estimate) {
    return estimate_on(task, estimate->successors);
}

/* Makes the estimate one zone, in which the elapsed time is within `lag` and each clock reads its
 * value at the logged time, give or take `error`. Without values, every clock is zero. */
static void set_zone(Estimate *estimate, uint32_t location, const Ticks *values, Span lag,
                     Ticks error) {
    Successors *successors = estimate->successors;
    const Shape *shape = automaton_shape(successors->automaton, location);
    uint32_t elapsed_row = shape->clocks.count, dim = elapsed_row + 1;
    WideBound *zone = task_resize(successors->task, NULL, (size_t)dim * dim, sizeof *zone);
    wide_dbm_universe(zone, dim);
    span_confine_row(lag, zone, dim, elapsed_row);
    for (uint32_t row = 1; row < elapsed_row; row++) {
        if (!values) {
            wide_dbm_constrain(zone, dim, row, 0, BOUND_ZERO);
            continue;
        }
        Ticks ahead = values[shape->clocks.items[row]] - successors->tolerance;
        wide_dbm_constrain(zone, dim, row, elapsed_row, BOUND_UP_TO(ahead + error));
        wide_dbm_constrain(zone, dim, elapsed_row, row, BOUND_UP_TO(error - ahead));
    }
    WideFederation *zones = &successors->visited;
    wide_federation_clear(zones, dim);
    wide_federation_push(zones, zone);
    task_free(successors->task, zone);
    wide_federation_satisfy(zones, shape->clocks, shape->invariant);
    states_clear(&estimate->states, 1);
    for (uint32_t at = 0; at < zones->count; at++)
        states_add(&estimate->states, (Discrete){.location = location},
                   wide_federation_zone(zones, at), dim);
    estimate->time = 0;
    estimate->accepted = false;
}

void estimate_set_initial(Estimate *estimate) {
    Instant now = instant_at(estimate->successors->tolerance);
    set_zone(estimate, 0, NULL, (Span){now, now}, 0);
}

void estimate_close(Estimate *estimate) {
    Successors *successors = estimate->successors;
    successors_begin(successors);
    Closure closure = successors_close(successors, &estimate->states, &successors->current);
    estimate->accepted |= closure.acceptance != INSTANT_NEVER;
    states_copy(&estimate->states, &successors->current);
}

void estimate_start(Estimate *estimate) {
    estimate_set_initial(estimate);
    estimate_close(estimate);
}

void estimate_start_at(Estimate *estimate, uint32_t location, const Ticks *values) {
    Ticks tolerance = estimate->successors->tolerance;
    set_zone(estimate, location, values, (Span){0, instant_at(2 * tolerance)}, tolerance);
    estimate_close(estimate);
}

void estimate_restart(Estimate *estimate, Instant latest) {
    set_zone(estimate, 0, NULL, (Span){0, latest}, 0);
    estimate_close(estimate);
}

static Estimate *estimate_from_start(Task *task, Successors *successors) {
    Estimate *estimate = estimate_on(task, successors);
    estimate_start(estimate);
    return estimate;
}

Estimate *estimate_new(Task *task, const Automaton *automaton, Ticks tolerance) {
    return estimate_from_start(task, successors_new(task, automaton, NULL, tolerance));
}

Estimate *estimate_of_model(Task *task, const Model *model, Ticks tolerance) {
    return estimate_from_start(task, successors_new(task, NULL, model, tolerance));
}

void estimate_assign(Estimate *to, const Estimate *from) {
    states_copy(&to->states, &from->states);
    to->time = from->time;
    to->accepted = from->accepted;
}

Estimate *estimate_copy(Task *task, const Estimate *estimate) {
    Estimate *copy = estimate_like(task, estimate);
    estimate_assign(copy, estimate);
    return copy;
}

const Automaton *estimate_automaton(const Estimate *estimate) {
    return estimate->successors->automaton;
}

Ticks estimate_tolerance(const Estimate *estimate) {
    return estimate->successors->tolerance;
}

Ticks estimate_time(const Estimate *estimate) {
    return estimate->time;
}

/* A step under way. Its states are in `current`. */
typedef struct {
    Successors *successors;
    Ticks passed;
    Instant acceptance; /* the first, counted from the step before */
} Stepping;

/* Extrapolation keeps bounds near the constants however long the trace lasts, except for clocks
 * whose difference it cannot follow, and for rows that remember a moment. */
static void check_room(const States *states, Ticks delay) {
    const Ticks most =
        TICKS_LONGEST - delay + (LIMIT_CLOCK_CONSTANT + 4 * LIMIT_TOLERANCE) * TICKS_PER_UNIT;
    for (uint32_t at = 0; at < states->count; at++) {
        const WideFederation *zones = &states->groups.items[at].zones;
        for (size_t i = 0; i < (size_t)zones->count * zones->dim * zones->dim; i++)
            if (zones->bounds[i] != WIDE_BOUND_NONE && llabs(BOUND_VALUE(zones->bounds[i])) > most)
                failure_raise(FAILURE_LIMIT, "a clock has run past the limit of %d time units",
                              LIMIT_TRACE_TIME);
    }
}

static Stepping stepping_from(const Estimate *estimate, Ticks delay) {
    if (delay < 0 || delay > TICKS_LONGEST)
        failure_raise(FAILURE_INPUT, "a step may last from 0 to %d time units", LIMIT_TRACE_TIME);
    if (delay > TICKS_LONGEST - estimate->time)
        check_room(&estimate->states, delay);
    successors_begin(estimate->successors);
    states_copy(&estimate->successors->current, &estimate->states);
    return (Stepping){.successors = estimate->successors, .acceptance = INSTANT_NEVER};
}

static void note_closure(Stepping *stepping, Closure closure) {
    if (closure.acceptance != INSTANT_NEVER)
        stepping->acceptance =
            instant_min(stepping->acceptance, instant_at(stepping->passed) + closure.acceptance);
}

bool zone_log_after(WideBound *zone, uint32_t dim, uint32_t row, Ticks delay) {
    if (!span_confine_row((Span){instant_at(delay), INSTANT_NEVER}, zone, dim, row))
        return false;
    for (uint32_t other = 0; other < dim; other++) {
        if (other != row && zone[row * dim + other] != WIDE_BOUND_NONE)
            zone[row * dim + other] -= 2 * delay;
        if (other != row && zone[other * dim + row] != WIDE_BOUND_NONE)
            zone[other * dim + row] += 2 * delay;
    }
    return true;
}

/* Keeps, of the states passed, those at which a step after `delay` can be logged. */
static void slice(Successors *successors, Ticks delay) {
    const States *passed = &successors->passed;
    states_clear(&successors->next, passed->extra);
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        uint32_t dim = group->zones.dim, elapsed_row = states_elapsed_row(passed, group);
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (zone_log_after(zone, dim, elapsed_row, delay))
                successors_add(successors, &successors->next, group->discrete, zone, dim);
        }
    }
    successors_merge(successors, &successors->next);
}

/* Brent's search for a cycle in the estimates between strides. */
typedef struct {
    Ticks anchored; /* when `anchor` was the estimate */
    uint64_t strides;
} CycleSearch;

/* The time since the same states were last seen, or 0. */
static Ticks find_period(CycleSearch *search, const Stepping *stepping) {
    Successors *successors = stepping->successors;
    if (search->strides > 0 && states_equal(&successors->current, &successors->anchor))
        return stepping->passed - search->anchored;
    search->strides++;
    if ((search->strides & (search->strides - 1)) == 0) {
        states_copy(&successors->anchor, &successors->current);
        search->anchored = stepping->passed;
    }
    return 0;
}

/* Waits in one stride if it can, and in several where hidden steps repeat. If no state lasts,
 * returns false and leaves those before the last stride. */
static bool stepping_wait(Stepping *stepping, Ticks delay) {
    Successors *successors = stepping->successors;
    if (delay == 0 && successors->tolerance == 0)
        return true;
    CycleSearch search = {0};
    for (Ticks stride = delay;;) {
        stride = stride < delay - stepping->passed ? stride : delay - stepping->passed;
        Closure closure =
            successors_close_within(successors, &successors->current, stride, &successors->passed);
        if (closure.shorter) {
            /* Without it, the estimate would never repeat itself. */
            successors->extrapolation.is_suspended = false;
            stride = closure.shorter;
            continue;
        }
        note_closure(stepping, closure);
        slice(successors, stride);
        if (successors->next.count == 0)
            return false;
        states_swap(&successors->current, &successors->next);
        stepping->passed += stride;
        Ticks period = stepping->passed < delay ? find_period(&search, stepping) : 0;
        if (period)
            stepping->passed += (delay - stepping->passed) / period * period;
        if (stepping->passed == delay)
            return true;
        stride *= closure.depth <= SHALLOW_DEPTH ? 2 : 1;
    }
}

static bool stepping_take(Stepping *stepping, const char *action) {
    Successors *successors = stepping->successors;
    successors_fire(successors, &successors->current, action, &successors->next);
    if (successors->next.count == 0)
        return false;
    note_closure(stepping, successors_close(successors, &successors->next, &successors->current));
    successors_merge(successors, &successors->current);
    return true;
}

static bool stepping_step(Stepping *stepping, Step step) {
    return stepping_wait(stepping, step.delay) &&
           (!step.action || stepping_take(stepping, step.action));
}

static Instant latest_elapsed(const States *states) {
    Instant latest = 0;
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            latest =
                instant_max(latest, span_of_row(wide_federation_zone(&group->zones, i),
                                                group->zones.dim, states_elapsed_row(states, group))
                                        .last);
    }
    return latest;
}

static void stepping_end(const Stepping *stepping, Estimate *estimate) {
    states_copy(&estimate->states, &stepping->successors->current);
    estimate->time = ticks_min(estimate->time + stepping->passed, TICKS_LONGEST);
    /* With a tolerance, the wait may have run past the latest moment of the action. */
    estimate->accepted |=
        stepping->acceptance != INSTANT_NEVER &&
        stepping->acceptance <= instant_at(stepping->passed) + latest_elapsed(&estimate->states);
}

bool estimate_step(Estimate *estimate, Step step) {
    Stepping stepping = stepping_from(estimate, step.delay);
    if (!stepping_step(&stepping, step))
        return false;
    stepping_end(&stepping, estimate);
    return true;
}

bool estimate_allows(const Estimate *estimate, Step step) {
    Stepping stepping = stepping_from(estimate, step.delay);
    return stepping_step(&stepping, step);
}

bool estimate_take(Estimate *estimate, const char *action) {
    Stepping stepping = stepping_from(estimate, 0);
    if (!stepping_take(&stepping, action))
        return false;
    stepping_end(&stepping, estimate);
    return true;
}

Ticks estimate_advance(Estimate *estimate, Ticks delay) {
    Stepping stepping = stepping_from(estimate, delay);
    stepping_wait(&stepping, delay);
    stepping_end(&stepping, estimate);
    return stepping.passed;
}
