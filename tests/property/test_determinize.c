/* Determinized testers against the reference on regions, and against the deterministic models that
 * they were rewritten from. */
#include "core/base/random.h"
#include "tests/property/random_variants.h"
#include "tests/property/region_estimate.h"
#include "tests/support/models.h"
#include "tests/support/tester_run.h"
#include "tests/support/testing.h"

enum { WALKS = 6, WALK_STEPS = 40 };

/* On a grid this coarse, most steps fall on a boundary of some guard. */
#define GRAIN (TICKS_PER_UNIT / 2)
#define FINE_GRAIN (TICKS_PER_UNIT / 4)

#define CHECK(seed, condition)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("seed %u: %s", seed, #condition);                                             \
    } while (0)

static Strategy *synthesize(Task *task, const RandomModel *model, int scale, uint32_t clocks) {
    const Model *compiled = models_model(task, random_model_specification(task, model, scale),
                                         random_model_purpose(task, model, scale));
    return strategy_synthesize(task, (Specification){.whole = compiled},
                               (SynthesisOptions){.tester_clocks = clocks});
}

static ActionSet allowed_by_tester(const TesterRun *run) {
    ActionSet allowed = 0;
    for (RandomAction action = RANDOM_INPUT_A; action < RANDOM_HIDDEN; action++) {
        TesterRun trial = *run;
        allowed |= (ActionSet)tester_run_take(&trial, random_action_name(action)) << action;
    }
    return allowed;
}

/* RANDOM_UNNAMED, which stands for waiting, half of the time or if nothing is allowed. */
static RandomAction pick_action(Random *random, ActionSet allowed) {
    if (!allowed || random_below(random, 2))
        return RANDOM_UNNAMED;
    for (;;) {
        RandomAction action = random_below(random, RANDOM_HIDDEN);
        if ((allowed >> action & 1) && (action != RANDOM_RESTART || random_below(random, 4) == 0))
            return action;
    }
}

static void check_same_offer(uint32_t seed, const TesterRun *run, const RegionEstimate *estimate) {
    ActionSet allowed = 0;
    bool accepts = false;
    for (uint32_t i = 0; i < estimate->regions.count; i++) {
        const Region *region = region_graph_at(estimate->judge->timed, estimate->regions.items[i]);
        accepts = accepts || region->accepting;
        for (int edge = 0; edge < region->edge_count; edge++)
            if (!random_action_is_internal(region->edges[edge].action))
                allowed |= 1U << region->edges[edge].action;
    }
    CHECK(seed, allowed_by_tester(run) == allowed);
    CHECK(seed, tester_run_accepts(run) == accepts);
}

static void check_against_regions(Task *task, uint32_t seed, const RandomModel *model,
                                  const Automaton *tester) {
    Ticks grain = seed % 4 == 0 && model->clock_count < RANDOM_CLOCKS ? FINE_GRAIN : GRAIN;
    RegionJudge *judge = region_judge_new(task, model, grain);
    Random random = {seed};
    for (int walk = 0; walk < WALKS; walk++) {
        RegionEstimate estimate = region_estimate_start(judge);
        TesterRun run = {.tester = tester};
        for (int step = 0; step < WALK_STEPS; step++) {
            check_same_offer(seed, &run, &estimate);
            RandomAction action = pick_action(&random, allowed_by_tester(&run));
            Ticks delay = action == RANDOM_UNNAMED ? grain : 0;
            RegionEstimate next = region_estimate_step(&estimate, delay, action);
            bool allowed = delay ? tester_run_wait(&run, delay)
                                 : tester_run_take(&run, random_action_name(action));
            CHECK(seed, allowed == (next.regions.count > 0));
            if (allowed)
                estimate = next;
        }
    }
}

static void test_exact_testers_have_the_traces_of_the_model(void **state) {
    uint32_t seeds = testing_seeds(300), exact = 0;
    for (uint32_t seed = 0; seed < seeds; seed++) {
        Task *task = task_child(*state);
        const RandomModel *model = random_model_new(
            task, seed, seed % 3 ? RANDOM_WITH_INTERNALS : RANDOM_NONDETERMINISTIC);
        const Strategy *strategy = synthesize(task, model, 1, 0);
        if (strategy->exact)
            check_against_regions(task, seed, model, strategy->tester);
        exact += strategy->exact;
        task_delete(task);
    }
    print_message("%u of %u exact\n", exact, seeds);
    assert_true(exact >= seeds * 0.8);
}

static void test_the_named_classes_come_out_exact(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(160); seed++) {
        Task *task = task_child(*state);
        ModelClass class = seed % CLASS_COUNT;
        const RandomModel *model = random_class_member(task, seed, class);
        bool own_clocks = class == CLASS_AGREEING || class == CLASS_EVENT_RECORDING;
        const Strategy *strategy = synthesize(task, model, 1, own_clocks ? 1 : LIMIT_TESTER_CLOCKS);
        CHECK(seed, strategy->exact);
        check_against_regions(task, seed, model, strategy->tester);
        task_delete(task);
    }
}

/* The second strategy is of a model whose constants are `scale` times the first's. */
static void check_same_ranks(uint32_t seed, const Strategy *first, const Strategy *second,
                             int scale) {
    Random random = {seed};
    for (int walk = 0; walk < WALKS; walk++) {
        TesterRun one = {.tester = first->tester}, other = {.tester = second->tester};
        for (int step = 0; step < WALK_STEPS; step++) {
            Rank rank = tester_run_rank(&one, first->ranks);
            Rank other_rank = tester_run_rank(&other, second->ranks);
            CHECK(seed, rank.losses == other_rank.losses && rank.steps == other_rank.steps);
            CHECK(seed, allowed_by_tester(&one) == allowed_by_tester(&other));
            const char *action = random_action_name(pick_action(&random, allowed_by_tester(&one)));
            Ticks delay = FINE_GRAIN * (Ticks)(1 + random_below(&random, 4));
            if (action)
                CHECK(seed, tester_run_take(&one, action) && tester_run_take(&other, action));
            else
                CHECK(seed, tester_run_wait(&one, delay) == tester_run_wait(&other, delay * scale));
        }
    }
}

static void test_rewritten_models_keep_their_ranks(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(200); seed++) {
        Task *task = task_child(*state);
        Rewrite rewrite = seed % REWRITE_COUNT;
        Rewriting models = random_rewriting(task, seed, rewrite);
        const Strategy *original = synthesize(task, models.original, 1, 0);
        const Strategy *rewritten = synthesize(task, models.rewritten, 1, 0);
        CHECK(seed, original->exact && rewritten->exact);
        check_same_ranks(seed, original, rewritten, 1);
        if (rewrite == REWRITE_COMMITTED) {
            CHECK(seed, rewritten->tester->locations.count <= original->tester->locations.count);
            CHECK(seed,
                  rewritten->tester->clock_names.count <= original->tester->clock_names.count);
        }
        task_delete(task);
    }
}

static void test_the_unit_of_time_does_not_matter(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(12); seed++) {
        Task *task = task_child(*state);
        const RandomModel *model = random_model_new(task, seed, RANDOM_WITH_INTERNALS);
        int scale = seed % 2 ? 1000 : 1000000;
        const Strategy *small = synthesize(task, model, 1, 0);
        const Strategy *large = synthesize(task, model, scale, 0);
        CHECK(seed, small->exact == large->exact);
        if (small->exact) {
            CHECK(seed, small->tester->locations.count == large->tester->locations.count);
            check_same_ranks(seed, small, large, scale);
        }
        task_delete(task);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_exact_testers_have_the_traces_of_the_model),
        TASK_TEST(test_the_named_classes_come_out_exact),
        TASK_TEST(test_rewritten_models_keep_their_ranks),
        TASK_TEST(test_the_unit_of_time_does_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
