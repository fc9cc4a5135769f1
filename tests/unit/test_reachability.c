/* Ranks of closed models: the cut game against the whole one. */
#include "core/game/reachability.h"
#include "core/game/strategy.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

/* Vans that come to a dock at their own pace, unobserved. */
static const char *vans(Task *task, int count) {
    Text text = {.task = task};
    text_add(&text,
             "{'inputs': [], 'outputs': [], 'declarations': 'int busy; clock t;', 'automata': [");
    for (int van = 1; van <= count; van++)
        text_add_format(
            &text,
            "%s{'name': 'V%d', 'declarations': 'clock x;', 'initial': 'Away', 'locations': ["
            "{'name': 'Away', 'invariant': 'x <= 90'}, {'name': 'Near', 'invariant': 'x <= 30'},"
            "{'name': 'Dock', 'invariant': 'x <= 15'}], 'edges': ["
            "{'from': 'Away', 'to': 'Near', 'guard': 'x >= %d', 'update': 'x = 0'},"
            "{'from': 'Near', 'to': 'Dock', 'guard': 'x >= 15', 'update': 'x = 0, busy++'},"
            "{'from': 'Dock', 'to': 'Away', 'guard': 'x >= 5', 'update': 'x = 0, busy--'}]}",
            van > 1 ? ", " : "", van, 50 + van);
    text_add(&text, "]}");
    return text_string(&text);
}

/* The clocks make some of these take longer than the shortest path, and some impossible. */
static void test_the_initial_rank_is_that_of_the_whole_game(void **state) {
    const char *goals[] = {"busy == 0",
                           "busy == 2",
                           "busy == 3",
                           "busy == 4",
                           "busy == 0 && t == 7",
                           "busy == 1 && t < 60",
                           "busy == 1 && t > 100",
                           "busy == 2 && t > 150",
                           "V1.Near && V2.Away && t > 300"};
    uint32_t reachable = 0;
    for (size_t at = 0; at < COUNT_OF(goals); at++) {
        const char *purpose = task_format(*state, "{'reach': '%s'}", goals[at]);
        Product product =
            explore_model(*state, *state, models_model(*state, vans(*state, 3), purpose));
        const Automaton *automaton = product.automaton;
        Rank whole = ranks_initial(ranks_solve(*state, automaton, product.hulls, NULL), automaton);
        Rank cut = ranks_initial(ranks_of_shortest_runs(*state, &product, NULL), automaton);
        assert_memory_equal(&cut, &whole, sizeof cut);
        reachable += rank_exists(whole);
    }
    assert_int_equal(reachable, COUNT_OF(goals) - 2);
}

static void test_a_large_model_ranks_few_states(void **state) {
    const Strategy *strategy = models_strategy(*state, vans(*state, 7), "{'reach': 'busy == 2'}");
    Rank initial = ranks_initial(strategy->ranks, strategy->tester);
    assert_int_equal(initial.losses, 0);
    assert_int_equal(initial.steps, 4);
    uint32_t locations = strategy->tester->locations.count;
    assert_true(strategy->ranks->first[locations] < locations);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_the_initial_rank_is_that_of_the_whole_game),
        TASK_TEST(test_a_large_model_ranks_few_states),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
