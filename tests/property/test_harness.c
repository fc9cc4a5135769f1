/* Displaced steps and paced inputs on random models, against what plain monitors say. */
#include "tests/support/testing.h"

#include "core/monitor/displacement.h"
#include "core/play/pacing.h"
#include "core/simulate/interpreter.h"
#include "tests/property/trial.h"
#include "tests/support/models.h"

#define QUARTER (TICKS_PER_UNIT / 4)
#define TOLERANCE (TICKS_PER_UNIT / 8)

enum { STEPS = 6, PLAYS = 6 };

typedef struct {
    uint32_t cases, telling;
} Tally;

static Oracle oracle_of(Trial *trial) {
    const char *specification = random_model_specification(trial->task, trial->model, 1);
    return (Oracle){.specification.whole = models_model(trial->task, specification, NULL)};
}

static Ticks quarters(Trial *trial, uint64_t count) {
    return (Ticks)random_below(&trial->random, count) * QUARTER;
}

static const char *some_input(Trial *trial) {
    return random_action_name(RANDOM_INPUT_A + random_below(&trial->random, 2));
}

/* What a program does when it is sent the inputs that it takes. */
static Trace play_program(Trial *trial, Interpreter *program, uint32_t steps) {
    Simulator *simulator = interpreter_start(program, MANNER_VARIED, random_next(&trial->random));
    Trace trace = {0};
    while (trace.steps.count < steps) {
        Ticks before = simulator_time(simulator);
        const char *action = simulator_wait_until(simulator, before + quarters(trial, 10));
        const char *input = some_input(trial);
        if (!action && simulator_send(simulator, input))
            action = input;
        VECTOR_PUSH(trial->task, trace.steps,
                    (Step){simulator_time(simulator) - before,
                           action ? task_string(trial->task, action) : NULL});
    }
    return trace;
}

static Monitor *follow(Task *task, Oracle oracle, Ticks tolerance, const Trace *trace) {
    Monitor *monitor = monitor_new(task, oracle, tolerance, NULL);
    for (uint32_t at = 0; at < trace->steps.count; at++)
        monitor_step(monitor, trace->steps.items[at]);
    return monitor;
}

static bool fails(Trial *trial, Oracle oracle, Ticks tolerance, const Trace *trace) {
    Task *scratch = task_child(trial->task);
    Verdict verdict = monitor_verdict(follow(scratch, oracle, tolerance, trace));
    task_delete(scratch);
    return verdict == VERDICT_FAIL;
}

typedef struct {
    Ticks logged, real;
    const char *action;
} Event;

static bool is_input(const char *action) {
    return action && random_action_is_input(random_action_named(action));
}

/* Behind an adapter that is stalled from `from` to `to`: what comes in that time was sent at its
 * start, and what goes out is seen at its end. */
static Displacements log_with_stall(Trial *trial, const Trace *real, Ticks from, Ticks to) {
    Event events[STEPS];
    Ticks time = 0;
    for (uint32_t at = 0; at < STEPS; at++) {
        Step step = real->steps.items[at];
        time += step.delay;
        bool is_held = time >= from && time <= to;
        Event event = {!is_held ? time : is_input(step.action) ? from : to, time, step.action};
        uint32_t place = at;
        for (; place > 0 && events[place - 1].logged > event.logged; place--)
            events[place] = events[place - 1];
        events[place] = event;
    }
    Displacements displacements = {0};
    trial->trace = (Trace){0};
    for (uint32_t at = 0; at < STEPS; at++) {
        Event event = events[at];
        VECTOR_PUSH(trial->task, trial->trace.steps,
                    (Step){event.logged - (at ? events[at - 1].logged : 0), event.action});
        VECTOR_PUSH(trial->task, displacements,
                    (Displacement){at, ticks_max(0, event.logged - event.real),
                                   ticks_max(0, event.real - event.logged)});
    }
    return displacements;
}

static void a_stall_is_never_blamed(Trial *trial) {
    Tally *tally = trial->tally;
    Oracle oracle = oracle_of(trial);
    Interpreter *program =
        interpreter_new(trial->task, oracle.specification, (InterpreterOptions){0});
    for (int play = 0; play < PLAYS; play++) {
        Trace real = play_program(trial, program, STEPS);
        if (fails(trial, oracle, 0, &real))
            continue; /* a timelock */
        Ticks from = quarters(trial, 12);
        Displacements stall = log_with_stall(trial, &real, from, from + quarters(trial, 16));
        REQUIRE(displacement_blame(trial->task, &oracle, TOLERANCE, &trial->trace, stall) !=
                    BLAME_CERTAIN,
                "a stall from %s is blamed on the program", ticks_text(from).digits);
        tally->cases++;
        tally->telling += fails(trial, oracle, TOLERANCE, &trial->trace);
    }
}

static void displacing_all_steps_is_a_wider_tolerance(Trial *trial) {
    Tally *tally = trial->tally;
    Oracle oracle = oracle_of(trial);
    Interpreter *program =
        interpreter_new(trial->task, oracle.specification, (InterpreterOptions){0});
    for (int play = 0; play < PLAYS; play++) {
        trial->trace = play_program(trial, program, STEPS);
        trial->trace.steps.items[random_below(&trial->random, STEPS)].delay = quarters(trial, 16);
        Ticks more = quarters(trial, 3);
        Displacements all = {0};
        for (uint32_t at = 0; at < STEPS; at++)
            VECTOR_PUSH(trial->task, all, (Displacement){at, more, more});
        bool is_fail = fails(trial, oracle, TOLERANCE + more, &trial->trace);
        Blame blame = displacement_blame(trial->task, &oracle, TOLERANCE, &trial->trace, all);
        REQUIRE((blame == BLAME_CERTAIN) == is_fail, "they differ for %s more",
                ticks_text(more).digits);
        tally->cases++;
        tally->telling += is_fail;
    }
}

static bool keeps_power(Trial *trial, Oracle oracle, Step input) {
    Task *scratch = task_child(trial->task);
    Monitor *monitor = follow(scratch, oracle, TOLERANCE, &trial->trace);
    monitor_step(monitor, input);
    bool keeps = monitor_can_fail(monitor);
    task_delete(scratch);
    return keeps;
}

/* Whether silence can last through every timing of an input after this delay. */
static bool is_in_time(const Monitor *monitor, Ticks delay) {
    return estimate_allows(monitor_estimate(monitor), (Step){delay + 2 * TOLERANCE, NULL});
}

static void pacing_finds_a_safe_delay(Trial *trial) {
    Tally *tally = trial->tally;
    Oracle oracle = oracle_of(trial);
    Interpreter *program =
        interpreter_new(trial->task, oracle.specification, (InterpreterOptions){0});
    for (int play = 0; play < 3 * PLAYS; play++) {
        trial->trace = play_program(trial, program, (uint32_t)play % 3);
        Monitor *monitor = follow(trial->task, oracle, TOLERANCE, &trial->trace);
        Move move = {
            .kind = MOVE_SEND, .delay = 4 * quarters(trial, 4), .action = some_input(trial)};
        move.latest = move.delay + quarters(trial, 4);
        if (!monitor_can_fail(monitor) || !is_in_time(monitor, move.delay))
            continue;
        Ticks paced = pace_move(trial->task, monitor, move).delay;
        REQUIRE(paced <= move.latest, "%s is too late", ticks_text(paced).digits);
        bool is_safe = keeps_power(trial, oracle, (Step){paced, move.action});
        REQUIRE(is_safe || paced == move.delay, "it was moved in vain");
        for (Ticks delay = move.delay; delay <= ticks_min(move.latest, move.delay + 4 * TOLERANCE);
             delay += TOLERANCE) {
            if (!is_in_time(monitor, delay) ||
                !keeps_power(trial, oracle, (Step){delay, move.action}))
                continue;
            REQUIRE(is_safe && paced <= delay + TOLERANCE / 8,
                    "%s after %s is safe, and %s was chosen", move.action, ticks_text(delay).digits,
                    ticks_text(paced).digits);
            tally->telling += delay > move.delay;
            break;
        }
        tally->cases++;
    }
}

static void try_on(Task *task, RandomModelKind kind, Property *property) {
    Tally tally = {0};
    trial_run(task, kind, testing_seeds(300), property, &tally);
    print_message("%u cases, %u of them telling\n", tally.cases, tally.telling);
    assert_true(tally.telling >= 10);
}

static void stalls(void **state) {
    try_on(*state, RANDOM_DETERMINISTIC, a_stall_is_never_blamed);
    try_on(*state, RANDOM_WITH_INTERNALS, a_stall_is_never_blamed);
}

static void displacements(void **state) {
    try_on(*state, RANDOM_DETERMINISTIC, displacing_all_steps_is_a_wider_tolerance);
}

static void pacing(void **state) {
    try_on(*state, RANDOM_DETERMINISTIC, pacing_finds_a_safe_delay);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(stalls), TASK_TEST(displacements),
                                       TASK_TEST(pacing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
