/* Deterministic random models: ranks and moves against the reference at every reachable region. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "core/game/levels.h"
#include "tests/property/region_match.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

enum { MODELS = 1000 };

static void check_state(const Match *match, const Concrete *state) {
    Task *task = task_child(match->trial->task);
    TestStatus status = session_status(task, match_session_at(task, match, state));
    match_check(match, state, region_game_rank(match->game, state), &status);
    task_delete(task);
}

/* A state of the same region whose fractions are only ticks apart, next to a whole number. */
static Concrete squeezed(const Concrete *state, bool upwards) {
    Concrete result = *state;
    for (int clock = 1; clock <= RANDOM_CLOCKS; clock++) {
        Ticks fraction = state->clocks[clock] % TICKS_PER_UNIT;
        Ticks moved = upwards ? TICKS_PER_UNIT - 1 : 0;
        for (int other = 0; other <= RANDOM_CLOCKS; other++) {
            Ticks rival = state->clocks[other] % TICKS_PER_UNIT;
            moved += upwards ? -(rival > fraction) : rival < fraction;
        }
        result.clocks[clock] += fraction ? moved - fraction : 0;
    }
    return result;
}

/* Each count is of models in which the thing occurs. */
typedef struct {
    uint32_t reachable, several_losses, many_steps, causes[CAUSES];
} Variety;

static void count_variety(Variety *variety, const RegionGame *game) {
    bool causes[CAUSES] = {0}, several_losses = false, many_steps = false;
    for (uint32_t region = 0; region < game->graph->regions.count; region++) {
        Rank rank = game->ranks[region];
        causes[game->causes[region]] = true;
        several_losses |= rank_exists(rank) && rank.losses >= 3;
        many_steps |= rank_exists(rank) && rank.steps >= 4;
    }
    for (int cause = 0; cause < CAUSES; cause++)
        variety->causes[cause] += causes[cause];
    variety->reachable += rank_exists(game->ranks[0]);
    variety->several_losses += several_losses;
    variety->many_steps += many_steps;
}

static void check_every_region(Trial *trial, Match match) {
    Rank initial = ranks_initial(match.strategy->ranks, match.strategy->tester);
    REQUIRE(memcmp(&initial, match.game->ranks, sizeof initial) == 0, "the initial rank is wrong");
    const RegionGraph *graph = match.game->graph;
    for (uint32_t region = 0; region < graph->regions.count; region++) {
        const Concrete *sample = &graph->regions.items[region]->sample;
        check_state(&match, sample);
        Concrete extreme = squeezed(sample, random_below(&trial->random, 2));
        check_state(&match, &extreme);
    }
    count_variety(trial->tally, match.game);
}

static void agrees_at_every_region(Trial *trial) {
    check_every_region(trial, match_new(trial, 1));
}

static void ranks_and_moves_agree_at_every_region(void **state) {
    Variety variety = {0};
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(MODELS), agrees_at_every_region,
              &variety);
    assert_true(variety.reachable >= 500);
    assert_true(variety.several_losses >= 100);
    assert_true(variety.many_steps >= 50);
    for (int cause = 0; cause < CAUSES; cause++)
        assert_true(variety.causes[cause] >= 75);
}

static void ranks_and_moves_agree_under_the_other_readings(void **state) {
    for (UnacceptedInputs reading = UNACCEPTED_AVOID; reading <= UNACCEPTED_IGNORED; reading++) {
        Variety variety = {0};
        trial_run_under(*state, RANDOM_DETERMINISTIC, reading, testing_seeds(MODELS / 10),
                        agrees_at_every_region, &variety);
        assert_true(variety.reachable >= 50 && variety.several_losses >= 5);
    }
}

/* Such small turns postpone most visits, some of them many times. */
static const Ranks *check_in_small_turns(Trial *trial, Match match, Arena *arena) {
    Levels *levels = levels_new(arena, NULL);
    while (!levels_advance(levels, levels_work(levels) + 1))
        continue;
    Strategy strategy = *match.strategy;
    strategy.ranks = arena_ranks(trial->task, arena);
    match.strategy = &strategy;
    check_every_region(trial, match);
    return strategy.ranks;
}

/* An estimate takes the best rank of its states, and it also holds some that no run reaches. */
static void check_none_ranks_lower(Trial *trial, const Automaton *tester, Hulls hulls,
                                   const Ranks *on_hulls, const Ranks *on_zones) {
    for (uint32_t location = 0; location < tester->locations.count; location++) {
        uint32_t dim = automaton_shape(tester, location)->clocks.count;
        for (uint32_t at = on_zones->first[location]; at < on_zones->first[location + 1]; at++) {
            RankedZone ranked = on_zones->zones[at];
            Federation rest = federation_new(trial->task, dim);
            federation_push(&rest, on_zones->bounds + ranked.zone);
            federation_intersect_zone(&rest, hulls.zones[location]);
            for (uint32_t i = on_hulls->first[location]; i < on_hulls->first[location + 1]; i++)
                if (!rank_below(ranked.rank, on_hulls->zones[i].rank))
                    federation_subtract_zone(&rest, on_hulls->bounds + on_hulls->zones[i].zone);
            REQUIRE(rest.count == 0, "the zone graph gives a state too low a rank");
        }
    }
}

static void agrees_on_both_sides_of_the_race(Trial *trial) {
    Task *task = trial->task;
    Match match = match_new(trial, 1);
    const Automaton *tester = match.strategy->tester;
    Space space = space_of_automaton(task, tester);
    Search *graph = search_new(task, &space, SEARCH_TIGHT);
    search_advance(graph, SIZE_MAX);
    Hulls hulls = explore_hulls(task, tester);
    const Ranks *on_zones = check_in_small_turns(trial, match, arena_of_zone_graph(task, graph));
    const Ranks *on_hulls = check_in_small_turns(trial, match, arena_of_hulls(task, tester, hulls));
    check_none_ranks_lower(trial, tester, hulls, on_hulls, on_zones);
}

static void ranks_agree_on_the_zone_graph_and_after_pauses(void **state) {
    Variety variety = {0};
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(MODELS / 2),
              agrees_on_both_sides_of_the_race, &variety);
    assert_true(variety.several_losses >= 100);
}

static void agrees_when_scaled(Trial *trial) {
    Match match = match_new(trial, 1000);
    const RegionGraph *graph = match.game->graph;
    for (uint32_t region = 0; region < graph->regions.count; region++)
        check_state(&match, &graph->regions.items[region]->sample);
}

static void constants_times_1000_change_only_the_delays(void **state) {
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(MODELS / 2), agrees_when_scaled, NULL);
}

/* The solver shares out only levels of many locations. A dial, which the tester can turn at any
 * time, multiplies those of a small model. */
static const char *with_dial(Task *task, const char *specification) {
    json_t *root = json_loads(specification, 0, NULL);
    json_array_append_new(json_object_get(root, "inputs"), json_string("turn"));
    const char *declared = json_string_value(json_object_get(root, "declarations"));
    json_object_set_new(root, "declarations", json_sprintf("%s int[0,150] k;", declared));
    const char *dial = "{'name': 'Dial', 'initial': 'On', 'locations': [{'name': 'On'}], 'edges': "
                       "[{'from': 'On', 'to': 'On', 'action': 'turn', 'guard': 'k < 150', "
                       "'update': 'k = k + 1'}]}";
    json_array_append_new(json_object_get(root, "automata"),
                          json_loads(models_json(task, dial), 0, NULL));
    char *text = json_dumps(root, 0);
    json_decref(root);
    task_defer(task, free, text);
    return text;
}

static void threads_agree(Trial *trial) {
    Task *task = trial->task;
    const Model *model =
        models_model(task, with_dial(task, random_model_specification(task, trial->model, 1)),
                     random_model_purpose(task, trial->model, 1));
    const Strategy *alone = strategy_synthesize(task, (Specification){.whole = model},
                                                (SynthesisOptions){.threads = 1});
    const Strategy *shared = strategy_synthesize(task, (Specification){.whole = model},
                                                 (SynthesisOptions){.threads = 3});
    uint32_t locations = alone->tester->locations.count;
    REQUIRE(shared->tester->locations.count == locations &&
                models_same_ranks(alone->ranks, shared->ranks, locations),
            "with a dial added, three threads find other ranks than one");
    *(uint32_t *)trial->tally += alone->ranks->first[locations] >= 500;
}

static void threads_change_nothing(void **state) {
    uint32_t large = 0;
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(40), threads_agree, &large);
    assert_true(large >= 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(ranks_and_moves_agree_at_every_region),
        TASK_TEST(ranks_and_moves_agree_under_the_other_readings),
        TASK_TEST(ranks_agree_on_the_zone_graph_and_after_pauses),
        TASK_TEST(constants_times_1000_change_only_the_delays),
        TASK_TEST(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
