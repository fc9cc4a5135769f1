/* Forecasts: what an estimate allows next, for as long as waiting can change anything.
 *
 * Times count from the start of the trace. One costs what a wait of the largest constant would. */
#ifndef TACTUS_ESTIMATE_FORECAST_H
#define TACTUS_ESTIMATE_FORECAST_H

#include "core/base/random.h"
#include "core/estimate/estimate.h"
#include "core/explore/constants.h"

/* The largest constant in a guard or an invariant, plus one: after that long without a step,
 * waiting alone changes nothing any more. `known` starts zeroed, and spares later calls what was
 * scanned before. */
Ticks time_scale_of(Task *task, Constants *known, const Automaton *automaton);

/* When an action may come. */
typedef struct {
    const char *action; /* lives as long as the estimate */
    Span window;
} Opening;

/* The first and the last tick of a window. */
static inline Ticks window_first(Span window) {
    return instant_ceiling(window.first);
}

static inline Ticks window_last(Span window) {
    return window.last == INSTANT_NEVER ? TICKS_NEVER : instant_floor(window.last);
}

static inline bool window_has_tick(Span window) {
    return window_first(window) <= window_last(window);
}

/* A window of delays after `origin`, cut off where a trace must end. */
Opening opening_of_window(const char *action, Ticks origin, Span window);

/* Those of one action stand together. They are not joined, so that each guard's bounds show. */
typedef VECTOR(Opening) Openings;

/* Start with the task. */
typedef struct {
    Task *task;
    Openings inputs, outputs;
    Ticks horizon;  /* how far this looks */
    Ticks deadline; /* the last tick of silence, or TICKS_NEVER if that is not before the horizon */
    Constants constants;
} Forecast;

/* Every update of one forecast is for the same estimate, or its copies. */
void forecast_update(Forecast *forecast, const Estimate *estimate);

/* The delay, or as much of it as a correct implementation can be left without input: it ends before
 * a deadline that no output can meet, with room for the tolerance. */
Ticks estimate_safe_wait(const Estimate *estimate, Ticks delay);

/* Draws an action uniformly from those that have an opening from `time` on, and then one of those
 * openings, which it cuts to start no earlier. Returns false if there is none. */
bool openings_draw(const Openings *openings, Ticks time, Random *random, Opening *opening);

/* How many different actions there are. */
uint32_t openings_actions(const Openings *openings);

#endif
