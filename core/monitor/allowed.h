/* What was allowed in place of a step that failed, and the sentence that says so. */
#ifndef TACTUS_MONITOR_ALLOWED_H
#define TACTUS_MONITOR_ALLOWED_H

#include "core/estimate/estimate.h"
#include "core/monitor/judgement.h"

/* The judgement of a failing step, given the states before it. Allocates in `task`. */
Judgement allowed_explain_fail(Task *task, const Estimate *before, uint32_t index, Step step,
                               Duration unit);

#endif
