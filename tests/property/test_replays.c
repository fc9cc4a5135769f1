/* Replays against correct programs, on random models that give those no cause to stop. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/play/replaying.h"
#include "core/simulate/interpreter.h"
#include "tests/property/divergence.h"
#include "tests/support/models.h"

enum { SAVED_STEPS = 12, MOST_STEPS = 200 };

typedef struct {
    uint32_t models, inputs;
} Tally;

typedef struct {
    Specification specification;
    Interpreter *program;
    Manner manner;
} Subject;

/* Any actions at any times. */
static Trace random_trace(Trial *trial, const Alphabet *alphabet) {
    Trace trace = {0};
    while (trace.steps.count < SAVED_STEPS) {
        const char *action = random_action_name(random_below(&trial->random, RANDOM_HIDDEN));
        Ticks delay = (Ticks)random_below(&trial->random, 12) * (TICKS_PER_UNIT / 4);
        if (!action || alphabet_kind_of(alphabet, action) != ACTION_INTERNAL)
            VECTOR_PUSH(trial->task, trace.steps, (Step){delay, action});
    }
    return trace;
}

static Trace replay(Trial *trial, const Subject *subject, const Trace *saved, Ticks tolerance) {
    Session *session = session_replaying(trial->task, subject->specification, tolerance, saved);
    Simulator *simulator = interpreter_start(subject->program, subject->manner, 1);
    trial->trace = (Trace){0};
    Judgement judgement =
        play_test(trial->task, session, simulator_implementation(simulator),
                  (PlayOptions){.max_steps = MOST_STEPS, .max_time = TICKS_LONGEST}, &trial->trace);
    Verdict judged = monitor_verdict(session_monitor(session));
    REQUIRE(tolerance ? judged != VERDICT_FAIL : judged == VERDICT_RUNNING, "%s", judgement.reason);
    return trial->trace;
}

static bool starts_with(const Trace *trace, const Trace *start) {
    for (uint32_t at = 0; at < start->steps.count && at < trace->steps.count; at++) {
        Step one = trace->steps.items[at], other = start->steps.items[at];
        if (one.delay != other.delay || !one.action != !other.action ||
            (one.action && strcmp(one.action, other.action) != 0))
            return false;
    }
    return trace->steps.count >= start->steps.count;
}

static void blames_nobody(Trial *trial) {
    Tally *tally = trial->tally;
    RandomModel model = *trial->model;
    model.unaccepted_inputs =
        random_below(&trial->random, 2) ? UNACCEPTED_AVOID : UNACCEPTED_IGNORED;
    const Model *compiled =
        models_model(trial->task, random_model_specification(trial->task, &model, 1), NULL);
    if (!lets_time_diverge(trial, compiled))
        return;
    tally->models++;
    Subject subject = {{compiled, NULL}, NULL, MANNER_EARLY};
    subject.program = interpreter_new(trial->task, subject.specification, (InterpreterOptions){0});
    for (; subject.manner <= MANNER_VARIED; subject.manner++) {
        Trace wish = random_trace(trial, &compiled->alphabet);
        Trace first = replay(trial, &subject, &wish, 0);
        Trace second = replay(trial, &subject, &first, 0);
        for (uint32_t at = 0; at < first.steps.count; at++)
            tally->inputs +=
                alphabet_kind_of(&compiled->alphabet, first.steps.items[at].action) == ACTION_INPUT;
        REQUIRE(subject.manner != MANNER_EARLY || starts_with(&second, &first),
                "the same program did not repeat its trace");
        replay(trial, &subject, &wish, TICKS_PER_UNIT / 10);
    }
}

static void any_trace_can_be_replayed_and_a_real_one_repeats(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(300), blames_nobody, &tally);
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(600), blames_nobody, &tally);
    print_message("%u models, %u inputs\n", tally.models, tally.inputs);
    assert_true(tally.models > 80 && tally.inputs > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(any_trace_can_be_replayed_and_a_real_one_repeats)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
