/* Online tests of correct programs, on random models. What the program really did is the reference.
 */
#include "tests/support/testing.h"

#include "core/play/online.h"
#include "core/simulate/interpreter.h"
#include "tests/property/divergence.h"

enum { STEPS = 40 };

typedef struct {
    Ticks tolerance;
    uint32_t models, steps, certain;
} Tally;

static void check_coverage(Trial *trial, const Taken *coverage, const bool *taken, uint32_t count) {
    for (uint32_t part = 0; part < count; part++) {
        REQUIRE(coverage[part] != TAKEN_CERTAINLY || taken[part], "edge %u was never taken", part);
        ((Tally *)trial->tally)->certain += coverage[part] == TAKEN_CERTAINLY;
    }
}

static void test_in_manner(Trial *trial, Specification specification, Manner manner) {
    Tally *tally = trial->tally;
    Interpreter *program = interpreter_new(trial->task, specification, (InterpreterOptions){0});
    OnlineTest *test = online_test_new(
        trial->task, specification, tally->tolerance,
        (OnlineOptions){.seed = random_next(&trial->random), .may_start_afresh = true});
    uint32_t parts = specification.system ? 0 : specification.whole->part_count;
    bool *taken = NEW_ARRAY(trial->task, bool, parts);
    for (uint32_t steps = 0; steps < STEPS; steps += trial->trace.steps.count + 1) {
        Session *session = online_test_begin(test);
        trial->trace.steps.count = 0;
        Judgement judgement = play_test(
            trial->task, session,
            simulator_implementation(interpreter_start(program, manner, steps)),
            (PlayOptions){.max_steps = STEPS - steps, .max_time = TICKS_LONGEST}, &trial->trace);
        REQUIRE(judgement.verdict != VERDICT_FAIL, "%s", judgement.reason);
        /* A deadline may force a program to give what the environment does not accept. */
        REQUIRE(specification.system || monitor_is_following(session_monitor(session)),
                "the test has spoilt its own trace: %s", judgement.reason);
        for (uint32_t part = 0; part < parts; part++)
            taken[part] |= interpreter_parts_taken(program)[part];
        check_coverage(trial, online_test_coverage(test), taken, parts);
        tally->steps += trial->trace.steps.count;
    }
}

static void is_never_blamed(Trial *trial) {
    Specification specification = trial_specification(trial, 1);
    if (!lets_time_diverge(trial,
                           specification.system ? specification.system : specification.whole))
        return;
    ((Tally *)trial->tally)->models++;
    for (Manner manner = MANNER_EARLY; manner <= MANNER_VARIED; manner++)
        test_in_manner(trial, specification, manner);
}

static Tally try_on(Task *task, RandomModelKind kind, UnacceptedInputs reading, Ticks tolerance) {
    Tally tally = {.tolerance = tolerance};
    trial_run_under(task, kind, reading, testing_seeds(400), is_never_blamed, &tally);
    print_message("%u models, %u steps\n", tally.models, tally.steps);
    assert_true(tally.models >= 10 && tally.steps >= 50 * tally.models);
    return tally;
}

static void avoided_inputs_are_never_sent(void **state) {
    assert_true(try_on(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_AVOID, 0).certain > 100);
}

static void ignored_inputs_may_be(void **state) {
    assert_true(try_on(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_IGNORED, 0).certain > 100);
}

static void inputs_are_safe_under_a_tolerance(void **state) {
    try_on(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_AVOID, TICKS_PER_UNIT / 16);
}

static void an_environment_is_no_cause_for_blame(void **state) {
    try_on(*state, RANDOM_WITH_ENVIRONMENT, UNACCEPTED_AVOID, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(avoided_inputs_are_never_sent),
        TASK_TEST(ignored_inputs_may_be),
        TASK_TEST(inputs_are_safe_under_a_tolerance),
        TASK_TEST(an_environment_is_no_cause_for_blame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
