#include "core/policy/passive.h"

static void observe(Policy *policy, Step step) {
    (void)policy;
    (void)step;
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    (void)task;
    (void)policy;
    (void)step;
    return "The specification allows every step.";
}

Policy *passive_policy_new(Task *task) {
    static const PolicyMethods methods = {.observe = observe, .explain = explain};
    Policy *policy = NEW(task, Policy);
    *policy = (Policy){.methods = &methods, .verdict = VERDICT_PASS, .rank = RANK_NONE};
    return policy;
}
