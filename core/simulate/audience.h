/* Audiences: which outputs a specification's environment accepts, and when.
 *
 * The environment's hidden steps are the tester's, so a program cannot settle them. This follows
 * the whole specification with a state estimate. Once the trace has left that, it accepts all. */
#ifndef TACTUS_SIMULATE_AUDIENCE_H
#define TACTUS_SIMULATE_AUDIENCE_H

#include "core/simulate/moments.h"

typedef struct Audience Audience;

Audience *audience_new(Task *task, const Model *whole);
void audience_restart(Audience *audience);
void audience_observe(Audience *audience, Ticks time, const char *action);

/* Cuts an output's window down to the first part of it that is accepted, or to the last. Returns
 * false if none is. */
bool audience_accepts(Audience *audience, const char *output, bool wants_last, Span *window);

#endif
