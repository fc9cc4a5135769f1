/* Traces as users write them: delays and the names of actions. */
#ifndef TACTUS_BASE_STEPS_H
#define TACTUS_BASE_STEPS_H

#include "core/base/ticks.h"
#include "core/base/vector.h"

typedef struct {
    Ticks delay;        /* since the step before */
    const char *action; /* NULL if only time passed */
} Step;

typedef struct Trace {
    VECTOR(Step) steps;
} Trace;

#endif
