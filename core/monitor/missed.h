/* What a failing step missed. Both functions are given the states of a product or a model at the
 * moment in question, and append nothing where they find nothing to name. They return what they
 * named, in `task`. */
#ifndef TACTUS_MONITOR_MISSED_H
#define TACTUS_MONITOR_MISSED_H

#include "core/estimate/estimate.h"
#include "core/monitor/judgement.h"

/* The processes that one sentence names. */
#define PROCESSES_IN_SENTENCE 6

/* At the end of the longest silence. `model` is the one that the estimate unfolds, or NULL. */
Missed missed_deadline_print(Task *task, Text *text, const Estimate *estimate, const Model *model,
                             Duration unit);

/* At an output that met every deadline. */
Missed missed_guard_print(Task *task, Text *text, const Estimate *estimate, const char *output,
                          Duration unit);

/* With the bound turned round where that reads better: "x >= 500ms", "x - y < 2". */
void missed_bound_print(Text *text, const Automaton *automaton, Constraint bound, bool is_equation,
                        Duration unit);

#endif
