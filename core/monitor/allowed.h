/* What was allowed in place of a step that failed, and the sentence that says so. */
#ifndef TACTUS_MONITOR_ALLOWED_H
#define TACTUS_MONITOR_ALLOWED_H

#include "core/monitor/cause.h"

/* The judgement of a failing step. Allocates in `task`. */
Judgement allowed_explain_fail(Task *task, const FailedStep *failed);

#endif
