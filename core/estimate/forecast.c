#include "core/estimate/forecast.h"

#include <stdlib.h>
#include <string.h>

Ticks time_scale_of(Task *task, Constants *known, const Automaton *automaton) {
    if (known->automaton != automaton)
        *known = automaton_constants(task, automaton);
    constants_update(known);
    return ((Ticks)known->largest_guard + 1) * TICKS_PER_UNIT;
}

Opening opening_of_window(const char *action, Ticks origin, Span window) {
    return (Opening){
        action, span_intersect(span_shift(window, origin), (Span){0, instant_at(TICKS_LONGEST)})};
}

typedef struct {
    Forecast *forecast;
    const Estimate *estimate;
} Forecasting;

static void note_opening(void *context, uint32_t number, Span window) {
    const Forecasting *update = context;
    const Action *action = &estimate_automaton(update->estimate)->alphabet.actions.items[number];
    Opening opening = opening_of_window(action->name, estimate_time(update->estimate), window);
    Forecast *forecast = update->forecast;
    Openings *openings = action->kind == ACTION_INPUT ? &forecast->inputs : &forecast->outputs;
    if (window_has_tick(opening.window))
        VECTOR_PUSH(forecast->task, *openings, opening);
}

static int compare_openings(const void *left, const void *right) {
    const Opening *first = left, *second = right;
    if (first->action != second->action)
        return strcmp(first->action, second->action);
    if (first->window.first != second->window.first)
        return first->window.first < second->window.first ? -1 : 1;
    return (first->window.last > second->window.last) - (first->window.last < second->window.last);
}

/* So that what a seed draws depends on the model, and not on the order of the estimate's zones. */
static void put_in_order(Openings *openings) {
    if (openings->count < 2)
        return;
    qsort(openings->items, openings->count, sizeof *openings->items, compare_openings);
    uint32_t kept = 1;
    for (uint32_t at = 1; at < openings->count; at++)
        if (compare_openings(&openings->items[kept - 1], &openings->items[at]) != 0)
            openings->items[kept++] = openings->items[at];
    openings->count = kept;
}

void forecast_update(Forecast *forecast, const Estimate *estimate) {
    const Automaton *automaton = estimate_automaton(estimate);
    Lookahead ahead = {0};
    /* Looking ahead unfolds a model, and may bring larger constants to light. */
    for (Ticks span = 0, scale;
         span < (scale = time_scale_of(forecast->task, &forecast->constants, automaton));) {
        span = scale;
        forecast->inputs.count = forecast->outputs.count = 0;
        ahead =
            estimate_look_ahead(estimate, span, note_opening, &(Forecasting){forecast, estimate});
    }
    put_in_order(&forecast->inputs);
    put_in_order(&forecast->outputs);
    Ticks now = estimate_time(estimate);
    forecast->horizon = now + ahead.horizon;
    forecast->deadline =
        ahead.silence == INSTANT_NEVER ? TICKS_NEVER : now + instant_floor(ahead.silence);
}

/* Reservoir sampling, among the actions and within each. */
bool openings_draw(const Openings *openings, Ticks time, Random *random, Opening *opening) {
    const char *action = NULL;
    uint32_t actions = 0, of_action = 0;
    bool action_is_drawn = false;
    for (uint32_t at = 0; at < openings->count; at++) {
        const Opening *candidate = &openings->items[at];
        if (window_last(candidate->window) < time)
            continue;
        if (candidate->action != action) {
            action = candidate->action;
            action_is_drawn = random_below(random, ++actions) == 0;
            of_action = 0;
        }
        if (action_is_drawn && random_below(random, ++of_action) == 0)
            *opening = *candidate;
    }
    if (actions > 0)
        opening->window.first = instant_max(opening->window.first, instant_at(time));
    return actions > 0;
}

uint32_t openings_actions(const Openings *openings) {
    uint32_t count = 0;
    for (uint32_t at = 0; at < openings->count; at++)
        count += at == 0 || openings->items[at].action != openings->items[at - 1].action;
    return count;
}

typedef struct {
    const Alphabet *alphabet;
    Ticks last; /* below 0 if no output can come */
} LastOutput;

static void note_output(void *context, uint32_t action, Span window) {
    LastOutput *output = context;
    if (alphabet_kind(output->alphabet, action) == ACTION_OUTPUT)
        output->last = ticks_max(output->last, instant_floor(window.last));
}

Ticks estimate_safe_wait(const Estimate *estimate, Ticks delay) {
    LastOutput output = {&estimate_automaton(estimate)->alphabet, -1};
    Ticks room = 4 * estimate_tolerance(estimate);
    Lookahead ahead = estimate_look_ahead(estimate, delay + room + 1, note_output, &output);
    if (ahead.silence == INSTANT_NEVER)
        return ticks_min(ahead.horizon, delay);
    Ticks deadline = instant_floor(ahead.silence);
    return output.last >= deadline ? delay : ticks_max(deadline - room, 0);
}
