#include "core/model/analysis/side.h"

#include "core/model/analysis/ranges.h"

static void mark(bool *marks, const Indices *indices) {
    for (uint32_t i = 0; i < indices->count; i++)
        marks[indices->items[i]] = true;
}

Side side_of_footprint(const Network *network, Ranges *ranges, Footprint footprint) {
    Task *task = network->checker->scratch;
    const Inventory *inventory = network->checker->inventory;
    Side side = {footprint, NEW_ARRAY(task, bool, inventory->cells.count),
                 NEW_ARRAY(task, bool, inventory->cells.count),
                 NEW_ARRAY(task, bool, inventory->clock_names.count),
                 NEW_ARRAY(task, bool, inventory->clock_names.count)};
    Indices found = {0};
    for (uint32_t i = 0; i < footprint.reads.count; i++) {
        ranges_units(ranges, footprint.reads.items[i], &found);
        mark(side.reads, &found);
    }
    for (uint32_t i = 0; i < footprint.writes.count; i++) {
        ranges_units(ranges, footprint.writes.items[i]->first, &found);
        if (footprint.writes.items[i]->first->variable->storage == STORAGE_STATE)
            mark(side.writes, &found);
    }
    for (uint32_t i = 0; i < 2 * footprint.constraints.count; i++) {
        const Term *first = footprint.constraints.items[i / 2]->first;
        ranges_handles(ranges, i % 2 ? first->next : first, &found);
        mark(side.compares, &found);
    }
    for (uint32_t i = 0; i < footprint.settings.count; i++) {
        ranges_handles(ranges, footprint.settings.items[i]->first, &found);
        mark(side.sets, &found);
    }
    return side;
}

Side side_of_processes(const Network *network, Ranges *ranges, bool in_environment) {
    Footprint footprint = {.task = network->checker->scratch, .reach = FOOTPRINT_WRITTEN};
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (network->processes.items[i]->in_environment == in_environment)
            footprint_add_process(&footprint, network->processes.items[i]);
    return side_of_footprint(network, ranges, footprint);
}

bool *network_carried_cells(const Network *network) {
    bool *carried =
        NEW_ARRAY(network->checker->scratch, bool, network->checker->inventory->cells.count);
    for (uint32_t action = 0; action < network->carried.count; action++)
        mark(carried, &network->carried.items[action]);
    return carried;
}
