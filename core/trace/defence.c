#include "core/trace/defence.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/trace/doubt.h"

enum {
    BATCH = 32,
    MOST_IN_FLIGHT = 8, /* inputs that one output may overtake; beyond that it is never blamed */
    MOST_RECENT = 6,    /* steps whose timings are told apart when an input is in doubt */
};

/* Steps, with copies of their names. */
typedef VECTOR(Step) Log;

/* A reading of the steps in which the last so many inputs have not arrived yet. */
typedef struct {
    Estimate *estimate; /* empty if there is no such reading */
    Ticks sent;         /* when the first of those inputs was logged */
    uint32_t step;      /* and its index */
    char *input;
} Reading;

struct Defence {
    Task *task, *work; /* `work` holds the estimates, and is deleted if following fails */
    const Strategy *strategy;
    Ticks tolerance;
    Point start; /* its automaton is NULL for the initial state */
    Log noted;
    Plea plea;

    uint32_t step;
    Ticks now;
    Ticks overtakable_until; /* an output up to then may overtake more inputs than are kept */
    Reading readings[MOST_IN_FLIGHT + 1]; /* by the number of inputs in flight */
    Estimate *spare;
    bool deterministic;
    Estimate *anchor; /* the first reading before the `recent` steps */
    Log recent;
};

static char *copy_name(Task *task, char *old, const char *name) {
    size_t size = strlen(name) + 1;
    return memcpy(task_resize(task, old, size, 1), name, size);
}

static void log_add(Task *task, Log *log, Step step) {
    VECTOR_RESERVE(task, *log, (size_t)log->count + 1);
    step.action = step.action ? copy_name(task, NULL, step.action) : NULL;
    log->items[log->count++] = step;
}

static void log_drop(Task *task, Log *log, uint32_t count) {
    for (uint32_t at = 0; at < log->count; at++) {
        if (at < count)
            task_free(task, (char *)log->items[at].action);
        else
            log->items[at - count] = log->items[at];
    }
    log->count -= count;
}

Defence *defence_new(Task *task, const Strategy *strategy, Ticks tolerance, const Point *start) {
    Defence *defence = NEW(task, Defence);
    *defence = (Defence){.task = task,
                         .strategy = strategy,
                         .tolerance = tolerance,
                         .overtakable_until = -1,
                         .deterministic = strategy->exact && !strategy->system};
    if (start) {
        defence->start = *start;
        defence->start.values =
            COPY_ARRAY(task, start->values, start->automaton->clock_names.count);
    }
    if (start && strategy->system)
        defence->plea =
            (Plea){PLEA_UNKNOWN, .cause = "a tester's state does not tell the system's"};
    return defence;
}

static void prepare(Defence *defence) {
    const Strategy *strategy = defence->strategy;
    Task *work = defence->work = task_child_limited(defence->task, 0, LIMIT_DEFENCE_BYTES);
    Walker *walker = strategy->system ? walker_of_model(work, strategy->system, defence->tolerance)
                                      : walker_new(work, strategy->tester, defence->tolerance);
    for (uint32_t at = 0; at <= MOST_IN_FLIGHT; at++)
        defence->readings[at].estimate = estimate_on(work, walker);
    defence->spare = estimate_on(work, walker);
    defence->anchor = estimate_on(work, walker);
    if (defence->start.automaton)
        estimate_start_at(defence->anchor, defence->start.location, defence->start.values);
    else
        estimate_set_initial(defence->anchor);
    estimate_assign(defence->readings[0].estimate, defence->anchor);
    estimate_settle(defence->readings[0].estimate);
}

static bool is_empty(const Estimate *estimate) {
    return estimate->states.count == 0;
}

/* The stopwatch by which the reading's first input in flight has arrived. */
static Instant latest_arrival(const Defence *defence, const Reading *reading) {
    return instant_at(2 * defence->tolerance - (defence->now - reading->sent));
}

/* Takes the step before the reading's inputs arrive, as estimate_step does. */
static bool step_ahead_of_inputs(Defence *defence, const Reading *reading, Step step) {
    Instant latest = latest_arrival(defence, reading);
    if (latest < 0)
        return false;
    estimate_assign(defence->spare, reading->estimate);
    if (!estimate_step(defence->spare, step) || !estimate_keep_until(defence->spare, latest))
        return false;
    estimate_assign(reading->estimate, defence->spare);
    return true;
}

/* Takes the step in every reading that can. If none can, changes none and returns false. */
static bool step_readings(Defence *defence, Step step) {
    bool lasts[MOST_IN_FLIGHT + 1], any = false;
    for (uint32_t at = 0; at <= MOST_IN_FLIGHT; at++) {
        const Reading *reading = &defence->readings[at];
        lasts[at] = !is_empty(reading->estimate) &&
                    (at == 0 ? estimate_step(reading->estimate, step)
                             : step_ahead_of_inputs(defence, reading, step));
        any |= lasts[at];
    }
    for (uint32_t at = 0; any && at <= MOST_IN_FLIGHT; at++)
        if (!lasts[at])
            states_clear(&defence->readings[at].estimate->states, 1);
    return any;
}

static void unite(Estimate *into, const Estimate *other) {
    for (uint32_t at = 0; at < other->states.count; at++) {
        const Group *group = &other->states.groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            walker_add(into->walker, &into->states, group->spot,
                       wide_federation_zone(&group->zones, i), group->zones.dim);
    }
    into->elapsed = other->elapsed;
}

/* Lets the first input in flight arrive after the output that was just taken. */
static void deliver(Defence *defence, uint32_t in_flight) {
    const Reading *reading = &defence->readings[in_flight];
    Instant latest = latest_arrival(defence, reading);
    Step arrival = {0, reading->input};
    estimate_assign(defence->spare, reading->estimate);
    estimate_step(defence->spare, (Step){0});
    estimate_keep_until(defence->spare, latest);
    if (doubt_some_state_refuses(defence->spare, arrival.action, false) &&
        (defence->deterministic || !doubt_is_groundless(reading->estimate, &arrival, 1, latest)))
        defence->plea = (Plea){PLEA_UNSPECIFIED, .step = reading->step};
    if (!estimate_take(defence->spare, arrival.action))
        return;
    unite(defence->readings[in_flight - 1].estimate, defence->spare);
    if (in_flight == 1) {
        estimate_assign(defence->anchor, defence->readings[0].estimate);
        log_drop(defence->task, &defence->recent, defence->recent.count);
    }
}

static void follow_output(Defence *defence) {
    if (defence->now <= defence->overtakable_until)
        defence->plea = (Plea){PLEA_UNKNOWN, .cause = "too many inputs were on their way at once"};
    for (uint32_t at = MOST_IN_FLIGHT; at > 0; at--)
        if (!is_empty(defence->readings[at].estimate))
            deliver(defence, at);
}

/* Every reading has one more input in flight, and a new first one lets this input arrive. */
static void put_in_flight(Defence *defence, const char *input) {
    Reading *readings = defence->readings, recycled = readings[MOST_IN_FLIGHT];
    if (!is_empty(recycled.estimate))
        defence->overtakable_until = recycled.sent + 2 * defence->tolerance;
    memmove(readings + 1, readings, MOST_IN_FLIGHT * sizeof *readings);
    readings[0] = recycled;
    estimate_assign(readings[0].estimate, readings[1].estimate);
    readings[1].sent = defence->now;
    readings[1].step = defence->step;
    readings[1].input = copy_name(defence->task, readings[1].input, input);
}

static bool is_in_doubt(const Defence *defence, const Estimate *estimate, const char *input) {
    if (defence->tolerance == 0 || !doubt_some_state_refuses(estimate, input, false))
        return false;
    return defence->deterministic || !doubt_is_groundless(defence->anchor, defence->recent.items,
                                                          defence->recent.count, INSTANT_NEVER);
}

static void follow_input(Defence *defence, const char *input) {
    if (defence->tolerance > 0)
        put_in_flight(defence, input);
    Estimate *arrived = defence->readings[0].estimate;
    if (is_in_doubt(defence, arrived, input) ||
        (!is_empty(arrived) && !estimate_take(arrived, input)))
        defence->plea = (Plea){PLEA_UNSPECIFIED, .step = defence->step};
}

static void add_recent(Defence *defence, Step step) {
    if (defence->deterministic || defence->tolerance == 0)
        return;
    if (defence->recent.count == MOST_RECENT) {
        if (!estimate_step(defence->anchor, defence->recent.items[0]))
            states_clear(&defence->anchor->states, 1);
        log_drop(defence->task, &defence->recent, 1);
    }
    log_add(defence->task, &defence->recent, step);
}

static void rest_case(Defence *defence) {
    const Reading *reading = defence->readings;
    while (is_empty(reading->estimate))
        reading++;
    defence->plea = (Plea){PLEA_NONE, .before = reading->estimate};
}

static void follow(Defence *defence, Step step) {
    const Alphabet *alphabet = &defence->strategy->tester->alphabet;
    ActionKind kind = step.action ? alphabet_kind(alphabet, alphabet_find(alphabet, step.action))
                                  : ACTION_INTERNAL;
    defence->now += step.delay;
    add_recent(defence, step);
    bool followed = step_readings(defence, kind == ACTION_INPUT ? (Step){step.delay, NULL} : step);
    if (kind == ACTION_OUTPUT && (followed || defence->now <= defence->overtakable_until))
        follow_output(defence);
    else if (!followed)
        rest_case(defence);
    else if (kind == ACTION_INPUT)
        follow_input(defence, step.action);
    defence->step++;
}

static void follow_noted(void *context) {
    Defence *defence = context;
    if (!defence->work)
        prepare(defence);
    size_t work_limit = estimate_work(defence->spare) + LIMIT_ESTIMATE_STEP_ZONES;
    for (uint32_t at = 0; at < defence->noted.count && !plea_is_final(defence->plea.kind); at++) {
        if (estimate_work(defence->spare) > work_limit)
            failure_raise(FAILURE_LIMIT, "that would visit more than %d zones",
                          LIMIT_ESTIMATE_STEP_ZONES);
        follow(defence, defence->noted.items[at]);
    }
}

Plea defence_plea(Defence *defence) {
    Failure failure;
    if (!plea_is_final(defence->plea.kind) && !failure_catch(follow_noted, defence, &failure)) {
        if (failure.kind == FAILURE_TIME || failure.kind == FAILURE_CANCELLED)
            failure_pass_on(&failure);
        task_delete(defence->work);
        defence->work = NULL;
        defence->plea = (Plea){PLEA_UNKNOWN, .cause = task_string(defence->task, failure.message)};
    }
    log_drop(defence->task, &defence->noted, defence->noted.count);
    return defence->plea;
}

void defence_note(Defence *defence, Step step) {
    if (plea_is_final(defence->plea.kind))
        return;
    log_add(defence->task, &defence->noted, step);
    if (defence->noted.count == BATCH)
        defence_plea(defence);
}
