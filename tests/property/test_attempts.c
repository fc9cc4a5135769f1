/* Attempts on random models: against programs they should reach what long random testing does, and
 * against a fair implementation what the best route alone does. */
#include "tests/support/testing.h"

#include "core/policy/uniform.h"
#include "core/simulate/interpreter.h"
#include "tests/property/trial.h"
#include "tests/support/models.h"

enum { MOST_STEPS = 1000 };

typedef struct {
    uint32_t hard, found; /* purposes that random testing reaches, and the best route does not */
    uint32_t given_up, endless, fair_passes;
} Tally;

static bool passes(Task *task, Session *session, Simulator *simulator) {
    PlayOptions options = {.max_steps = MOST_STEPS, .max_time = TICKS_LONGEST};
    play_test(task, session, simulator_implementation(simulator), options, &(Trace){0});
    return monitor_verdict(session_monitor(session)) == VERDICT_PASS;
}

static Session *with_attempts(Task *task, const Strategy *strategy, uint32_t attempts) {
    return session_new_with(task, strategy, (SessionOptions){.attempts = attempts});
}

static void try_programs(Trial *trial, const Strategy *strategy, Specification specification) {
    Task *task = trial->task;
    Tally *tally = trial->tally;
    Interpreter *program = interpreter_new(task, specification, (InterpreterOptions){0});
    for (Manner manner = MANNER_EARLY; manner <= MANNER_LATE; manner++) {
        Session *best = with_attempts(task, strategy, 0);
        if (passes(task, best, interpreter_start(program, manner, 0)) ||
            session_verdict(best) != VERDICT_RUNNING)
            continue;
        Session *session = with_attempts(task, strategy, ATTEMPTS_DEFAULT);
        bool is_found = passes(task, session, interpreter_start(program, manner, 0));
        tally->given_up += session_has_given_up(session);
        Monitor *monitor = monitor_new(task, (Oracle){.tester = strategy->product}, 0, NULL);
        Session *random = session_of(task, monitor, uniform_policy_new(task, monitor, 1));
        bool is_hard = passes(task, random, interpreter_start(program, manner, 0));
        tally->hard += is_hard;
        tally->found += is_hard && is_found;
        tally->endless += session_verdict(session) == VERDICT_RUNNING;
    }
}

static void try_attempts(Trial *trial) {
    Task *task = trial->task;
    if (!trial->model->has_restart || trial->model->restart_guard)
        return;
    const Strategy *strategy = trial_strategy(trial, 1);
    Specification specification = {
        models_model(task, random_model_specification(task, trial->model, 1), NULL), NULL};
    try_programs(trial, strategy, specification);
    if (!passes(task, with_attempts(task, strategy, 0), simulator_new(task, specification, 1, 0)))
        return;
    Session *session = with_attempts(task, strategy, ATTEMPTS_DEFAULT);
    ((Tally *)trial->tally)->fair_passes +=
        passes(task, session, simulator_new(task, specification, 2, 0));
    REQUIRE(!session_has_given_up(session), "%s", session_judgement(task, session).reason);
}

static void other_routes_are_found(void **state) {
    Tally tally = {0};
    trial_run_under(*state, RANDOM_DETERMINISTIC, UNACCEPTED_AVOID, testing_seeds(2000),
                    try_attempts, &tally);
    print_message("%u of %u found, %u given up, %u endless, %u fair passes\n", tally.found,
                  tally.hard, tally.given_up, tally.endless, tally.fair_passes);
    assert_true(tally.hard >= 8 && 4 * tally.found >= 3 * tally.hard);
    assert_true(tally.given_up > 5 * tally.endless && tally.fair_passes > 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(other_routes_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
