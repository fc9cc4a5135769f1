/* Programs, as the interpreter plays them, on random models that give them no cause to stop. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/estimate/estimate.h"
#include "core/simulate/interpreter.h"
#include "tests/property/divergence.h"
#include "tests/support/models.h"

enum { PLAY_STEPS = 40, PLAYS = 4 };

typedef struct {
    uint32_t models, outputs, taken, ignored;
} Tally;

static Simulator *start_play(Trial *trial, Interpreter *program, int play) {
    trial->trace.steps.count = 0;
    return interpreter_start(program, play < MANNER_VARIED ? (Manner)play : MANNER_VARIED,
                             random_next(&trial->random));
}

/* Waits for a few quarters, and then sends any input, unless an output comes first. */
static Step take_turn(Trial *trial, Simulator *simulator, const char **ignored) {
    Tally *tally = trial->tally;
    Ticks before = simulator_time(simulator);
    Ticks delay = (Ticks)random_below(&trial->random, 10) * (TICKS_PER_UNIT / 4);
    const char *action = simulator_wait_until(simulator, before + delay);
    const char *input = random_action_name(RANDOM_INPUT_A + random_below(&trial->random, 4));
    bool is_taken = !action && simulator_send(simulator, input);
    *ignored = action || is_taken ? NULL : input;
    tally->outputs += action != NULL;
    tally->taken += is_taken;
    tally->ignored += *ignored != NULL;
    Step step = {simulator_time(simulator) - before, is_taken ? input : action};
    VECTOR_PUSH(trial->task, trial->trace.steps, step);
    return step;
}

/* Returns false, and leaves the state, if the action is not enabled. */
static bool reference_takes(const RandomModel *model, Concrete *state, const char *action) {
    ConcreteSteps steps;
    concrete_steps(model, state, &steps);
    for (int at = 0; at < steps.count; at++)
        if (steps.items[at].action == random_action_named(action)) {
            *state = steps.items[at].target;
            return true;
        }
    return false;
}

static void follow_with_reference(Trial *trial, Simulator *simulator) {
    Concrete state = {0};
    for (int count = 0; count < PLAY_STEPS; count++) {
        const char *ignored;
        Step step = take_turn(trial, simulator, &ignored);
        REQUIRE(concrete_can_wait(trial->model, &state, step.delay), "it passed a deadline");
        state = concrete_after(&state, step.delay);
        REQUIRE(!step.action || reference_takes(trial->model, &state, step.action),
                "%s was not enabled", step.action);
        REQUIRE(!ignored || !reference_takes(trial->model, &state, ignored),
                "%s was enabled, and ignored", ignored);
    }
}

static void follow_with_estimate(Trial *trial, Simulator *simulator, Estimate *estimate) {
    for (int count = 0; count < PLAY_STEPS; count++) {
        const char *ignored;
        REQUIRE(estimate_step(estimate, take_turn(trial, simulator, &ignored)),
                "no run has the last step");
    }
}

static void play_on(Trial *trial, bool is_deterministic) {
    const Model *model =
        models_model(trial->task, random_model_specification(trial->task, trial->model, 1), NULL);
    if (!lets_time_diverge(trial, model))
        return;
    ((Tally *)trial->tally)->models++;
    Interpreter *program =
        interpreter_new(trial->task, (Specification){model, NULL}, (InterpreterOptions){0});
    const Estimate *initial = estimate_of_model(trial->task, model, 0);
    for (int play = 0; play < PLAYS; play++) {
        Simulator *simulator = start_play(trial, program, play);
        if (is_deterministic)
            follow_with_reference(trial, simulator);
        else
            follow_with_estimate(trial, simulator, estimate_copy(trial->task, initial));
    }
}

static void agrees_with_the_reference(Trial *trial) {
    play_on(trial, true);
}

static void follows_some_run(Trial *trial) {
    play_on(trial, false);
}

static void try_on(Task *task, RandomModelKind kind, Property *property, uint32_t models) {
    Tally tally = {0};
    trial_run(task, kind, testing_seeds(10 * models), property, &tally);
    print_message("%u models, %u outputs, %u inputs taken and %u ignored\n", tally.models,
                  tally.outputs, tally.taken, tally.ignored);
    assert_true(tally.models >= models && tally.outputs > 500 && tally.taken > 500 &&
                tally.ignored > 500);
}

static void a_program_takes_just_what_is_enabled(void **state) {
    try_on(*state, RANDOM_DETERMINISTIC, agrees_with_the_reference, 80);
}

static void a_program_with_hidden_steps_follows_a_run(void **state) {
    try_on(*state, RANDOM_WITH_INTERNALS, follows_some_run, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_program_takes_just_what_is_enabled),
        TASK_TEST(a_program_with_hidden_steps_follows_a_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
