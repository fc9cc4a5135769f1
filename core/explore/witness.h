/* Witnesses: from a path through an automaton to a trace that a run along it shows. */
#ifndef TACTUS_EXPLORE_WITNESS_H
#define TACTUS_EXPLORE_WITNESS_H

#include "core/base/steps.h"
#include "core/explore/automaton.h"

/* Edges in a row, from location 0. */
typedef Edges Path;

static inline uint32_t path_end(Path path) {
    return path.count ? path.items[path.count - 1].target : 0;
}

/* The inputs, outputs and delays of an early run that follows the path and then waits until it is
 * in `goal`, a zone of the last location. NULL if no run does so in whole ticks. */
Trace *witness_trace(Task *task, const Automaton *automaton, Path path, const Bound *goal);

/* Appends an action to a trace that ends at the moment when it is taken. */
void witness_add_action(Task *task, Trace *trace, const char *action);

#endif
