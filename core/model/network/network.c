#include <string.h>

#include "core/base/limits.h"
#include "core/model/network/building.h"

bool restart_has_guard(const SpecificationSource *specification) {
    const char *guard = specification->restart_guard.text;
    return guard && guard[strspn(guard, " \t\r\n")];
}

static void add_restart(Network *network) {
    Checker *checker = network->checker;
    const SpecificationSource *source = network->source;
    if (source->restart_action.text) {
        Action action = {.name = source->restart_action.text,
                         .kind = ACTION_INPUT,
                         .is_restart = true,
                         .always_works = !restart_has_guard(source)};
        network->restart = network_add_action(network, action, source->restart_action.place);
    }
    network->restart_guard = network_predicate(
        checker, checker_parse(checker, &source->restart_guard, GRAMMAR_PREDICATE), "a guard");
}

/* The number of processes in a row, from `first` on, that share a template. */
static uint32_t count_siblings(const Network *network, uint32_t first) {
    Process *const *processes = network->processes.items;
    uint32_t end = first + 1;
    while (end < network->processes.count && processes[end]->source == processes[first]->source)
        end++;
    return end - first;
}

/* Checks a template's first process. False, with an error, if it shows that there is no room for
 * all `count` of them. */
static bool check_first_sibling(Network *network, uint32_t first, uint32_t count) {
    Checker *checker = network->checker;
    size_t nodes = checker->nodes_checked, edges = network->edge_count;
    network_check_process(network, first);
    Place place = network->processes.items[first]->source->place;
    if (expansion_is_hopeless(network->edge_count - edges, count, LIMIT_EXPANDED_EDGES))
        diagnostics_error(checker->diagnostics, place,
                          "these %u processes have more than %d edges (LIMIT_EXPANDED_EDGES)",
                          count, LIMIT_EXPANDED_EDGES);
    else if (expansion_is_hopeless(checker->nodes_checked - nodes, count, LIMIT_EXPANDED_TERMS))
        diagnostics_error(checker->diagnostics, place,
                          "these %u processes have more than %d terms (LIMIT_EXPANDED_TERMS)",
                          count, LIMIT_EXPANDED_TERMS);
    else
        return true;
    return false;
}

static void check_processes(Network *network) {
    for (uint32_t first = 0, count; first < network->processes.count; first += count) {
        count = count_siblings(network, first);
        if (check_first_sibling(network, first, count))
            for (uint32_t i = 1; i < count; i++)
                network_check_process(network, first + i);
    }
}

Network *network_build(Checker *checker, const SpecificationSource *source) {
    Network *network = NEW(checker->scratch, Network);
    *network = (Network){.checker = checker,
                         .source = source,
                         .earlier_errors = checker->diagnostics->error_count,
                         .declarations = {.task = checker->scratch},
                         .restart = NO_ACTION};
    checker->edition = source->edition;
    checker->uppaal_semantics = source->dialect == DIALECT_UPPAAL || source->uppaal_semantics;
    network_declare(network);

    const Inventory *inventory = checker->inventory;
    network->channels = NEW_ARRAY(checker->scratch, NetworkChannel, network_channel_count(network));
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        network->channels[i] =
            (NetworkChannel){.type = inventory->cells.items[inventory->channel_cells.items[i]].type,
                             .action = NO_ACTION,
                             .outward_action = NO_ACTION};
    network_declare_interface(network);
    add_restart(network);
    check_processes(network);
    return network;
}

uint32_t network_edge_action(const Network *network, const NetworkEdge *edge) {
    if (edge->action != NO_ACTION || edge->sync == SYNC_NONE)
        return edge->action;
    const Term *channel = edge->channel;
    while (channel->kind == TERM_CONDITIONAL)
        channel = channel->last;
    int32_t index = channel->kind == TERM_CONSTANT
                        ? channel->value
                        : network->checker->inventory->values.items[term_first_cell(channel)];
    return network->channels[index].action;
}

const char *network_channel_name(const Network *network, uint32_t channel) {
    const Inventory *inventory = network->checker->inventory;
    return cell_name(network->checker->scratch, inventory->cells.items,
                     inventory->channel_cells.items[channel]);
}

static bool process_is_complete(const Process *process) {
    for (uint32_t i = 0; i < process->edges.count; i++)
        if (process->edges.items[i].from == NO_INDEX || process->edges.items[i].to == NO_INDEX)
            return false;
    return process->initial != NO_INDEX;
}

bool network_is_complete(const Network *network) {
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (!process_is_complete(network->processes.items[i]))
            return false;
    return network->processes.count &&
           network->processes.count == network->checker->processes.count &&
           (!network->purpose || process_is_complete(network->purpose));
}

bool network_is_sound(const Network *network) {
    return network->checker->diagnostics->error_count == network->earlier_errors &&
           network_is_complete(network);
}
