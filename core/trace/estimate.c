#include "core/trace/estimate_inside.h"

/* A stride whose hidden steps form no longer chain than this is doubled. */
enum { SHALLOW_DEPTH = 12 };

Estimate *estimate_on(Task *task, Walker *walker) {
    Estimate *estimate = NEW(task, Estimate);
    *estimate = (Estimate){.walker = walker, .states = states_new(task)};
    return estimate;
}

/* Makes the estimate one zone, in which the stopwatch is within `lag` and each clock reads its
 * value at the logged time, give or take `error`. NULL stands for zeros. */
static void set_zone(Estimate *estimate, uint32_t location, const Ticks *values, Span lag,
                     Ticks error) {
    Walker *walker = estimate->walker;
    const Shape *shape = automaton_shape(walker->automaton, location);
    uint32_t stopwatch = shape->clocks.count, dim = stopwatch + 1;
    WideBound *zone = task_resize(walker->task, NULL, (size_t)dim * dim, sizeof *zone);
    wide_dbm_universe(zone, dim);
    span_confine_row(lag, zone, dim, stopwatch);
    for (uint32_t row = 1; row < stopwatch; row++) {
        Ticks ahead = (values ? values[shape->clocks.items[row]] : 0) - walker->tolerance;
        wide_dbm_constrain(zone, dim, row, stopwatch, BOUND_UP_TO(ahead + error));
        wide_dbm_constrain(zone, dim, stopwatch, row, BOUND_UP_TO(error - ahead));
    }
    WideFederation *zones = &walker->visited;
    wide_federation_clear(zones, dim);
    wide_federation_push(zones, zone);
    task_free(walker->task, zone);
    wide_federation_satisfy(zones, shape->clocks, shape->invariant);
    states_clear(&estimate->states, 1);
    for (uint32_t at = 0; at < zones->count; at++)
        states_add(&estimate->states, (Spot){.location = location}, wide_federation_zone(zones, at),
                   dim);
    estimate->elapsed = 0;
    estimate->accepted = false;
}

void estimate_set_initial(Estimate *estimate) {
    Instant now = instant_at(estimate->walker->tolerance);
    set_zone(estimate, 0, NULL, (Span){now, now}, 0);
}

void estimate_settle(Estimate *estimate) {
    Walker *walker = estimate->walker;
    walker_begin(walker);
    Closure closure = walker_close(walker, &estimate->states, &walker->current);
    estimate->accepted |= closure.acceptance != INSTANT_NEVER;
    states_copy(&estimate->states, &walker->current);
}

void estimate_start(Estimate *estimate) {
    estimate_set_initial(estimate);
    estimate_settle(estimate);
}

void estimate_start_at(Estimate *estimate, uint32_t location, const Ticks *values) {
    Ticks tolerance = estimate->walker->tolerance;
    set_zone(estimate, location, values, (Span){0, instant_at(2 * tolerance)}, tolerance);
    estimate_settle(estimate);
}

static Estimate *estimate_from_start(Task *task, Walker *walker) {
    Estimate *estimate = estimate_on(task, walker);
    estimate_start(estimate);
    return estimate;
}

Estimate *estimate_new(Task *task, const Automaton *automaton, Ticks tolerance) {
    return estimate_from_start(task, walker_new(task, automaton, tolerance));
}

Estimate *estimate_of_model(Task *task, const Model *model, Ticks tolerance) {
    return estimate_from_start(task, walker_of_model(task, model, tolerance));
}

void estimate_assign(Estimate *to, const Estimate *from) {
    states_copy(&to->states, &from->states);
    to->elapsed = from->elapsed;
    to->accepted = from->accepted;
}

Estimate *estimate_copy(Task *task, const Estimate *estimate) {
    Estimate *copy = estimate_on(task, estimate->walker);
    estimate_assign(copy, estimate);
    return copy;
}

const Automaton *estimate_automaton(const Estimate *estimate) {
    return estimate->walker->automaton;
}

/* A step under way. Its states are the walker's `current`. */
typedef struct {
    Walker *walker;
    Ticks passed;
    Instant acceptance; /* the first, by a stopwatch that is never turned back */
} Journey;

static Journey journey_from(const Estimate *estimate, Ticks delay) {
    if (delay < 0 || delay > TICKS_LONGEST - estimate->elapsed)
        failure_raise(FAILURE_INPUT, "a trace may last from 0 to %d time units", LIMIT_TRACE_TIME);
    walker_begin(estimate->walker);
    states_copy(&estimate->walker->current, &estimate->states);
    return (Journey){.walker = estimate->walker, .acceptance = INSTANT_NEVER};
}

static void note_closure(Journey *journey, Closure closure) {
    if (closure.acceptance != INSTANT_NEVER)
        journey->acceptance =
            instant_min(journey->acceptance, instant_at(journey->passed) + closure.acceptance);
}

static void turn_back(WideBound *zone, uint32_t dim, uint32_t row, Ticks delay) {
    for (uint32_t other = 0; other < dim; other++) {
        if (other != row && zone[row * dim + other] != WIDE_BOUND_NONE)
            zone[row * dim + other] -= 2 * delay;
        if (other != row && zone[other * dim + row] != WIDE_BOUND_NONE)
            zone[other * dim + row] += 2 * delay;
    }
}

/* Keeps, of the states passed, those at which a step after `delay` can be logged. */
static void slice(Walker *walker, Ticks delay) {
    const States *passed = &walker->passed;
    states_clear(&walker->next, passed->extra);
    for (uint32_t at = 0; at < passed->count; at++) {
        const Group *group = &passed->groups.items[at];
        uint32_t dim = group->zones.dim, stopwatch = states_stopwatch(passed, group);
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (!span_confine_row((Span){instant_at(delay), INSTANT_NEVER}, zone, dim, stopwatch))
                continue;
            turn_back(zone, dim, stopwatch, delay);
            walker_add(walker, &walker->next, group->spot, zone, dim);
        }
    }
    walker_merge(walker, &walker->next);
}

/* Brent's search for a cycle in the estimates between strides. */
typedef struct {
    Ticks anchored; /* when the walker's `anchor` was the estimate */
    uint64_t strides;
} CycleSearch;

/* The time since the same states were last seen, or 0. */
static Ticks find_period(CycleSearch *search, const Journey *journey) {
    Walker *walker = journey->walker;
    if (search->strides > 0 && states_equal(&walker->current, &walker->anchor))
        return journey->passed - search->anchored;
    search->strides++;
    if ((search->strides & (search->strides - 1)) == 0) {
        states_copy(&walker->anchor, &walker->current);
        search->anchored = journey->passed;
    }
    return 0;
}

/* Waits in one stride if it can, and in several where hidden steps repeat. If no state lasts,
 * returns false and leaves those before the last stride. */
static bool journey_wait(Journey *journey, Ticks delay) {
    Walker *walker = journey->walker;
    if (delay == 0 && walker->tolerance == 0)
        return true;
    CycleSearch search = {0};
    for (Ticks stride = delay;;) {
        stride = stride < delay - journey->passed ? stride : delay - journey->passed;
        Closure closure = walker_close_within(walker, &walker->current, stride, &walker->passed);
        if (closure.shorter) {
            stride = closure.shorter;
            continue;
        }
        note_closure(journey, closure);
        slice(walker, stride);
        if (walker->next.count == 0)
            return false;
        states_swap(&walker->current, &walker->next);
        journey->passed += stride;
        Ticks period = journey->passed < delay ? find_period(&search, journey) : 0;
        if (period)
            journey->passed += (delay - journey->passed) / period * period;
        if (journey->passed == delay)
            return true;
        stride *= closure.depth <= SHALLOW_DEPTH ? 2 : 1;
    }
}

static bool journey_take(Journey *journey, const char *action) {
    Walker *walker = journey->walker;
    walker_fire(walker, &walker->current, action, &walker->next);
    if (walker->next.count == 0)
        return false;
    note_closure(journey, walker_close(walker, &walker->next, &walker->current));
    walker_merge(walker, &walker->current);
    return true;
}

static bool journey_step(Journey *journey, Step step) {
    return journey_wait(journey, step.delay) &&
           (!step.action || journey_take(journey, step.action));
}

static Instant latest_stopwatch(const States *states) {
    Instant latest = 0;
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            latest =
                instant_max(latest, span_of_row(wide_federation_zone(&group->zones, i),
                                                group->zones.dim, states_stopwatch(states, group))
                                        .last);
    }
    return latest;
}

static void journey_end(const Journey *journey, Estimate *estimate) {
    states_copy(&estimate->states, &journey->walker->current);
    estimate->elapsed += journey->passed;
    /* With a tolerance, the wait may have run past the latest moment of the action. */
    estimate->accepted |=
        journey->acceptance != INSTANT_NEVER &&
        journey->acceptance <= instant_at(journey->passed) + latest_stopwatch(&estimate->states);
}

bool estimate_step(Estimate *estimate, Step step) {
    Journey journey = journey_from(estimate, step.delay);
    if (!journey_step(&journey, step))
        return false;
    journey_end(&journey, estimate);
    return true;
}

bool estimate_allows(const Estimate *estimate, Step step) {
    Journey journey = journey_from(estimate, step.delay);
    return journey_step(&journey, step);
}

bool estimate_take(Estimate *estimate, const char *action) {
    Journey journey = journey_from(estimate, 0);
    if (!journey_take(&journey, action))
        return false;
    journey_end(&journey, estimate);
    return true;
}

bool estimate_keep_until(Estimate *estimate, Instant latest) {
    States *all = &estimate->walker->current;
    states_copy(all, &estimate->states);
    states_clear(&estimate->states, all->extra);
    for (uint32_t at = 0; at < all->count; at++) {
        const Group *group = &all->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            WideBound *zone = wide_federation_zone(&group->zones, i);
            if (span_confine_row((Span){0, latest}, zone, group->zones.dim,
                                 states_stopwatch(all, group)))
                states_add(&estimate->states, group->spot, zone, group->zones.dim);
        }
    }
    return estimate->states.count > 0;
}

Ticks estimate_advance(Estimate *estimate, Ticks delay) {
    Journey journey = journey_from(estimate, delay);
    journey_wait(&journey, delay);
    journey_end(&journey, estimate);
    return journey.passed;
}

bool estimate_has_accepted(const Estimate *estimate) {
    return estimate->accepted;
}

bool estimate_has_marked(const Estimate *estimate, bool marked) {
    for (uint32_t at = 0; at < estimate->states.count; at++)
        if (estimate->states.groups.items[at].spot.marked == marked)
            return true;
    return false;
}

Indices estimate_locations(Task *task, const Estimate *estimate) {
    Indices locations = {0};
    for (uint32_t at = 0; at < estimate->states.count; at++) {
        Spot spot = estimate->states.groups.items[at].spot;
        if (!spot.annex &&
            (!spot.marked || !states_find(&estimate->states, (Spot){.location = spot.location})))
            VECTOR_PUSH(task, locations, spot.location);
    }
    return locations;
}

size_t estimate_size(const Estimate *estimate) {
    return estimate->states.size;
}

size_t estimate_work(const Estimate *estimate) {
    return walker_zones_visited(estimate->walker);
}

void estimate_enabled(const Estimate *estimate, const Group *group, const char *action,
                      WideFederation *enabled) {
    Walker *walker = estimate->walker;
    Edges edges = walker_edges(walker, group->spot.location);
    uint32_t id = alphabet_find(&walker->automaton->alphabet, action);
    wide_federation_clear(enabled, group->zones.dim);
    for (uint32_t at = 0; id != NO_ACTION && at < edges.count; at++)
        if (automaton_label(walker->automaton, edges.items[at])->action == id)
            for (uint32_t i = 0; i < group->zones.count; i++)
                walker_pull(walker, group->spot.location, edges.items[at],
                            wide_federation_zone(&group->zones, i), NULL, enabled);
}
