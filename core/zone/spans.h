/* Sets of delays, with open and closed ends.
 *
 * An instant counts half ticks: 2t is the delay t itself, and 2t + 1 is all the time between that
 * and the next tick. So every interval is a closed range of integers. */
#ifndef TACTUS_ZONE_SPANS_H
#define TACTUS_ZONE_SPANS_H

#include "core/zone/zone.h"

typedef int64_t Instant;

#define INSTANT_NEVER (WIDE_BOUND_NONE - 1)

static inline Instant instant_at(Ticks delay) {
    return delay == TICKS_NEVER ? INSTANT_NEVER : 2 * delay;
}

/* The nearest ticks at or before, and at or after, an instant. */
static inline Ticks instant_floor(Instant instant) {
    return instant >> 1;
}

static inline Ticks instant_ceiling(Instant instant) {
    return instant == INSTANT_NEVER ? TICKS_NEVER : (instant + 1) >> 1;
}

/* At an end of a span, whether that end is open. */
static inline bool instant_is_between_ticks(Instant instant) {
    return instant != INSTANT_NEVER && instant & 1;
}

static inline Instant instant_min(Instant left, Instant right) {
    return left < right ? left : right;
}

static inline Instant instant_max(Instant left, Instant right) {
    return left > right ? left : right;
}

/* Empty if `last` is below `first`. */
typedef struct {
    Instant first, last;
} Span;

#define SPAN_ALWAYS ((Span){0, INSTANT_NEVER})
#define SPAN_EMPTY ((Span){0, -1})

static inline bool span_is_empty(Span span) {
    return span.last < span.first;
}

static inline Span span_intersect(Span left, Span right) {
    return (Span){instant_max(left.first, right.first), instant_min(left.last, right.last)};
}

/* The same moments, counted from `earlier` before. */
static inline Span span_shift(Span span, Ticks earlier) {
    return (Span){span.first + instant_at(earlier),
                  span.last == INSTANT_NEVER ? span.last : span.last + instant_at(earlier)};
}

/* The values that one row takes in a zone. */
static inline Span span_of_row(const WideBound *zone, uint32_t dim, uint32_t row) {
    return (Span){1 - zone[row], zone[row * dim] - 1};
}

/* Keeps the valuations in which the row is within the span; false if there are none. */
static inline bool span_confine_row(Span span, WideBound *zone, uint32_t dim, uint32_t row) {
    return wide_dbm_constrain(zone, dim, 0, row, 1 - span.first) &&
           wide_dbm_constrain(zone, dim, row, 0, span.last + 1);
}

/* Ascending, with a gap between any two. A zeroed Spans is empty. Operations take linear time. */
typedef VECTOR(Span) Spans;

void spans_add(Task *task, Spans *spans, Span span);
/* The first part of `span` that is not in `spans`, which may be empty. */
Span spans_first_gap(const Spans *spans, Span span);
/* The member that holds the instant, or an empty span. */
Span spans_around(const Spans *spans, Instant instant);

#endif
