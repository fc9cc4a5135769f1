#include "core/policy/uniform.h"

typedef struct {
    Policy policy;
    const Estimate *estimate;
    Random random;
    Forecast forecast;
    Move next;
} UniformPolicy;

static Ticks draw_between(Random *random, Ticks first, Ticks last) {
    return first + (Ticks)random_below(random, (uint64_t)(last - first) + 1);
}

/* Silence past a deadline that no output can meet would be the specification's fault. */
static Ticks end_of_wait(const Forecast *forecast) {
    if (forecast->deadline == TICKS_NEVER)
        return forecast->horizon;
    return forecast->deadline + (forecast->outputs.count > 0 ? TICKS_PER_UNIT : 0);
}

Move uniform_move(Forecast *forecast, const Estimate *estimate, Random *random) {
    forecast_update(forecast, estimate);
    Ticks now = estimate_time(estimate);
    Opening opening;
    if (random_below(random, openings_actions(&forecast->inputs) + 1) > 0 &&
        openings_draw(&forecast->inputs, now, random, &opening))
        return (Move){.kind = MOVE_SEND,
                      .action = opening.action,
                      .delay = draw_between(random, window_first(opening.window),
                                            window_last(opening.window)) -
                               now,
                      .latest = window_last(opening.window) - now};
    return (Move){.kind = MOVE_WAIT,
                  .delay = draw_between(random, now, end_of_wait(forecast)) - now};
}

static void plan(UniformPolicy *uniform) {
    uniform->next = uniform_move(&uniform->forecast, uniform->estimate, &uniform->random);
}

static void observe(Policy *policy, Step step) {
    UniformPolicy *uniform = (UniformPolicy *)policy;
    (void)step;
    if (uniform->forecast.inputs.count + uniform->forecast.outputs.count == 0)
        policy->verdict = VERDICT_PASS;
    else
        plan(uniform);
}

static const Move *move(Task *task, Policy *policy) {
    return COPY_ARRAY(task, &((UniformPolicy *)policy)->next, 1);
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    return policy->verdict == VERDICT_RUNNING
               ? "No fault has shown yet."
               : task_format(task, "After step %u, the specification offers nothing more.", step);
}

Policy *uniform_policy_new(Task *task, const Monitor *monitor, uint64_t seed) {
    static const PolicyMethods methods = {observe, move, explain};
    UniformPolicy *uniform = NEW(task, UniformPolicy);
    *uniform = (UniformPolicy){.policy = {.methods = &methods, .rank = RANK_NONE},
                               .estimate = monitor_estimate(monitor),
                               .random = {seed},
                               .forecast.task = task};
    plan(uniform);
    return &uniform->policy;
}
