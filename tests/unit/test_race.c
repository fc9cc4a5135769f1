/* The race between the game on hulls and that on the zone graph. */
#include "core/game/levels.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

static void add_lap(Text *text, int station, int next, int lap, int turn, int stations) {
    int target = 50 * stations;
    text_add_format(
        text,
        "{'from': 'Idle%d', 'to': 'Late%d', 'sync': 'token%d?', 'guard': 'since >= %d',"
        " 'update': 'since = 0, lap%d = 0'},"
        "{'from': 'Idle%d', 'to': 'Early%d', 'sync': 'token%d?', 'guard': 'since < %d',"
        " 'update': 'since = 0, lap%d = 0'},"
        "{'from': 'Early%d', 'to': 'Extra%d', 'action': 'extra', 'guard': 'since == 20'},"
        "{'from': 'Late%d', 'to': 'Idle%d', 'action': 'pass', 'sync': 'token%d!',"
        " 'guard': 'since == 20'},"
        "{'from': 'Extra%d', 'to': 'Idle%d', 'action': 'pass', 'sync': 'token%d!'}",
        lap, lap, station, target, turn, lap, lap, station, target, turn, lap, lap, lap, turn, next,
        lap, turn, next);
}

/* A timed token ring. A station that gets the token early may keep it for the rest of its lap,
 * which it times on two clocks in turn. Nearly all that the hulls hold is out of reach. */
static const char *ring(Task *task, int stations) {
    Text text = {.task = task};
    text_add(&text, "{'inputs': [], 'outputs': ['pass', 'extra'], 'declarations': '");
    for (int station = 0; station < stations; station++)
        text_add_format(&text, "chan token%d; ", station);
    text_add(&text, "', 'automata': [");
    for (int station = 0; station < stations; station++) {
        text_add_format(&text,
                        "%s{'name': 'S%d', 'declarations': 'clock since, lap0, lap1;', "
                        "'initial': '%s', 'locations': [",
                        station ? ", " : "", station, station ? "Idle0" : "Late0");
        for (int lap = 0; lap < 2; lap++)
            text_add_format(&text,
                            "%s{'name': 'Idle%d'}, {'name': 'Late%d', 'invariant': 'since <= 20'},"
                            "{'name': 'Early%d', 'invariant': 'since <= 20'},"
                            "{'name': 'Extra%d', 'invariant': 'lap%d <= %d'}",
                            lap ? ", " : "", lap, lap, lap, lap, lap, 50 * stations + 20);
        text_add(&text, "], 'edges': [");
        add_lap(&text, station, (station + 1) % stations, 0, 1, stations);
        text_add(&text, ", ");
        add_lap(&text, station, (station + 1) % stations, 1, 0, stations);
        text_add(&text, "]}");
    }
    text_add(&text, "]}");
    return text_string(&text);
}

static Product ring_product(Task *task, int stations) {
    return explore_model(task, task,
                         models_model(task, ring(task, stations), "{'reach': 'S0.Extra1'}"));
}

static const Ranks *ranks_of(Task *task, Arena *arena) {
    assert_true(levels_advance(levels_new(arena, NULL), SIZE_MAX));
    return arena_ranks(task, arena);
}

static const Ranks *ranks_on_the_zone_graph(Task *task, const Automaton *automaton) {
    Space space = space_of_automaton(task, automaton);
    Search *graph = search_new(task, &space, SEARCH_TIGHT);
    search_advance(graph, SIZE_MAX);
    return ranks_of(task, arena_of_zone_graph(task, graph));
}

static void test_a_cheap_game_stays_on_hulls(void **state) {
    Product product = ring_product(*state, 2);
    const Automaton *automaton = product.automaton;
    const Ranks *raced = ranks_solve(*state, automaton, product.hulls, NULL);
    assert_true(
        models_same_ranks(raced, ranks_of(*state, arena_of_hulls(*state, automaton, product.hulls)),
                          automaton->locations.count));
    Rank expected = ranks_initial(raced, automaton);
    Rank found = ranks_initial(ranks_on_the_zone_graph(*state, automaton), automaton);
    assert_true(rank_exists(expected));
    assert_memory_equal(&found, &expected, sizeof found);
}

static void test_the_zone_graph_wins_a_tight_ring_for_any_threads(void **state) {
    Product product = ring_product(*state, 5);
    const Automaton *automaton = product.automaton;
    const Ranks *expected = ranks_on_the_zone_graph(*state, automaton);
    for (uint32_t threads = 1; threads <= 3; threads += 2)
        assert_true(models_same_ranks(
            ranks_solve(*state, automaton, product.hulls, thread_pool_new(*state, threads, NULL)),
            expected, automaton->locations.count));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_a_cheap_game_stays_on_hulls),
        TASK_TEST(test_the_zone_graph_wins_a_tight_ring_for_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
