#include "server/run/blame.h"

#include "core/monitor/power.h"

static Blame blame_despite_lateness(Task *task, const Monitor *monitor, const Adapter *adapter,
                                    const Trace *trace, const Trace *stragglers) {
    const Punctuality *punctuality = adapter_punctuality(adapter);
    if (punctuality->is_unbounded)
        return BLAME_IMPOSSIBLE;
    Task *scratch = task_child(task);
    Trace whole = {0};
    for (uint32_t at = 0; at < trace->steps.count; at++)
        VECTOR_PUSH(scratch, whole.steps, trace->steps.items[at]);
    for (uint32_t at = 0; at < stragglers->steps.count; at++)
        VECTOR_PUSH(scratch, whole.steps, stragglers->steps.items[at]);
    Blame blame = displacement_blame(scratch, monitor_oracle(monitor), monitor_tolerance(monitor),
                                     &whole, punctuality->displacements);
    task_delete(scratch);
    return blame;
}

/* The wrong step leaves the trace, which would else be judged a fail again. */
static void excuse(Task *task, TestResult *result, const char *lateness) {
    if (result->judgement.step < result->trace.steps.count)
        result->trace.steps.count = result->judgement.step;
    result->judgement = (Judgement){.verdict = VERDICT_INCONCLUSIVE,
                                    .step = NO_INDEX,
                                    .reason = task_format(task, "%s That may explain this: %s",
                                                          lateness, result->judgement.reason)};
}

void blame_weigh(Task *task, Monitor *monitor, const Adapter *adapter, TestResult *result) {
    const char *lateness = adapter_punctuality(adapter)->lateness;
    if (result->judgement.verdict == VERDICT_FAIL) {
        lateness = lateness ? lateness : adapter_punctuality(adapter)->pause;
        if (lateness && blame_despite_lateness(task, monitor, adapter, &result->trace,
                                               adapter_stragglers(adapter)) != BLAME_CERTAIN)
            excuse(task, result, lateness);
        else if (adapter_may_have_kept_state(adapter, task, monitor))
            excuse(task, result, "The program may have kept the state of an earlier test.");
        return;
    }
    result->weakness = monitor_weakness(task, monitor);
    if (!result->weakness && lateness && monitor_can_fail(monitor) &&
        blame_despite_lateness(task, monitor, adapter, &result->trace, &(Trace){0}) ==
            BLAME_IMPOSSIBLE)
        result->weakness = task_format(task, "%s So this test could not fail.", lateness);
}
