/* The model check against the region graph: it makes a finding exactly where some region offends.
 */
#include "tests/support/testing.h"

#include <string.h>

#include "core/check/check.h"
#include "tests/property/region_graph.h"
#include "tests/support/models.h"

static const Region *region(RegionGraph *graph, uint32_t number) {
    return region_graph_at(graph, number);
}

static bool offers(const Region *at, bool (*wanted)(RandomAction action)) {
    for (int edge = 0; edge < at->edge_count; edge++)
        if (wanted(at->edges[edge].action))
            return true;
    return false;
}

static bool is_own_step(RandomAction action) {
    return !random_action_is_input(action);
}

static bool is_observable(RandomAction action) {
    return !random_action_is_internal(action);
}

static bool is_restart(RandomAction action) {
    return action == RANDOM_RESTART;
}

static bool offers_observable(const Region *at) {
    return offers(at, is_observable);
}

static bool offers_restart(const Region *at) {
    return offers(at, is_restart);
}

static bool has_timelock(RegionGraph *graph) {
    for (uint32_t at = 0; at < graph->regions.count; at++)
        if (region(graph, at)->later == NO_INDEX && !offers(region(graph, at), is_own_step))
            return true;
    return false;
}

static bool some_region_misses(RegionGraph *graph, bool (*wanted)(const Region *at)) {
    const bool *reaching = region_graph_reaching(graph, wanted);
    return memchr(reaching, false, graph->regions.count) != NULL;
}

static bool has_dead_end(RegionGraph *graph) {
    return some_region_misses(graph, offers_observable);
}

static bool loses_restart(RegionGraph *graph) {
    return graph->model->has_restart && some_region_misses(graph, offers_restart);
}

/* Peels off the regions with no step to one that is left. */
static bool has_zero_time_loop(RegionGraph *graph) {
    bool *peeled = NEW_ARRAY(graph->task, bool, graph->regions.count);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t at = 0; at < graph->regions.count; at++) {
            const Region *from = region(graph, at);
            bool goes_on = false;
            for (int edge = 0; edge < from->edge_count; edge++)
                goes_on |=
                    is_own_step(from->edges[edge].action) && !peeled[from->edges[edge].target];
            changed |= !goes_on && !peeled[at];
            peeled[at] |= !goes_on;
        }
    }
    return memchr(peeled, false, graph->regions.count) != NULL;
}

static bool has_unused_action(RegionGraph *graph, const Alphabet *alphabet) {
    ActionSet used = 0;
    for (uint32_t at = 0; at < graph->regions.count; at++)
        for (int edge = 0; edge < region(graph, at)->edge_count; edge++)
            used |= 1U << region(graph, at)->edges[edge].action;
    for (uint32_t at = 0; at < alphabet->actions.count; at++)
        if (!(used >> random_action_named(alphabet->actions.items[at].name) & 1))
            return true;
    return false;
}

static bool reports(const CheckReport *report, const char *code) {
    for (uint32_t at = 0; at < report->findings.count; at++)
        if (strcmp(report->findings.items[at].code, code) == 0)
            return true;
    return false;
}

static const struct {
    const char *code;
    bool (*expected)(RegionGraph *graph);
} CHECKS[] = {
    {"timelock", has_timelock},
    {"dead-end", has_dead_end},
    {"restart-unreachable", loses_restart},
    {"zero-time-loop", has_zero_time_loop},
};

static void compare(Task *task, uint32_t seed, uint32_t *found) {
    const RandomModel *random = random_model_new(task, seed, (RandomModelKind)(seed % 3));
    const char *specification = random_model_specification(task, random, 1);
    const Model *model = models_model(task, specification, NULL);
    CheckReport report = check_model(task, model);
    RegionGraph *graph = region_graph_whole(task, random);
    for (size_t at = 0; at < COUNT_OF(CHECKS); at++) {
        bool expected = CHECKS[at].expected(graph);
        if (reports(&report, CHECKS[at].code) != expected)
            fail_msg("seed %u: %s should be %d in %s", seed, CHECKS[at].code, expected,
                     specification);
        found[at] += expected;
    }
    assert_int_equal(reports(&report, "unused-action"), has_unused_action(graph, &model->alphabet));
    if (seed % 3 == RANDOM_DETERMINISTIC)
        assert_false(reports(&report, "partial-input"));
}

static void test_findings_are_real_and_none_is_missed(void **state) {
    uint32_t seeds = testing_seeds(300), found[COUNT_OF(CHECKS)] = {0};
    for (uint32_t seed = 0; seed < seeds; seed++) {
        Task *task = task_child(*state);
        compare(task, seed, found);
        task_delete(task);
    }
    for (size_t at = 0; at < COUNT_OF(CHECKS); at++)
        assert_in_range(found[at], 3, seeds - 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(test_findings_are_real_and_none_is_missed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
