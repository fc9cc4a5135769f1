#include "core/game/strategy.h"

#include "core/game/reachability.h"
#include "core/tester/subject.h"

/* The seconds since `*start`, which moves on to now. */
static double lap(int64_t *start) {
    int64_t before = *start;
    *start = clock_nanoseconds();
    return (double)(*start - before) / 1e9;
}

static bool is_large_and_closed(const Strategy *strategy) {
    return !strategy->exact && strategy->product->locations.count > LIMIT_CLOSED_RANKED_LOCATIONS &&
           !product_is_observable(strategy->product);
}

Strategy *strategy_for_tester(Task *task, const Product *product, Determinization found,
                              const Model *system, ThreadPool *pool) {
    int64_t start = clock_nanoseconds();
    Strategy *strategy = NEW(task, Strategy);
    *strategy = (Strategy){.product = product->automaton,
                           .tester = found.tester ? found.tester : product->automaton,
                           .exact = found.tester != NULL,
                           .inexact_reason = found.reason,
                           .system = system};
    budget_enter(task_budget(task), "solving");
    Task *scratch = task_child(task);
    Hulls hulls = strategy->tester == product->automaton ? product->hulls
                                                         : explore_hulls(scratch, strategy->tester);
    strategy->ranks = is_large_and_closed(strategy)
                          ? ranks_of_shortest_runs(task, product, pool)
                          : ranks_solve(task, strategy->tester, hulls, pool);
    task_delete(scratch);
    strategy->timings.solving = lap(&start);
    return strategy;
}

Strategy *strategy_for_product(Task *task, const Product *product, const Model *system,
                               uint32_t tester_clocks, ThreadPool *pool) {
    int64_t start = clock_nanoseconds();
    budget_enter(task_budget(task), "determinizing");
    Determinization found = tester_of_product(task, product, tester_clocks);
    double determinizing = lap(&start);
    Strategy *strategy = strategy_for_tester(task, product, found, system, pool);
    strategy->timings.determinizing = determinizing;
    return strategy;
}

Strategy *strategy_synthesize(Task *task, Specification specification, SynthesisOptions options) {
    int64_t start = clock_nanoseconds();
    Task *scratch = task_child(task);
    ThreadPool *pool = thread_pool_new(scratch, options.threads, options.cores);
    budget_enter(task_budget(task), "exploring");
    Product product = explore_model_on(task, scratch, specification.whole, pool);
    double exploring = lap(&start);
    Strategy *strategy =
        strategy_for_product(task, &product, specification.system, options.tester_clocks, pool);
    strategy->timings.exploring = exploring;
    task_delete(scratch);
    return strategy;
}
