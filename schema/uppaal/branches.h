/* Branchpoints. UPPAAL takes an edge into a branchpoint and one of the branches out of it as one
 * step, in which no time passes and no other process moves. So each such path becomes one edge.
 *
 * Weights only say how likely a branch is. UPPAAL's symbolic engine never evaluates them, and so
 * takes even a branch of weight 0. The same holds here. */
#ifndef TACTUS_SCHEMA_UPPAAL_BRANCHES_H
#define TACTUS_SCHEMA_UPPAAL_BRANCHES_H

#include "schema/uppaal/parts.h"

/* An edge as the file has it. */
typedef struct {
    EdgeSource edge;
    uint32_t from_point, to_point; /* the numbers of branchpoints, or NO_INDEX at a location */
    Snippet weight;
} Arc;

typedef VECTOR(Arc) Arcs;

/* Gives the automaton its edges. The reader's context names the template. */
void add_arcs_as_edges(const Reader *reader, Arcs arcs, uint32_t point_count,
                       AutomatonSource *automaton);

#endif
