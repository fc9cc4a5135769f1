/* A correct program drops the inputs that it cannot take. Strategies must not fail it for that,
 * unless they assume. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/play/play.h"
#include "core/simulate/interpreter.h"
#include "tests/property/divergence.h"
#include "tests/support/models.h"

enum { MODELS = 300, SEEDS = 10 * MODELS };

typedef struct {
    uint32_t models, passes[UNACCEPTED_IGNORED + 1], fails;
} Tally;

static void play_under(Trial *trial, Interpreter *program, UnacceptedInputs reading) {
    RandomModel model = *trial->model;
    model.unaccepted_inputs = reading;
    const Strategy *strategy = trial_strategy(&(Trial){.task = trial->task, .model = &model}, 1);
    PlayOptions options = {
        .max_steps = 20, .max_time = 100 * TICKS_PER_UNIT, .watch = 5 * TICKS_PER_UNIT};
    Tally *tally = trial->tally;
    for (Manner manner = MANNER_EARLY; manner <= MANNER_VARIED; manner++) {
        Simulator *simulator = interpreter_start(program, manner, random_next(&trial->random));
        trial->trace = (Trace){0};
        Judgement judgement =
            play_test(trial->task, session_new(trial->task, strategy, 0),
                      simulator_implementation(simulator), options, &trial->trace);
        tally->passes[reading] += judgement.verdict == VERDICT_PASS;
        tally->fails += judgement.verdict == VERDICT_FAIL;
        REQUIRE(
            judgement.verdict != VERDICT_FAIL ||
                (reading == UNACCEPTED_UNSTATED && strstr(judgement.reason, "unaccepted_inputs")),
            "under %s: %s", unaccepted_name(reading), judgement.reason);
    }
}

static void only_an_assumption_fails(Trial *trial) {
    const Model *model =
        models_model(trial->task, random_model_specification(trial->task, trial->model, 1), NULL);
    if (!lets_time_diverge(trial, model))
        return;
    ((Tally *)trial->tally)->models++;
    Interpreter *program =
        interpreter_new(trial->task, (Specification){model, NULL}, (InterpreterOptions){0});
    play_under(trial, program, UNACCEPTED_AVOID);
    play_under(trial, program, UNACCEPTED_IGNORED);
    play_under(trial, program, UNACCEPTED_UNSTATED);
}

static void a_correct_program_fails_only_without_the_key_and_is_told_so(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(SEEDS), only_an_assumption_fails,
              &tally);
    print_message("%u models, %u fails without the key\n", tally.models, tally.fails);
    assert_true(tally.models >= MODELS && tally.fails > 0);
    assert_true(tally.passes[UNACCEPTED_AVOID] >= MODELS / 2);
    assert_true(tally.passes[UNACCEPTED_IGNORED] >= MODELS / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_correct_program_fails_only_without_the_key_and_is_told_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
