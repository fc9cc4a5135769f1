/* Exploring on several threads, against exploring on one. */
#include <string.h>

#include "core/explore/expansion.h"
#include "core/explore/space.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

/* Dials that tick at their own pace. Some settings break an invariant on data alone. With `faulty`,
 * others divide by zero in an invariant, or push a variable out of its range. */
static const Model *dials(Task *task, int count, bool faulty) {
    Text text = {.task = task};
    text_add(&text, "{'inputs': ['turn'], 'outputs': ['show'], 'values': {'show': ['sum']}, "
                    "'declarations': 'int[0,40] sum; clock t;', 'automata': [");
    for (int dial = 0; dial < count; dial++)
        text_add_format(
            &text,
            "%s{'name': 'D%d', 'declarations': 'int[0,3] n; clock x;', 'initial': 'Rest', "
            "'locations': [{'name': 'Rest'}, {'name': 'Busy', 'invariant': 'x <= %d && %s'}], "
            "'edges': [{'from': 'Rest', 'to': 'Busy', 'action': 'turn', 'guard': 'n < %d && t < "
            "90',"
            " 'update': 'n++, sum++, x = 0'},"
            "{'from': 'Busy', 'to': 'Busy', 'guard': 'x == %d', 'update': 'x = 0'},"
            "{'from': 'Busy', 'to': 'Rest', 'action': 'show', 'guard': 'x >= 1 && t >= 2'}]}",
            dial ? ", " : "", dial, 1 + dial,
            faulty && dial == 0 ? "20 / (11 - sum) != 10" : "sum != 2 * n + 6",
            faulty && dial == 1 ? 4 : 3, 1 + dial);
    text_add(&text, "]}");
    return models_model(task, text_string(&text), "{'reach': 'sum == 9'}");
}

#define ASSERT_SAME(left, right)                                                                   \
    (assert_int_equal((left).count, (right).count),                                                \
     assert_memory_equal((left).items, (right).items, (left).count * sizeof *(left).items))

static void assert_same_automaton(const Automaton *left, const Automaton *right) {
    ASSERT_SAME(left->locations, right->locations);
    ASSERT_SAME(left->edges, right->edges);
    ASSERT_SAME(left->states, right->states);
    ASSERT_SAME(left->label_keys.words, right->label_keys.words);
    ASSERT_SAME(left->shape_keys.words, right->shape_keys.words);
    assert_int_equal(left->alphabet.actions.count, right->alphabet.actions.count);
    for (uint32_t at = 0; at < left->alphabet.actions.count; at++)
        assert_string_equal(left->alphabet.actions.items[at].name,
                            right->alphabet.actions.items[at].name);
}

static void test_an_expansion_is_that_of_one_location_after_another(void **state) {
    const Model *model = dials(*state, 6, true);
    Unfolding *alone = unfolding_new(*state, model), *shared = unfolding_new(*state, model);
    const Automaton *automaton = unfolding_automaton(shared);
    Expansion *expansion = expansion_new(*state, shared, thread_pool_new(*state, 3, NULL));
    uint32_t widest = 0, faults = 0;
    for (uint32_t first = 0, count = 1; count > 0; count = automaton->locations.count - first) {
        uint32_t *wave = NEW_ARRAY(*state, uint32_t, count);
        for (uint32_t at = 0; at < count; at++)
            unfolding_edges(alone, wave[at] = first + at);
        expansion_run(expansion, wave, count);
        widest = count > widest ? count : widest;
        first += count;
    }
    assert_same_automaton(unfolding_automaton(alone), automaton);
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        assert_memory_equal(
            unfolding_bounds(alone, location).lower, unfolding_bounds(shared, location).lower,
            2 * automaton_shape(automaton, location)->clocks.count * sizeof(int32_t));
    for (uint32_t at = 0; at < automaton->edges.count; at++)
        faults += automaton->edges.items[at].target == NO_INDEX;
    assert_in_range(faults, 100, UINT32_MAX);
    assert_in_range(widest, 1000, UINT32_MAX);
}

static void assert_closed_under_steps(Task *task, Product product) {
    const Automaton *automaton = product.automaton;
    Bound *scratch = automaton_zone_buffer(task, automaton);
    Bound *next = automaton_zone_buffer(task, automaton);
    for (uint32_t source = 0; source < automaton->locations.count; source++) {
        Edges edges = automaton_edges(automaton, source);
        for (uint32_t at = 0; at < edges.count; at++) {
            const Edge *edge = &edges.items[at];
            const Shape *target = automaton_shape(automaton, edge->target);
            if (!edge_successor(automaton, source, *edge, product.hulls.zones[source],
                                automaton_shape(automaton, source)->clocks.count, scratch, next))
                continue;
            dbm_up(next, target->clocks.count);
            shape_confine(target, next, target->clocks.count);
            assert_true(
                dbm_includes(product.hulls.zones[edge->target], next, target->clocks.count));
        }
    }
}

static void test_threads_change_neither_the_product_nor_its_hulls(void **state) {
    const Model *model = dials(*state, 5, false);
    Product alone = explore_model(*state, *state, model);
    Product shared = explore_model_on(*state, *state, model, thread_pool_new(*state, 3, NULL));
    assert_true(alone.automaton->locations.count > 5000);
    assert_same_automaton(alone.automaton, shared.automaton);
    for (uint32_t location = 0; location < alone.automaton->locations.count; location++) {
        size_t dim = automaton_shape(alone.automaton, location)->clocks.count;
        assert_memory_equal(alone.hulls.zones[location], shared.hulls.zones[location],
                            dim * dim * sizeof(Bound));
    }
    assert_closed_under_steps(*state, shared);
}

/* Each tick makes every hull grow, and leaves a wide zone behind that the search has to drop. */
static void test_hulls_survive_a_sweep_of_outgrown_zones(void **state) {
    const Model *model = models_model(
        *state,
        "{'inputs': [], 'outputs': ['tick'], 'declarations': 'clock x, c[40]; int[0,3] n;', "
        "'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A', 'invariant': "
        "'x <= 1'}], 'edges': [{'from': 'A', 'to': 'A', 'action': 'tick', 'guard': "
        "'x == 1 && forall (i : int[0,39]) c[i] >= 1 && c[i] <= 200', "
        "'update': 'x = 0, n = (n + 1) % 4'}]}]}",
        "{'reach': 'n == 3 && c[0] >= 200'}");
    const Automaton *automaton = explore_model(*state, *state, model).automaton;
    assert_int_equal(automaton->locations.count, 4);
    assert_closed_under_steps(*state, (Product){automaton, explore_hulls(*state, automaton)});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_an_expansion_is_that_of_one_location_after_another),
        TASK_TEST(test_threads_change_neither_the_product_nor_its_hulls),
        TASK_TEST(test_hulls_survive_a_sweep_of_outgrown_zones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
