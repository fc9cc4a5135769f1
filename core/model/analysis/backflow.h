/* Backflows: from which locations of a process a clock or a variable can be read before the process
 * itself sets it.
 *
 * Make one for a process, and say what each edge is certain to set. Then, for one item at a time,
 * begin and spread from each location that reads it. One item costs the edges that it crosses. */
#ifndef TACTUS_MODEL_ANALYSIS_BACKFLOW_H
#define TACTUS_MODEL_ANALYSIS_BACKFLOW_H

#include "core/model/analysis/graph.h"
#include "core/model/network/network.h"

typedef struct {
    const Process *process;
    Digraph entering; /* location -> edge */
    Digraph sets;     /* edge -> item; the caller adds to it before the first item */
    uint32_t item;
    uint32_t round, *rounds;
    Indices reached; /* the locations since the item began, in order */
} Backflow;

Backflow backflow_new(Task *task, const Process *process);
void backflow_begin(Backflow *flow, uint32_t item);
void backflow_spread(Backflow *flow, uint32_t location);

static inline bool backflow_has_reached(const Backflow *flow, uint32_t location) {
    return flow->rounds[location] == flow->round;
}

#endif
