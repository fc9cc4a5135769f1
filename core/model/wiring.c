#include "core/model/wiring.h"

#include <string.h>

#include "core/model/analysis/ranges.h"

typedef struct {
    Task *task;
    const Network *network;
    Ranges *ranges;
    Indices channels;
} Wirer;

static Strings declared_in(Task *task, const Scope *scope) {
    Strings names = {0};
    for (const Symbol *symbol = scope->latest; symbol; symbol = symbol->earlier)
        if (symbol->kind != SYMBOL_TYPE)
            VECTOR_PUSH(task, names, task_string(task, symbol->name));
    return names;
}

static void add_use(Wirer *wirer, EdgeWiring *edge, const char *name, uint32_t action) {
    if (edge->kind == ACTION_INTERNAL)
        edge->kind = alphabet_kind(&wirer->network->alphabet, action);
    edge->has_action |= action != NO_ACTION;
    if (!edge->channel)
        edge->channel = task_string(wirer->task, name);
    else if (strchr(edge->channel, '[') && strcmp(edge->channel, name) != 0)
        edge->channel = task_substring(wirer->task, edge->channel, strcspn(edge->channel, "["));
}

static void add_choice(Wirer *wirer, EdgeWiring *edge, const NetworkEdge *choice) {
    const Network *network = wirer->network;
    if (choice->action != NO_ACTION) {
        add_use(wirer, edge, network->alphabet.actions.items[choice->action].name, choice->action);
    } else if (choice->sync != SYNC_NONE) {
        ranges_handles(wirer->ranges, choice->channel, &wirer->channels);
        for (uint32_t i = 0; i < wirer->channels.count; i++) {
            uint32_t channel = wirer->channels.items[i];
            uint32_t action = network->channels[channel].action;
            add_use(wirer, edge,
                    action == NO_ACTION ? network_channel_name(network, channel)
                                        : network->alphabet.actions.items[action].name,
                    action);
        }
    }
}

static ProcessWiring wire_process(Wirer *wirer, const Process *process) {
    Task *task = wirer->task;
    ProcessWiring wiring = {.name = task_string(task, process->names.name),
                            .declared = declared_in(task, &process->names.scope)};
    uint32_t next = 0;
    for (uint32_t i = 0; i < process->source->edges.count; i++) {
        const EdgeSource *source = &process->source->edges.items[i];
        EdgeWiring edge = {.kind = ACTION_INTERNAL};
        for (; next < process->edges.count && process->edges.items[next].source == source; next++) {
            task_check(task);
            add_choice(wirer, &edge, &process->edges.items[next]);
        }
        VECTOR_PUSH(task, wiring.edges, edge);
    }
    return wiring;
}

bool specification_wiring(Task *task, const SpecificationSource *specification,
                          Diagnostics *diagnostics, Wiring *wiring) {
    size_t errors = diagnostics->error_count;
    Task *scratch = task_child(task);
    Network *network = network_build(checker_new(scratch, scratch, diagnostics), specification);
    Wirer wirer = {.task = task, .network = network, .ranges = ranges_new(network)};
    network_connect(network, wirer.ranges);
    bool is_sound = diagnostics->error_count == errors && network_is_complete(network);
    *wiring = (Wiring){.declared = declared_in(task, &network->checker->globals)};
    for (uint32_t i = 0; is_sound && i < network->processes.count; i++)
        VECTOR_PUSH(task, wiring->processes, wire_process(&wirer, network->processes.items[i]));
    task_delete(scratch);
    return is_sound;
}
