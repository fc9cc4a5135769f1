/* Leeway: what the tester may do next, whichever state of its estimate is the real one. A plan is
 * made for one state, and its first step is held to this. */
#ifndef TACTUS_POLICY_ONLINE_LEEWAY_H
#define TACTUS_POLICY_ONLINE_LEEWAY_H

#include "core/estimate/estimate.h"

typedef struct {
    uint32_t action;
    Spans delays;
} InputDelays;

/* Start with the task and the estimate. */
typedef struct {
    Task *task;
    const Estimate *estimate;
    Lookahead ahead;
    Ticks farthest; /* 0 until a look ahead has passed the limits on estimates; then it looks less
                       far */
    Instant last_output; /* below 0 if none can come */
    /* The inputs that the reading allows. Where a tolerance leaves some that are safe in every
     * timing, only those count. */
    uint32_t input_count;
    VECTOR(InputDelays) inputs; /* those after `input_count` only keep their memory */
    Indices positions;          /* by action: where in `inputs` it may stand */
} Leeway;

void leeway_update(Leeway *leeway, Ticks horizon);

/* The part of `window` in which the input is allowed and that is nearest to `delay`; it holds a
 * tick, or is empty. */
Span leeway_nearest(const Leeway *leeway, uint32_t input, Span window, Ticks delay);

#endif
