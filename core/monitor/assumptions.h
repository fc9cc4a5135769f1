/* Assumptions: the inputs of a trace that some possible state refuses, where the specification has
 * not said how to read such inputs. They are then allowed, and an implementation that ignores one
 * may be failed for it. So a test warns before it sends one, and a fail after one says so.
 *
 * Steps are only noted. They are followed, on the product or the system alone, when an answer is
 * due. A restart without a guard starts afresh. After LIMIT_ASSUMPTION_STEPS steps with neither, or
 * a fault or a limit on the way, nothing more is found until such a restart. */
#ifndef TACTUS_MONITOR_ASSUMPTIONS_H
#define TACTUS_MONITOR_ASSUMPTIONS_H

#include "core/monitor/monitor.h"

typedef struct Assumptions Assumptions;

/* For a trace from the initial state. NULL, which the functions below take too, if the reading is
 * stated or the product is deterministic. The oracle has a product, and stays where it is. */
Assumptions *assumptions_new(Task *task, const Oracle *oracle, Ticks tolerance);
void assumptions_note(Assumptions *assumptions, Step step);

/* Sentences, in `task`, or NULL: on the input that is about to be sent, if it would be such an
 * assumption; and on the first one among the steps so far. */
const char *assumptions_warning(Task *task, Assumptions *assumptions, Step input);
const char *assumptions_remark(Task *task, Assumptions *assumptions);

#endif
