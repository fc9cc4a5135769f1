#include "core/play/pacing.h"

#include "core/estimate/inputs.h"
#include "core/monitor/power.h"

/* A guard's clock may be off by twice the tolerance either way, so a delay at which some timing
 * meets the guard is at most this many tolerances from one at which all do. */
enum { REACH = 4 };

/* A wait that the move did not ask for must not pass a deadline, which may be one for the input. */
static Instant last_delay(Move move, const Estimate *states, Ticks tolerance) {
    Instant last = instant_min(instant_at(move.latest) - move.latest_excluded,
                               instant_at(move.delay + REACH * tolerance));
    if (states && last > instant_at(move.delay)) {
        Ticks horizon = instant_ceiling(last) + 2 * tolerance;
        last = instant_min(last, estimate_look_ahead(states, horizon, NULL, NULL).silence -
                                     instant_at(2 * tolerance));
    }
    return instant_max(last, instant_at(move.delay));
}

/* A round delay near the start of the span, or TICKS_NEVER if it holds none. */
static Ticks first_within(Span span, Ticks wanted, Ticks tolerance) {
    Ticks first = instant_ceiling(span.first), last = instant_floor(span.last);
    if (span_is_empty(span) || first > last)
        return TICKS_NEVER;
    return first == wanted ? first
                           : ticks_shortest_between(first, ticks_min(last, first + tolerance / 8));
}

/* On the wall clock an input leaves a little late, so it keeps away from where its window ends. */
static Ticks clear_of_end(Span window, Ticks delay, Ticks tolerance) {
    Ticks first = instant_ceiling(window.first), last = instant_floor(window.last);
    return ticks_min(delay, last - ticks_min(tolerance, last - first) / 2);
}

static Ticks first_safe_delay(Task *task, Move move, Safeguards safeguards, Span range,
                              Ticks tolerance) {
    Spans windows = estimate_allowed_delays(task, safeguards.states, move.action,
                                            instant_ceiling(range.last) + tolerance);
    for (uint32_t at = 0; at < windows.count; at++) {
        Span window =
            span_intersect(windows.items[at], (Span){safeguards.room_from, INSTANT_NEVER});
        Ticks delay = first_within(span_intersect(window, range), move.delay, tolerance);
        if (delay != TICKS_NEVER)
            return clear_of_end(window, delay, tolerance);
    }
    return TICKS_NEVER;
}

typedef struct {
    Task *scratch;
    Move move;
    Safeguards safeguards;
    Ticks tolerance;
    Ticks delay; /* TICKS_NEVER if none is better than the move's own */
} Pacing;

static void find_delay(void *context) {
    Pacing *pacing = context;
    Move move = pacing->move;
    Safeguards safeguards = pacing->safeguards;
    Span range = {instant_max(safeguards.room_from, instant_at(move.delay)),
                  last_delay(move, safeguards.states, pacing->tolerance)};
    if (safeguards.states)
        pacing->delay =
            first_safe_delay(pacing->scratch, move, safeguards, range, pacing->tolerance);
    if (pacing->delay == TICKS_NEVER)
        pacing->delay = first_within(range, move.delay, pacing->tolerance);
}

Move pace_move(Task *task, Monitor *monitor, Move move) {
    Ticks tolerance = monitor_tolerance(monitor);
    if (move.kind != MOVE_SEND || tolerance == 0 || move.delay > TICKS_LONGEST)
        return move;
    Pacing pacing = {task_child(task), move, monitor_safeguards(monitor), tolerance, TICKS_NEVER};
    if (monitor_look_ahead(monitor, find_delay, &pacing) && pacing.delay != TICKS_NEVER)
        move.delay = pacing.delay;
    task_delete(pacing.scratch);
    return move;
}
