/* Games on the one marked tester of a suite, against games that are each determinized on their own,
 * against the reference on regions, and against the edges that a trace is found to take. */
#include "core/base/random.h"
#include "core/suite/games.h"
#include "tests/property/region_estimate.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

enum { WALKS = 3, WALK_STEPS = 16, GOALS_TRIED = 5 };

#define GRAIN (TICKS_PER_UNIT / 2)

typedef struct {
    Task *task;
    uint32_t seed;
    Random random;
    RegionJudge *judge;
    Goals goals;
    Indices admitted;
    Games *shared, *own;
    SuiteSeconds seconds;
} Trial;

typedef struct {
    uint32_t compared, passes, chained_passes;
} Tally;

#define CHECK(trial, condition)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("seed %u: %s", (trial)->seed, #condition);                                    \
    } while (0)

static void start_trial(Trial *trial) {
    Task *task = trial->task;
    RandomModel model = *random_model_new(
        task, trial->seed, trial->seed % 4 ? RANDOM_WITH_INTERNALS : RANDOM_NONDETERMINISTIC);
    static const UnacceptedInputs readings[] = {UNACCEPTED_ASSUME, UNACCEPTED_AVOID,
                                                UNACCEPTED_IGNORED};
    model.unaccepted_inputs = readings[trial->seed % COUNT_OF(readings)];
    trial->judge = region_judge_without_ranks(task, COPY_ARRAY(task, &model, 1), GRAIN);
    Product plain = explore_model(
        task, task, models_model(task, random_model_specification(task, &model, 1), NULL));
    trial->goals = goals_of(task, plain.automaton, COVER_EDGES);
    trial->admitted =
        goals_deepest_first(task, &trial->goals, goals_implications(task, &trial->goals));
    if (trial->admitted.count > GOALS_TRIED)
        trial->admitted.count = GOALS_TRIED;
    GameSettings settings = {&trial->goals, plain.hulls, .tester_clocks = 2,
                             .seconds = &trial->seconds};
    trial->shared = games_new(task, task, settings);
    games_admit(trial->shared, trial->admitted);
    settings.own_testers_work = UINT64_MAX;
    trial->own = games_new(task, task, settings);
    if (games_may_be_exact(trial->shared))
        games_admit(trial->own, trial->admitted);
}

static Game solve(Games *games, Chain chain) {
    Game game = {.chain = chain};
    games_solve(games, &game, 1);
    return game;
}

static bool is_on_marked_tester(const Trial *trial, const Game *game) {
    return game->strategy->product == trial->goals.automaton;
}

/* Mostly steps that the regions allow. The last of a trace may be one that they do not. */
static Trace random_trace(Trial *trial, bool *is_allowed) {
    Trace trace = {0};
    RegionEstimate estimate = region_estimate_start(trial->judge);
    for (*is_allowed = true; *is_allowed && trace.steps.count < WALK_STEPS;) {
        bool waits = random_below(&trial->random, 3) == 0;
        RandomAction action = waits ? RANDOM_UNNAMED : random_below(&trial->random, RANDOM_HIDDEN);
        Step step = {waits ? GRAIN : 0, random_action_name(action)};
        if (step.action &&
            alphabet_find(&trial->goals.automaton->alphabet, step.action) == NO_ACTION)
            continue;
        RegionEstimate next = region_estimate_step(&estimate, step.delay, action);
        *is_allowed = next.regions.count > 0;
        if (*is_allowed || random_below(&trial->random, 30) == 0)
            VECTOR_PUSH(trial->task, trace.steps, step);
        else
            *is_allowed = true;
        estimate = next.regions.count > 0 ? next : estimate;
    }
    return trace;
}

static void check_same_status(const Trial *trial, Session *shared, Session *own) {
    CHECK(trial, session_verdict(shared) == session_verdict(own));
    Rank one = session_policy(shared)->rank, other = session_policy(own)->rank;
    CHECK(trial, session_verdict(own) != VERDICT_RUNNING ||
                     (one.losses == other.losses && one.steps == other.steps));
}

static void check_single(Trial *trial, uint32_t goal, Tally *tally) {
    Chain chain = {{goal}, 1};
    Game shared = solve(trial->shared, chain), own = solve(trial->own, chain);
    if (!shared.strategy->exact || !own.strategy->exact)
        return;
    CHECK(trial, rank_exists(shared.rank) == rank_exists(own.rank));
    CHECK(trial, shared.is_avoided == own.is_avoided);
    tally->compared += is_on_marked_tester(trial, &shared);
    for (int walk = 0; walk < WALKS && is_on_marked_tester(trial, &shared); walk++) {
        bool is_allowed = false;
        Trace trace = random_trace(trial, &is_allowed);
        Session *one = session_new(trial->task, shared.strategy, 0);
        Session *other = session_new(trial->task, own.strategy, 0);
        check_same_status(trial, one, other);
        for (uint32_t at = 0; at < trace.steps.count; at++) {
            CHECK(trial, monitor_is_following(session_monitor(one)));
            session_step(one, trace.steps.items[at]);
            session_step(other, trace.steps.items[at]);
            check_same_status(trial, one, other);
        }
        CHECK(trial, monitor_is_following(session_monitor(one)) == is_allowed);
        tally->passes += session_verdict(one) == VERDICT_PASS;
    }
}

/* However the trace goes on after the pass, some run of all of it has met the first goal. */
static void check_chain(Trial *trial, uint32_t first, uint32_t last, Tally *tally) {
    Game game = solve(trial->shared, (Chain){{first, last}, 2});
    for (int walk = 0; walk < WALKS && is_on_marked_tester(trial, &game); walk++) {
        bool is_allowed = false;
        Trace trace = random_trace(trial, &is_allowed);
        trace.steps.count -= !is_allowed;
        Session *session = session_new(trial->task, game.strategy, 0);
        for (uint32_t at = 0; at < trace.steps.count; at++)
            session_step(session, trace.steps.items[at]);
        CHECK(trial, monitor_is_following(session_monitor(session)));
        if (session_verdict(session) != VERDICT_PASS)
            continue;
        const Estimate *start = estimate_new(trial->task, trial->goals.automaton, 0);
        CHECK(trial, estimate_parts_taken(trial->task, start, &trace)[first] != TAKEN_NEVER);
        tally->chained_passes++;
    }
}

static void test_one_marked_tester_serves_for_each_goal(void **state) {
    uint32_t seeds = testing_seeds(60);
    Tally tally = {0};
    for (uint32_t seed = 0; seed < seeds; seed++) {
        Trial trial = {.task = task_child(*state), .seed = seed, .random = {seed}};
        start_trial(&trial);
        const uint32_t *goals = trial.admitted.items;
        for (uint32_t at = 0; at < trial.admitted.count && games_may_be_exact(trial.shared); at++) {
            check_single(&trial, goals[at], &tally);
            check_chain(&trial, goals[at], goals[(at + 1) % trial.admitted.count], &tally);
        }
        task_delete(trial.task);
    }
    print_message("%u games compared, %u passes, %u of chains\n", tally.compared, tally.passes,
                  tally.chained_passes);
    assert_true(tally.compared >= seeds / 2 && tally.passes >= seeds &&
                tally.chained_passes >= seeds / 3);
}

/* Hasty allows no trace that Calm does not, so only its marks are a reason to keep it. */
static void test_a_state_that_cannot_wait_keeps_its_goals(void **state) {
    Task *task = *state;
    const char *specification =
        "{'inputs': ['ask'], 'outputs': ['reply'], 'automata': [{'name': 'M', 'initial': 'Idle',"
        " 'locations': [{'name': 'Idle'}, {'name': 'Calm'}, {'name': 'Hasty', 'kind': 'urgent'}],"
        " 'edges': [{'from': 'Idle', 'to': 'Calm', 'action': 'ask'},"
        "           {'from': 'Idle', 'to': 'Hasty', 'action': 'ask'},"
        "           {'from': 'Calm', 'to': 'Idle', 'action': 'reply'},"
        "           {'from': 'Hasty', 'to': 'Idle', 'action': 'reply'}]}]}";
    Product plain = explore_model(task, task, models_model(task, specification, NULL));
    Trial trial = {.goals = goals_of(task, plain.automaton, COVER_EDGES)};
    Indices all = goals_deepest_first(task, &trial.goals, goals_implications(task, &trial.goals));
    Games *games =
        games_new(task, task, (GameSettings){&trial.goals, plain.hulls, .seconds = &trial.seconds});
    games_admit(games, all);
    assert_int_equal(all.count, 4);
    for (uint32_t at = 0; at < all.count; at++) {
        Game game = solve(games, (Chain){{all.items[at]}, 1});
        assert_true(rank_exists(game.rank));
        assert_true(is_on_marked_tester(&trial, &game));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_one_marked_tester_serves_for_each_goal),
        TASK_TEST(test_a_state_that_cannot_wait_keeps_its_goals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
