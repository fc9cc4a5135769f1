/* What was allowed in place of a step that failed, and the sentence that says so. */
#ifndef TACTUS_MONITOR_ALLOWED_H
#define TACTUS_MONITOR_ALLOWED_H

#include "core/monitor/cause.h"

/* Fills in the outputs and the silence. Where hidden steps make the windows repeat, lists those
 * around `delay`. Allocates in `task`. */
void allowed_find(Task *task, const Estimate *before, Ticks delay, Allowed *allowed);

/* The judgement of a failing step. Allocates in `task`. */
Judgement allowed_explain_fail(Task *task, const FailedStep *failed);

#endif
