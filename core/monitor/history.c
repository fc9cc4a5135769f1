#include "core/monitor/history.h"

#include "core/estimate/symbolic.h"

/* The last steps keep the values of clocks that are past their constants. All of them could not:
 * estimates would grow with the trace. */
enum { STEPS_WITH_VALUES = 16 };

typedef struct {
    Ticks delay;
    uint32_t action;
} NotedStep;

struct History {
    Task *task;
    const Automaton *product;
    bool is_partial, has_restarted;
    VECTOR(NotedStep) steps; /* a ring, once it is full */
    uint32_t oldest;
};

History *history_new(Task *task, const Automaton *product, bool is_partial) {
    History *history = NEW(task, History);
    *history = (History){.task = task, .product = product, .is_partial = is_partial};
    return history;
}

void history_note(History *history, Ticks delay, uint32_t action) {
    if (action != NO_ACTION && history->product->alphabet.actions.items[action].is_restart) {
        history->steps.count = history->oldest = 0;
        history->is_partial = false;
        history->has_restarted = true;
        return;
    }
    NotedStep step = {delay, action};
    if (history->steps.count < LIMIT_HISTORY_STEPS) {
        VECTOR_PUSH(history->task, history->steps, step);
        return;
    }
    history->steps.items[history->oldest] = step;
    history->oldest = (history->oldest + 1) % LIMIT_HISTORY_STEPS;
    history->is_partial = true;
}

/* A family was noted for an instance that the product never met. All of those act alike, so one
 * that no variable can hold will do. */
static const char *name_of(Task *task, const Action *action) {
    if (action->value_count == 0)
        return action->name;
    Text name = {.task = task};
    text_add(&name, action->name);
    for (uint32_t at = 0; at < action->value_count; at++)
        text_add_format(&name, "%c%lld", at ? ',' : '(', (long long)INT64_MAX);
    text_add_char(&name, ')');
    return name.bytes;
}

Estimate *history_replay(Task *task, const History *history, Ticks tolerance,
                         bool *is_approximate) {
    const Action *actions = history->product->alphabet.actions.items;
    Estimate *estimate = estimate_new(task, history->product, tolerance);
    *is_approximate = history->is_partial;
    if (history->is_partial)
        estimate_start_anywhere(estimate);
    else if (history->has_restarted)
        estimate_restart(estimate, instant_at(2 * tolerance));
    uint32_t count = history->steps.count;
    for (uint32_t at = 0; at < count; at++) {
        NotedStep noted = history->steps.items[(history->oldest + at) % count];
        Step step = {noted.delay,
                     noted.action == NO_ACTION ? NULL : name_of(task, &actions[noted.action])};
        estimate_keep_values(estimate, count - at <= STEPS_WITH_VALUES);
        if (estimate_step(estimate, step))
            continue;
        /* Under a tolerance, a step may have been allowed only in another order. */
        estimate_start_anywhere(estimate);
        *is_approximate = true;
    }
    return estimate;
}
