/* The cause of a fail, in the model's own terms: the states before the failing step, and the
 * location whose deadline or the edge whose guard it missed. */
#ifndef TACTUS_MONITOR_CAUSE_H
#define TACTUS_MONITOR_CAUSE_H

#include "core/monitor/history.h"
#include "core/monitor/judgement.h"

typedef struct {
    uint32_t index;
    Step step;
    Duration unit; /* in which to speak of times */
    const Estimate *before;
    const Model *model;     /* that `before` unfolds, or NULL */
    const History *history; /* if `before` is a determinized tester's; else NULL */
} FailedStep;

/* Each part is empty if it does not apply, or finding it would pass a limit. */
typedef struct {
    PossibleStates states;
    Missed missed;
    const char *deadline; /* " (x <= 3) in Belt.Boarding" */
    const char *guard;    /* " The edge ... needs x >= 5, but x = 3." */
} Cause;

/* `silence` is the longest that was allowed. Allocates in `task`. */
Cause cause_of_fail(Task *task, const FailedStep *failed, Instant silence);

#endif
