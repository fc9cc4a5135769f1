/* The edges of a finished automaton, backwards, and a work list for fixpoints over them. */
#ifndef TACTUS_EXPLORE_PREDECESSORS_H
#define TACTUS_EXPLORE_PREDECESSORS_H

#include "core/explore/automaton.h"

typedef struct {
    uint32_t source, label;
} InEdge;

/* The edges into location l come from sources[first[l]] up to, but without, sources[first[l + 1]].
 */
typedef struct {
    const uint32_t *first, *sources;
    const uint32_t *labels; /* beside the sources, or NULL */
} Predecessors;

Predecessors automaton_predecessors(Task *task, const Automaton *automaton);
/* The same without labels, in half the memory. */
Predecessors automaton_sources(Task *task, const Automaton *automaton);

/* Carries facts backwards along every edge until nothing changes. `carry` brings what is known of
 * `target` to the edge's source, and tells whether that changed the source. */
typedef bool Carry(void *context, InEdge in_edge, uint32_t target);
void automaton_flow_back(Task *task, const Automaton *automaton, Carry *carry, void *context);

#endif
