/* Histories: the latest steps of a trace, kept to explain a fail in the model's own terms.
 *
 * A determinized tester knows what is allowed, but its locations and clocks are not the model's. So
 * after a fail the steps are replayed on the product. Noting a step costs one store, and only those
 * since the last restart are kept, up to LIMIT_HISTORY_STEPS. */
#ifndef TACTUS_MONITOR_HISTORY_H
#define TACTUS_MONITOR_HISTORY_H

#include "core/estimate/estimate.h"

typedef struct History History;

/* `is_partial` if the trace does not begin in the initial state. */
History *history_new(Task *task, const Automaton *product, bool is_partial);

/* The action is one of the product's, which a tester numbers alike, or NO_ACTION. */
void history_note(History *history, Ticks delay, uint32_t action);

/* The product's states after those steps. Where a start or a step is not known, it goes on from
 * every state, and sets `is_approximate`. */
Estimate *history_replay(Task *task, const History *history, Ticks tolerance, bool *is_approximate);

#endif
