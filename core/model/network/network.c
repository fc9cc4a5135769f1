#include "core/model/network/building.h"

static void add_restart(Network *network) {
    Checker *checker = network->checker;
    const SpecificationSource *source = network->source;
    if (source->restart_action.text) {
        Action action = {
            .name = source->restart_action.text, .kind = ACTION_INPUT, .is_restart = true};
        network->restart = network_add_action(network, action, source->restart_action.place);
    }
    network->restart_guard = network_predicate(
        checker, checker_parse(checker, &source->restart_guard, GRAMMAR_PREDICATE), "a guard");
}

Network *network_build(Checker *checker, const SpecificationSource *source) {
    Network *network = NEW(checker->scratch, Network);
    *network = (Network){.checker = checker,
                         .source = source,
                         .declarations = {.task = checker->scratch},
                         .restart = NO_ACTION};
    checker->uppaal_semantics = source->dialect == DIALECT_UPPAAL || source->uppaal_semantics;
    network_declare(network);

    const Inventory *inventory = checker->inventory;
    network->channels = NEW_ARRAY(checker->scratch, NetworkChannel, network_channel_count(network));
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        network->channels[i] =
            (NetworkChannel){.type = inventory->cells.items[inventory->channel_cells.items[i]].type,
                             .action = NO_ACTION};
    network_declare_interface(network);
    add_restart(network);
    for (uint32_t i = 0; i < network->processes.count; i++)
        network_check_process(network, i);
    return network;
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
