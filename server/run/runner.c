#include "server/run/runner.h"

#include "core/monitor/power.h"
#include "server/run/blame.h"

typedef struct {
    Task *task, *adapter_task, *session_task;
    const Strategy *strategy;
    const RunOptions *options;
    TestResult result;
} Run;

static void play(void *context) {
    Run *run = context;
    Session *session =
        session_new_with(run->session_task, run->strategy,
                         (SessionOptions){.tolerance = run->options->adapter.timing.tolerance,
                                          .attempts = run->options->attempts});
    Monitor *monitor = session_monitor(session);
    if (run->options->adapter.timing.unit > 0)
        monitor_set_time_unit(monitor, run->options->adapter.timing.unit);
    Adapter *adapter =
        adapter_open(run->adapter_task, &run->options->adapter, &run->strategy->product->alphabet);
    Judgement judgement = play_test(run->task, session, adapter_implementation(adapter),
                                    run->options->play, &run->result.trace);
    adapter_stop(adapter);
    run->result.judgement = judgement;
    blame_weigh(run->task, monitor, adapter, &run->result);
    Verdict verdict = run->result.judgement.verdict;
    run->result.outcome = verdict == VERDICT_PASS   ? OUTCOME_PASS
                          : verdict == VERDICT_FAIL ? OUTCOME_FAIL
                                                    : OUTCOME_INCONCLUSIVE;
}

static TestResult run_once(Task *task, const SuiteTest *test, const RunOptions *options) {
    Run run = {.task = task,
               .adapter_task = task_child(task),
               .session_task = task_child(task),
               .strategy = test->strategy,
               .options = options,
               .result = {.name = test->name, .outcome = OUTCOME_ERROR}};
    int64_t start = clock_nanoseconds();
    Failure failure;
    if (!failure_catch(play, &run, &failure))
        run.result.judgement.reason = task_format(task, "No verdict: %s.", failure.message);
    run.result.seconds = (double)(clock_nanoseconds() - start) / 1e9;
    task_delete(run.adapter_task);
    task_delete(run.session_task);
    return run.result;
}

TestResult run_test(Task *task, const SuiteTest *test, const RunOptions *options) {
    Strings retried = {0};
    double seconds = 0;
    for (;;) {
        Task *attempt = task_child(task);
        TestResult result = run_once(attempt, test, options);
        result.seconds = seconds += result.seconds;
        result.retried = retried;
        if (result.outcome != OUTCOME_INCONCLUSIVE || retried.count == options->retries)
            return result;
        VECTOR_PUSH(task, retried, task_string(task, result.judgement.reason));
        task_delete(attempt);
    }
}

/* A trace that an error cut short proves nothing: its last inputs may never have arrived. */
void report_find_coverage(Task *task, Report *report) {
    Evidence *evidence = NEW_ARRAY(task, Evidence, report->results.count);
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        evidence[at] = (Evidence){result->outcome == OUTCOME_ERROR ? NULL : &result->trace,
                                  result->outcome == OUTCOME_PASS};
    }
    report->achieved = suite_achieved(task, report->suite, evidence, report->tolerance);
}
