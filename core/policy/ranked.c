#include "core/policy/ranked.h"

#include "core/policy/estimate_move.h"
#include "core/policy/guided.h"
#include "core/policy/point_move.h"

typedef struct {
    Policy policy;
    const Strategy *strategy;
    const Monitor *monitor;
    Guided *guided; /* for an inexact strategy */
    bool has_passed;
} RankedPolicy;

static void assess(RankedPolicy *ranked) {
    const Point *point = monitor_point(ranked->monitor);
    const Ranks *ranks = ranked->strategy->ranks;
    ranked->has_passed = monitor_verdict(ranked->monitor) == VERDICT_PASS;
    Rank rank = ranked->has_passed ? RANK_NONE
                : point            ? point_rank(point, ranks)
                                   : estimate_rank(monitor_estimate(ranked->monitor), ranks);
    ranked->policy.rank = rank;
    ranked->policy.verdict =
        ranked->has_passed || rank_exists(rank) ? VERDICT_RUNNING : VERDICT_INCONCLUSIVE;
}

static void observe(Policy *policy, Step step) {
    RankedPolicy *ranked = (RankedPolicy *)policy;
    bool had_passed = ranked->has_passed;
    assess(ranked);
    if (!ranked->guided || !rank_exists(policy->rank))
        return;
    /* Under a tolerance a pass can be taken back, and its steps were not followed. */
    if (had_passed)
        guided_start_over(ranked->guided, policy->rank);
    else
        guided_step(ranked->guided, step, policy->rank);
}

static const Move *move(Task *task, Policy *policy) {
    const RankedPolicy *ranked = (RankedPolicy *)policy;
    const Point *point = monitor_point(ranked->monitor);
    if (ranked->guided)
        return guided_move(task, ranked->guided);
    if (point)
        return point_move(task, point, ranked->strategy->ranks, policy->rank);
    return estimate_move(task, ranked->strategy, monitor_estimate(ranked->monitor),
                         (Pace){.patience = TICKS_NEVER});
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    if (policy->verdict == VERDICT_RUNNING)
        return "The purpose is not met yet, and can still be reached.";
    return step == NO_INDEX
               ? "The purpose cannot be reached from where the test starts."
               : task_format(task, "After step %u, the purpose can no longer be reached.", step);
}

Policy *ranked_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor) {
    static const PolicyMethods methods = {observe, move, explain};
    RankedPolicy *ranked = NEW(task, RankedPolicy);
    *ranked = (RankedPolicy){.policy.methods = &methods, .strategy = strategy, .monitor = monitor};
    assess(ranked);
    if (!strategy->exact)
        ranked->guided = guided_new(task, strategy, monitor_estimate(monitor), ranked->policy.rank);
    return &ranked->policy;
}
