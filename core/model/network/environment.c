/* Nothing may pass from the environment to the system unless the tester can pass it too. */
#include "core/model/analysis/ranges.h"
#include "core/model/analysis/side.h"

typedef struct {
    const Network *network;
    Ranges *ranges;
    Footprint footprint;
    Indices found;
} Search;

static bool edge_writes(Search *search, const NetworkEdge *edge, const Variable *variable) {
    footprint_clear(&search->footprint);
    footprint_add(&search->footprint, edge->update);
    for (uint32_t i = 0; i < search->footprint.writes.count; i++)
        if (search->footprint.writes.items[i]->first->variable == variable)
            return true;
    return false;
}

/* The name under which `values` would bind the edge's action, or NULL if it is internal. */
static const char *binding_name(Search *search, const NetworkEdge *edge) {
    const Network *network = search->network;
    const Inventory *inventory = network->checker->inventory;
    if (alphabet_kind(&network->alphabet, edge->action) != ACTION_INTERNAL)
        return network->alphabet.actions.items[edge->action].name;
    if (edge->sync == SYNC_NONE)
        return NULL;
    ranges_handles(search->ranges, edge->channel, &search->found);
    uint32_t channel = search->found.items[0];
    if (alphabet_kind(&network->alphabet, network->channels[channel].action) == ACTION_INTERNAL)
        return NULL;
    return inventory->cells.items[inventory->channel_cells.items[channel]].variable->name;
}

static void report_unbound(Search *search, const Variable *variable) {
    const Network *network = search->network;
    Task *task = network->checker->scratch;
    Text bindings = {.task = task};
    Interner named = {0};
    Place place = {0};
    const char *fallback = "INPUT";
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count && process->in_environment; j++) {
            const NetworkEdge *edge = &process->edges.items[j];
            const char *name = binding_name(search, edge);
            if (name && edge->sync == SYNC_SEND)
                fallback = name;
            if (!edge_writes(search, edge, variable))
                continue;
            if (!place.pointer)
                place = edge->source->update.place;
            uint32_t count = interner_count(&named);
            if (name && interner_add_string(task, &named, name) == count)
                text_add_format(&bindings, "%s\"%s\": [\"%s\"]", count ? ", " : "", name,
                                variable->name);
        }
    }
    if (!bindings.length)
        text_add_format(&bindings, "\"%s\": [\"%s\"]", fallback, variable->name);
    diagnostics_error(network->checker->diagnostics, place,
                      "the environment writes %s and the system reads it, but no action carries "
                      "its value: add \"values\": {%s}",
                      variable->name, bindings.bytes);
}

static void check_locations_read(const Network *network, const Footprint *system) {
    for (uint32_t i = 0; i < system->locations.count; i++) {
        const Process *process = network->processes.items[system->locations.items[i]->size];
        if (process->in_environment)
            diagnostics_error(network->checker->diagnostics, process->source->place,
                              "%s is in the environment, so the system cannot read its location",
                              process->names.name);
    }
}

void network_check_environment(const Network *network, Ranges *ranges, const bool *relevant) {
    const Inventory *inventory = network->checker->inventory;
    Side environment = side_of_processes(network, ranges, true);
    Side system = side_of_processes(network, ranges, false);
    const bool *carried = network_carried_cells(network);
    Search search = {.network = network,
                     .ranges = ranges,
                     .footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN}};
    const Variable *reported = NULL;
    for (uint32_t cell = 0; cell < inventory->cells.count; cell++) {
        uint32_t unit = ranges_unit(ranges, cell);
        const Cell *about = &inventory->cells.items[cell];
        /* Both sides may count their steps in one variable that nothing depends on. */
        bool is_idle_counter = system.writes[unit] && !relevant[cell];
        if (environment.writes[unit] && system.reads[unit] && !carried[cell] && !is_idle_counter &&
            about->type->has_data && about->variable != reported) {
            reported = about->variable;
            report_unbound(&search, reported);
        }
    }
    check_locations_read(network, &system.footprint);
}
