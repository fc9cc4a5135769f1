#include "core/policy/online/leeway.h"

#include "core/estimate/inputs.h"
#include "core/policy/online/situation.h"

static InputDelays *find_input(const Leeway *leeway, uint32_t action) {
    uint32_t at = action < leeway->positions.count ? leeway->positions.items[action] : NO_INDEX;
    return at < leeway->input_count && leeway->inputs.items[at].action == action
               ? &leeway->inputs.items[at]
               : NULL;
}

static InputDelays *add_input(Leeway *leeway, uint32_t action) {
    while (leeway->positions.count <= action)
        VECTOR_PUSH(leeway->task, leeway->positions, NO_INDEX);
    if (leeway->input_count == leeway->inputs.count)
        VECTOR_PUSH(leeway->task, leeway->inputs, (InputDelays){0});
    leeway->positions.items[action] = leeway->input_count;
    InputDelays *input = &leeway->inputs.items[leeway->input_count++];
    input->action = action;
    input->delays.count = 0;
    return input;
}

static void note_window(void *context, uint32_t action, Span window) {
    Leeway *leeway = context;
    const Action *known = &estimate_automaton(leeway->estimate)->alphabet.actions.items[action];
    if (known->kind == ACTION_OUTPUT) {
        leeway->last_output = instant_max(leeway->last_output, window.last);
    } else if (known->value_count == 0) {
        InputDelays *input = find_input(leeway, action);
        spans_add(leeway->task, &(input ? input : add_input(leeway, action))->delays, window);
    }
}

static bool has_input_besides_restart(const Leeway *leeway) {
    const Action *actions = estimate_automaton(leeway->estimate)->alphabet.actions.items;
    return leeway->input_count > 1 ||
           (leeway->input_count == 1 && !actions[leeway->inputs.items[0].action].is_restart);
}

static void look_ahead(Leeway *leeway, Ticks horizon) {
    leeway->input_count = 0;
    leeway->last_output = -1;
    leeway->ahead = estimate_look_ahead(leeway->estimate, horizon, note_window, leeway);
}

static void survey(void *context) {
    Leeway *leeway = context;
    const Estimate *estimate = leeway->estimate;
    Ticks horizon = leeway->ahead.horizon;
    look_ahead(leeway, horizon);
    if (estimate_tolerance(estimate) == 0 || !has_input_besides_restart(leeway) ||
        estimate_automaton(estimate)->unaccepted_inputs == UNACCEPTED_AVOID)
        return;
    leeway->input_count = 0;
    estimate_allowed_inputs(estimate, horizon, note_window, leeway);
    if (!has_input_besides_restart(leeway))
        look_ahead(leeway, horizon);
}

void leeway_update(Leeway *leeway, Ticks horizon) {
    for (Failure failure;; leeway->farthest = ticks_shortest_between(horizon / 16, horizon / 8)) {
        horizon = leeway->farthest ? ticks_min(horizon, leeway->farthest) : horizon;
        leeway->ahead.horizon = horizon;
        if (failure_catch(survey, leeway, &failure))
            return;
        if (failure.kind != FAILURE_LIMIT || horizon < TICKS_PER_UNIT)
            failure_pass_on(&failure);
    }
}

Span leeway_nearest(const Leeway *leeway, uint32_t input, Span window, Ticks delay) {
    const InputDelays *allowed = find_input(leeway, input);
    Span nearest = SPAN_EMPTY;
    Instant least = INSTANT_NEVER;
    for (uint32_t at = 0; allowed && at < allowed->delays.count; at++) {
        Span part = span_intersect(window, allowed->delays.items[at]);
        Instant distance =
            instant_max(part.first - instant_at(delay), instant_at(delay) - part.last);
        if (span_holds_tick(part) && distance < least) {
            least = distance;
            nearest = part;
        }
    }
    return nearest;
}
