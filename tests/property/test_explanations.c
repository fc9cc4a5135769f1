/* The states that explain a fail, against the one state of a reference implementation. */
#include "tests/support/testing.h"

#include <string.h>

#include "tests/property/concrete_device.h"

enum { PLAYS = 6, MOST_STEPS = 8 };

typedef struct {
    uint32_t fails, replayed, named;
} Tally;

static bool holds(const PossibleState *listed, const Concrete *state) {
    bool holds = true;
    for (uint32_t at = 0; at < listed->locations.count; at++) {
        NamedLocation named = listed->locations.items[at];
        holds &= state->locations[named.process[1] - '0'] == named.location[1] - '0';
    }
    for (uint32_t at = 0; at < listed->variables.count; at++)
        holds &= listed->variables.items[at].value == state->variable;
    for (uint32_t at = 0; at < listed->clocks.count; at++) {
        ClockRange clock = listed->clocks.items[at];
        REQUIRE(clock.name[0] == 'x', "the model has no clock %s", clock.name);
        Instant value = instant_at(state->clocks[clock.name[1] - '0']);
        holds &= clock.range.first <= value && value <= clock.range.last;
    }
    return holds;
}

static Ticks some_quarters(Trial *trial) {
    return (Ticks)random_below(&trial->random, 12) * (TICKS_PER_UNIT / 4);
}

/* Returns false if the device does what no implementation may. */
static bool follow_device(Trial *trial, Session *session, ConcreteDevice *device) {
    for (uint64_t left = random_below(&trial->random, MOST_STEPS); left > 0; left--) {
        Move move = {.kind = MOVE_SEND,
                     .delay = some_quarters(trial),
                     .action =
                         random_action_name(RANDOM_INPUT_A + random_below(&trial->random, 3))};
        ConcreteDevice before = *device;
        Step step = concrete_device_answer(device, &move);
        if (device->strayed)
            *device = before;
        else
            trial_step(trial, session, step.delay,
                       step.action ? random_action_named(step.action) : RANDOM_UNNAMED);
    }
    return monitor_is_following(session_monitor(session));
}

static void lists_the_true_state(Trial *trial) {
    Tally *tally = trial->tally;
    const Strategy *strategy = trial_strategy(trial, 1);
    for (int play = 0; play < PLAYS; play++) {
        trial->trace.steps.count = 0;
        Session *session = session_new(trial->task, strategy, play % 2 * TICKS_PER_UNIT / 10);
        ConcreteDevice device = {.trial = trial};
        if (!follow_device(trial, session, &device))
            continue;
        trial_step(trial, session, some_quarters(trial),
                   RANDOM_OUTPUT_P + random_below(&trial->random, 3));
        Judgement judgement = session_judgement(trial->task, session);
        if (judgement.verdict != VERDICT_FAIL)
            continue;
        const PossibleStates *before = &judgement.allowed->before;
        bool is_listed = before->has_more;
        for (uint32_t at = 0; at < before->list.count; at++)
            is_listed |= holds(&before->list.items[at], &device.state);
        REQUIRE(is_listed, "%s is not listed",
                concrete_text(trial->task, trial->model, &device.state));
        REQUIRE(strstr(judgement.reason, "edge") || strstr(judgement.reason, ") in P"),
                "nothing is named in: %s", judgement.reason);
        tally->fails++;
        tally->replayed += strategy->tester != strategy->product;
        tally->named += strstr(judgement.reason, " needs ") != NULL;
    }
}

static void the_true_state_is_among_the_possible(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(120), lists_the_true_state, &tally);
    print_message("%u fails, %u replayed, %u with a guard\n", tally.fails, tally.replayed,
                  tally.named);
    assert_true(tally.fails > 200 && tally.replayed > 50 && tally.named > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(the_true_state_is_among_the_possible)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
