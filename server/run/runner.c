#include "server/run/runner.h"

#include <stdatomic.h>
#include <stdio.h>

#include "core/game/judged.h"
#include "core/monitor/power.h"
#include "core/play/replaying.h"
#include "schema/printable.h"
#include "server/run/blame.h"

/* What is played: a strategy, or else a saved trace. */
typedef struct {
    const char *name;
    const Strategy *strategy;
    Specification specification;
    const Trace *saved;
} Playbook;

typedef struct {
    Task *task, *adapter_task, *session_task;
    const Playbook *playbook;
    const RunOptions *options;
    TestResult result;
} Run;

static Session *start_session(const Run *run) {
    const Playbook *playbook = run->playbook;
    Ticks tolerance = run->options->adapter.timing.tolerance;
    if (!playbook->strategy)
        return session_replaying(run->session_task, playbook->specification, tolerance,
                                 playbook->saved);
    return session_new_with(
        run->session_task, playbook->strategy,
        (SessionOptions){.tolerance = tolerance, .attempts = run->options->attempts});
}

static const Alphabet *alphabet_of(const Playbook *playbook) {
    return playbook->strategy ? strategy_alphabet(playbook->strategy)
                              : &playbook->specification.whole->alphabet;
}

/* An adapter, and a look at each input before it is sent. */
typedef struct {
    Task *task;
    Monitor *monitor;
    Implementation adapter;
} WatchedAdapter;

static const char *warn_and_carry_out(void *context, const Move *move, Step *step) {
    static atomic_bool has_warned; /* once is enough for all the tests of a command */
    const WatchedAdapter *watched = context;
    if (move->kind == MOVE_SEND && !has_warned) {
        const char *warning =
            monitor_warning(watched->task, watched->monitor, (Step){move->delay, move->action});
        if (warning && !atomic_exchange(&has_warned, true))
            print_line(stderr, "warning: %s", warning);
    }
    return watched->adapter.carry_out(watched->adapter.context, move, step);
}

static void play(void *context) {
    Run *run = context;
    Session *session = start_session(run);
    Monitor *monitor = session_monitor(session);
    run->result.reading = unaccepted_name(oracle_reading(monitor_oracle(monitor)));
    if (run->options->adapter.timing.unit > 0)
        monitor_set_time_unit(monitor, run->options->adapter.timing.unit);
    AdapterOptions options = run->options->adapter;
    run->result.line_log = options.line_log = options.map ? line_log_new(run->task) : NULL;
    Adapter *adapter = adapter_open(run->adapter_task, &options, alphabet_of(run->playbook));
    WatchedAdapter watched = {run->session_task, monitor, adapter_implementation(adapter)};
    Judgement judgement =
        play_test(run->task, session, (Implementation){warn_and_carry_out, &watched},
                  run->options->play, &run->result.trace);
    adapter_stop(adapter);
    run->result.judgement = judgement;
    blame_weigh(run->task, monitor, adapter, &run->result);
    run->result.is_given_up = session_has_given_up(session) && !run->result.weakness;
    Verdict verdict = run->result.judgement.verdict;
    run->result.outcome = verdict == VERDICT_PASS   ? OUTCOME_PASS
                          : verdict == VERDICT_FAIL ? OUTCOME_FAIL
                                                    : OUTCOME_INCONCLUSIVE;
}

static TestResult run_once(Task *task, const Playbook *playbook, const RunOptions *options) {
    Run run = {.task = task,
               .adapter_task = task_child(task),
               .session_task = task_child(task),
               .playbook = playbook,
               .options = options,
               .result = {.name = playbook->name, .outcome = OUTCOME_ERROR}};
    int64_t start = clock_nanoseconds();
    Failure failure;
    if (!failure_catch(play, &run, &failure))
        run.result.judgement.reason = task_format(task, "No verdict: %s.", failure.message);
    run.result.seconds = (double)(clock_nanoseconds() - start) / 1e9;
    task_delete(run.adapter_task);
    task_delete(run.session_task);
    return run.result;
}

TestResult result_unconfirmed(TestResult result, const char *reason) {
    result.outcome = OUTCOME_INCONCLUSIVE;
    result.is_given_up = false;
    result.judgement =
        (Judgement){.verdict = VERDICT_INCONCLUSIVE, .step = NO_INDEX, .reason = reason};
    return result;
}

static TestResult run_with_retries(Task *task, const Playbook *playbook,
                                   const RunOptions *options) {
    Strings retried = {0};
    double seconds = 0;
    bool may_have_failed = false;
    for (uint32_t retries = 0;;) {
        Task *attempt = task_child(task);
        TestResult result = run_once(attempt, playbook, options);
        result.seconds = seconds += result.seconds;
        result.retried = retried;
        if (may_have_failed && (result.outcome == OUTCOME_PASS || result.is_given_up))
            return result_unconfirmed(
                result, "The test failed right after another, but not after a rest. Either this "
                        "fault is rare, or the program keeps its state; " CARRYOVER_CURE ".");
        may_have_failed |= carryover_is_unsure(options->adapter.carryover);
        /* A play that had no fresh start uses up no retry. */
        if (result.outcome != OUTCOME_INCONCLUSIVE ||
            (!carryover_needs_rest(options->adapter.carryover) && retries++ == options->retries))
            return result;
        VECTOR_PUSH(task, retried, task_string(task, result.judgement.reason));
        task_delete(attempt);
    }
}

TestResult run_test(Task *task, const SuiteTest *test, const RunOptions *options) {
    TestResult result = run_with_retries(
        task, &(Playbook){.name = test->name, .strategy = test->strategy}, options);
    result.test = test;
    return result;
}

TestResult run_replay(Task *task, const char *name, Specification specification, const Trace *saved,
                      const RunOptions *options) {
    return run_with_retries(task, &(Playbook){name, NULL, specification, saved}, options);
}
