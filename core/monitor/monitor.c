/* A monitor follows the trace with a point if the tester is exact and there is no tolerance, and
 * with an estimate otherwise. When that cannot follow a delay or an output, the step is a fail,
 * unless a tolerance or an environment leaves other explanations: then the fail must be confirmed
 * (confirmation.h), and until it is, the verdict is inconclusive. */
#include "core/monitor/monitor.h"

#include "core/base/limits.h"
#include "core/estimate/acceptance.h"
#include "core/estimate/forgetting.h"
#include "core/estimate/inputs.h"
#include "core/estimate/symbolic.h"
#include "core/monitor/allowed.h"
#include "core/monitor/assumptions.h"
#include "core/monitor/confirmation.h"
#include "core/monitor/power.h"

typedef enum {
    STAGE_FOLLOWING,
    STAGE_CONFIRMING, /* only the confirmation can still follow the steps */
    STAGE_CLOSED,     /* no later step can change the verdict */
} Stage;

typedef enum { STEP_FOLLOWED, STEP_UNSPECIFIED, STEP_FORBIDDEN } StepResult;

struct Monitor {
    Task *task;
    Oracle oracle;
    Ticks tolerance;
    Duration time_unit;
    uint32_t step_count;

    Point point;
    Estimate *estimate;         /* in place of the point, or NULL */
    Acceptance *acceptance;     /* with a tolerance and no exact tester */
    Confirmation *confirmation; /* with a tolerance or an environment */
    History *history;           /* with a determinized tester and no environment */
    Assumptions *assumptions;   /* or NULL */

    Stage stage;
    bool met;         /* the purpose */
    bool has_refused; /* some timing refused an input, and the estimate may hold more of its runs */
    bool keeps_pass;  /* past an input in doubt */
    Verdict verdict;
    uint32_t deciding_step;
    StepResult result; /* of the deciding step */
    Step last;         /* that step, unless it was followed */
    Excuse excuse;     /* the latest for it, if it was forbidden */
};

/* An exact tester has one state for each timing, so its marks tell which of the timings that still
 * conform have met the purpose. */
static bool estimate_has_met(const Monitor *monitor) {
    return monitor->oracle.exact ? estimate_has_marked(monitor->estimate, true)
                                 : estimate_has_accepted(monitor->estimate);
}

static void decide_by_purpose(Monitor *monitor, uint32_t index) {
    Verdict verdict = monitor->met ? VERDICT_PASS : VERDICT_RUNNING;
    if (verdict != monitor->verdict)
        monitor->deciding_step = monitor->met ? index : NO_INDEX;
    monitor->verdict = verdict;
}

static void assess(Monitor *monitor, uint32_t index) {
    monitor->met = monitor->estimate ? estimate_has_met(monitor)
                                     : monitor->met || point_accepts_within(&monitor->point, 0);
    decide_by_purpose(monitor, index);
}

static void start_following(Monitor *monitor, const Point *start) {
    const Oracle *oracle = &monitor->oracle;
    if (oracle->exact && monitor->tolerance == 0) {
        monitor->point = start ? *start : point_new(monitor->task, oracle->tester);
        return;
    }
    monitor->estimate =
        estimate_new_empty(monitor->task, oracle->tester, oracle->specification.whole,
                           (EstimateOptions){monitor->tolerance, oracle->exact});
    if (start)
        estimate_start_at(monitor->estimate, start->location, start->values);
    else
        estimate_start(monitor->estimate);
}

Monitor *monitor_new(Task *task, Oracle oracle, Ticks tolerance, const TesterState *start) {
    if (start && !oracle.exact)
        failure_raise(FAILURE_INPUT, "this strategy is not exact, so one state cannot stand for a "
                                     "trace; give the trace from its start");
    Point point = start ? point_of_state(task, oracle.tester, start) : (Point){0};
    if (tolerance < 0 || tolerance > LIMIT_TOLERANCE * TICKS_PER_UNIT)
        failure_raise(FAILURE_INPUT, "the tolerance must be from 0 to %d time units",
                      LIMIT_TOLERANCE);
    Monitor *monitor = NEW(task, Monitor);
    *monitor = (Monitor){
        .task = task, .oracle = oracle, .tolerance = tolerance, .deciding_step = NO_INDEX};
    monitor->time_unit =
        oracle.tester ? oracle.tester->time_unit : oracle.specification.whole->time_unit;
    start_following(monitor, start ? &point : NULL);
    if (!oracle.exact && tolerance > 0)
        monitor->acceptance =
            acceptance_new(task, oracle.tester, oracle.specification.whole, tolerance);
    if (oracle.specification.system || tolerance > 0)
        monitor->confirmation =
            confirmation_new(task, &monitor->oracle, tolerance, start ? &point : NULL);
    if (oracle.tester && oracle.tester->location_names.count > 0 && !oracle.specification.system)
        monitor->history = history_new(task, oracle.product, start != NULL);
    if (oracle.product && !start)
        monitor->assumptions = assumptions_new(task, &monitor->oracle, tolerance);
    assess(monitor, NO_INDEX);
    return monitor;
}

static StepResult step_point(Monitor *monitor, Ticks delay, uint32_t action, bool is_input) {
    if (instant_at(delay) > point_ray(&monitor->point).last)
        return STEP_FORBIDDEN;
    monitor->met |= point_accepts_within(&monitor->point, delay);
    if (point_step(&monitor->point, delay, action))
        return STEP_FOLLOWED;
    return is_input ? STEP_UNSPECIFIED : STEP_FORBIDDEN;
}

/* An exact tester has no edge for an input that is refused. */
static bool avoids(const Monitor *monitor) {
    return !monitor->oracle.exact && oracle_reading(&monitor->oracle) == UNACCEPTED_AVOID;
}

/* The confirmation tells the timings of the latest steps apart, and has noted this one. */
static bool every_timing_refuses(Monitor *monitor) {
    Excuse excuse = confirmation_excuse(monitor->confirmation);
    return excuse.kind == EXCUSE_UNSPECIFIED && excuse.step + 1 == monitor->step_count &&
           !monitor->oracle.specification.system;
}

static StepResult step_estimate(Monitor *monitor, Step step, bool is_input) {
    Estimate *estimate = monitor->estimate;
    if (!estimate_step(estimate, is_input ? (Step){step.delay, NULL} : step))
        return STEP_FORBIDDEN;
    if (!is_input)
        return STEP_FOLLOWED;
    monitor->met = estimate_has_met(monitor);
    /* A timing that has passed, and in which this input is unspecified, stays a pass for good. */
    if (monitor->met && monitor->oracle.exact &&
        estimate_some_state_cannot_take(estimate, step.action, true))
        return STEP_UNSPECIFIED;
    if (avoids(monitor) && estimate_some_state_refuses(estimate, step.action)) {
        monitor->has_refused = true;
        if (monitor->tolerance == 0 || every_timing_refuses(monitor))
            return STEP_UNSPECIFIED;
    }
    return estimate_take(estimate, step.action) ? STEP_FOLLOWED : STEP_UNSPECIFIED;
}

/* The estimate of an inexact tester only knows that some timing met the purpose at some time. */
static StepResult check_acceptance(Monitor *monitor, StepResult result, Step step) {
    acceptance_note(monitor->acceptance, step);
    if (result == STEP_FORBIDDEN ||
        !(estimate_has_accepted(monitor->estimate) || monitor->has_refused))
        return result;
    Accepted accepted = acceptance_decide(monitor->acceptance);
    if (accepted != ACCEPTED_UNKNOWN) {
        monitor->met = accepted == ACCEPTED_SO_FAR || accepted == ACCEPTED_FOR_GOOD;
        estimate_set_accepted(monitor->estimate, monitor->met);
    }
    if (accepted == ACCEPTED_NO_TIMING)
        return alphabet_kind_of(monitor_alphabet(monitor), step.action) == ACTION_INPUT
                   ? STEP_UNSPECIFIED
                   : STEP_FORBIDDEN;
    return accepted == ACCEPTED_FOR_GOOD ? STEP_UNSPECIFIED : result;
}

static void decide_by_step(Monitor *monitor, Verdict verdict, StepResult result, Step step,
                           uint32_t index) {
    monitor->verdict = verdict;
    monitor->deciding_step = index;
    monitor->last =
        (Step){step.delay, step.action ? task_string(monitor->task, step.action) : NULL};
    monitor->result = result;
}

static Excuse excuse_now(Monitor *monitor) {
    return monitor->confirmation ? confirmation_excuse(monitor->confirmation)
                                 : (Excuse){.kind = EXCUSE_NONE};
}

/* An input that is only in doubt keeps a pass, until a fail is confirmed after a restart. */
static void stop_at_input(Monitor *monitor, Step step, uint32_t index) {
    monitor->keeps_pass = monitor->met && excuse_now(monitor).kind == EXCUSE_DOUBT;
    monitor->stage = monitor->keeps_pass ? STAGE_CONFIRMING : STAGE_CLOSED;
    if (monitor->met)
        decide_by_purpose(monitor, index);
    else
        decide_by_step(monitor, VERDICT_INCONCLUSIVE, STEP_UNSPECIFIED, step, index);
}

/* This step, or an earlier one, could not be followed. */
static void confirm_fail(Monitor *monitor, Step step, uint32_t index) {
    Excuse excuse = excuse_now(monitor);
    if (excuse.kind == EXCUSE_NONE)
        decide_by_step(monitor, VERDICT_FAIL, STEP_FORBIDDEN, step, index);
    else if (monitor->verdict != VERDICT_INCONCLUSIVE && !monitor->keeps_pass)
        decide_by_step(monitor, VERDICT_INCONCLUSIVE, STEP_FORBIDDEN, step, index);
    /* A doubt stays the reason for its step, even once a restart has ended it. */
    if (monitor->excuse.kind != EXCUSE_DOUBT || excuse.kind == EXCUSE_NONE)
        monitor->excuse = excuse;
    monitor->stage = excuse_is_final(excuse.kind) ? STAGE_CLOSED : STAGE_CONFIRMING;
}

static uint32_t check_step(const Monitor *monitor, Step step) {
    if (step.delay < 0 || step.delay > TICKS_LONGEST)
        failure_raise(FAILURE_INPUT, "a step may last from 0 to %d time units", LIMIT_TRACE_TIME);
    const Alphabet *alphabet = monitor_alphabet(monitor);
    uint32_t action = step.action ? alphabet_find(alphabet, step.action) : NO_ACTION;
    if (step.action && alphabet_kind(alphabet, action) == ACTION_INTERNAL)
        failure_raise(FAILURE_INPUT, "'%s' is neither an input nor an output", step.action);
    return action;
}

void monitor_step(Monitor *monitor, Step step) {
    if (monitor->estimate)
        estimates_forget(&monitor->estimate, 1, NULL);
    uint32_t action = check_step(monitor, step), index = monitor->step_count++;
    task_check(monitor->task);
    if (monitor->stage == STAGE_CLOSED)
        return;
    if (monitor->confirmation)
        confirmation_note(monitor->confirmation, step);
    assumptions_note(monitor->assumptions, step);
    bool is_input = alphabet_kind(monitor_alphabet(monitor), action) == ACTION_INPUT;
    StepResult result = STEP_FORBIDDEN;
    if (monitor->stage == STAGE_FOLLOWING)
        result = monitor->estimate ? step_estimate(monitor, step, is_input)
                                   : step_point(monitor, step.delay, action, is_input);
    if (monitor->acceptance)
        result = check_acceptance(monitor, result, step);
    if (result == STEP_FORBIDDEN)
        confirm_fail(monitor, step, index);
    else if (result == STEP_UNSPECIFIED)
        stop_at_input(monitor, step, index);
    else
        assess(monitor, index);
    if (monitor->history && monitor->stage != STAGE_CLOSED)
        history_note(monitor->history, step.delay, action);
}

typedef struct {
    Task *task;
    const Monitor *monitor;
    const Estimate *before; /* NULL for the monitor's point */
    Judgement judgement;
} Explaining;

static void explain_fail(void *context) {
    Explaining *explaining = context;
    Task *task = explaining->task;
    const Monitor *monitor = explaining->monitor;
    const Estimate *before = explaining->before;
    Task *scratch = task_child(task);
    if (!before) {
        Estimate *at_point =
            estimate_new_empty(scratch, monitor->oracle.tester, NULL, (EstimateOptions){0});
        estimate_keep_values(at_point, true);
        estimate_start_at(at_point, monitor->point.location, monitor->point.values);
        estimate_keep_values(at_point, false);
        before = at_point;
    }
    const Oracle *oracle = &monitor->oracle;
    const Model *whole = oracle->tester ? NULL : oracle->specification.whole;
    FailedStep failed = {.index = monitor->deciding_step,
                         .step = monitor->last,
                         .unit = monitor->time_unit,
                         .before = before,
                         .model =
                             oracle->specification.system ? oracle->specification.system : whole,
                         .history = monitor->history};
    Judgement judgement = allowed_explain_fail(task, &failed);
    const char *remark = assumptions_remark(scratch, monitor->assumptions);
    if (remark)
        judgement.reason = task_format(task, "%s %s", judgement.reason, remark);
    task_delete(scratch);
    explaining->judgement = judgement;
}

static const char *describe_step(Task *task, const Monitor *monitor) {
    DurationText delay = time_text(monitor->last.delay, monitor->time_unit);
    return monitor->last.action
               ? task_format(task, "%s after a delay of %s", monitor->last.action, delay.digits)
               : task_format(task, "a silence of %s", delay.digits);
}

static const char *explain_excuse(Task *task, const Monitor *monitor, Excuse excuse) {
    if (excuse.kind == EXCUSE_FOLLOWS)
        return monitor->oracle.specification.system
                   ? "the system allows it, and only its environment does not"
                   : "within the tolerance an output may have left before an earlier input arrived";
    if (excuse.kind == EXCUSE_UNKNOWN)
        return task_format(task, "the implementation's part in that is unknown (%s)", excuse.cause);
    return task_format(
        task, "the input of step %u may have arrived when the specification does not accept it",
        excuse.step);
}

static const char *explain(Task *task, const Monitor *monitor) {
    uint32_t index = monitor->deciding_step;
    if (monitor->verdict == VERDICT_RUNNING)
        return "The specification allows every step.";
    if (monitor->verdict == VERDICT_PASS)
        return index == NO_INDEX ? "The purpose is met from the start."
                                 : task_format(task, "The purpose was met at step %u.", index);
    /* A determinized tester no longer knows whether some states accept it, or none. */
    bool is_avoided =
        monitor->has_refused || (oracle_reading(&monitor->oracle) == UNACCEPTED_AVOID &&
                                 monitor->oracle.tester != monitor->oracle.product);
    if (monitor->result == STEP_UNSPECIFIED && is_avoided)
        return task_format(task,
                           "At step %u, the implementation may be in a state that does not accept "
                           "the input %s, so nothing from there on is judged.",
                           index, describe_step(task, monitor));
    if (monitor->result == STEP_UNSPECIFIED)
        return task_format(task,
                           "At step %u, the specification does not accept the input %s, so nothing "
                           "from there on is judged.",
                           index, describe_step(task, monitor));
    return task_format(
        task, "At step %u, the model does not allow %s, but this is no fail, because %s.", index,
        describe_step(task, monitor), explain_excuse(task, monitor, monitor->excuse));
}

/* A confirmed fail stands even if its explanation passes the confirmation's limits. */
static Judgement judge_fail(Task *task, Monitor *monitor) {
    Confirmation *confirmation = monitor->confirmation;
    Explaining explaining = {
        task, monitor, .before = confirmation ? excuse_now(monitor).before : monitor->estimate};
    if (!confirmation)
        explain_fail(&explaining);
    else if (!explaining.before || !confirmation_look(confirmation, explain_fail, &explaining))
        return (Judgement){VERDICT_FAIL, monitor->deciding_step,
                           task_format(task, "At step %u, the specification does not allow %s.",
                                       monitor->deciding_step, describe_step(task, monitor)),
                           NULL};
    return explaining.judgement;
}

Judgement monitor_judgement(Task *task, Monitor *monitor) {
    if (monitor->verdict == VERDICT_FAIL)
        return judge_fail(task, monitor);
    return (Judgement){monitor->verdict, monitor->deciding_step, explain(task, monitor), NULL};
}

Verdict monitor_verdict(const Monitor *monitor) {
    return monitor->verdict;
}

bool monitor_can_fail(Monitor *monitor) {
    return monitor->stage != STAGE_CLOSED &&
           (!monitor->confirmation || excuse_now(monitor).kind == EXCUSE_FOLLOWS);
}

const char *monitor_weakness(Task *task, Monitor *monitor) {
    if (!monitor->confirmation)
        return NULL;
    Excuse excuse = excuse_now(monitor);
    bool has_lapsed = excuse.kind != EXCUSE_FOLLOWS && excuse.kind != EXCUSE_NONE;
    uint32_t first = excuse.step + (excuse.kind != EXCUSE_UNKNOWN);
    if (has_lapsed && first < monitor->step_count)
        return task_format(task, "From step %u on, this test could not fail, because %s.", first,
                           excuse.kind == EXCUSE_UNKNOWN ? excuse.cause
                                                         : explain_excuse(task, monitor, excuse));
    Lapse lapse = confirmation_ended_doubt(monitor->confirmation);
    if (lapse.from == NO_INDEX)
        return NULL;
    return task_format(
        task, "From step %u until the restart at step %u, this test could not fail, because %s.",
        lapse.from + 1, lapse.until,
        explain_excuse(task, monitor, (Excuse){EXCUSE_DOUBT, .step = lapse.from}));
}

Safeguards monitor_safeguards(Monitor *monitor) {
    ExcuseKind excuse = monitor->stage == STAGE_CLOSED ? EXCUSE_NONE : excuse_now(monitor).kind;
    if (excuse_is_final(excuse))
        return (Safeguards){0};
    return (Safeguards){confirmation_room_from(monitor->confirmation),
                        excuse == EXCUSE_FOLLOWS ? confirmation_estimate(monitor->confirmation)
                                                 : NULL};
}

bool monitor_look_ahead(Monitor *monitor, void (*look)(void *context), void *context) {
    return confirmation_look(monitor->confirmation, look, context);
}

Duration monitor_time_unit(const Monitor *monitor) {
    return monitor->time_unit;
}

void monitor_set_time_unit(Monitor *monitor, Duration unit) {
    monitor->time_unit = unit;
}

const char *monitor_warning(Task *task, Monitor *monitor, Step input) {
    return assumptions_warning(task, monitor->assumptions, input);
}

const Oracle *monitor_oracle(const Monitor *monitor) {
    return &monitor->oracle;
}

Ticks monitor_tolerance(const Monitor *monitor) {
    return monitor->tolerance;
}

const Alphabet *monitor_alphabet(const Monitor *monitor) {
    return &(monitor->estimate ? estimate_automaton(monitor->estimate) : monitor->oracle.tester)
                ->alphabet;
}

bool monitor_is_following(const Monitor *monitor) {
    return monitor->stage == STAGE_FOLLOWING;
}

const Point *monitor_point(const Monitor *monitor) {
    return monitor->estimate ? NULL : &monitor->point;
}

const Estimate *monitor_estimate(const Monitor *monitor) {
    return monitor->estimate;
}
