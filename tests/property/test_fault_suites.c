/* What a fault suite says of itself, tried on programs: its tests never fail the specification,
 * they fail the mutants that they list, and no random test fails a mutant that it calls conforming.
 */
#include "tests/support/testing.h"

#include <string.h>

#include "core/mutate/fault_suite.h"
#include "core/mutate/recording.h"
#include "core/policy/uniform.h"
#include "tests/property/divergence.h"
#include "tests/support/models.h"

/* A program is played in each habit, and then varied. */
enum { MANNERS = HABITS + 1, MOST_EDGES = 5, RANDOM_STEPS = 200, ROUND_STEPS = 20 };

typedef struct {
    Ticks tolerance;
    uint32_t models, tests, caught, conforming;
} Tally;

typedef struct {
    Trial *trial;
    const FaultModel *model;
    const Suite *suite;
} Subject;

/* The program of a goal. Those after the first of each mutant are of a larger size. */
static Interpreter *program_of_goal(Task *task, const Subject *subject, uint32_t goal) {
    const FaultModel *model = subject->model;
    uint32_t count = model->mutants.list.count;
    for (uint32_t at = goal < count ? goal : 0; at < count; at++) {
        for (size_t size = 0; size < FAULT_SIZE_COUNT; size++) {
            Fault fault = {&model->mutants.list.items[at], FAULT_SIZE_FACTORS[size] * model->size};
            Specification mutant;
            if (strcmp(mutant_describe(task, fault.mutant, fault.size),
                       subject->suite->goals.items[goal]) == 0 &&
                !fault_compile(task, model, fault, &mutant))
                return program_new(task, model, mutant);
        }
    }
    failure_raise(FAILURE_INTERNAL, "no mutant is %s", subject->suite->goals.items[goal]);
}

static bool fails(const Subject *subject, Session *session, Interpreter *program, uint32_t manner,
                  uint32_t steps) {
    Trial *trial = subject->trial;
    Simulator *simulator =
        manner < HABITS ? program_start(program, manner)
                        : interpreter_start(program, MANNER_VARIED, random_next(&trial->random));
    Recording played = recording_make(trial->task, session, simulator, recording_options(steps));
    trial->trace = played.trace;
    return played.verdict == VERDICT_FAIL;
}

static bool fails_in_some_manner(Task *task, const Subject *subject, const SuiteTest *test,
                                 Interpreter *program) {
    for (uint32_t manner = 0; manner < MANNERS; manner++)
        if (fails(subject, session_new(task, test->strategy, subject->model->tolerance), program,
                  manner, LIMIT_FAULT_TEST_STEPS))
            return true;
    return false;
}

static void check_test(const Subject *subject, const SuiteTest *test, Interpreter *original) {
    Task *task = subject->trial->task;
    Tally *tally = subject->trial->tally;
    REQUIRE(!fails_in_some_manner(task, subject, test, original),
            "the test for %s fails the specification", test->name);
    for (uint32_t at = 0; at < test->goals.count; at++) {
        uint32_t goal = test->goals.items[at];
        if (subject->suite->faults->fates[goal].cause)
            continue;
        REQUIRE(fails_in_some_manner(task, subject, test, program_of_goal(task, subject, goal)),
                "the test for %s misses %s", test->name, subject->suite->goals.items[goal]);
        tally->caught++;
    }
    tally->tests++;
}

static void test_at_random(const Subject *subject, uint32_t goal) {
    Trial *trial = subject->trial;
    Interpreter *program = program_of_goal(trial->task, subject, goal);
    for (uint32_t round = 0; round < RANDOM_STEPS / ROUND_STEPS; round++) {
        Monitor *monitor = monitor_new(
            trial->task, (Oracle){.specification = subject->model->specification}, 0, NULL);
        Policy *policy = uniform_policy_new(trial->task, monitor, random_next(&trial->random));
        REQUIRE(!fails(subject, session_of(trial->task, monitor, policy), program, round % MANNERS,
                       ROUND_STEPS),
                "%s is called conforming, and fails", subject->suite->goals.items[goal]);
    }
    ((Tally *)trial->tally)->conforming++;
}

static void keeps_its_promises(Trial *trial) {
    Task *task = trial->task;
    Tally *tally = trial->tally;
    if (trial->model->process_count > 1 || trial->model->processes[0].edges.count > MOST_EDGES)
        return;
    Compiled compiled =
        models_compile(task, random_model_specification(task, trial->model, 1), NULL);
    if (!lets_time_diverge(trial, compiled.model))
        return;
    SynthesisOptions options = {.tester_clocks = 3};
    Subject subject = {
        trial,
        fault_model_new(task, compiled.specification, tally->tolerance, options.tester_clocks),
        fault_suite_synthesize(task, compiled.specification, tally->tolerance, options)};
    Interpreter *original = program_new(task, subject.model, subject.model->specification);
    for (uint32_t at = 0; at < subject.suite->tests.count; at++)
        check_test(&subject, &subject.suite->tests.items[at], original);
    for (uint32_t goal = 0; goal < subject.suite->goals.count; goal++)
        if (subject.suite->faults->fates[goal].fate == FATE_CONFORMING &&
            random_below(&trial->random, 4) == 0)
            test_at_random(&subject, goal);
    tally->models++;
}

static void try_suites(Task *task, Ticks tolerance) {
    Tally tally = {.tolerance = tolerance};
    trial_run(task, RANDOM_WITH_INTERNALS, testing_seeds(200), keeps_its_promises, &tally);
    trial_run_under(task, RANDOM_DETERMINISTIC, UNACCEPTED_IGNORED, testing_seeds(60),
                    keeps_its_promises, &tally);
    print_message("%u models, %u tests, %u mutants caught and %u conforming\n", tally.models,
                  tally.tests, tally.caught, tally.conforming);
    assert_true(tally.models >= 8 && tally.caught >= 100 && tally.conforming >= 50);
}

static void exact_suites(void **state) {
    try_suites(*state, 0);
}

static void suites_under_a_tolerance(void **state) {
    try_suites(*state, TICKS_PER_UNIT / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(exact_suites),
        TASK_TEST(suites_under_a_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
