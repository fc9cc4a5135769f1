#include "core/model/analysis/backflow.h"

Backflow backflow_new(Task *task, const Process *process) {
    Backflow flow = {.process = process,
                     .entering = {.task = task},
                     .sets = {.task = task},
                     .rounds = NEW_ARRAY(task, uint32_t, process->locations.count)};
    for (uint32_t i = 0; i < process->edges.count; i++)
        digraph_add(&flow.entering, process->edges.items[i].to, i);
    digraph_finish(&flow.entering, process->locations.count);
    return flow;
}

void backflow_begin(Backflow *flow, uint32_t item) {
    if (flow->round++ == 0)
        digraph_finish(&flow->sets, flow->process->edges.count);
    flow->item = item;
    flow->reached.count = 0;
}

static bool sets_item(const Backflow *flow, uint32_t edge) {
    Neighbours items = digraph_targets(&flow->sets, edge);
    for (uint32_t i = 0; i < items.count; i++)
        if (items.items[i] == flow->item)
            return true;
    return false;
}

static void reach(Backflow *flow, uint32_t location) {
    flow->rounds[location] = flow->round;
    VECTOR_PUSH(flow->entering.task, flow->reached, location);
}

void backflow_spread(Backflow *flow, uint32_t location) {
    uint32_t next = flow->reached.count;
    if (!backflow_has_reached(flow, location))
        reach(flow, location);
    for (; next < flow->reached.count; next++) {
        task_check(flow->entering.task);
        Neighbours edges = digraph_targets(&flow->entering, flow->reached.items[next]);
        for (uint32_t i = 0; i < edges.count; i++) {
            uint32_t from = flow->process->edges.items[edges.items[i]].from;
            if (!backflow_has_reached(flow, from) && !sets_item(flow, edges.items[i]))
                reach(flow, from);
        }
    }
}
