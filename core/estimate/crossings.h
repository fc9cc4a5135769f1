/* Crossings: the edges that an estimate's runs take in one step. */
#ifndef TACTUS_ESTIMATE_CROSSINGS_H
#define TACTUS_ESTIMATE_CROSSINGS_H

#include "core/estimate/estimate.h"

typedef struct {
    uint32_t source;
    Edge edge;
} Crossing;

/* Start with the task. */
typedef struct {
    Task *task;
    VECTOR(Crossing) list; /* each once, in the order in which they were first taken */
    Interner keys;
} Crossings;

/* As estimate_step, and lists the hidden edges that some run takes before the action, and the edges
 * that take the action. A run that takes a hidden one may still end before the step does. */
bool estimate_step_crossing(Estimate *estimate, Step step, Crossings *crossings);

#endif
