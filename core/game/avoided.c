#include "core/game/avoided.h"

bool strategy_is_avoided(Task *task, const Strategy *strategy) {
    const Automaton *product = strategy->product;
    if (product->unaccepted_inputs != UNACCEPTED_AVOID || strategy->tester == product ||
        rank_exists(ranks_initial(strategy->ranks, strategy->tester)))
        return false;
    Task *scratch = task_child(task);
    const Ranks *ranks = ranks_solve(scratch, product, explore_hulls(scratch, product),
                                     thread_pool_new(scratch, 1, NULL));
    bool is_reachable = rank_exists(ranks_initial(ranks, product));
    task_delete(scratch);
    return is_reachable;
}
