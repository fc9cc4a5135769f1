/* Players (players.h) work ahead, and the calling thread takes their results in order. Whatever
 * they have left undone it plays itself, which with one job is everything.
 *
 * Tests that run side by side compete for the processors, and their programs may share a port or a
 * file. So a result that this could have spoilt is not believed: once all players have finished,
 * the test is played again alone. */
#include "server/run/suite_run.h"

#include "server/run/fault_report.h"
#include "server/run/players.h"

static TestResult result_not_run(const SuiteTest *test) {
    return (TestResult){.name = test->name,
                        .test = test,
                        .outcome = OUTCOME_ERROR,
                        .judgement.reason = "Not run, after the error before."};
}

/* In virtual time no delay can change a verdict. */
static bool may_be_disturbed(const TestResult *result, const RunOptions *run) {
    bool is_clean = (result->outcome == OUTCOME_PASS || result->is_given_up) && !result->weakness;
    return result->outcome == OUTCOME_ERROR || (run->adapter.timing.unit > 0 && !is_clean);
}

static TestResult unconfirmed(Task *task, TestResult result, const char *cause, const char *fail) {
    return result_unconfirmed(
        result, task_format(task, "The test failed beside others, %s: %s", cause, fail));
}

/* As with an excused fail, the wrong step leaves the trace. */
static TestResult after_interrupt(Task *task, TestResult beside) {
    if (beside.outcome != OUTCOME_FAIL)
        return beside;
    if (beside.judgement.step < beside.trace.steps.count)
        beside.trace.steps.count = beside.judgement.step;
    return unconfirmed(task, beside, "and the run was interrupted before it was played alone",
                       beside.judgement.reason);
}

static TestResult final_result(Task *work, Players *players, uint32_t at, const SuiteTest *test,
                               const RunOptions *run) {
    const TestResult *beside = players_await(players, at);
    if (beside && !may_be_disturbed(beside, run))
        return *beside;
    players_finish(players);
    if (task_budget(work)->cancelled)
        return beside ? after_interrupt(work, *beside) : result_not_run(test);
    TestResult alone = run_test(work, test, run);
    if (!beside || beside->outcome != OUTCOME_FAIL || alone.outcome >= OUTCOME_ERROR)
        return alone;
    return unconfirmed(work, alone,
                       "but not when it was played again alone. Either they disturbed it, or this "
                       "fault is rare",
                       beside->judgement.reason);
}

/* A trace that an error cut short proves nothing: its last inputs may never have arrived. */
static const Taken *coverage_of(Task *task, const Report *report) {
    if (report_is_of_faults(report))
        return fault_report_rule_out(task, report);
    Evidence *evidence = NEW_ARRAY(task, Evidence, report->suite->tests.count);
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        evidence[report_test_index(report, result)] =
            (Evidence){result->outcome == OUTCOME_ERROR ? NULL : &result->trace,
                       result->outcome == OUTCOME_PASS};
    }
    return suite_achieved(task, report->suite, evidence, report->tolerance);
}

void run_suite(Task *task, Task *work, const SuiteRunOptions *options, const RunOptions *run,
               Report *report) {
    Inquest inquest = {.task = task_child(work), .specification = options->specification};
    Players *players = players_start(work, options->suite, options->tests, options->jobs, run);
    bool is_hopeless = false;
    for (uint32_t at = 0; at < options->tests.count; at++) {
        const SuiteTest *test = &options->suite->tests.items[options->tests.items[at]];
        TestResult result =
            is_hopeless ? result_not_run(test) : final_result(work, players, at, test, run);
        /* After an interrupt, what the players had finished still counts. */
        is_hopeless |= result_never_began(&result) && !task_budget(work)->cancelled;
        report_diagnose(&inquest, report, &result);
        VECTOR_PUSH(task, report->results, result);
        if (options->on_result)
            options->on_result(task, report, &report->results.items[at]);
    }
    players_finish(players);
    if (report->suite)
        report->achieved = coverage_of(task, report);
}
