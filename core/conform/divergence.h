/* Where a model, left without input, is stuck: no run from there gives an output, or lets one more
 * time unit pass, or outlasts the deadline of the location. Every timelock leads to such a state,
 * be it a deadline that no edge meets or a loop in zero time, and a program falls silent there. */
#ifndef TACTUS_CONFORM_DIVERGENCE_H
#define TACTUS_CONFORM_DIVERGENCE_H

#include "core/explore/unfolding.h"

typedef struct Divergence Divergence;

Divergence *divergence_new(Task *task, Unfolding *unfolding);

/* The stuck states of the location. Unfolds its hidden steps as far as it takes to tell. */
Condition divergence_stuck(Divergence *divergence, uint32_t location);

#endif
