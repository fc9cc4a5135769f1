#include "core/explore/predecessors.h"

/* `labels`, unless NULL, gets the label of each edge beside its source. */
static Predecessors invert(Task *task, const Automaton *automaton, uint32_t *labels) {
    uint32_t count = automaton->locations.count;
    /* Each entry is first the size of the list two before it, then the place to write next. */
    uint32_t *first = NEW_ARRAY(task, uint32_t, (size_t)count + 2);
    for (uint32_t at = 0; at < automaton->edges.count; at++)
        first[automaton->edges.items[at].target + 2]++;
    for (uint32_t location = 0; location < count; location++)
        first[location + 2] += first[location + 1];
    uint32_t *sources = NEW_ARRAY(task, uint32_t, automaton->edges.count);
    for (uint32_t source = 0; source < count; source++) {
        Edges edges = automaton_edges(automaton, source);
        for (uint32_t at = 0; at < edges.count; at++) {
            uint32_t place = first[edges.items[at].target + 1]++;
            sources[place] = source;
            if (labels)
                labels[place] = edges.items[at].label;
        }
    }
    return (Predecessors){first, sources, labels};
}

Predecessors automaton_predecessors(Task *task, const Automaton *automaton) {
    return invert(task, automaton, NEW_ARRAY(task, uint32_t, automaton->edges.count));
}

Predecessors automaton_sources(Task *task, const Automaton *automaton) {
    return invert(task, automaton, NULL);
}

void automaton_flow_back(Task *task, const Automaton *automaton, Carry *carry, void *context) {
    Task *scratch = task_child(task);
    uint32_t count = automaton->locations.count;
    Predecessors predecessors = automaton_predecessors(scratch, automaton);
    /* A ring. Later locations come first, as most edges lead to later ones. */
    uint32_t *queue = NEW_ARRAY(scratch, uint32_t, count);
    bool *settled = NEW_ARRAY(scratch, bool, count);
    for (uint32_t at = 0; at < count; at++)
        queue[at] = count - 1 - at;
    for (size_t head = 0, tail = count; head < tail; head++) {
        uint32_t target = queue[head % count];
        settled[target] = true;
        task_check(scratch);
        for (uint32_t at = predecessors.first[target]; at < predecessors.first[target + 1]; at++) {
            InEdge in_edge = {predecessors.sources[at], predecessors.labels[at]};
            if (carry(context, in_edge, target) && settled[in_edge.source]) {
                settled[in_edge.source] = false;
                queue[tail++ % count] = in_edge.source;
            }
        }
    }
    task_delete(scratch);
}
