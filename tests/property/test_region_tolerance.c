/* Verdicts under a tolerance, against the reference's exact verdicts on every timing within it.
 *
 * Time stamps and the tolerance are whole units here. A verdict then depends only on the whole
 * parts of the true times and on the order of their fractions, so for three steps the timings in
 * quarters stand for all. */
#include "tests/property/random_environment.h"
#include "tests/property/region_estimate.h"
#include "tests/property/trial.h"
#include "tests/support/testing.h"

enum { TRACES = 6, STEPS = 3 };

#define TOLERANCE TICKS_PER_UNIT
#define GRAIN (TICKS_PER_UNIT / (STEPS + 1))

typedef struct {
    Ticks stamps[STEPS];
    RandomAction actions[STEPS];
    /* After each step, whether some timing so far has that verdict. */
    bool possible[STEPS][VERDICT_INCONCLUSIVE + 1];
} Log;

typedef struct {
    uint32_t verdicts[VERDICT_INCONCLUSIVE + 1];
} Tally;

static void try_timings(Log *log, int step, RegionEstimate waiting, Ticks now) {
    if (step == STEPS)
        return;
    for (; now <= log->stamps[step] + TOLERANCE; now += GRAIN) {
        if (now >= log->stamps[step] - TOLERANCE) {
            RegionEstimate after = region_estimate_step(&waiting, 0, log->actions[step]);
            log->possible[step][after.verdict] = true;
            try_timings(log, step + 1, after, now);
        }
        waiting = region_estimate_step(&waiting, GRAIN, RANDOM_UNNAMED);
    }
}

/* Steps that are mostly allowed, with stamps that are off by up to twice the tolerance. */
static Log draw_log(Random *random, RegionEstimate estimate) {
    Log log = {0};
    Ticks now = 0;
    for (int step = 0; step < STEPS; step++) {
        RegionForecast forecast = region_estimate_forecast(&estimate);
        Ticks delay = 0;
        for (int attempt = 0; attempt < 20; attempt++) {
            delay = GRAIN * (Ticks)random_below(random, FORECAST_SLOTS / 2);
            RandomAction action = random_below(random, RANDOM_HIDDEN);
            log.actions[step] = action == RANDOM_RESTART ? RANDOM_UNNAMED : action;
            if (forecast.actions[2 * delay / GRAIN] >> log.actions[step] & 1)
                break;
        }
        estimate = region_estimate_step(&estimate, delay, log.actions[step]);
        now += delay;
        Ticks stamp = (now / TOLERANCE + (Ticks)random_below(random, 4) - 1) * TOLERANCE;
        Ticks earliest = step ? log.stamps[step - 1] : 0;
        log.stamps[step] = stamp > earliest ? stamp : earliest;
    }
    return log;
}

/* An output may have left before an input that was logged ahead of it had arrived. */
static bool may_have_crossed(const Log *log, int last) {
    for (int output = 1; output <= last; output++)
        for (int input = 0; input < output; input++)
            if (random_action_is_output(log->actions[output]) &&
                random_action_is_input(log->actions[input]) &&
                log->stamps[output] - log->stamps[input] <= 2 * TOLERANCE)
                return true;
    return false;
}

static void check_verdict(const Log *log, int step, Verdict verdict) {
    const bool *possible = log->possible[step];
    Verdict right = possible[VERDICT_PASS]           ? VERDICT_PASS
                    : possible[VERDICT_RUNNING]      ? VERDICT_RUNNING
                    : possible[VERDICT_INCONCLUSIVE] ? VERDICT_INCONCLUSIVE
                                                     : VERDICT_FAIL;
    bool excused =
        right == VERDICT_FAIL && verdict != VERDICT_RUNNING && may_have_crossed(log, step);
    REQUIRE(verdict == right || excused, "with a tolerance of 1, the verdict is %s, not %s",
            verdict_name(verdict), verdict_name(right));
}

static void judges_as_the_best_timing_does(Trial *trial) {
    if (trial->model->clock_count > 2)
        return;
    RegionEstimate start =
        region_estimate_start(region_judge_new(trial->task, trial->model, GRAIN));
    if (start.verdict != VERDICT_RUNNING)
        return;
    const Strategy *strategy = trial_strategy(trial, 1);
    for (int trace = 0; trace < TRACES; trace++) {
        Log log = draw_log(&trial->random, start);
        try_timings(&log, 0, start, 0);
        Session *session = session_new(trial->task, strategy, TOLERANCE);
        trial->trace.steps.count = 0;
        for (int step = 0; step < STEPS; step++) {
            Ticks delay = log.stamps[step] - (step ? log.stamps[step - 1] : 0);
            trial_step(trial, session, delay, log.actions[step]);
            check_verdict(&log, step, session_verdict(session));
        }
        ((Tally *)trial->tally)->verdicts[session_verdict(session)]++;
    }
}

static void compare_models(Task *task, RandomModelKind kind) {
    Tally tally = {0};
    trial_run(task, kind, testing_seeds(150), judges_as_the_best_timing_does, &tally);
    for (size_t verdict = 0; verdict < COUNT_OF(tally.verdicts); verdict++)
        assert_true(tally.verdicts[verdict] >= 10);
}

static void deterministic_models(void **state) {
    compare_models(*state, RANDOM_DETERMINISTIC);
}

static void models_with_internal_steps(void **state) {
    compare_models(*state, RANDOM_WITH_INTERNALS);
}

static Step logged_step(Trial *trial, const Log *log, int step) {
    Step logged = {log->stamps[step] - (step ? log->stamps[step - 1] : 0),
                   random_action_name(log->actions[step])};
    VECTOR_PUSH(trial->task, trial->trace.steps, logged);
    return logged;
}

static void monitors_judge_as_the_best_timing_does(Trial *trial) {
    if (trial->model->clock_count > 2)
        return;
    RegionEstimate start =
        region_estimate_start(region_judge_without_ranks(trial->task, trial->model, GRAIN));
    const Strategy *strategy = trial_strategy(trial, 1);
    const Oracle oracles[] = {
        {.specification = trial_specification(trial, 1)},
        {.product = strategy->product, .tester = strategy->tester, .exact = strategy->exact}};
    for (int trace = 0; trace < TRACES; trace++) {
        Log log = draw_log(&trial->random, start);
        try_timings(&log, 0, start, 0);
        for (size_t at = 0; at < COUNT_OF(oracles); at++) {
            Monitor *monitor = monitor_new(trial->task, oracles[at], TOLERANCE, NULL);
            trial->trace.steps.count = 0;
            for (int step = 0; step < STEPS; step++) {
                monitor_step(monitor, logged_step(trial, &log, step));
                check_verdict(&log, step, monitor_verdict(monitor));
            }
            ((Tally *)trial->tally)->verdicts[monitor_verdict(monitor)]++;
        }
    }
}

static void the_other_readings(void **state) {
    for (UnacceptedInputs reading = UNACCEPTED_AVOID; reading <= UNACCEPTED_IGNORED; reading++) {
        Tally tally = {0};
        trial_run_under(*state, RANDOM_WITH_INTERNALS, reading, testing_seeds(40),
                        monitors_judge_as_the_best_timing_does, &tally);
        for (Verdict verdict = VERDICT_RUNNING; verdict <= VERDICT_FAIL; verdict++)
            assert_true(tally.verdicts[verdict] >= 10);
        assert_true(reading == UNACCEPTED_IGNORED || tally.verdicts[VERDICT_INCONCLUSIVE] >= 10);
    }
}

typedef struct {
    uint32_t fails, fails_after_doubt;
} Blames;

/* An input, and a restart and an output that come too long after to have crossed anything. */
static Log draw_log_with_restart(Random *random) {
    Log log = {.actions = {RANDOM_INPUT_A + random_below(random, 2), RANDOM_RESTART,
                           RANDOM_OUTPUT_P + random_below(random, 3)}};
    for (int step = 0; step < STEPS; step++)
        log.stamps[step] = (step ? log.stamps[step - 1] : 0) +
                           ((step == 2 ? 3 : 0) + (Ticks)random_below(random, 3)) * TOLERANCE;
    return log;
}

/* Whether some timing lets the system give the output, from its initial state. */
static bool follows_restart(const Log *log, RegionEstimate waiting) {
    Ticks gap = log->stamps[2] - log->stamps[1];
    for (Ticks delay = 0; delay <= gap + 2 * TOLERANCE; delay += GRAIN) {
        if (delay >= gap - 2 * TOLERANCE &&
            region_estimate_step(&waiting, 0, log->actions[2]).verdict != VERDICT_FAIL)
            return true;
        waiting = region_estimate_step(&waiting, GRAIN, RANDOM_UNNAMED);
    }
    return false;
}

/* A fail is the system's alone. Past an input that may have been unspecified, it needs a restart
 * without a guard, and no timing of that must explain the output. */
static void blames_only_the_system(Trial *trial) {
    if (trial->model->clock_count > 2 || !trial->model->has_restart)
        return;
    const RandomModel *system = random_system_alone(trial->task, trial->model);
    RegionEstimate start =
        region_estimate_start(region_judge_without_ranks(trial->task, system, GRAIN));
    Oracle oracle = {.specification = trial_specification(trial, 1)};
    for (int trace = 0; trace < TRACES; trace++) {
        Log log = draw_log_with_restart(&trial->random);
        Monitor *monitor = monitor_new(trial->task, oracle, TOLERANCE, NULL);
        trial->trace.steps.count = 0;
        for (int step = 0; step < STEPS; step++)
            monitor_step(monitor, logged_step(trial, &log, step));
        if (monitor_verdict(monitor) != VERDICT_FAIL)
            continue;
        try_timings(&log, 0, start, 0);
        REQUIRE(!log.possible[2][VERDICT_RUNNING], "it fails a timing that the system allows");
        bool was_in_doubt = log.possible[2][VERDICT_INCONCLUSIVE];
        REQUIRE(!was_in_doubt ||
                    (!trial->model->restart_guard && log.possible[0][VERDICT_RUNNING] &&
                     !follows_restart(&log, start)),
                "it fails after an unspecified input");
        ((Blames *)trial->tally)->fails++;
        ((Blames *)trial->tally)->fails_after_doubt += was_in_doubt;
    }
}

static void a_restart_without_a_guard_ends_doubt(void **state) {
    for (UnacceptedInputs reading = UNACCEPTED_ASSUME; reading <= UNACCEPTED_AVOID; reading++) {
        Blames blames = {0};
        for (RandomModelKind kind = RANDOM_WITH_INTERNALS; kind <= RANDOM_WITH_ENVIRONMENT; kind++)
            trial_run_under(*state, kind, reading, testing_seeds(100), blames_only_the_system,
                            &blames);
        assert_true(blames.fails >= 30 && blames.fails_after_doubt >= 5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(deterministic_models),
        TASK_TEST(models_with_internal_steps),
        TASK_TEST(the_other_readings),
        TASK_TEST(a_restart_without_a_guard_ends_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
