/* Intervals of 32-bit integers, and what operators make of them. */
#ifndef TACTUS_MODEL_ANALYSIS_INTERVAL_H
#define TACTUS_MODEL_ANALYSIS_INTERVAL_H

#include <stdint.h>

#include "core/model/syntax/operator.h"

/* Both ends are included, and it is never empty. */
typedef struct {
    int32_t least, greatest;
} Interval;

#define INTERVAL_ALL ((Interval){INT32_MIN, INT32_MAX})
#define INTERVAL_TRUTH ((Interval){0, 1})

static inline bool interval_is_point(Interval interval) {
    return interval.least == interval.greatest;
}

Interval interval_hull(Interval left, Interval right);
/* Moves each end into `limits`. */
Interval interval_clamp(Interval interval, Interval limits);
/* The largest absolute value, as far as it fits. */
int32_t interval_magnitude(Interval interval);
/* Holds every result that is not a fault. */
Interval interval_apply(Operator operation, Interval left, Interval right);

#endif
