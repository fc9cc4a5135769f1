/* An input is "in flight" from when it is logged until it arrives, at most twice the tolerance
 * later. There is one estimate for each number of inputs that may still be in flight. A delay or an
 * output steps them all, and after an output each delivers its first input to the next. The fail is
 * confirmed when none can follow.
 *
 * After an unspecified input the implementation may do anything. A restart without a guard is taken
 * to work even then. So while that restart is in flight the ordering is "chaotic" and follows any
 * output, and its arrival leads to the initial state. */
#include "core/monitor/confirmation.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/estimate/forgetting.h"
#include "core/estimate/inputs.h"
#include "core/estimate/symbolic.h"

enum {
    BATCH = 32,
    MOST_RECENT = 6, /* steps whose timings are told apart when an input is in doubt */
};

/* Steps, with copies of their names. */
typedef VECTOR(Step) Log;

/* An ordering of the steps in which the last so many inputs have not arrived yet. */
typedef struct {
    Estimate *estimate; /* empty if there is no such ordering, or it is chaotic */
    bool is_chaotic;
    Ticks arrives_within; /* the first of those inputs; below 0 once it must have */
    uint32_t step;        /* and its index */
    char *input;
} Ordering;

struct Confirmation {
    Task *task, *work; /* `work` holds the estimates, and is deleted if following fails */
    const Oracle *oracle;
    Ticks tolerance;
    Point start; /* its automaton is NULL for the initial state */
    Log noted;
    Excuse excuse;

    uint32_t step;
    size_t work_limit;     /* for the batch in hand */
    Ticks width;           /* of the true times of the step in hand: at most twice the tolerance */
    Lapse ended_doubt;     /* the first */
    Ticks overtakable_for; /* an output within that time may overtake more inputs than are kept */
    Ordering orderings[LIMIT_INPUTS_IN_FLIGHT + 1]; /* by the number of inputs in flight */
    Estimate *spare;
    bool deterministic;
    bool avoids;      /* an input that one state refuses is unspecified for its whole timing */
    Estimate *anchor; /* the first ordering before the `recent` steps */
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

Confirmation *confirmation_new(Task *task, const Oracle *oracle, Ticks tolerance,
                               const Point *start) {
    const Model *system = oracle->specification.system;
    Confirmation *confirmation = NEW(task, Confirmation);
    *confirmation = (Confirmation){.task = task,
                                   .oracle = oracle,
                                   .tolerance = tolerance,
                                   .width = 2 * tolerance,
                                   .ended_doubt.from = NO_INDEX,
                                   .overtakable_for = -1,
                                   .deterministic = oracle->exact && !system};
    confirmation->avoids =
        !confirmation->deterministic && oracle_reading(oracle) == UNACCEPTED_AVOID;
    if (start) {
        confirmation->start = *start;
        confirmation->start.values =
            COPY_ARRAY(task, start->values, start->automaton->clock_names.count);
    }
    if (start && system)
        confirmation->excuse =
            (Excuse){EXCUSE_UNKNOWN, .cause = "a tester's state does not tell the system's"};
    return confirmation;
}

static void prepare(Confirmation *confirmation) {
    Specification specification = confirmation->oracle->specification;
    Task *work = confirmation->work;
    Estimate *anchor = confirmation->anchor =
        estimate_new_empty(work, specification.system ? NULL : confirmation->oracle->tester,
                           specification.system ? specification.system : specification.whole,
                           (EstimateOptions){.tolerance = confirmation->tolerance});
    for (uint32_t at = 0; at <= LIMIT_INPUTS_IN_FLIGHT; at++)
        confirmation->orderings[at].estimate = estimate_like(work, anchor);
    confirmation->spare = estimate_like(work, anchor);
    if (confirmation->start.automaton)
        estimate_start_at(anchor, confirmation->start.location, confirmation->start.values);
    else
        estimate_set_initial(anchor);
    estimate_assign(confirmation->orderings[0].estimate, anchor);
    estimate_close(confirmation->orderings[0].estimate);
}

static const Alphabet *alphabet_of(const Confirmation *confirmation) {
    return &estimate_automaton(confirmation->spare)->alphabet;
}

static bool always_works(const Confirmation *confirmation, const char *input) {
    const Alphabet *alphabet = alphabet_of(confirmation);
    uint32_t action = alphabet_find(alphabet, input);
    return action != NO_ACTION && alphabet->actions.items[action].always_works;
}

static bool exists(const Ordering *ordering) {
    return ordering->is_chaotic || !estimate_is_empty(ordering->estimate);
}

static void rule_out(Ordering *ordering) {
    estimate_clear(ordering->estimate);
    ordering->is_chaotic = false;
}

static void make_chaotic(Ordering *ordering) {
    estimate_clear(ordering->estimate);
    ordering->is_chaotic = true;
}

/* The elapsed time by which the ordering's first input in flight has arrived. */
static Instant latest_arrival(const Ordering *ordering) {
    return instant_at(ordering->arrives_within);
}

/* As estimate_step does, for a step that comes by the elapsed time `latest`. */
static bool step_by(Confirmation *confirmation, Estimate *estimate, Step step, Instant latest) {
    if (latest >= instant_at(2 * confirmation->tolerance))
        return estimate_step(estimate, step);
    Estimate *spare = confirmation->spare;
    estimate_assign(spare, estimate);
    if (!estimate_step(spare, step) || !estimate_keep_until(spare, latest))
        return false;
    estimate_assign(estimate, spare);
    return true;
}

/* Takes the step before the ordering's inputs arrive. */
static bool step_ahead_of_inputs(Confirmation *confirmation, const Ordering *ordering, Step step) {
    Instant latest = latest_arrival(ordering);
    if (latest < 0 || ordering->is_chaotic)
        return latest >= 0;
    return step_by(confirmation, ordering->estimate, step, latest);
}

/* Takes the step in every ordering that can. If none can, changes none and returns false. */
static bool step_orderings(Confirmation *confirmation, Step step) {
    bool lasts[LIMIT_INPUTS_IN_FLIGHT + 1], any = false;
    for (uint32_t at = 0; at <= LIMIT_INPUTS_IN_FLIGHT; at++) {
        const Ordering *ordering = &confirmation->orderings[at];
        lasts[at] =
            exists(ordering) && (at == 0 ? step_by(confirmation, ordering->estimate, step,
                                                   instant_at(confirmation->width))
                                         : step_ahead_of_inputs(confirmation, ordering, step));
        any |= lasts[at];
    }
    for (uint32_t at = 0; any && at <= LIMIT_INPUTS_IN_FLIGHT; at++)
        if (!lasts[at])
            rule_out(&confirmation->orderings[at]);
    return any;
}

static void move_anchor_here(Confirmation *confirmation) {
    estimate_assign(confirmation->anchor, confirmation->orderings[0].estimate);
    log_drop(confirmation->task, &confirmation->recent, confirmation->recent.count);
}

/* The input of `step` may have been unspecified, and `in_flight` inputs are yet to arrive, that one
 * included. A restart among them ends the doubt as it arrives. */
static void note_doubt(Confirmation *confirmation, uint32_t step, uint32_t in_flight) {
    for (; in_flight > 0; in_flight--) {
        if (always_works(confirmation, confirmation->orderings[in_flight].input)) {
            make_chaotic(&confirmation->orderings[in_flight]);
            return;
        }
    }
    if (confirmation->excuse.kind == EXCUSE_FOLLOWS)
        confirmation->excuse = (Excuse){EXCUSE_DOUBT, .step = step};
}

/* Whether some timing leaves the input unspecified. It is the last of the steps, which lead from
 * the states of `anchor` to those that it meets. */
static bool may_be_unspecified(const Confirmation *confirmation, const char *input,
                               const Estimate *met, const Estimate *anchor, Log steps,
                               Instant latest) {
    if (confirmation->avoids)
        return estimate_some_state_refuses(met, input);
    return estimate_some_state_cannot_take(met, input, false) &&
           (confirmation->deterministic ||
            !estimate_every_timing_accepts(anchor, steps.items, steps.count, latest));
}

/* Leaves in `spare` the states in which the ordering's first input arrives. */
static void await_arrival(Confirmation *confirmation, uint32_t in_flight) {
    const Ordering *ordering = &confirmation->orderings[in_flight];
    Instant latest = latest_arrival(ordering);
    Step arrival = {0, ordering->input};
    estimate_assign(confirmation->spare, ordering->estimate);
    estimate_step(confirmation->spare, (Step){0});
    estimate_keep_until(confirmation->spare, latest);
    if (may_be_unspecified(confirmation, arrival.action, confirmation->spare, ordering->estimate,
                           (Log){&arrival, 1, 1}, latest))
        note_doubt(confirmation, ordering->step, in_flight);
}

/* Lets the first input in flight arrive after the output that was just taken. */
static void deliver(Confirmation *confirmation, uint32_t in_flight) {
    const Ordering *ordering = &confirmation->orderings[in_flight];
    if (!ordering->is_chaotic)
        await_arrival(confirmation, in_flight);
    if (ordering->is_chaotic)
        estimate_restart(confirmation->spare, latest_arrival(ordering));
    else if (!estimate_take(confirmation->spare, ordering->input))
        return;
    if (!ordering[-1].is_chaotic)
        estimate_unite(ordering[-1].estimate, confirmation->spare);
    if (in_flight == 1)
        move_anchor_here(confirmation);
}

static void follow_output(Confirmation *confirmation) {
    if (confirmation->overtakable_for >= 0)
        confirmation->excuse = (Excuse){EXCUSE_UNKNOWN, confirmation->step,
                                        .cause = "too many inputs were on their way at once"};
    for (uint32_t at = LIMIT_INPUTS_IN_FLIGHT; at > 0; at--)
        if (exists(&confirmation->orderings[at]))
            deliver(confirmation, at);
}

/* Every ordering has one more input in flight, and a new first one lets this input arrive. */
static void put_in_flight(Confirmation *confirmation, const char *input) {
    Ordering *orderings = confirmation->orderings, recycled = orderings[LIMIT_INPUTS_IN_FLIGHT];
    if (exists(&recycled))
        confirmation->overtakable_for = recycled.arrives_within;
    memmove(orderings + 1, orderings, LIMIT_INPUTS_IN_FLIGHT * sizeof *orderings);
    orderings[0] = recycled;
    orderings[0].is_chaotic = false;
    estimate_assign(orderings[0].estimate, orderings[1].estimate);
    orderings[1].arrives_within = confirmation->width;
    orderings[1].step = confirmation->step;
    orderings[1].input = copy_name(confirmation->task, orderings[1].input, input);
}

static bool is_in_doubt(const Confirmation *confirmation, const char *input) {
    return confirmation->tolerance > 0 &&
           may_be_unspecified(confirmation, input, confirmation->orderings[0].estimate,
                              confirmation->anchor, confirmation->recent, INSTANT_NEVER);
}

static bool is_certainly_refused(const Confirmation *confirmation, const char *input) {
    return confirmation->avoids &&
           estimate_some_state_refuses(confirmation->orderings[0].estimate, input) &&
           (confirmation->tolerance == 0 ||
            estimate_every_timing_refuses(confirmation->anchor, confirmation->recent.items,
                                          confirmation->recent.count));
}

/* The restart has just been put in flight. Its chaos holds whatever the later orderings do. */
static void end_doubt(Confirmation *confirmation) {
    for (uint32_t at = 2; at <= LIMIT_INPUTS_IN_FLIGHT; at++)
        rule_out(&confirmation->orderings[at]);
    make_chaotic(&confirmation->orderings[1]);
    estimate_restart(confirmation->orderings[0].estimate, instant_at(confirmation->width));
    move_anchor_here(confirmation);
    if (confirmation->ended_doubt.from == NO_INDEX &&
        confirmation->excuse.step + 1 < confirmation->step)
        confirmation->ended_doubt = (Lapse){confirmation->excuse.step, confirmation->step};
    confirmation->excuse = (Excuse){.kind = EXCUSE_FOLLOWS};
}

static void follow_input(Confirmation *confirmation, const char *input) {
    if (confirmation->tolerance > 0)
        put_in_flight(confirmation, input);
    if (confirmation->excuse.kind == EXCUSE_FOLLOWS && is_in_doubt(confirmation, input))
        note_doubt(confirmation, confirmation->step, 0);
    Estimate *arrived = confirmation->orderings[0].estimate;
    if (!estimate_is_empty(arrived) &&
        (is_certainly_refused(confirmation, input) || !estimate_take(arrived, input)))
        confirmation->excuse = (Excuse){EXCUSE_UNSPECIFIED, .step = confirmation->step};
    else if (confirmation->excuse.kind == EXCUSE_DOUBT && always_works(confirmation, input))
        end_doubt(confirmation);
}

static void add_recent(Confirmation *confirmation, Step step) {
    if (confirmation->deterministic || confirmation->tolerance == 0)
        return;
    if (confirmation->recent.count == MOST_RECENT) {
        if (!estimate_step(confirmation->anchor, confirmation->recent.items[0]))
            estimate_clear(confirmation->anchor);
        log_drop(confirmation->task, &confirmation->recent, 1);
    }
    log_add(confirmation->task, &confirmation->recent, step);
}

/* No ordering follows the step. In doubt, only a restart brings one back. */
static void lose_track(Confirmation *confirmation) {
    Ordering *ordering = confirmation->orderings;
    if (confirmation->excuse.kind == EXCUSE_DOUBT) {
        for (uint32_t at = 0; at <= LIMIT_INPUTS_IN_FLIGHT; at++)
            rule_out(&ordering[at]);
        return;
    }
    while (estimate_is_empty(ordering->estimate) &&
           ordering < confirmation->orderings + LIMIT_INPUTS_IN_FLIGHT)
        ordering++;
    confirmation->excuse = (Excuse){EXCUSE_NONE, .before = ordering->estimate};
}

/* Times count from the last step, so that a trace may last for ever. */
static void count_down(Confirmation *confirmation, Ticks delay) {
    confirmation->overtakable_for = ticks_max(confirmation->overtakable_for - delay, -1);
    for (uint32_t at = 0; at <= LIMIT_INPUTS_IN_FLIGHT; at++) {
        Ordering *ordering = &confirmation->orderings[at];
        ordering->arrives_within = ticks_max(ordering->arrives_within - delay, -1);
    }
}

static void follow(Confirmation *confirmation, Step step) {
    ActionKind kind = alphabet_kind_of(alphabet_of(confirmation), step.action);
    count_down(confirmation, step.delay);
    add_recent(confirmation, step);
    bool followed =
        step_orderings(confirmation, kind == ACTION_INPUT ? (Step){step.delay, NULL} : step);
    if (kind == ACTION_OUTPUT && (followed || confirmation->overtakable_for >= 0))
        follow_output(confirmation);
    else if (!followed)
        lose_track(confirmation);
    if (kind == ACTION_INPUT && !excuse_is_final(confirmation->excuse.kind))
        follow_input(confirmation, step.action);
    confirmation->step++;
}

/* Work is allowed by whole batches, so that it does not matter when answers were asked for. */
static void check_work(Confirmation *confirmation) {
    size_t work = estimate_work(confirmation->spare);
    if (confirmation->step % BATCH == 0)
        confirmation->work_limit = work + LIMIT_ESTIMATE_STEP_ZONES;
    if (work > confirmation->work_limit)
        failure_raise(FAILURE_LIMIT, "that would visit more than %d zones",
                      LIMIT_ESTIMATE_STEP_ZONES);
}

static void forget_the_past(Confirmation *confirmation) {
    Estimate *kept[LIMIT_INPUTS_IN_FLIGHT + 2] = {confirmation->anchor};
    for (uint32_t at = 0; at <= LIMIT_INPUTS_IN_FLIGHT; at++)
        kept[at + 1] = confirmation->orderings[at].estimate;
    estimates_forget(kept, COUNT_OF(kept), NULL);
}

static void follow_noted(void *context) {
    Confirmation *confirmation = context;
    if (!confirmation->anchor)
        prepare(confirmation);
    const Log *noted = &confirmation->noted;
    for (uint32_t at = 0; at < noted->count && !excuse_is_final(confirmation->excuse.kind); at++) {
        check_work(confirmation);
        forget_the_past(confirmation);
        follow(confirmation, noted->items[at]);
    }
}

static void give_up(Confirmation *confirmation, const Failure *failure) {
    task_delete(confirmation->work);
    confirmation->work = NULL;
    confirmation->excuse.before = NULL;
    if (!excuse_is_final(confirmation->excuse.kind))
        confirmation->excuse = (Excuse){EXCUSE_UNKNOWN, confirmation->step,
                                        .cause = task_string(confirmation->task, failure->message)};
}

Excuse confirmation_excuse(Confirmation *confirmation) {
    if (excuse_is_final(confirmation->excuse.kind))
        return confirmation->excuse;
    if (!confirmation->work)
        confirmation->work = task_child_limited(confirmation->task, 0, LIMIT_CONFIRMATION_BYTES);
    Failure failure;
    if (!failure_catch(follow_noted, confirmation, &failure)) {
        if (!task_owns_failure(confirmation->work, &failure))
            failure_pass_on(&failure);
        confirmation->excuse.kind = EXCUSE_FOLLOWS;
        give_up(confirmation, &failure);
    }
    log_drop(confirmation->task, &confirmation->noted, confirmation->noted.count);
    return confirmation->excuse;
}

void confirmation_note(Confirmation *confirmation, Step step) {
    if (excuse_is_final(confirmation->excuse.kind))
        return;
    log_add(confirmation->task, &confirmation->noted, step);
    if (confirmation->noted.count == BATCH)
        confirmation_excuse(confirmation);
}

Excuse confirmation_follow_within(Confirmation *confirmation, Step step, Ticks width) {
    confirmation->width = width;
    confirmation_note(confirmation, step);
    return confirmation_excuse(confirmation);
}

bool confirmation_look(Confirmation *confirmation, void (*look)(void *context), void *context) {
    Failure failure;
    if (failure_catch(look, context, &failure))
        return true;
    if (!confirmation->work || !task_owns_failure(confirmation->work, &failure))
        failure_pass_on(&failure);
    /* A limit may strike while a location is half unfolded. */
    if (failure.kind != FAILURE_MODEL)
        give_up(confirmation, &failure);
    return false;
}

Lapse confirmation_ended_doubt(const Confirmation *confirmation) {
    return confirmation->ended_doubt;
}

const Estimate *confirmation_estimate(const Confirmation *confirmation) {
    return confirmation->orderings[0].estimate;
}

Instant confirmation_room_from(const Confirmation *confirmation) {
    const Ordering *fullest = &confirmation->orderings[LIMIT_INPUTS_IN_FLIGHT];
    return exists(fullest) ? instant_max(0, latest_arrival(fullest) + 1) : 0;
}
