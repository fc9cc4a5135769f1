/* Whom to blame: the result of a test, once the lateness of its harness is weighed in. */
#ifndef TACTUS_RUN_BLAME_H
#define TACTUS_RUN_BLAME_H

#include "server/run/adapter.h"
#include "server/run/report.h"

/* `result` has the judgement and the trace that the monitor came to with this adapter, which has
 * been stopped. A fail that lateness may explain becomes inconclusive, and leaves the trace. A
 * result that is no fail gets its weakness, if it has one. Allocates in `task`. */
void blame_weigh(Task *task, Monitor *monitor, const Adapter *adapter, TestResult *result);

#endif
