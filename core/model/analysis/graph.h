/* Directed graphs for the analyses. Start with `{.task = task}`, add every arc, finish, then ask.
 */
#ifndef TACTUS_MODEL_ANALYSIS_GRAPH_H
#define TACTUS_MODEL_ANALYSIS_GRAPH_H

#include "core/base/vector.h"

typedef struct {
    Task *task;
    Indices sources, targets;
    uint32_t *starts; /* by node, into `sorted` */
    uint32_t *sorted;
} Digraph;

void digraph_add(Digraph *graph, uint32_t source, uint32_t target);
/* Takes linear time. Sources are below `node_count`; targets may be any numbers. */
void digraph_finish(Digraph *graph, uint32_t node_count);

typedef struct {
    const uint32_t *items;
    uint32_t count;
} Neighbours;

/* In the order in which they were added. */
static inline Neighbours digraph_targets(const Digraph *graph, uint32_t node) {
    return (Neighbours){graph->sorted + graph->starts[node],
                        graph->starts[node + 1] - graph->starts[node]};
}

#endif
