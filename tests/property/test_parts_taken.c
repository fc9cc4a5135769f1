/* The parts that a trace has taken: found at once on a product, and one by one on an unfolding. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/simulate/simulator.h"
#include "tests/property/trial.h"
#include "tests/support/models.h"

enum { STEPS = 8 };

/* Its last step may be one that no run has. */
static void make_trace(Trial *trial, const Model *model) {
    Simulator *simulator =
        simulator_new(trial->task, (Specification){model, NULL}, random_next(&trial->random), 0);
    for (int count = 0; count < STEPS; count++) {
        Ticks before = simulator_time(simulator);
        const char *action = simulator_wait_until(
            simulator, before + (Ticks)random_below(&trial->random, 8) * (TICKS_PER_UNIT / 4));
        const char *input = random_action_name(RANDOM_INPUT_A + random_below(&trial->random, 3));
        if (!action && (simulator_send(simulator, input) || count == STEPS - 1))
            action = input;
        VECTOR_PUSH(trial->task, trial->trace.steps,
                    (Step){simulator_time(simulator) - before, action});
    }
}

static void both_ways_agree(Trial *trial) {
    Task *task = trial->task;
    const Model *model =
        models_model(task, random_model_specification(task, trial->model, 1), NULL);
    const Automaton *product = explore_model(task, task, model).automaton;
    make_trace(trial, model);
    for (Ticks tolerance = 0; tolerance <= TICKS_PER_UNIT / 8; tolerance += TICKS_PER_UNIT / 8) {
        const Taken *at_once =
            estimate_parts_taken(task, estimate_new(task, product, tolerance), &trial->trace);
        const Taken *one_by_one =
            estimate_parts_taken(task, estimate_of_model(task, model, tolerance), &trial->trace);
        for (uint32_t part = 0; part < model->part_count; part++) {
            REQUIRE(at_once[part] == one_by_one[part], "%s is %d, and should be %d",
                    model->parts[part].name, at_once[part], one_by_one[part]);
            ((uint32_t *)trial->tally)[at_once[part]]++;
        }
    }
}

static void one_replay_tells_all(void **state) {
    uint32_t tally[TAKEN_CERTAINLY + 1] = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(200), both_ways_agree, tally);
    for (size_t at = 0; at < COUNT_OF(tally); at++)
        assert_true(tally[at] > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(one_replay_tells_all)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
