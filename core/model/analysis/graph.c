#include "core/model/analysis/graph.h"

void digraph_add(Digraph *graph, uint32_t source, uint32_t target) {
    task_check(graph->task);
    VECTOR_PUSH(graph->task, graph->sources, source);
    VECTOR_PUSH(graph->task, graph->targets, target);
}

void digraph_finish(Digraph *graph, uint32_t node_count) {
    uint32_t count = graph->sources.count;
    graph->starts = NEW_ARRAY(graph->task, uint32_t, (size_t)node_count + 1);
    graph->sorted = NEW_ARRAY(graph->task, uint32_t, (size_t)count + 1);
    for (uint32_t i = 0; i < count; i++)
        graph->starts[graph->sources.items[i]]++;
    for (uint32_t node = 1; node <= node_count; node++)
        graph->starts[node] += graph->starts[node - 1];
    for (uint32_t i = count; i-- > 0;)
        graph->sorted[--graph->starts[graph->sources.items[i]]] = graph->targets.items[i];
    VECTOR_FREE(graph->task, graph->sources);
    VECTOR_FREE(graph->task, graph->targets);
}
