#include "core/model/outline.h"

#include "core/model/analysis/ranges.h"
#include "core/model/network/inference.h"

/* Returns, for each channel, the entry that it belongs to. */
static const uint32_t *list_channels(Task *task, const Network *network, Outline *outline) {
    const Inventory *inventory = network->checker->inventory;
    uint32_t *entries =
        NEW_ARRAY(network->checker->scratch, uint32_t, network_channel_count(network));
    const Variable *previous = NULL;
    for (uint32_t i = 0; i < network_channel_count(network); i++) {
        task_check(task);
        Cell cell = inventory->cells.items[inventory->channel_cells.items[i]];
        if (cell.variable != previous)
            VECTOR_PUSH(task, outline->channels,
                        (OutlineChannel){.name = task_string(task, cell.variable->name),
                                         .is_broadcast = cell.type->is_broadcast,
                                         .is_urgent = cell.type->is_urgent});
        previous = cell.variable;
        entries[i] = outline->channels.count - 1;
        if (cell.type != cell.variable->type)
            VECTOR_PUSH(task, outline->channels.items[entries[i]].elements,
                        task_string(task, network_channel_name(network, i)));
    }
    return entries;
}

static void list_processes(Task *task, const Network *network, const uint32_t *entries,
                           Outline *outline) {
    Ranges *ranges = ranges_new(network);
    Indices channels = {0};
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        VECTOR_PUSH(task, outline->processes,
                    (OutlineProcess){task_string(task, process->names.name),
                                     task_string(task, process->source->name.text)});
        for (uint32_t j = 0; j < process->edges.count; j++) {
            const NetworkEdge *edge = &process->edges.items[j];
            if (edge->sync == SYNC_NONE)
                continue;
            ranges_handles(ranges, edge->channel, &channels);
            for (uint32_t k = 0; k < channels.count; k++) {
                OutlineChannel *channel = &outline->channels.items[entries[channels.items[k]]];
                Indices *users = edge->sync == SYNC_SEND ? &channel->senders : &channel->receivers;
                if (users->count == 0 || users->items[users->count - 1] != i)
                    VECTOR_PUSH(task, *users, i);
            }
        }
    }
}

Outline network_outline(Task *task, const Network *network) {
    Outline outline = {0};
    list_processes(task, network, list_channels(task, network, &outline), &outline);
    return outline;
}

static Suggestion propose(Task *task, Network *network) {
    Proposal proposal = network_propose_environment(task, network, ranges_new(network));
    return proposal.templates.count
               ? directions_suggestion(task, network, proposal.directions, proposal.templates)
               : (Suggestion){0};
}

bool specification_outline(Task *task, const SpecificationSource *specification,
                           Diagnostics *diagnostics, Outline *outline) {
    SpecificationSource bare = *specification;
    if (bare.dialect == DIALECT_UPPAAL)
        bare.inputs = bare.outputs = (Snippets){0};
    bare.environment = (Snippets){0};
    bare.restart_action = bare.restart_guard = (Snippet){0};
    Task *scratch = task_child(task);
    Network *network = network_build(checker_new(scratch, scratch, diagnostics), &bare);
    bool is_sound = network_is_sound(network);
    *outline = is_sound ? network_outline(task, network) : (Outline){0};
    if (is_sound && bare.dialect == DIALECT_UPPAAL)
        outline->proposal = propose(task, network);
    task_delete(scratch);
    return is_sound;
}
