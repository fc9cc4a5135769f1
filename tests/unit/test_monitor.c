/* Monitors on their own: without ranks, across restarts, and while memory is refused. */
#include <string.h>

#include "core/play/session.h"
#include "schema/stored.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"
#include "tests/support/testing.h"
#include "tests/support/workloads.h"

static Judgement judge(Task *task, Oracle oracle, const char *tolerance, const char *steps) {
    Monitor *monitor = monitor_new(task, oracle, ticks(tolerance), NULL);
    Trace trace = trace_of(task, steps);
    for (uint32_t at = 0; at < trace.steps.count; at++)
        monitor_step(monitor, trace.steps.items[at]);
    return monitor_judgement(task, monitor);
}

static Oracle on_the_fly(Task *task, const char *specification, const char *purpose) {
    Compiled compiled = models_compile(task, specification, purpose);
    return (Oracle){.specification = compiled_specification(&compiled)};
}

/* By way of storage, which does not hold whether the restart has a guard. */
static Oracle of_tester(Task *task, const char *specification, const char *purpose) {
    Text bytes = {.task = task};
    stored_encode(&bytes, models_strategy(task, specification, purpose));
    const Strategy *strategy = stored_decode(
        task, bytes.bytes, bytes.length, &(Provenance){.text = models_json(task, specification)});
    return *monitor_oracle(session_monitor(session_new(task, strategy, 0)));
}

static void expect(Task *task, const char *specification, const char *steps, Verdict verdict) {
    const char *never = "{'reach': 'false'}";
    assert_int_equal(judge(task, on_the_fly(task, specification, NULL), "0.1", steps).verdict,
                     verdict);
    assert_int_equal(judge(task, of_tester(task, specification, never), "0.1", steps).verdict,
                     verdict);
}

static void needs_no_purpose_and_no_ranks(void **state) {
    Case conveyor = models_case(*state, "conveyor");
    Oracle plain = on_the_fly(*state, conveyor.specification, NULL);
    assert_int_equal(judge(*state, plain, "0", "4:ship2 1:end2").verdict, VERDICT_RUNNING);
    assert_non_null(strstr(judge(*state, plain, "0", "3.5:waste").reason,
                           "allows waste in [0, 3], past in [3, 6]"));
    Oracle aimed = on_the_fly(*state, conveyor.specification, conveyor.purpose);
    assert_int_equal(judge(*state, aimed, "0.1", "4:ship2").verdict, VERDICT_PASS);
    assert_int_equal(judge(*state, aimed, "0.1", "5.5:ship2").verdict, VERDICT_RUNNING);
}

static void a_restart_without_a_guard_ends_doubt(void **state) {
    const char *model = testing_read_file(*state, "tests/inputs/doubt.json");
    expect(*state, model, "1.05:go 1:bad", VERDICT_INCONCLUSIVE);
    expect(*state, model, "1.05:go 1:reset 1:bad", VERDICT_FAIL);
    expect(*state, model, "1.05:go 1:bad 9:ok 1:go 1:reset 2:go 3:ok", VERDICT_INCONCLUSIVE);
    expect(*state, model, "1.05:go 1:bad 9:ok 1:go 1:reset 2:go 5:", VERDICT_FAIL);
    expect(*state, model, "1.05:go 1:reset 1.05:go 1:bad", VERDICT_INCONCLUSIVE);
    Judgement excused =
        judge(*state, on_the_fly(*state, model, NULL), "0.1", "1.05:go 1:bad 1:reset 1:");
    assert_non_null(strstr(excused.reason, "the input of step 0 may have arrived"));
}

static void that_holds_after_a_pass_too(void **state) {
    const char *model = testing_read_file(*state, "tests/inputs/doubt.json");
    const char *purpose = "{'reach': 'M.C'}", *doubt = "2:go 3:ok 1:reset 1.05:go";
    Oracle oracles[] = {of_tester(*state, model, purpose), on_the_fly(*state, model, purpose)};
    for (size_t at = 0; at < COUNT_OF(oracles); at++) {
        const char *excused = task_format(*state, "%s 1:bad 1:reset 5:", doubt);
        const char *blamed = task_format(*state, "%s 1:reset 5:bad", doubt);
        assert_int_equal(judge(*state, oracles[at], "0.1", excused).verdict, VERDICT_PASS);
        assert_int_equal(judge(*state, oracles[at], "0.1", blamed).verdict, VERDICT_FAIL);
    }
}

static void a_fail_stands_if_its_explanation_runs_out_of_memory(void **state) {
    const char *model =
        "{'inputs': ['go'], 'outputs': ['ok', 'bad'], 'clocks': ['x'],"
        " 'declarations': 'int a[20000]; int[0, 12000] n;',"
        " 'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}], 'edges': ["
        " {'from': 'A', 'to': 'A', 'guard': 'x >= 10 && n < 12000', 'update': 'n++, a[n] = n'},"
        " {'from': 'A', 'to': 'A', 'action': 'ok', 'guard': 'a[1] > 0'}]}]}";
    Judgement judgement = judge(*state, on_the_fly(*state, model, NULL), "0.1", "1:bad");
    assert_int_equal(judgement.verdict, VERDICT_FAIL);
    assert_non_null(strstr(judgement.reason, "does not allow bad after a delay of 1"));
}

static void an_output_may_cross_that_restart(void **state) {
    const char *model = testing_read_file(*state, "tests/inputs/doubt.json");
    expect(*state, model, "1.05:go 1:reset 0.1:bad 0.1:ok", VERDICT_INCONCLUSIVE);
    expect(*state, model, "1.05:go 1:reset 0.1:bad 0.11:ok", VERDICT_FAIL);
    expect(*state, model, "1.05:go 1:reset 0.2:bad 2:go 1:ok", VERDICT_FAIL);
}

static const char *with_restart(Task *task, const char *restart) {
    return task_format(
        task,
        "{'inputs': ['go'], 'outputs': ['ok', 'bad'], 'clocks': ['x'], 'restart': %s,"
        " 'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'B'}],"
        " 'edges': [{'from': 'A', 'to': 'A', 'action': 'go', 'guard': 'x >= 1'},"
        " {'from': 'A', 'to': 'B', 'action': 'ok', 'guard': 'x >= 2'}]}]}",
        restart);
}

static void a_restart_in_flight_ends_the_doubt_that_a_crossing_raises(void **state) {
    const char *model = with_restart(*state, "{'action': 'reset', 'guard': ' '}");
    expect(*state, model, "3:go 0.05:reset 0.05:ok 0.05:bad", VERDICT_INCONCLUSIVE);
    expect(*state, model, "3:go 0.05:reset 0.05:ok 0.5:bad", VERDICT_FAIL);
}

static void nothing_less_ends_doubt(void **state) {
    const char *guarded = with_restart(*state, "{'action': 'reset', 'guard': 'M.A || M.B'}");
    expect(*state, guarded, "1.05:go 0.5:reset 1:bad", VERDICT_INCONCLUSIVE);
    const char *free = with_restart(*state, "{'action': 'reset'}");
    expect(*state, free, "1.05:go 0.5:reset 1:bad", VERDICT_FAIL);
    expect(*state, free, "0.5:go 0.5:reset 1:bad", VERDICT_INCONCLUSIVE);
    expect(*state, free, "1.05:go 2:ok 1:go 1:reset 1:bad", VERDICT_INCONCLUSIVE);
}

typedef struct {
    Task *task;
    Oracle oracle;
    const char *steps;
    Judgement judgement;
} Judging;

static void judge_under_budget(void *context) {
    Judging *judging = context;
    judging->judgement = judge(judging->task, judging->oracle, "0.1", judging->steps);
}

/* Each allocation is refused in turn, and then the caller's own limit comes at many sizes. */
static void expect_same_verdict_or_none(Task *task, Oracle oracle, const char *steps,
                                        Verdict verdict) {
    Judgement right = judge(task, oracle, "0.1", steps);
    assert_int_equal(right.verdict, verdict);
    for (int by_limit = 0; by_limit < 2; by_limit++) {
        long tries = 0;
        for (bool judged = false; !judged;) {
            Judging judging = {task_child_limited(task, 0, by_limit * ++tries * 2048), oracle,
                               .steps = steps};
            task_budget(judging.task)->allocations_left = by_limit ? 0 : tries;
            Failure failure;
            judged = failure_catch(judge_under_budget, &judging, &failure);
            if (judged)
                assert_string_equal(judging.judgement.reason, right.reason);
            else
                assert_int_equal(failure.kind, FAILURE_MEMORY);
            task_delete(judging.task);
        }
        assert_true(tries > 10);
    }
}

static void refused_memory_is_never_a_verdict(void **state) {
    Task *task = *state;
    const char *doubt = testing_read_file(task, "tests/inputs/doubt.json");
    expect_same_verdict_or_none(task, of_tester(task, doubt, "{'reach': 'M.C'}"), "2:go 1:ok",
                                VERDICT_FAIL);
    expect_same_verdict_or_none(task, on_the_fly(task, uppaal_workload().specification, NULL),
                                "2:press 3:", VERDICT_FAIL);
    Case conveyor = models_case(task, "conveyor");
    expect_same_verdict_or_none(task, on_the_fly(task, conveyor.specification, conveyor.purpose),
                                "5.05:ship2 1:end2 0.1:", VERDICT_PASS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(needs_no_purpose_and_no_ranks),
        TASK_TEST(a_restart_without_a_guard_ends_doubt),
        TASK_TEST(that_holds_after_a_pass_too),
        TASK_TEST(a_fail_stands_if_its_explanation_runs_out_of_memory),
        TASK_TEST(an_output_may_cross_that_restart),
        TASK_TEST(a_restart_in_flight_ends_the_doubt_that_a_crossing_raises),
        TASK_TEST(nothing_less_ends_doubt),
        TASK_TEST(refused_memory_is_never_a_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
