/* Monitors under each reading of unaccepted inputs, with and without an environment, against the
 * reference: on the exact tester, on the product, and on the model unfolded on the fly. */
#include "core/estimate/inputs.h"
#include "tests/property/region_estimate.h"
#include "tests/property/trial.h"
#include "tests/support/testing.h"

enum { TRACES = 6, STEPS = 7, MONITORS = 3 };

#define GRAIN (TICKS_PER_UNIT / 2)

typedef struct {
    uint32_t verdicts[VERDICT_INCONCLUSIVE + 1]; /* of traces */
    /* Of steps: an input that some states refuse and others take, and one that only the system
     * alone allows. */
    uint32_t partly_accepted, spared;
} Tally;

/* The verdict as docs/concepts.md gives it, where no purpose is ever out of reach. */
typedef struct {
    RegionEstimate whole, system;
    bool has_environment;
} Reference;

static Verdict verdict_of(const Reference *reference) {
    if (reference->whole.verdict != VERDICT_FAIL || !reference->has_environment)
        return reference->whole.verdict;
    return reference->system.verdict == VERDICT_FAIL ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

static Reference reference_start(Trial *trial) {
    RegionJudge *whole = region_judge_without_ranks(trial->task, trial->model, GRAIN);
    Reference reference = {.whole = region_estimate_start(whole),
                           .has_environment = trial->model->has_environment};
    if (reference.has_environment)
        reference.system =
            region_estimate_start(region_judge_without_ranks(trial->task, whole->system, GRAIN));
    return reference;
}

static void reference_step(Reference *reference, Ticks delay, RandomAction action) {
    reference->whole = region_estimate_step(&reference->whole, delay, action);
    if (reference->has_environment)
        reference->system = region_estimate_step(&reference->system, delay, action);
}

static void check_allowed_delays(Trial *trial, const Estimate *estimate,
                                 const RegionForecast *right) {
    Ticks horizon = FORECAST_SLOTS / 4 * GRAIN;
    horizon = estimate_look_ahead(estimate, horizon, NULL, NULL).horizon;
    for (RandomAction input = RANDOM_INPUT_A; input < RANDOM_RESTART + trial->model->has_restart;
         input++) {
        const char *name = random_action_name(input);
        Spans delays = estimate_allowed_delays(trial->task, estimate, name, horizon);
        for (int slot = 0; slot * GRAIN / 2 <= horizon; slot++)
            REQUIRE(span_is_empty(spans_around(&delays, instant_at(slot * GRAIN / 2))) !=
                        (right->actions[slot] >> input & 1),
                    "the estimate is wrong about whether %s is allowed after %s", name,
                    ticks_text(slot * GRAIN / 2).digits);
    }
}

typedef struct {
    Ticks delay;
    RandomAction action;
} Choice;

/* Mostly allowed steps, so that traces get somewhere. */
static Choice choose_step(Trial *trial, const RegionForecast *forecast) {
    bool is_allowed = random_below(&trial->random, 7) > 0;
    Choice choice;
    for (int attempt = 0; attempt < 40; attempt++) {
        int slot = 2 * (int)random_below(&trial->random, 1 + attempt % 8);
        choice = (Choice){slot * GRAIN / 2, random_below(&trial->random, RANDOM_HIDDEN)};
        if (choice.action == RANDOM_RESTART && !trial->model->has_restart)
            choice.action = RANDOM_UNNAMED;
        if (!is_allowed || forecast->actions[slot] >> choice.action & 1)
            break;
    }
    return choice;
}

static void count_step(Tally *tally, const Reference *before, Choice choice) {
    RegionEstimate met = region_estimate_step(&before->whole, choice.delay, RANDOM_UNNAMED);
    if (!(region_estimate_refused(&met) >> choice.action & 1))
        return;
    for (uint32_t at = 0; at < met.regions.count; at++) {
        const Region *region = region_graph_at(met.judge->timed, met.regions.items[at]);
        for (int edge = 0; edge < region->edge_count; edge++)
            if (region->edges[edge].action == choice.action) {
                tally->partly_accepted++;
                return;
            }
    }
}

static void follow_trace(Trial *trial, const Oracle *oracles, Reference reference) {
    static const char *const titles[MONITORS] = {"tester", "product", "unfolding"};
    Tally *tally = trial->tally;
    Monitor *monitors[MONITORS];
    for (int at = 0; at < MONITORS; at++)
        monitors[at] = monitor_new(trial->task, oracles[at], 0, NULL);
    trial->trace.steps.count = 0;
    for (int count = 0; count < STEPS; count++) {
        bool is_whole = reference.whole.regions.count > 0;
        RegionForecast forecast = region_estimate_forecast(
            is_whole || !reference.has_environment ? &reference.whole : &reference.system);
        for (int at = 1; is_whole && at < MONITORS; at++)
            check_allowed_delays(trial, monitor_estimate(monitors[at]), &forecast);
        Choice choice = choose_step(trial, &forecast);
        count_step(tally, &reference, choice);
        Step step = {choice.delay, random_action_name(choice.action)};
        VECTOR_PUSH(trial->task, trial->trace.steps, step);
        reference_step(&reference, choice.delay, choice.action);
        for (int at = 0; at < MONITORS; at++) {
            monitor_step(monitors[at], step);
            REQUIRE(monitor_verdict(monitors[at]) == verdict_of(&reference),
                    "on the %s, the verdict is %s, not %s", titles[at],
                    verdict_name(monitor_verdict(monitors[at])),
                    verdict_name(verdict_of(&reference)));
        }
        tally->spared += verdict_of(&reference) != reference.whole.verdict;
    }
    tally->verdicts[verdict_of(&reference)]++;
}

static void monitors_judge_as_the_reference_does(Trial *trial) {
    Specification specification = trial_specification(trial, 1);
    const Strategy *strategy = trial_strategy(trial, 1);
    const Oracle oracles[MONITORS] = {
        {specification, strategy->product, strategy->tester, strategy->exact},
        {specification, strategy->product, strategy->product, false},
        {.specification = specification},
    };
    Reference start = reference_start(trial);
    for (int trace = 0; trace < TRACES; trace++)
        follow_trace(trial, oracles, start);
}

static Tally compare_models(Task *task, RandomModelKind kind, UnacceptedInputs reading) {
    enum { MODELS = 70 };
    Tally tally = {0};
    trial_run_under(task, kind, reading, testing_seeds(MODELS),
                    monitors_judge_as_the_reference_does, &tally);
    for (size_t verdict = 0; verdict < COUNT_OF(tally.verdicts); verdict++)
        assert_true(tally.verdicts[verdict] >= 10 ||
                    (verdict == VERDICT_INCONCLUSIVE && reading == UNACCEPTED_IGNORED));
    assert_true(kind != RANDOM_WITH_ENVIRONMENT || tally.spared >= 20);
    return tally;
}

static void avoided_inputs(void **state) {
    Tally tally = compare_models(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_AVOID);
    assert_true(tally.partly_accepted >= 5);
}

static void ignored_inputs_are_never_unspecified(void **state) {
    Tally tally = compare_models(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_IGNORED);
    assert_int_equal(tally.verdicts[VERDICT_INCONCLUSIVE], 0);
}

static void environments_under_each_reading(void **state) {
    compare_models(*state, RANDOM_WITH_ENVIRONMENT, UNACCEPTED_ASSUME);
    compare_models(*state, RANDOM_WITH_ENVIRONMENT, UNACCEPTED_AVOID);
    compare_models(*state, RANDOM_WITH_ENVIRONMENT, UNACCEPTED_IGNORED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(avoided_inputs),
        TASK_TEST(ignored_inputs_are_never_unspecified),
        TASK_TEST(environments_under_each_reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
