#include "core/model/analysis/presets.h"

#include "core/model/analysis/ranges.h"
#include "core/model/analysis/side.h"

typedef struct {
    const Network *network;
    Ranges *ranges;
    uint32_t action;
    bool *is_used; /* by channel: the action's steps may be on it */
    Indices channels;
} ActionEdges;

static const Indices *channels_of(ActionEdges *search, const NetworkEdge *edge) {
    search->channels.count = 0;
    if (edge->sync != SYNC_NONE)
        ranges_handles(search->ranges, edge->channel, &search->channels);
    return &search->channels;
}

static void mark_channels(ActionEdges *search, const Process *process) {
    for (uint32_t i = 0; i < process->edges.count; i++) {
        if (process->edges.items[i].action != search->action)
            continue;
        const Indices *channels = channels_of(search, &process->edges.items[i]);
        for (uint32_t j = 0; j < channels->count; j++)
            search->is_used[channels->items[j]] = true;
    }
}

static bool takes_part(ActionEdges *search, const NetworkEdge *edge) {
    if (edge->action != NO_ACTION)
        return edge->action == search->action;
    const Indices *channels = channels_of(search, edge);
    for (uint32_t i = 0; i < channels->count; i++)
        if (search->is_used[channels->items[i]] ||
            search->network->channels[channels->items[i]].action == search->action)
            return true;
    return false;
}

/* By unit: whether a step with the action may write it. */
static const bool *written_during(const Network *network, Ranges *ranges, uint32_t action) {
    Task *task = network->checker->scratch;
    ActionEdges search = {network, ranges, action,
                          .is_used = NEW_ARRAY(task, bool, network_channel_count(network))};
    for (uint32_t i = 0; i < network->processes.count; i++)
        mark_channels(&search, network->processes.items[i]);
    Footprint updates = {.task = task, .reach = FOOTPRINT_WRITTEN};
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count; j++, task_check(task))
            if (takes_part(&search, &process->edges.items[j]))
                footprint_add(&updates, process->edges.items[j].update);
    }
    return side_of_footprint(network, ranges, updates).writes;
}

static const uint32_t *slots_of(const Network *network, Ranges *ranges, const Side *environment,
                                uint32_t action) {
    const Indices *cells = &network->carried.items[action];
    const bool *during = written_during(network, ranges, action);
    uint32_t *slots = NEW_ARRAY(network->checker->task, uint32_t, cells->count);
    bool has_any = false;
    for (uint32_t i = 0; i < cells->count; i++) {
        uint32_t unit = ranges_unit(ranges, cells->items[i]);
        slots[i] = environment->writes[unit] && !during[unit]
                       ? cell_slot(network->checker->inventory->cells.items, cells->items[i])
                       : NO_INDEX;
        has_any |= slots[i] != NO_INDEX;
    }
    return has_any ? slots : NULL;
}

const uint32_t *const *network_preset_slots(const Network *network, Ranges *ranges) {
    const uint32_t **slots =
        NEW_ARRAY(network->checker->task, const uint32_t *, network->carried.count);
    Side environment = side_of_processes(network, ranges, true);
    for (uint32_t action = 0; action < network->carried.count; action++)
        if (network->carried.items[action].count > 0 &&
            alphabet_kind(&network->alphabet, action) == ACTION_INPUT)
            slots[action] = slots_of(network, ranges, &environment, action);
    return slots;
}
