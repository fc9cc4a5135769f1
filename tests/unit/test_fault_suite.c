/* Suites for faults: what becomes of each mutant, and what the tests then catch. */
#include <string.h>

#include "core/mutate/diagnosis.h"
#include "core/mutate/fault_suite.h"
#include "core/mutate/recording.h"
#include "core/mutate/score.h"
#include "core/mutate/set_cover.h"
#include "schema/export.h"
#include "tests/support/chatty.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"
#include "tests/support/testing.h"

/* A key that expires unseen, TTL after it was last set. */
static const char *key_living(Task *task, const char *ttl, const char *refresh) {
    return task_format(
        task,
        "{'inputs': ['set', 'get'], 'outputs': ['hit', 'miss'], 'clocks': ['t', 'r'],"
        " 'declarations': 'const int TTL = %s;', 'automata': [{'name': 'K', 'initial': 'Absent',"
        " 'locations': [{'name': 'Absent'}, {'name': 'Live', 'invariant': 't <= TTL'},"
        " {'name': 'Hit', 'invariant': 'r <= 5'}, {'name': 'Miss', 'invariant': 'r <= 5'},"
        " {'name': 'Done'}],"
        " 'edges': [{'from': 'Absent', 'to': 'Live', 'action': 'set', 'update': 't = 0'},"
        " {'from': 'Live', 'to': 'Live', 'action': 'set', 'update': '%s'},"
        " {'from': 'Live', 'to': 'Absent', 'guard': 't >= TTL'},"
        " {'from': 'Live', 'to': 'Hit', 'action': 'get', 'update': 'r = 0'},"
        " {'from': 'Absent', 'to': 'Miss', 'action': 'get', 'update': 'r = 0'},"
        " {'from': 'Hit', 'to': 'Done', 'action': 'hit'},"
        " {'from': 'Miss', 'to': 'Done', 'action': 'miss'}]}]}",
        ttl, refresh);
}

static const SpecificationSource *source_of(Task *task, const char *specification) {
    return models_compile(task, specification, NULL).specification;
}

static const Suite *suite_of(Task *task, const char *specification, const char *tolerance,
                             uint32_t threads) {
    return fault_suite_synthesize(task, source_of(task, specification), ticks(tolerance),
                                  (SynthesisOptions){.threads = threads});
}

static const char *exported(Task *task, const char *specification, const Suite *suite) {
    Text file = {.task = task};
    export_suite(&file, models_json(task, specification), suite, EXPORT_PACKED);
    return text_string(&file);
}

typedef struct {
    const SuiteTest *test;
    const Trace *trace;
} FailedTest;

/* Plays every test, and returns how many have the verdict. Fills `failing` for a fail. */
static uint32_t count_verdicts(Task *task, const Suite *suite, const char *program, Manner manner,
                               Verdict verdict, FailedTest *failing) {
    Interpreter *interpreter = interpreter_new(
        task, (Specification){.whole = models_model(task, program, NULL)}, (InterpreterOptions){0});
    uint32_t count = 0;
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        Session *session =
            session_new(task, suite->tests.items[at].strategy, suite->faults->tolerance);
        Recording played = recording_make(task, session, interpreter_start(interpreter, manner, at),
                                          recording_options(1000));
        count += played.verdict == verdict;
        if (failing && played.verdict == VERDICT_FAIL)
            *failing =
                (FailedTest){&suite->tests.items[at], .trace = COPY_ARRAY(task, &played.trace, 1)};
    }
    return count;
}

static Fate fate_of(const Suite *suite, const char *words) {
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (strstr(suite->goals.items[goal], words))
            return suite->faults->fates[goal].fate;
    fail_msg("no mutant says %s", words);
    return FATE_COUNT;
}

static void an_exported_suite_catches_timers_beyond_its_tolerance(void **state) {
    Task *task = *state;
    const char *right = key_living(task, "100", "t = 0");
    const char *file = exported(task, right, suite_of(task, right, "2", 1));
    Exported read = export_read(task, file, strlen(file));
    const Suite *suite = &read.suite;
    assert_int_equal(suite->faults->tolerance, ticks("2"));
    assert_int_equal(suite_count_fate(suite, FATE_UNDECIDED), 0);
    assert_int_equal(fate_of(suite, "\"r <= 5\" becomes \"r <= 0\""), FATE_CONFORMING);
    assert_int_equal(fate_of(suite, "\"r <= 5\" becomes \"r <= 14\""), FATE_AIMED_AT);
    assert_true(suite_count_fate(suite, FATE_AIMED_AT) > 4 * suite->tests.count);
    const char *wrong[] = {key_living(task, "80", "t = 0"), key_living(task, "120", "t = 0"),
                           key_living(task, "60000", "t = 0"), key_living(task, "100", "")};
    for (Manner manner = MANNER_EARLY; manner <= MANNER_VARIED; manner++) {
        assert_int_equal(count_verdicts(task, suite, right, manner, VERDICT_PASS, NULL),
                         suite->tests.count);
        for (size_t at = 0; at < COUNT_OF(wrong); at++)
            assert_true(count_verdicts(task, suite, wrong[at], manner, VERDICT_FAIL, NULL) > 0);
    }
}

static void outputs_during_a_wait_do_not_end_a_test(void **state) {
    const char *right = chatty(*state, "", "x >= 1", "y >= 75"),
               *never = chatty(*state, "", "x >= 1", "false");
    const char *const tolerances[] = {"0", "0.02"};
    for (size_t at = 0; at < COUNT_OF(tolerances); at++) {
        const Suite *suite =
            suite_of(*state, chatty(*state, "y <= 76", "", "y >= 75"), tolerances[at], 1);
        assert_int_equal(count_verdicts(*state, suite, right, MANNER_EARLY, VERDICT_PASS, NULL),
                         suite->tests.count);
        assert_true(count_verdicts(*state, suite, never, MANNER_EARLY, VERDICT_FAIL, NULL) > 0);
    }
}

static void a_fail_names_the_faults_that_explain_it(void **state) {
    Task *task = *state;
    const char *right = key_living(task, "100", "t = 0");
    const Suite *suite = suite_of(task, right, "0", 1);
    FailedTest failed = {0};
    count_verdicts(task, suite, key_living(task, "100", ""), MANNER_EARLY, VERDICT_FAIL, &failed);
    Diagnoser *diagnoser = diagnoser_new(task, source_of(task, right), suite, 0);
    Strings faults = diagnose(diagnoser, failed.test, failed.trace);
    Strings again = diagnose(diagnoser, failed.test, failed.trace);
    assert_int_equal(again.count, faults.count);
    assert_memory_equal(again.items, faults.items, faults.count * sizeof *faults.items);
    Text named = {.task = task};
    for (uint32_t at = 0; at < faults.count; at++)
        text_add_format(&named, "%s\n", faults.items[at]);
    assert_non_null(strstr(text_string(&named), "Live -> Live (set): \"t = 0\""));
    assert_null(strstr(text_string(&named), "r <= 5"));
}

static void a_change_that_the_tolerance_excuses_is_said_to_be(void **state) {
    const char *strict =
        "{'inputs': [], 'outputs': ['ok'], 'clocks': ['x'], 'automata': [{'name': 'M', 'initial': "
        "'A',"
        " 'locations': [{'name': 'A', 'invariant': 'x <= 9'}, {'name': 'B'}],"
        " 'edges': [{'from': 'A', 'to': 'B', 'action': 'ok', 'guard': 'x > 2'}]}]}";
    const char *mutant = "holds at the bound itself";
    assert_int_equal(fate_of(suite_of(*state, strict, "0", 1), mutant), FATE_AIMED_AT);
    assert_int_equal(fate_of(suite_of(*state, strict, "0.1", 1), mutant), FATE_WITHIN_TOLERANCE);
}

static void the_suite_is_the_same_on_any_number_of_threads(void **state) {
    const char *conveyor = models_case(*state, "conveyor").specification;
    assert_string_equal(exported(*state, conveyor, suite_of(*state, conveyor, "0", 1)),
                        exported(*state, conveyor, suite_of(*state, conveyor, "0", 3)));
}

static Score score_of(Task *task, const char *specification, const Suite *suite,
                      bool with_baseline) {
    ScoreOptions options = {.seed = 1,
                            .play = recording_options(200),
                            .rounds = 3,
                            .with_baseline = with_baseline,
                            .baseline_steps = 100};
    return score_suite(task, fault_model_new(task, source_of(task, specification), 0, 0), suite,
                       options, NULL);
}

static void a_model_without_an_exact_tester_gets_tests(void **state) {
    const char *model = models_case(*state, "not-determinizable").specification;
    const Suite *suite = suite_of(*state, model, "0", 1);
    assert_int_equal(fate_of(suite, "(ping): \"x = 0\" is left out"), FATE_AIMED_AT);
    assert_int_equal(suite_count_fate(suite, FATE_CONFORMING), 0);
    const char *file = exported(*state, model, suite);
    Exported read = export_read(*state, file, strlen(file));
    Score score = score_of(*state, model, &read.suite, false);
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (suite->faults->fates[goal].fate == FATE_AIMED_AT)
            assert_true(score.results.items[goal].killed);
}

static void random_testing_leaves_the_score_alone(void **state) {
    const char *model = testing_read_file(*state, "tests/inputs/range-fault.json");
    const Suite *suite = suite_of(*state, model, "0", 1);
    Score alone = score_of(*state, model, suite, false),
          both = score_of(*state, model, suite, true);
    assert_int_equal(alone.results.count, both.results.count);
    assert_true(suite_count_fate(suite, FATE_INVALID) > 0);
    for (uint32_t at = 0; at < alone.results.count; at++) {
        assert_int_equal(alone.results.items[at].fate.fate, both.results.items[at].fate.fate);
        assert_int_equal(alone.results.items[at].steps, both.results.items[at].steps);
        assert_int_equal(alone.results.items[at].killed,
                         alone.results.items[at].fate.fate == FATE_AIMED_AT);
    }
}

static void the_suite_so_far_is_the_result_when_memory_ends(void **state) {
    const char *model = testing_read_file(*state, "examples/car-alarm/specification.json");
    const SpecificationSource *source = source_of(*state, model);
    bool was_cut_midway = false;
    for (size_t bytes = 3 << 19; bytes < 16 << 20 && !was_cut_midway; bytes += bytes / 8) {
        Task *task = task_child_limited(*state, 0, bytes);
        const Suite *suite = fault_suite_synthesize(task, source, 0, (SynthesisOptions){0});
        assert_int_equal(suite->faults->warning != NULL,
                         suite_count_fate(suite, FATE_UNDECIDED) > 0);
        was_cut_midway = suite->faults->warning && suite->tests.count > 0;
        if (was_cut_midway)
            assert_int_equal(count_verdicts(*state, suite, model, MANNER_EARLY, VERDICT_FAIL, NULL),
                             0);
        task_delete(task);
    }
    assert_true(was_cut_midway);
}

static void a_cover_takes_cheap_sets_and_none_in_vain(void **state) {
    uint32_t both[] = {0, 1}, second[] = {1}, dear_or_cheap[] = {2, 3};
    Indices elements[] = {{both, 2, 2}, {both, 2, 2}, {second, 1, 1}, {dear_or_cheap, 2, 2}, {0}};
    const bool *chosen = set_cover(*state, elements, 5, (double[]){1, 5, 9, 2}, 4);
    assert_memory_equal(chosen, ((bool[]){false, true, false, true}), 4 * sizeof(bool));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_exported_suite_catches_timers_beyond_its_tolerance),
        TASK_TEST(outputs_during_a_wait_do_not_end_a_test),
        TASK_TEST(a_fail_names_the_faults_that_explain_it),
        TASK_TEST(a_change_that_the_tolerance_excuses_is_said_to_be),
        TASK_TEST(the_suite_is_the_same_on_any_number_of_threads),
        TASK_TEST(a_model_without_an_exact_tester_gets_tests),
        TASK_TEST(random_testing_leaves_the_score_alone),
        TASK_TEST(the_suite_so_far_is_the_result_when_memory_ends),
        TASK_TEST(a_cover_takes_cheap_sets_and_none_in_vain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
