/* Programs, as the interpreter plays them, on random models that give them no cause to stop. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/estimate/estimate.h"
#include "core/policy/uniform.h"
#include "core/simulate/interpreter.h"
#include "tests/property/divergence.h"
#include "tests/support/models.h"

enum { PLAY_STEPS = 24, PLAYS = 3 };

typedef struct {
    uint32_t models, outputs, taken, ignored;
    uint32_t passes, fails_if_assumed;
} Tally;

static Simulator *start_play(Trial *trial, Interpreter *program, int play) {
    trial->trace.steps.count = 0;
    return interpreter_start(program, (Manner)play, random_next(&trial->random));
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

/* NULL unless time diverges in the model. */
static Interpreter *program_of(Trial *trial, const Model **model) {
    *model =
        models_model(trial->task, random_model_specification(trial->task, trial->model, 1), NULL);
    if (!lets_time_diverge(trial, *model))
        return NULL;
    ((Tally *)trial->tally)->models++;
    return interpreter_new(trial->task, (Specification){*model, NULL}, (InterpreterOptions){0});
}

static void agrees_with_the_reference(Trial *trial) {
    const Model *model;
    Interpreter *program = program_of(trial, &model);
    for (int play = 0; program && play < PLAYS; play++)
        follow_with_reference(trial, start_play(trial, program, play));
}

static bool has_hidden_step(const RandomModel *model) {
    for (int process = 0; process < model->process_count; process++)
        for (uint32_t at = 0; at < model->processes[process].edges.count; at++)
            if (random_action_is_internal(model->processes[process].edges.items[at].action) &&
                !model->processes[process].edges.items[at].channel)
                return true;
    return false;
}

static Judgement play_session(Trial *trial, Session *session, Simulator *simulator) {
    trial->trace = (Trace){0};
    PlayOptions options = {
        .max_steps = PLAY_STEPS, .max_time = TICKS_LONGEST, .watch = 3 * TICKS_PER_UNIT};
    return play_test(trial->task, session, simulator_implementation(simulator), options,
                     &trial->trace);
}

/* Inputs are sent with no regard to the specification. */
static Judgement play_blindly(Trial *trial, Monitor *monitor, Simulator *simulator) {
    for (int count = 0; count < PLAY_STEPS && monitor_is_following(monitor); count++) {
        const char *ignored;
        Step step = take_turn(trial, simulator, &ignored);
        bool is_known = ignored && alphabet_find(monitor_alphabet(monitor), ignored) != NO_ACTION;
        step.action = is_known ? ignored : step.action;
        trial->trace.steps.items[trial->trace.steps.count - 1] = step;
        monitor_step(monitor, step);
    }
    return monitor_judgement(trial->task, monitor);
}

enum { BY_STRATEGY, AT_RANDOM, BLINDLY, TESTS };

static void test_under(Trial *trial, Interpreter *program, UnacceptedInputs reading) {
    Task *task = trial->task;
    Tally *tally = trial->tally;
    RandomModel model = *trial->model;
    model.unaccepted_inputs = reading;
    Trial read = {.task = task, .model = &model};
    /* The limit cuts hopeless determinizations short. */
    const Strategy *strategy =
        strategy_synthesize(task_child_limited(task, 0, 1 << 20), trial_specification(&read, 1),
                            (SynthesisOptions){.tester_clocks = 3});
    Oracle on_the_fly = {.specification.whole =
                             models_model(task, random_model_specification(task, &model, 1), NULL)};
    for (int round = 0; round < TESTS * PLAYS; round++) {
        int test = round / PLAYS, play = round % PLAYS;
        Ticks tolerance = random_below(&trial->random, 4) == 0 ? TICKS_PER_UNIT / 10 : 0;
        Simulator *simulator = start_play(trial, program, play);
        Monitor *monitor =
            test == BY_STRATEGY ? NULL : monitor_new(task, on_the_fly, tolerance, NULL);
        Session *session =
            test == BY_STRATEGY
                ? session_new_with(task, strategy, (SessionOptions){tolerance, NULL, 10})
                : session_of(task, monitor, uniform_policy_new(task, monitor, round));
        Judgement judgement = test == BLINDLY ? play_blindly(trial, monitor, simulator)
                                              : play_session(trial, session, simulator);
        tally->passes += test == BY_STRATEGY && judgement.verdict == VERDICT_PASS;
        tally->fails_if_assumed += judgement.verdict == VERDICT_FAIL;
        REQUIRE(judgement.verdict != VERDICT_FAIL || reading == UNACCEPTED_ASSUME,
                "under %s, in play %d with a tolerance of %s: %s", unaccepted_name(reading), play,
                ticks_text(tolerance).digits, judgement.reason);
    }
}

static void is_never_blamed(Trial *trial) {
    const Model *model;
    Interpreter *program = has_hidden_step(trial->model) ? program_of(trial, &model) : NULL;
    if (!program)
        return;
    const Estimate *initial = estimate_of_model(trial->task, model, 0);
    for (int play = 0; play < PLAYS; play++)
        follow_with_estimate(trial, start_play(trial, program, play),
                             estimate_copy(trial->task, initial));
    test_under(trial, program, UNACCEPTED_AVOID);
    test_under(trial, program, UNACCEPTED_IGNORED);
    /* This shows that the test can fail. */
    if (((Tally *)trial->tally)->fails_if_assumed == 0)
        test_under(trial, program, UNACCEPTED_ASSUME);
}

static Tally try_on(Task *task, RandomModelKind kind, Property *property, uint32_t seeds,
                    uint32_t models) {
    Tally tally = {0};
    trial_run(task, kind, testing_seeds(seeds), property, &tally);
    print_message("%u models, %u outputs, %u inputs taken and %u ignored\n", tally.models,
                  tally.outputs, tally.taken, tally.ignored);
    assert_true(tally.models >= models && tally.outputs > 500 && tally.taken > 500 &&
                tally.ignored > 500);
    return tally;
}

static void a_program_takes_just_what_is_enabled(void **state) {
    try_on(*state, RANDOM_DETERMINISTIC, agrees_with_the_reference, 800, 80);
}

static void a_program_with_hidden_steps_is_never_blamed(void **state) {
    Tally tally = try_on(*state, RANDOM_WITH_INTERNALS, is_never_blamed, 3200, 300);
    assert_true(tally.passes > 300 && tally.fails_if_assumed > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_program_takes_just_what_is_enabled),
        TASK_TEST(a_program_with_hidden_steps_is_never_blamed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
