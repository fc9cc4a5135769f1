#include "tests/property/divergence.h"

#include <string.h>

#include "core/check/check.h"
#include "tests/property/region_graph.h"

static bool leads_on(RegionGraph *graph, const Region *region, const bool *is_live) {
    if (region->later != NO_INDEX &&
        (is_live[region->later] ||
         region_graph_at(graph, region->later)->sample.clocks[ELAPSED] == 0))
        return true;
    for (int at = 0; at < region->edge_count; at++)
        if (!random_action_is_input(region->edges[at].action) && is_live[region->edges[at].target])
            return true;
    return false;
}

/* Whether every state can wait its way to the next whole time unit with no input. */
static bool has_no_timelock(Task *task, const RandomModel *model) {
    RegionGraph *graph = region_graph_timed(task, model, TICKS_PER_UNIT);
    for (uint32_t at = 0; at < graph->regions.count; at++)
        region_graph_at(graph, at);
    bool *is_live = NEW_ARRAY(task, bool, graph->regions.count);
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t at = graph->regions.count; at-- > 0;)
            if (!is_live[at] && leads_on(graph, region_graph_at(graph, at), is_live))
                grew = is_live[at] = true;
    }
    return !memchr(is_live, false, graph->regions.count);
}

/* The model check is quick, but does not see a deadline that steps can creep up on for ever. */
bool lets_time_diverge(Trial *trial, const Model *model) {
    CheckReport report = check_model(trial->task, model);
    for (uint32_t at = 0; at < report.findings.count; at++)
        if (strcmp(report.findings.items[at].code, "timelock") == 0 ||
            strcmp(report.findings.items[at].code, "zero-time-loop") == 0)
            return false;
    return has_no_timelock(trial->task, trial->model);
}
