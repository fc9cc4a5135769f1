#include "core/simulate/audience.h"

#include <string.h>

#include "core/estimate/forgetting.h"

struct Audience {
    Task *task;
    Estimate *initial, *estimate;
    Ticks time; /* of the last step */
    bool is_lost;
    /* Worked out only when an output is in question. */
    bool has_openings;
    Openings openings;
};

Audience *audience_new(Task *task, const Model *whole) {
    Audience *audience = NEW(task, Audience);
    audience->task = task;
    audience->initial = estimate_of_model(task, whole, 0);
    audience->estimate = estimate_copy(task, audience->initial);
    return audience;
}

void audience_restart(Audience *audience) {
    estimate_assign(audience->estimate, audience->initial);
    audience->time = 0;
    audience->is_lost = audience->has_openings = false;
}

void audience_observe(Audience *audience, Ticks time, const char *action) {
    Step step = {ticks_max(time - audience->time, 0), action};
    estimates_forget((Estimate *[]){audience->initial, audience->estimate}, 2, NULL);
    audience->is_lost = audience->is_lost || !estimate_step(audience->estimate, step);
    audience->time += step.delay;
    audience->has_openings = false;
}

static void note_opening(void *context, uint32_t number, Span window) {
    Audience *audience = context;
    const Action *action = &estimate_automaton(audience->estimate)->alphabet.actions.items[number];
    if (action->kind == ACTION_OUTPUT)
        VECTOR_PUSH(audience->task, audience->openings,
                    (Opening){action->name, span_shift(window, audience->time)});
}

static void look_ahead(Audience *audience) {
    audience->openings.count = 0;
    Ticks horizon =
        estimate_look_ahead(audience->estimate, TICKS_NEVER, note_opening, audience).horizon;
    /* Where hidden steps keep repeating, what lies further ahead is not known. */
    if (horizon != TICKS_NEVER)
        VECTOR_PUSH(audience->task, audience->openings,
                    (Opening){NULL, {instant_at(audience->time + horizon), INSTANT_NEVER}});
    audience->has_openings = true;
}

/* A total order, so that the order of the estimate's zones does not matter. */
static bool goes_before(Span window, Span other, bool wants_last) {
    if (wants_last ? window.last == other.last : window.first != other.first)
        return window.first < other.first;
    return window.last > other.last;
}

bool audience_accepts(Audience *audience, const char *output, bool wants_last, Span *window) {
    if (audience->is_lost)
        return true;
    if (!audience->has_openings)
        look_ahead(audience);
    Span wanted = *window;
    bool found = false;
    for (uint32_t at = 0; at < audience->openings.count; at++) {
        Opening accepted = audience->openings.items[at];
        Span part = span_intersect(wanted, accepted.window);
        if (!window_has_tick(part) || (accepted.action && strcmp(accepted.action, output) != 0))
            continue;
        if (!found || goes_before(part, *window, wants_last))
            *window = part;
        found = true;
    }
    return found;
}
