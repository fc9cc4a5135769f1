/* Random models of every kind: verdicts, testers and moves against the reference, on traces that
 * seek out the instants at which something becomes or stops being allowed. */
#include "tests/property/region_estimate.h"
#include "tests/property/trial.h"
#include "tests/support/tester_run.h"
#include "tests/support/testing.h"

enum { TRACES = 8, STEPS = 6 };

typedef struct {
    uint32_t verdicts[VERDICT_INCONCLUSIVE + 1]; /* of traces */
    uint32_t determinized, inexact;              /* of models */
    uint32_t sends_in_fallback;
    uint32_t put_out_of_reach;                  /* traces, by avoiding inputs */
    uint32_t moves_in_control, moves_at_a_loss; /* of determinized testers */
} Tally;

/* One trace, as the product's session, its tester and the reference each see it. */
typedef struct {
    Trial *trial;
    const Strategy *strategy;
    Ticks grain;
    Session *session;
    TesterRun run;
    RegionEstimate estimate;
    bool is_out_of_reach; /* says the tester, though the product can still reach the purpose */
} Comparison;

static Ticks slot_time(const Comparison *comparison, int slot) {
    return slot * comparison->grain / 2;
}

static int slot_of(const Comparison *comparison, Ticks delay) {
    Ticks slot = 2 * (delay / comparison->grain) + (delay % comparison->grain > 0);
    return slot < FORECAST_SLOTS ? (int)slot : FORECAST_SLOTS;
}

static bool window_holds(Span window, Ticks delay) {
    return window.first <= instant_at(delay) && instant_at(delay) <= window.last;
}

static ActionSet outputs_allowed(const Allowed *allowed, Ticks delay) {
    ActionSet outputs = 0;
    for (uint32_t i = 0; i < allowed->outputs.count; i++) {
        const AllowedOutput *output = &allowed->outputs.items[i];
        for (uint32_t window = 0; window < output->windows.count; window++)
            if (window_holds(output->windows.items[window], delay))
                outputs |= 1U << random_action_named(output->action);
    }
    return outputs;
}

static void check_allowed(const Comparison *comparison, const Allowed *allowed,
                          const RegionForecast *right, Ticks failed_at) {
    REQUIRE(allowed, "a fail does not say what was allowed");
    REQUIRE(instant_at(failed_at) > allowed->silence ||
                (allowed->from <= failed_at && failed_at <= allowed->until),
            "the allowed windows leave out the time of the failing step");
    Span silence = {0, allowed->silence};
    for (int slot = 0; slot < FORECAST_SLOTS; slot++) {
        Ticks delay = slot_time(comparison, slot);
        REQUIRE(window_holds(silence, delay) == (slot < right->length),
                "the allowed silence, %s, is wrong about %s",
                ticks_text(instant_ceiling(allowed->silence)).digits, ticks_text(delay).digits);
        if (delay < allowed->from || delay > allowed->until)
            continue;
        REQUIRE(outputs_allowed(allowed, delay) == (right->actions[slot] & OUTPUT_ACTIONS),
                "the outputs allowed after %s are %#x, not %#x", ticks_text(delay).digits,
                outputs_allowed(allowed, delay), right->actions[slot] & OUTPUT_ACTIONS);
    }
}

/* RANDOM_UNNAMED lets only time pass. */
static bool run_step(TesterRun *run, Ticks delay, RandomAction action) {
    return tester_run_wait(run, delay) &&
           (action == RANDOM_UNNAMED || tester_run_take(run, random_action_name(action)));
}

static RegionForecast forecast_of_tester(const Comparison *comparison) {
    RegionForecast forecast = {0};
    for (int slot = 0; slot < FORECAST_SLOTS; slot = ++forecast.length) {
        TesterRun later = comparison->run;
        if (!tester_run_wait(&later, slot_time(comparison, slot)))
            break;
        forecast.accepting[slot] = tester_run_accepts(&later);
        for (RandomAction action = RANDOM_UNNAMED + 1; action < RANDOM_HIDDEN; action++) {
            TesterRun after = later;
            forecast.actions[slot] |= (ActionSet)tester_run_take(&after, random_action_name(action))
                                      << action;
        }
    }
    return forecast;
}

static void check_tester(const Comparison *comparison, const RegionForecast *right) {
    RegionForecast found = forecast_of_tester(comparison);
    REQUIRE(found.length == right->length, "the tester allows %d slots of silence, not %d",
            found.length, right->length);
    for (int slot = 0; slot < right->length; slot++) {
        TicksText delay = ticks_text(slot_time(comparison, slot));
        REQUIRE(found.actions[slot] == right->actions[slot],
                "after %s the tester allows the actions %#x, not %#x", delay.digits,
                found.actions[slot], right->actions[slot]);
        REQUIRE(!comparison->is_out_of_reach || !right->accepting[slot],
                "after %s the purpose is met, though it was out of reach", delay.digits);
        REQUIRE(found.accepting[slot] == right->accepting[slot],
                "after %s the tester is wrong about acceptance", delay.digits);
    }
}

static bool avoids_exactly(const Comparison *comparison) {
    return comparison->trial->model->unaccepted_inputs == UNACCEPTED_AVOID &&
           comparison->strategy->exact;
}

/* The reference does not know what avoiding inputs puts out of reach. It takes the tester's word,
 * and later steps must bear that out. */
static void adopt_reach(Comparison *comparison) {
    RegionEstimate *right = &comparison->estimate;
    if (!avoids_exactly(comparison) || right->verdict != VERDICT_RUNNING ||
        rank_exists(tester_run_rank(&comparison->run, comparison->strategy->ranks)))
        return;
    comparison->is_out_of_reach = true;
    ((Tally *)comparison->trial->tally)->put_out_of_reach++;
    right->verdict = VERDICT_INCONCLUSIVE;
    right->deciding_step = right->step_count - 1;
}

static void check_judgement(Comparison *comparison, Judgement judgement) {
    adopt_reach(comparison);
    const RegionEstimate *right = &comparison->estimate;
    REQUIRE(judgement.verdict == right->verdict && judgement.step == right->deciding_step,
            "the verdict is %s at step %d, not %s at step %d", verdict_name(judgement.verdict),
            (int)judgement.step, verdict_name(right->verdict), (int)right->deciding_step);
}

static void check_move(const Comparison *comparison, const TestStatus *status,
                       const RegionForecast *right) {
    const Move *move = status->move;
    REQUIRE(move && rank_exists(status->rank), "a running test lacks its move or its rank");
    int slot = slot_of(comparison, move->delay);
    if (move->kind != MOVE_SEND || slot == FORECAST_SLOTS)
        return;
    REQUIRE(right->actions[slot] >> random_action_named(move->action) & 1,
            "sends %s after %s, which is not allowed", move->action,
            ticks_text(move->delay).digits);
    ((Tally *)comparison->trial->tally)->sends_in_fallback += !comparison->strategy->exact;
}

/* Whether some reply to a move lowers the rank, and whether some does not. */
typedef struct {
    bool progress, setback;
} Replies;

static void add_reply(const Comparison *comparison, Rank rank, int slot, RandomAction action,
                      Replies *replies) {
    TesterRun after = comparison->run;
    REQUIRE(run_step(&after, slot_time(comparison, slot), action), "the tester refuses a reply");
    bool lower = rank_below(tester_run_rank(&after, comparison->strategy->ranks), rank);
    replies->progress |= lower;
    replies->setback |= !lower;
}

/* Every reply that the reference allows, until the move is over or the purpose is met. */
static Replies try_replies(const Comparison *comparison, const TestStatus *status,
                           const RegionForecast *right) {
    const Move *move = status->move;
    int last = slot_of(comparison, move->delay);
    Replies replies = {0};
    for (int slot = 0; slot <= last && slot < right->length; slot++) {
        if (right->accepting[slot])
            return (Replies){true, replies.setback};
        for (RandomAction action = 0; action < RANDOM_HIDDEN; action++)
            if ((right->actions[slot] & OUTPUT_ACTIONS) >> action & 1)
                add_reply(comparison, status->rank, slot, action, &replies);
    }
    if (last < right->length)
        add_reply(comparison, status->rank, last,
                  move->kind == MOVE_SEND ? random_action_named(move->action) : RANDOM_UNNAMED,
                  &replies);
    return replies;
}

/* The induction step of the promises: at no losses every reply lowers the rank, so that a verdict
 * is forced; and at any rank some reply does, so that fairness leads to one. */
static void check_progress(const Comparison *comparison, const TestStatus *status,
                           const RegionForecast *right) {
    Rank rank = tester_run_rank(&comparison->run, comparison->strategy->ranks);
    REQUIRE(!rank_below(rank, status->rank) && !rank_below(status->rank, rank),
            "the session's rank is not that of the tester's state");
    Replies replies = try_replies(comparison, status, right);
    bool ends_in_sight =
        slot_of(comparison, status->move->delay) < FORECAST_SLOTS || right->length < FORECAST_SLOTS;
    REQUIRE(rank.losses > 0 || !replies.setback, "control is lost at no losses");
    REQUIRE(replies.progress || !ends_in_sight, "no reply to the move lowers the rank");
    Tally *tally = comparison->trial->tally;
    if (comparison->strategy->tester != comparison->strategy->product) {
        tally->moves_in_control += rank.losses == 0;
        tally->moves_at_a_loss += rank.losses > 0 && ends_in_sight;
    }
}

typedef struct {
    int slot; /* on the grid, so even */
    RandomAction action;
} Choice;

static bool is_allowed(const RegionForecast *forecast, int slot, RandomAction action) {
    return slot >= 0 && slot < forecast->length &&
           (action == RANDOM_UNNAMED || forecast->actions[slot] >> action & 1);
}

/* Mostly allowed steps, so that traces get somewhere, and often the first or last of a window. */
static Choice choose_step(Trial *trial, const RegionForecast *forecast) {
    bool allowed = random_below(&trial->random, 8) > 0;
    bool at_boundary = random_below(&trial->random, 2);
    Choice choice;
    for (int attempt = 0; attempt < 60; attempt++) {
        int slot = 2 * (int)random_below(&trial->random, 1 + attempt % (FORECAST_SLOTS / 2));
        choice = (Choice){slot, random_below(&trial->random, RANDOM_HIDDEN)};
        if (choice.action == RANDOM_RESTART && !trial->model->has_restart)
            choice.action = RANDOM_INPUT_A;
        bool idle = choice.action == RANDOM_UNNAMED || choice.action == RANDOM_RESTART;
        bool boundary = is_allowed(forecast, slot - 1, choice.action) !=
                        is_allowed(forecast, slot + 1, choice.action);
        if (is_allowed(forecast, slot, choice.action) == allowed &&
            (attempt >= 30 || (!idle && (boundary || !at_boundary))))
            break;
    }
    return choice;
}

static void compare_step(Comparison *comparison) {
    Trial *trial = comparison->trial;
    RegionForecast forecast = region_estimate_forecast(&comparison->estimate);
    bool walking = comparison->strategy->exact && forecast.length > 0;
    if (walking)
        check_tester(comparison, &forecast);
    if (comparison->estimate.verdict == VERDICT_RUNNING) {
        TestStatus status = session_status(trial->task, comparison->session);
        check_move(comparison, &status, &forecast);
        if (walking)
            check_progress(comparison, &status, &forecast);
    }

    Choice choice = choose_step(trial, &forecast);
    Ticks delay = slot_time(comparison, choice.slot);
    trial_step(trial, comparison->session, delay, choice.action);
    comparison->estimate = region_estimate_step(&comparison->estimate, delay, choice.action);
    if (walking && is_allowed(&forecast, choice.slot, choice.action))
        REQUIRE(run_step(&comparison->run, delay, choice.action), "the tester refuses the step");

    Judgement judgement = session_judgement(trial->task, comparison->session);
    check_judgement(comparison, judgement);
    if (judgement.verdict == VERDICT_FAIL && forecast.length > 0)
        check_allowed(comparison, judgement.allowed, &forecast, delay);
}

static void judges_as_the_reference_does(Trial *trial) {
    Tally *tally = trial->tally;
    const Strategy *strategy = trial_strategy(trial, 1);
    Ticks grain = TICKS_PER_UNIT / (trial->model->clock_count == 1 ? 4 : 2);
    RegionJudge *judge = region_judge_new(trial->task, trial->model, grain);
    bool is_reachable = rank_exists(ranks_initial(strategy->ranks, strategy->tester));
    REQUIRE(is_reachable == judge->hopeful[0] ||
                (!is_reachable && trial->model->unaccepted_inputs == UNACCEPTED_AVOID),
            "the strategy is wrong about whether the purpose can be reached");
    RegionEstimate start = region_estimate_start(judge);
    for (int trace = 0; trace < TRACES; trace++) {
        trial->trace.steps.count = 0;
        Comparison comparison = {.trial = trial,
                                 .strategy = strategy,
                                 .grain = grain,
                                 .session = session_new(trial->task, strategy, 0),
                                 .run = {.tester = strategy->tester},
                                 .estimate = start};
        check_judgement(&comparison, session_judgement(trial->task, comparison.session));
        for (int step = 0; step < STEPS; step++)
            compare_step(&comparison);
        tally->verdicts[comparison.estimate.verdict]++;
    }
    tally->determinized += strategy->tester != strategy->product;
    tally->inexact += !strategy->exact;
}

static Tally compare_models(Task *task, RandomModelKind kind, UnacceptedInputs reading,
                            uint32_t models) {
    Tally tally = {0};
    trial_run_under(task, kind, reading, testing_seeds(models), judges_as_the_reference_does,
                    &tally);
    for (size_t verdict = 0; verdict < COUNT_OF(tally.verdicts); verdict++)
        assert_true(tally.verdicts[verdict] >= models * TRACES / (reading ? 100 : 25));
    return tally;
}

static void deterministic_models(void **state) {
    Tally tally = compare_models(*state, RANDOM_DETERMINISTIC, UNACCEPTED_UNSTATED, 150);
    assert_int_equal(tally.determinized + tally.inexact, 0);
}

static void nondeterministic_models(void **state) {
    Tally tally = compare_models(*state, RANDOM_NONDETERMINISTIC, UNACCEPTED_UNSTATED, 150);
    assert_true(tally.determinized >= 40);
}

static void models_with_internal_steps(void **state) {
    Tally tally = compare_models(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_UNSTATED, 450);
    assert_true(tally.determinized + tally.inexact >= 300);
    assert_true(tally.determinized >= 150);
    assert_true(tally.moves_in_control >= 500 && tally.moves_at_a_loss >= 500);
    assert_true(tally.sends_in_fallback >= 100);
}

static void avoided_inputs(void **state) {
    Tally tally = compare_models(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_AVOID, 200);
    assert_true(tally.determinized >= 70 && tally.put_out_of_reach >= 20);
    assert_true(tally.moves_in_control >= 100 && tally.moves_at_a_loss >= 100);
    assert_true(tally.sends_in_fallback >= 20);
}

static void ignored_inputs(void **state) {
    Tally tally = compare_models(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_IGNORED, 70);
    assert_true(tally.determinized >= 20 && tally.sends_in_fallback >= 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(deterministic_models),
        TASK_TEST(nondeterministic_models),
        TASK_TEST(models_with_internal_steps),
        TASK_TEST(avoided_inputs),
        TASK_TEST(ignored_inputs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
