/* The test loop is given an implementation that stands before the adapter. That counts and spools
 * the steps, and ends the round once the adapter was late. The loop runs for a stretch of steps at
 * a time, so that what it keeps of them can be dropped. */
#include "server/run/online.h"

#include "core/base/limits.h"
#include "core/play/online.h"
#include "server/limits.h"
#include "server/run/blame.h"

enum { STRETCH_STEPS = 4096 };

typedef struct {
    Task *task, *work;
    const OnlineRunOptions *options;
    const RunOptions *run;
    Report *report;
    OnlineProgress *progress;
    OnlineTest *test;
    LineLog *line_log; /* of all rounds */
    Ticks time_left;
    int64_t deadline;
    bool has_excused;    /* a forbidden step, in some round */
    bool has_kept_power; /* some round judged an output in time, and excused nothing */

    /* Of the round. */
    Task *round, *adapter_task;
    Session *session;
    Adapter *adapter;
    Ticks elapsed;
    const char *obstacle;
    bool ends_with_output, has_punctual_output;
    TestResult result;
} OnlineRun;

static bool is_output(const OnlineRun *run, Step step) {
    const Alphabet *alphabet = &run->options->specification.whole->alphabet;
    return alphabet_kind_of(alphabet, step.action) == ACTION_OUTPUT;
}

static const char *carry_out(void *context, const Move *move, Step *step) {
    OnlineRun *run = context;
    Implementation adapter = adapter_implementation(run->adapter);
    if (!adapter_is_punctual(run->adapter)) {
        run->obstacle = adapter_punctuality(run->adapter)->lateness;
        return run->obstacle;
    }
    run->obstacle = adapter.carry_out(adapter.context, move, step);
    if (run->obstacle)
        return run->obstacle;
    run->ends_with_output = is_output(run, *step);
    run->has_punctual_output |= run->ends_with_output && adapter_is_punctual(run->adapter);
    run->elapsed += step->delay;
    run->time_left -= run->time_left == TICKS_NEVER ? 0 : step->delay;
    run->progress->steps++;
    spool_add(run->progress->spool, *step);
    if (run->options->on_step)
        run->options->on_step(run->options->context, run->report);
    return NULL;
}

/* What has ended the whole test, or NULL. */
static const char *exhausted_bound(const OnlineRun *run) {
    if (task_budget(run->work)->cancelled)
        return "it was interrupted";
    if (run->progress->steps >= run->options->max_steps)
        return "the limit on steps was reached";
    if (run->time_left <= 0)
        return "the limit on the model's time was reached";
    return clock_nanoseconds() >= run->deadline ? "the limit on real time was reached" : NULL;
}

static bool round_goes_on(const OnlineRun *run) {
    return session_verdict(run->session) == VERDICT_RUNNING && !run->obstacle &&
           !exhausted_bound(run) && run->elapsed < TICKS_LONGEST &&
           spool_count(run->progress->spool) < LIMIT_ONLINE_ROUND_STEPS;
}

/* `trace` holds the steps that count towards the bound already. */
static void play_stretch(OnlineRun *run, Task *task, Trace *trace, Ticks watch) {
    uint64_t steps_left = run->options->max_steps - run->progress->steps;
    PlayOptions options = run->run->play;
    options.max_steps =
        trace->steps.count + (uint32_t)(steps_left < STRETCH_STEPS ? steps_left : STRETCH_STEPS);
    options.max_time = ticks_min(run->time_left, TICKS_LONGEST - run->elapsed);
    options.watch = watch;
    options.patience = 0;
    play_test(task, run->session, (Implementation){carry_out, run}, options, trace);
}

static Trace whole_trace(const OnlineRun *run) {
    return spool_read(run->round, run->progress->spool, UINT32_MAX);
}

static void open_round(OnlineRun *run) {
    AdapterOptions adapter = run->run->adapter;
    adapter.line_log = run->line_log;
    spool_clear(run->progress->spool);
    run->session = online_test_begin(run->test);
    run->result.reading = unaccepted_name(run->options->specification.whole->unaccepted_inputs);
    run->report->achieved = online_test_coverage(run->test);
    if (adapter.test_seconds > 0)
        adapter.test_seconds =
            (double)ticks_max(run->deadline - clock_nanoseconds(), 0) / 1e9 + 1e-6;
    run->adapter =
        adapter_open(run->adapter_task, &adapter, &run->options->specification.whole->alphabet);
    run->progress->rounds++;
}

static void stop_adapter(void *adapter) {
    adapter_stop(adapter);
}

/* An interrupt ends the wait for the adapter, and is raised only if the fail needs that wait. On
 * the wall clock, a heartbeat must catch up; without one, a silence may be that of a hung adapter.
 */
static void stop_after_fail(OnlineRun *run) {
    const Punctuality *punctuality = adapter_punctuality(run->adapter);
    bool had_heartbeat = punctuality->has_heartbeat;
    Failure failure;
    if (failure_catch(stop_adapter, run->adapter, &failure))
        return;
    bool is_confirmed = run->run->adapter.timing.unit == 0 ||
                        (had_heartbeat ? !punctuality->has_heartbeat : run->ends_with_output);
    if (failure.kind != FAILURE_CANCELLED || !is_confirmed)
        failure_pass_on(&failure);
}

static void weigh_fail(OnlineRun *run, Monitor *monitor) {
    TestResult result = run->result;
    result.judgement = monitor_judgement(run->round, monitor);
    /* Until it has been weighed, a fail is a doubt. */
    run->result.judgement = result.judgement;
    run->result.judgement.verdict = VERDICT_INCONCLUSIVE;
    stop_after_fail(run);
    result.trace = whole_trace(run);
    blame_weigh(run->round, monitor, run->adapter, &result);
    run->result = result;
}

/* Leaves the monitor's judgement in the result, or why a round could not go on. */
static void play_round(void *context) {
    OnlineRun *run = context;
    open_round(run);
    Monitor *monitor = session_monitor(run->session);
    while (round_goes_on(run)) {
        Task *stretch = task_child(run->round);
        play_stretch(run, stretch, &(Trace){0}, 0);
        task_delete(stretch);
    }
    if (monitor_verdict(monitor) == VERDICT_PASS && run->run->play.watch > 0) {
        Trace trace = whole_trace(run);
        play_stretch(run, run->round, &trace, run->run->play.watch);
    }
    if (monitor_verdict(monitor) == VERDICT_FAIL) {
        weigh_fail(run, monitor);
        return;
    }
    run->result.judgement = monitor_judgement(run->round, monitor);
    adapter_stop(run->adapter);
    if (run->result.judgement.verdict == VERDICT_RUNNING && !exhausted_bound(run) &&
        (run->obstacle || !monitor_can_fail(monitor))) {
        run->result.judgement.verdict = VERDICT_INCONCLUSIVE;
        run->result.judgement.reason = run->obstacle
                                           ? task_string(run->round, run->obstacle)
                                           : session_judgement(run->round, run->session).reason;
    }
}

static void note_setback(OnlineRun *run, const char *reason) {
    Text *last = &run->progress->last_setback;
    run->progress->setbacks++;
    text_clear(last);
    text_add(last, reason);
}

/* As with an excused fail, the wrong step leaves the trace. */
static void end_in_doubt(OnlineRun *run) {
    const char *fault = run->result.judgement.reason;
    run->result.trace = whole_trace(run);
    run->result.trace.steps.count -= run->result.trace.steps.count > 0;
    run->result.outcome = OUTCOME_INCONCLUSIVE;
    run->result.judgement =
        (Judgement){.verdict = VERDICT_INCONCLUSIVE,
                    .step = NO_INDEX,
                    .reason = task_format(
                        run->round, "The test was interrupted before it could confirm this: %s",
                        fault ? fault : "The last step was not allowed.")};
}

/* Returns whether its result ends the test. A step that is too much for an estimate only ends the
 * round. */
static bool take_round(OnlineRun *run) {
    task_delete(run->round);
    run->round = task_child(run->task);
    run->adapter_task = task_child(run->work);
    run->elapsed = 0;
    run->session = NULL;
    run->obstacle = NULL;
    run->ends_with_output = run->has_punctual_output = false;
    run->result = (TestResult){.name = run->options->name};
    Failure failure = {0};
    bool is_played = failure_catch(play_round, run, &failure);
    task_delete(run->adapter_task);
    bool has_forbidden_step =
        run->session && monitor_verdict(session_monitor(run->session)) == VERDICT_FAIL;
    if (has_forbidden_step && failure.kind == FAILURE_CANCELLED) {
        end_in_doubt(run);
        return true;
    }
    Judgement *judgement = &run->result.judgement;
    if (failure.kind == FAILURE_LIMIT && spool_count(run->progress->spool) > 0) {
        *judgement =
            (Judgement){.verdict = VERDICT_INCONCLUSIVE,
                        .reason = task_format(run->round, "No verdict: %s.", failure.message)};
    } else if (!is_played && failure.kind != FAILURE_CANCELLED) {
        run->result.outcome = OUTCOME_ERROR;
        judgement->reason = task_format(run->round, "No verdict: %s.", failure.message);
        return true;
    }
    if (judgement->verdict == VERDICT_INCONCLUSIVE)
        note_setback(run, judgement->reason);
    run->has_excused |= has_forbidden_step && judgement->verdict != VERDICT_FAIL;
    run->has_kept_power |= !has_forbidden_step && run->has_punctual_output;
    run->result.outcome = judgement->verdict == VERDICT_FAIL ? OUTCOME_FAIL : OUTCOME_PASS;
    return judgement->verdict == VERDICT_FAIL || judgement->verdict == VERDICT_PASS;
}

/* No fault has shown. That is a pass only if nothing more was asked for, something was tried, and
 * the test could have failed. */
static void end_without_fault(OnlineRun *run, const char *cause) {
    bool has_tried = run->progress->steps > 0,
         is_powerless = run->has_excused && !run->has_kept_power;
    bool passes = has_tried && !is_powerless && !run->options->has_purpose;
    const char *found =
        passes ? "No fault had shown"
        : is_powerless
            ? "A forbidden step had been excused, and no round had kept the power to fail,"
        : has_tried ? "No fault had shown, but the purpose was not met,"
                    : "No step had been taken";
    run->result.outcome = passes ? OUTCOME_PASS : OUTCOME_INCONCLUSIVE;
    run->result.judgement =
        (Judgement){.verdict = passes ? VERDICT_PASS : VERDICT_INCONCLUSIVE,
                    .step = NO_INDEX,
                    .reason = task_format(run->task, "%s when %s.", found, cause)};
}

static void take_rounds(OnlineRun *run) {
    for (uint32_t empty = 0; !take_round(run);) {
        empty = spool_count(run->progress->spool) > 0 ? 0 : empty + 1;
        if (exhausted_bound(run) || empty == LIMIT_EMPTY_ROUNDS) {
            bool is_bound = exhausted_bound(run) != NULL;
            end_without_fault(run, is_bound ? exhausted_bound(run)
                                            : "one fresh start after another had allowed no step");
            if (!is_bound) {
                run->result.outcome = OUTCOME_INCONCLUSIVE;
                run->result.judgement.verdict = VERDICT_INCONCLUSIVE;
            }
            return;
        }
    }
}

/* One test that aims at every edge, so that those which it has not taken count as missed. */
static const Suite *suite_of_edges(Task *task, const Model *model) {
    Suite *suite = NEW(task, Suite);
    SuiteTest test = {0};
    suite->cover = COVER_EDGES;
    for (uint32_t part = 0; part < model->part_count; part++) {
        VECTOR_PUSH(task, suite->goals, model->parts[part].name);
        VECTOR_PUSH(task, test.goals, part);
    }
    VECTOR_PUSH(task, suite->tests, test);
    return suite;
}

void run_online(Task *task, Task *work, const OnlineRunOptions *options, const RunOptions *run,
                Report *report) {
    Timing timing = run->adapter.timing;
    double seconds = run->adapter.test_seconds;
    int64_t start = clock_nanoseconds();
    OnlineProgress *progress = NEW(task, OnlineProgress);
    *progress = (OnlineProgress){
        .seed = options->seed, .spool = spool_new(task), .last_setback.task = task};
    report->online = progress;
    report->suite = suite_of_edges(task, options->specification.whole);
    report->achieved = NEW_ARRAY(task, Taken, report->suite->goals.count);
    OnlineRun online = {.task = task,
                        .work = work,
                        .options = options,
                        .run = run,
                        .report = report,
                        .progress = progress,
                        .test = online_test_new(work, options->specification, timing.tolerance,
                                                (OnlineOptions){.seed = options->seed,
                                                                .has_purpose = options->has_purpose,
                                                                .may_start_afresh = true,
                                                                .unit = timing.unit}),
                        .line_log = run->adapter.map ? line_log_new(task) : NULL,
                        .time_left = options->max_time,
                        .deadline = seconds > 0 ? start + (int64_t)(seconds * 1e9) : INT64_MAX};
    take_rounds(&online);
    TestResult result = online.result;
    result.line_log = online.line_log;
    /* An excused fail has lost its wrong step, which must stay out of every report. */
    progress->kept_steps =
        result.trace.steps.items ? result.trace.steps.count : spool_count(progress->spool);
    if (!result.trace.steps.items)
        result.trace =
            spool_read(task, progress->spool,
                       result.outcome == OUTCOME_ERROR ? UINT32_MAX : LIMIT_REPORTED_STEPS);
    result.seconds = (double)(clock_nanoseconds() - start) / 1e9;
    VECTOR_PUSH(task, report->results, result);
}
