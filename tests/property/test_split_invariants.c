/* A tester's invariant may have several cases, which the region reference never gives the solver.
 * So each invariant of a product is cut in two here, and no rank may change. */
#include "tests/property/trial.h"
#include "tests/support/testing.h"

static Condition split_invariant(Trial *trial, const Shape *shape) {
    Federation whole = federation_of_condition(trial->task, shape->clocks, shape->invariant);
    if (whole.dim < 2)
        return shape->invariant;
    uint32_t row = 1 + (uint32_t)random_below(&trial->random, whole.dim - 1);
    Constraint cut = {shape->clocks.items[row], 0, (Bound)random_below(&trial->random, 7)};
    Constraint rest = {0, cut.left, BOUND_NEGATE(cut.bound)};
    const Conjunction sides[] = {{&cut, 1}, {&rest, 1}};
    federation_satisfy(&whole, shape->clocks, (Condition){sides, 2});
    return federation_condition(trial->task, &whole, shape->clocks);
}

/* The states of `within` that have this rank or a lower one. */
static Federation ranked_up_to(Task *task, const Ranks *ranks, uint32_t location, Rank rank,
                               const Federation *within) {
    Federation states = federation_new(task, within->dim);
    for (uint32_t at = ranks->first[location]; at < ranks->first[location + 1]; at++)
        if (!rank_below(rank, ranks->zones[at].rank))
            federation_push(&states, ranks->bounds + ranks->zones[at].zone);
    federation_intersect(&states, within);
    return states;
}

static void require_no_better(Trial *trial, const Ranks *one, const Ranks *other, uint32_t location,
                              const Federation *within) {
    for (uint32_t at = one->first[location]; at < one->first[location + 1]; at++) {
        Rank rank = one->zones[at].rank;
        Federation claimed = ranked_up_to(trial->task, one, location, rank, within);
        Federation confirmed = ranked_up_to(trial->task, other, location, rank, within);
        REQUIRE(federation_includes(trial->task, &confirmed, &claimed),
                "location %u differs at the rank (%u, %u)", location, rank.losses, rank.steps);
    }
}

static void ranks_stay(Trial *trial) {
    const Automaton *product = trial_strategy(trial, 1)->product;
    Automaton split = *product;
    split.shapes.items = COPY_ARRAY(trial->task, product->shapes.items, product->shapes.count);
    for (uint32_t at = 0; at < split.shapes.count; at++) {
        split.shapes.items[at].invariant = split_invariant(trial, &product->shapes.items[at]);
        *(uint32_t *)trial->tally += split.shapes.items[at].invariant.count > 1;
    }
    Hulls hulls = explore_hulls(trial->task, product),
          split_hulls = explore_hulls(trial->task, &split);
    const Ranks *ranks = ranks_solve(trial->task, product, hulls, NULL);
    const Ranks *split_ranks = ranks_solve(trial->task, &split, split_hulls, NULL);
    for (uint32_t location = 0; location < product->locations.count; location++) {
        Federation both =
            federation_new(trial->task, automaton_shape(product, location)->clocks.count);
        federation_push(&both, hulls.zones[location]);
        federation_intersect_zone(&both, split_hulls.zones[location]);
        require_no_better(trial, ranks, split_ranks, location, &both);
        require_no_better(trial, split_ranks, ranks, location, &both);
    }
}

static void test_cutting_invariants_in_two_changes_no_rank(void **state) {
    uint32_t seeds = testing_seeds(400), splits = 0;
    trial_run(*state, RANDOM_DETERMINISTIC, seeds, ranks_stay, &splits);
    assert_true(splits > seeds);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(test_cutting_invariants_in_two_changes_no_rank)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
