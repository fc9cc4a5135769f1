/* A session follows the tester with a point if that is exact and there is no tolerance, and with an
 * estimate otherwise. When the tester cannot follow a delay or an output, the defence, if there is
 * one, decides between fail and inconclusive. */
#include "core/trace/session.h"

#include "core/base/limits.h"
#include "core/trace/allowed.h"
#include "core/trace/defence.h"
#include "core/trace/doubt.h"
#include "core/trace/hindsight.h"
#include "core/trace/point_move.h"
#include "core/trace/turns.h"

typedef enum {
    STAGE_FOLLOWING,
    STAGE_DEFENDING, /* only the defence can still follow the steps */
    STAGE_CLOSED,    /* no later step can change the verdict */
} Stage;

typedef enum { STEP_FOLLOWED, STEP_UNSPECIFIED, STEP_FORBIDDEN } StepResult;

struct Session {
    Task *task;
    const Strategy *strategy;
    Ticks tolerance, elapsed;
    uint32_t step_count;

    Point point;
    Estimate *estimate;   /* in place of the point, or NULL */
    Turns *turns;         /* for an inexact strategy */
    Hindsight *hindsight; /* for one with a tolerance */
    Defence *defence;     /* with a tolerance or an environment */

    Stage stage;
    bool met; /* the purpose */
    Rank rank;
    Verdict verdict;
    uint32_t deciding_step;
    StepResult result; /* of the deciding step */
    Step last;         /* that step, unless it was followed */
};

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {"running", "pass", "fail", "inconclusive"};
    return names[verdict];
}

static void decide(Session *session, Verdict verdict, uint32_t index) {
    if (verdict != session->verdict)
        session->deciding_step = verdict == VERDICT_RUNNING ? NO_INDEX : index;
    session->verdict = verdict;
}

/* An exact tester has one state for each timing, so its marks tell which of the timings that still
 * conform have met the purpose. */
static bool estimate_has_met(const Estimate *estimate) {
    return estimate->walker->marks_acceptance ? estimate_has_marked(estimate, true)
                                              : estimate_has_accepted(estimate);
}

static void assess(Session *session, uint32_t index) {
    const Ranks *ranks = session->strategy->ranks;
    session->met = session->estimate ? estimate_has_met(session->estimate)
                                     : session->met || point_accepts_within(&session->point, 0);
    session->rank = session->met        ? RANK_NONE
                    : session->estimate ? guide_rank(session->estimate, ranks)
                                        : point_rank(&session->point, ranks);
    decide(session,
           session->met                 ? VERDICT_PASS
           : rank_exists(session->rank) ? VERDICT_RUNNING
                                        : VERDICT_INCONCLUSIVE,
           index);
}

static Session *session_from(Task *task, const Strategy *strategy, Ticks tolerance,
                             const Point *start) {
    if (tolerance < 0 || tolerance > LIMIT_TOLERANCE * TICKS_PER_UNIT)
        failure_raise(FAILURE_INPUT, "the tolerance must be from 0 to %d time units",
                      LIMIT_TOLERANCE);
    Session *session = NEW(task, Session);
    *session = (Session){
        .task = task, .strategy = strategy, .tolerance = tolerance, .deciding_step = NO_INDEX};
    if (strategy->exact && tolerance == 0) {
        session->point = start ? *start : point_new(task, strategy->tester);
    } else {
        session->estimate = estimate_on(task, walker_new(task, strategy->tester, tolerance));
        session->estimate->walker->marks_acceptance = strategy->exact;
        if (start)
            estimate_start_at(session->estimate, start->location, start->values);
        else
            estimate_start(session->estimate);
    }
    if (!strategy->exact)
        session->turns = turns_new(task, strategy, session->estimate);
    if (!strategy->exact && tolerance > 0)
        session->hindsight = hindsight_new(task, strategy->tester, tolerance);
    if (strategy->system || tolerance > 0)
        session->defence = defence_new(task, strategy, tolerance, start);
    assess(session, NO_INDEX);
    return session;
}

Session *session_new(Task *task, const Strategy *strategy, Ticks tolerance) {
    return session_from(task, strategy, tolerance, NULL);
}

Session *session_new_at(Task *task, const Strategy *strategy, Ticks tolerance,
                        const TesterState *state) {
    if (!strategy->exact)
        failure_raise(FAILURE_INPUT, "this strategy is not exact, so one state cannot stand for a "
                                     "trace; give the trace from its start");
    Point start = point_of_state(task, strategy->tester, state);
    return session_from(task, strategy, tolerance, &start);
}

static StepResult step_point(Session *session, Ticks delay, uint32_t action, bool is_input) {
    if (instant_at(delay) > point_ray(&session->point).last)
        return STEP_FORBIDDEN;
    session->met |= point_accepts_within(&session->point, delay);
    if (point_step(&session->point, delay, action))
        return STEP_FOLLOWED;
    return is_input ? STEP_UNSPECIFIED : STEP_FORBIDDEN;
}

static StepResult step_estimate(Session *session, Step step, bool is_input) {
    Estimate *estimate = session->estimate;
    if (!estimate_step(estimate, is_input ? (Step){step.delay, NULL} : step))
        return STEP_FORBIDDEN;
    if (!is_input)
        return STEP_FOLLOWED;
    session->met = estimate_has_met(estimate);
    /* A timing that has passed, and in which this input is unspecified, stays a pass for good. */
    if (session->met && estimate->walker->marks_acceptance &&
        doubt_some_state_refuses(estimate, step.action, true))
        return STEP_UNSPECIFIED;
    return estimate_take(estimate, step.action) ? STEP_FOLLOWED : STEP_UNSPECIFIED;
}

/* The estimate of an inexact tester only knows that some timing met the purpose at some time. */
static StepResult review_step(Session *session, StepResult result, Ticks delay, uint32_t action) {
    hindsight_note(session->hindsight, delay, action);
    Review review = result != STEP_FORBIDDEN && estimate_has_accepted(session->estimate)
                        ? hindsight_review(session->hindsight)
                        : HINDSIGHT_UNKNOWN;
    if (review != HINDSIGHT_UNKNOWN)
        session->met = session->estimate->accepted = review != HINDSIGHT_UNMET;
    return review == HINDSIGHT_MET_FOR_GOOD ? STEP_UNSPECIFIED : result;
}

static void decide_by_step(Session *session, Verdict verdict, StepResult result, Step step,
                           uint32_t index) {
    session->verdict = verdict;
    session->deciding_step = index;
    session->last =
        (Step){step.delay, step.action ? task_string(session->task, step.action) : NULL};
    session->result = result;
}

static void close_at_input(Session *session, Step step, uint32_t index) {
    session->stage = STAGE_CLOSED;
    if (session->met)
        decide(session, VERDICT_PASS, index);
    else if (session->verdict != VERDICT_INCONCLUSIVE)
        decide_by_step(session, VERDICT_INCONCLUSIVE, STEP_UNSPECIFIED, step, index);
}

/* The tester could not follow this step, or an earlier one. */
static void hear_defence(Session *session, Step step, uint32_t index) {
    PleaKind plea = session->defence ? defence_plea(session->defence).kind : PLEA_NONE;
    if (plea == PLEA_NONE)
        decide_by_step(session, VERDICT_FAIL, STEP_FORBIDDEN, step, index);
    else if (session->verdict != VERDICT_INCONCLUSIVE)
        decide_by_step(session, VERDICT_INCONCLUSIVE, STEP_FORBIDDEN, step, index);
    session->stage = plea_is_final(plea) ? STAGE_CLOSED : STAGE_DEFENDING;
}

static uint32_t check_step(const Session *session, Step step) {
    if (step.delay < 0 || step.delay > TICKS_LONGEST - session->elapsed)
        failure_raise(FAILURE_INPUT, "a trace may last from 0 to %d time units", LIMIT_TRACE_TIME);
    const Alphabet *alphabet = &session->strategy->tester->alphabet;
    uint32_t action = step.action ? alphabet_find(alphabet, step.action) : NO_ACTION;
    if (step.action && alphabet_kind(alphabet, action) == ACTION_INTERNAL)
        failure_raise(FAILURE_INPUT, "'%s' is neither an input nor an output", step.action);
    return action;
}

void session_step(Session *session, Step step) {
    uint32_t action = check_step(session, step), index = session->step_count++;
    session->elapsed += step.delay;
    task_check(session->task);
    if (session->stage == STAGE_CLOSED)
        return;
    if (session->defence)
        defence_note(session->defence, step);
    bool is_input = alphabet_kind(&session->strategy->tester->alphabet, action) == ACTION_INPUT;
    StepResult result = session->stage == STAGE_DEFENDING ? STEP_FORBIDDEN
                        : session->estimate               ? step_estimate(session, step, is_input)
                                            : step_point(session, step.delay, action, is_input);
    if (session->hindsight)
        result = review_step(session, result, step.delay, action);
    bool had_passed = session->verdict == VERDICT_PASS;
    if (result == STEP_FORBIDDEN)
        hear_defence(session, step, index);
    else if (result == STEP_UNSPECIFIED)
        close_at_input(session, step, index);
    else
        assess(session, index);
    if (!session->turns || session->verdict != VERDICT_RUNNING)
        return;
    /* Turns do not follow the steps that are taken during a pass. */
    if (had_passed)
        session->turns = turns_new(session->task, session->strategy, session->estimate);
    else
        turns_step(session->turns, step, session->rank);
}

Verdict session_verdict(const Session *session) {
    return session->verdict;
}

static Judgement explain_fail(Task *task, const Session *session) {
    if (session->defence)
        return allowed_explain_fail(task, defence_plea(session->defence).before,
                                    session->deciding_step, session->last);
    if (session->estimate)
        return allowed_explain_fail(task, session->estimate, session->deciding_step, session->last);
    Task *scratch = task_child(task);
    Estimate *before = estimate_on(scratch, walker_new(scratch, session->strategy->tester, 0));
    estimate_start_at(before, session->point.location, session->point.values);
    Judgement judgement = allowed_explain_fail(task, before, session->deciding_step, session->last);
    task_delete(scratch);
    return judgement;
}

static const char *describe_step(Task *task, const Session *session) {
    TicksText delay = ticks_text(session->last.delay);
    return session->last.action
               ? task_format(task, "%s after a delay of %s", session->last.action, delay.digits)
               : task_format(task, "a silence of %s", delay.digits);
}

static const char *explain_plea(Task *task, const Session *session) {
    Plea plea = defence_plea(session->defence);
    switch (plea.kind) {
    case PLEA_FOLLOWS:
        return session->strategy->system
                   ? "the system allows it, and only its environment does not"
                   : "within the tolerance an output may have left before an earlier input arrived";
    case PLEA_UNSPECIFIED:
        return task_format(
            task, "the input of step %u may have arrived when the specification does not accept it",
            plea.step);
    default:
        return task_format(task, "the implementation's part in that is unknown (%s)", plea.cause);
    }
}

static const char *explain_inconclusive(Task *task, const Session *session) {
    uint32_t index = session->deciding_step;
    if (index == NO_INDEX)
        return "The purpose cannot be reached from where the test starts.";
    if (session->result == STEP_FOLLOWED)
        return task_format(task, "After step %u, the purpose can no longer be reached.", index);
    if (session->result == STEP_UNSPECIFIED)
        return task_format(task,
                           "At step %u, the specification does not accept the input %s, so nothing "
                           "from there on is judged.",
                           index, describe_step(task, session));
    return task_format(task,
                       "At step %u, the model does not allow %s, but this is no fail, because %s.",
                       index, describe_step(task, session), explain_plea(task, session));
}

Judgement session_judgement(Task *task, Session *session) {
    uint32_t index = session->deciding_step;
    Judgement judgement = {session->verdict, index,
                           "The purpose is not met yet, and can still be reached.", NULL};
    if (session->verdict == VERDICT_FAIL)
        return explain_fail(task, session);
    if (session->verdict == VERDICT_INCONCLUSIVE)
        judgement.reason = explain_inconclusive(task, session);
    else if (session->verdict == VERDICT_PASS)
        judgement.reason = index == NO_INDEX
                               ? "The purpose is met from the start."
                               : task_format(task, "The purpose was met at step %u.", index);
    return judgement;
}

static const Move *plan(Task *task, const Session *session) {
    if (session->turns)
        return turns_move(task, session->turns);
    if (session->estimate)
        return guide_move(task, session->strategy, session->estimate,
                          (Manner){.patience = TICKS_NEVER});
    return point_move(task, &session->point, session->strategy->ranks, session->rank);
}

TestStatus session_status(Task *task, Session *session) {
    TestStatus status = {.judgement = session_judgement(task, session), .rank = RANK_NONE};
    if (session->verdict == VERDICT_RUNNING) {
        status.rank = session->rank;
        status.move = plan(task, session);
    }
    if (!session->estimate && session->stage == STAGE_FOLLOWING)
        status.state = point_state(task, &session->point);
    return status;
}
