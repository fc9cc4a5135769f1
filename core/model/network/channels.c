/* What follows from who sends and receives on each channel. */
#include "core/model/analysis/ranges.h"
#include "core/model/network/building.h"

enum { MOST_NAMES_LISTED = 30 };

static void add_user(Users *users, const NetworkEdge *edge, uint32_t process, bool in_system) {
    if (!users->edge)
        *users = (Users){.edge = edge, .process = process};
    users->are_several |= users->process != process;
    users->in_system |= in_system;
}

static bool can_meet(const Users *senders, const Users *receivers) {
    return senders->edge && receivers->edge &&
           (senders->are_several || receivers->are_several ||
            senders->process != receivers->process);
}

static void find_users(const Network *network, Ranges *ranges, NetworkChannel *channels,
                       bool only_with_actions) {
    Indices found = {0};
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        for (uint32_t j = 0; j < process->edges.count; j++) {
            const NetworkEdge *edge = &process->edges.items[j];
            if (edge->sync == SYNC_NONE || (only_with_actions && edge->action == NO_ACTION))
                continue;
            ranges_handles(ranges, edge->channel, &found);
            for (uint32_t k = 0; k < found.count; k++) {
                NetworkChannel *channel = &channels[found.items[k]];
                add_user(edge->sync == SYNC_SEND ? &channel->senders : &channel->receivers, edge, i,
                         !process->in_environment);
            }
        }
    }
}

static const NetworkEdge *any_edge(const NetworkChannel *channel) {
    return channel->senders.edge ? channel->senders.edge : channel->receivers.edge;
}

static void name_channel(Network *network, uint32_t index, ActionKind kind) {
    NetworkChannel *channel = &network->channels[index];
    Action action = {.name = network_channel_name(network, index), .kind = kind};
    channel->action = network_add_action(network, action, any_edge(channel)->source->sync.place);
}

/* The environment's own use of a channel does not count. */
static ActionKind likely_direction(const NetworkChannel *channel) {
    bool is_sent = channel->senders.in_system, is_received = channel->receivers.in_system;
    if (is_sent && (!is_received || channel->port == ACTION_OUTPUT))
        return ACTION_OUTPUT;
    return is_received && !is_sent ? ACTION_INPUT : ACTION_INTERNAL;
}

/* Returns the names, for the warning. */
static const char *infer_direction(Network *network, ActionKind kind) {
    Text names = {.task = network->checker->scratch};
    uint32_t count = 0;
    for (uint32_t i = 0; i < network_channel_count(network); i++) {
        if (likely_direction(&network->channels[i]) != kind)
            continue;
        name_channel(network, i, kind);
        if (count++ < MOST_NAMES_LISTED)
            text_add_format(&names, "%s%s", count > 1 ? ", " : "",
                            network_channel_name(network, i));
    }
    if (count > MOST_NAMES_LISTED)
        text_add_format(&names, " and %u more", count - MOST_NAMES_LISTED);
    return count ? names.bytes : "none";
}

static void infer_interface(Network *network) {
    const char *inputs = infer_direction(network, ACTION_INPUT);
    const char *outputs = infer_direction(network, ACTION_OUTPUT);
    diagnostics_warn(network->checker->diagnostics, (Place){0},
                     "the interface was inferred, since \"inputs\" and \"outputs\" were left out: "
                     "channels that are only received are inputs (%s), and those only sent are "
                     "outputs (%s)",
                     inputs, outputs);
}

/* A step has one action, so two edges that fire together cannot both give it one. */
static void check_joint_actions(const Network *network, Ranges *ranges) {
    Checker *checker = network->checker;
    NetworkChannel *acting =
        NEW_ARRAY(checker->scratch, NetworkChannel, network_channel_count(network));
    find_users(network, ranges, acting, true);
    for (uint32_t i = 0; i < network_channel_count(network); i++) {
        const NetworkChannel *channel = &network->channels[i];
        const Users *receivers = &acting[i].receivers;
        if (can_meet(&acting[i].senders, receivers) ||
            (channel->type->is_broadcast && receivers->are_several))
            diagnostics_error(checker->diagnostics, receivers->edge->source->action.place,
                              "at most one side of a synchronisation may carry an action, but on "
                              "\"%s\" this edge and another both do",
                              network_channel_name(network, i));
        else if (any_edge(&acting[i]) &&
                 alphabet_kind(&network->alphabet, channel->action) != ACTION_INTERNAL)
            diagnostics_error(checker->diagnostics, any_edge(&acting[i])->source->action.place,
                              "\"%s\" is an action itself, so an edge on it cannot have another",
                              network_channel_name(network, i));
    }
}

static void settle_channel(Network *network, uint32_t index) {
    NetworkChannel *channel = &network->channels[index];
    const NetworkEdge *edge = any_edge(channel);
    bool has_partners = can_meet(&channel->senders, &channel->receivers);
    if (network->checker->uppaal_semantics) {
        if (edge && channel->action == NO_ACTION)
            name_channel(network, index, ACTION_INTERNAL);
        channel->is_open = !has_partners &&
                           (channel->port != ACTION_INTERNAL ||
                            alphabet_kind(&network->alphabet, channel->action) != ACTION_INTERNAL);
    } else if (edge && !has_partners && !(channel->type->is_broadcast && channel->senders.edge)) {
        diagnostics_warn(network->checker->diagnostics, edge->source->sync.place,
                         "no other automaton has the other end of \"%s\", so this edge never fires",
                         network_channel_name(network, index));
    }
}

static bool can_fire(const NetworkChannel *channel) {
    return channel->is_open || can_meet(&channel->senders, &channel->receivers) ||
           (channel->type->is_broadcast && channel->senders.edge);
}

/* The channel of an edge whose every choice lacks a partner, or else NO_INDEX. */
static uint32_t stranded_channel(const Network *network, Ranges *ranges, const NetworkEdge *choices,
                                 uint32_t count, Indices *found) {
    uint32_t stranded = NO_INDEX;
    for (uint32_t i = 0; i < count && choices[i].sync != SYNC_NONE; i++) {
        ranges_handles(ranges, choices[i].channel, found);
        for (uint32_t j = 0; j < found->count; j++) {
            if (can_fire(&network->channels[found->items[j]]))
                return NO_INDEX;
            stranded = stranded == NO_INDEX ? found->items[j] : stranded;
        }
    }
    return stranded;
}

/* A channel that was left out of the interface would stop its process without a word. */
static void warn_of_stranded_edges(const Network *network, Ranges *ranges, const Process *process,
                                   bool *is_reported) {
    Indices found = {0};
    const NetworkEdge *edges = process->edges.items;
    for (uint32_t first = 0, end = 0; first < process->edges.count; first = end) {
        while (end < process->edges.count && edges[end].source == edges[first].source)
            end++;
        uint32_t channel = stranded_channel(network, ranges, &edges[first], end - first, &found);
        if (channel == NO_INDEX || is_reported[channel])
            continue;
        is_reported[channel] = true;
        diagnostics_warn(network->checker->diagnostics, edges[first].source->sync.place,
                         "\"%s\" can never fire: no other process has its other end, and it is not "
                         "in the test interface; if it should be, add it to the %s",
                         network_channel_name(network, channel),
                         (edges[first].sync == SYNC_SEND) != process->in_environment ? "outputs"
                                                                                     : "inputs");
    }
}

static void mark_ports(Network *network) {
    const Inventory *inventory = network->checker->inventory;
    for (uint32_t i = 0; i < inventory->ports.count; i++) {
        NetworkChannel *channel = &network->channels[inventory->ports.items[i].channel];
        if (channel->port != ACTION_OUTPUT)
            channel->port = inventory->ports.items[i].is_output ? ACTION_OUTPUT : ACTION_INPUT;
    }
}

static void warn_of_idle_values(const Network *network, const Ranges *ranges) {
    const Checker *checker = network->checker;
    for (uint32_t action = 0; action < network->carried.count; action++) {
        const Indices *cells = &network->carried.items[action];
        for (uint32_t i = 0; i < cells->count; i++)
            if (alphabet_kind(&network->alphabet, action) == ACTION_INPUT &&
                !ranges_is_written(ranges, cells->items[i]))
                diagnostics_warn(
                    checker->diagnostics, network->action_places.items[action],
                    "nothing writes %s, so this input always carries the same value: to let the "
                    "tester choose, write it on the edge from a select",
                    cell_name(checker->scratch, checker->inventory->cells.items, cells->items[i]));
    }
}

void network_connect(Network *network, Ranges *ranges) {
    find_users(network, ranges, network->channels, false);
    mark_ports(network);
    if (network->source->infer_interface)
        infer_interface(network);
    for (uint32_t i = 0; i < network_channel_count(network); i++) {
        task_check(network->checker->scratch);
        settle_channel(network, i);
    }
    bool *is_reported = NEW_ARRAY(network->checker->scratch, bool, network_channel_count(network));
    for (uint32_t i = 0; i < network->processes.count && network->checker->uppaal_semantics; i++)
        warn_of_stranded_edges(network, ranges, network->processes.items[i], is_reported);
    check_joint_actions(network, ranges);
    network_bind_values(network);
    warn_of_idle_values(network, ranges);
}
