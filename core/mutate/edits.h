/* Small edits to the text of guards, invariants and updates. Working on text keeps each mutant as
 * readable as its model. An edit need not compile; the caller finds out. */
#ifndef TACTUS_MUTATE_EDITS_H
#define TACTUS_MUTATE_EDITS_H

#include "core/model/model.h"

/* Tells the names of clocks from others, as one process sees them. */
typedef struct {
    const Model *model;
    const char *process;
} ClockScope;

/* For each comparison of a clock, the expression with that bound one lower and with it one higher,
 * but not below zero. `expression` may be NULL. */
Strings edits_moving_a_bound(Task *task, ClockScope scope, const char *expression);

/* For each assignment to a clock, the update without it. `update` may be NULL. */
Strings edits_losing_a_reset(Task *task, ClockScope scope, const char *update);

#endif
