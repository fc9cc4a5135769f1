/* Snapshots against the one state of a reference implementation, which forgets no value. */
#include "tests/support/testing.h"

#include "core/monitor/snapshot.h"
#include "schema/compile.h"
#include "tests/property/concrete_device.h"

enum { STEPS = 8 };

typedef struct {
    bool is_deterministic;
    uint32_t clocks, uncertain;
} Tally;

static void check_locations(const Snapshot *snapshot, const Concrete *state, const Tally *tally) {
    for (uint32_t at = 0; at < snapshot->processes.count; at++) {
        const Strings *names = &snapshot->processes.items[at].locations;
        bool is_listed = false;
        for (uint32_t i = 0; i < names->count; i++)
            is_listed |= names->items[i][1] - '0' == state->locations[at];
        REQUIRE(is_listed, "the location of P%u is not listed", at);
        REQUIRE(names->count == 1 || !tally->is_deterministic, "P%u has several locations", at);
    }
}

static void check_variables(const Snapshot *snapshot, const Concrete *state) {
    REQUIRE(snapshot->variables.count > 0 || state->variable == 0, "n is left out");
    for (uint32_t at = 0; at < snapshot->variables.count; at++) {
        bool is_listed = false;
        for (uint32_t i = 0; i < snapshot->variables.items[at].values.count; i++)
            is_listed |= snapshot->variables.items[at].values.items[i] == state->variable;
        REQUIRE(is_listed, "n = %d is not listed", state->variable);
    }
}

static void check_clocks(const Snapshot *snapshot, const Concrete *state, Tally *tally) {
    for (uint32_t at = 0; at < snapshot->clocks.count; at++) {
        const ClockSnapshot *clock = &snapshot->clocks.items[at];
        Span range = spans_around(&clock->ranges, instant_at(state->clocks[clock->name[1] - '0']));
        REQUIRE(!span_is_empty(range), "the value of %s is not listed", clock->name);
        REQUIRE(range.last <= instant_at(snapshot->time) + 8 * TICKS_PER_UNIT,
                "%s has been extrapolated", clock->name);
        bool is_certain = clock->ranges.count == 1 && range.first == range.last;
        REQUIRE(is_certain || !tally->is_deterministic, "%s has several values", clock->name);
        tally->clocks++;
        tally->uncertain += !is_certain;
    }
}

static void holds_the_true_state(Trial *trial) {
    const RandomModel *model = trial->model;
    const SpecificationSource *source =
        read_or_raise(trial->task, random_model_specification(trial->task, model, 1));
    ConcreteDevice device = {.trial = trial};
    for (int turn = 0; turn < STEPS; turn++) {
        Move move = {.kind = MOVE_SEND,
                     .delay = (Ticks)random_below(&trial->random, 24) * (TICKS_PER_UNIT / 4),
                     .action =
                         random_action_name(RANDOM_INPUT_A + random_below(&trial->random, 3))};
        ConcreteDevice tried = device;
        Step step = concrete_device_answer(&tried, &move);
        if (tried.strayed)
            continue;
        device = tried;
        VECTOR_PUSH(trial->task, trial->trace.steps, step);
        Snapshot snapshot = snapshot_after(trial->task, source, &trial->trace, UINT32_MAX, 0);
        REQUIRE(snapshot.steps == trial->trace.steps.count, "step %u is refused", snapshot.steps);
        REQUIRE(!snapshot.is_partial &&
                    (int)snapshot.clocks.count == model->clock_count - model->purpose.has_clock,
                "some clock is left out");
        check_locations(&snapshot, &device.state, trial->tally);
        check_variables(&snapshot, &device.state);
        check_clocks(&snapshot, &device.state, trial->tally);
    }
}

static void of_a_deterministic_model_it_is_the_true_state(void **state) {
    Tally tally = {.is_deterministic = true};
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(60), holds_the_true_state, &tally);
    assert_true(tally.clocks > 200);
}

static void with_hidden_steps_it_holds_the_true_state(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(60), holds_the_true_state, &tally);
    print_message("%u clocks, %u uncertain\n", tally.clocks, tally.uncertain);
    assert_true(tally.uncertain > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(of_a_deterministic_model_it_is_the_true_state),
        TASK_TEST(with_hidden_steps_it_holds_the_true_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
