/* What follows from who sends and receives on each channel. */
#include "core/base/limits.h"
#include "core/model/analysis/ranges.h"
#include "core/model/network/building.h"
#include "core/model/network/inference.h"

void users_add(Users *users, const Network *network, uint32_t process, const NetworkEdge *edge) {
    if (!users->edge)
        *users = (Users){.edge = edge, .process = process};
    users->are_several |= users->process != process;
    *(network->processes.items[process]->in_environment ? &users->in_environment
                                                        : &users->in_system) = true;
}

bool users_include_other(const Users *users, uint32_t process) {
    return users->edge && (users->are_several || users->process != process);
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
                users_add(edge->sync == SYNC_SEND ? &channel->senders : &channel->receivers,
                          network, i, edge);
            }
        }
    }
}

bool channel_has_partners(const NetworkChannel *channel) {
    return can_meet(&channel->senders, &channel->receivers);
}

const NetworkEdge *channel_first_edge(const NetworkChannel *channel) {
    return channel->senders.edge ? channel->senders.edge : channel->receivers.edge;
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
        else if (channel_first_edge(&acting[i]) &&
                 alphabet_kind(&network->alphabet, channel->action) != ACTION_INTERNAL)
            diagnostics_error(checker->diagnostics,
                              channel_first_edge(&acting[i])->source->action.place,
                              "\"%s\" is an action itself, so an edge on it cannot have another",
                              network_channel_name(network, i));
    }
}

static void settle_channel(Network *network, uint32_t index) {
    NetworkChannel *channel = &network->channels[index];
    const NetworkEdge *edge = channel_first_edge(channel);
    if (edge && channel->action == NO_ACTION)
        network_name_channel(network, index, ACTION_INTERNAL, edge->source->sync.place);
    channel->is_open =
        !channel_has_partners(channel) &&
        (channel->port != ACTION_INTERNAL || direction_of_action(network, channel->action));
}

static bool can_fire(const NetworkChannel *channel, uint32_t process, SyncKind sync) {
    if (channel->is_open || (sync == SYNC_SEND && channel->type->is_broadcast))
        return true;
    return users_include_other(sync == SYNC_SEND ? &channel->receivers : &channel->senders,
                               process);
}

typedef struct {
    const Network *network;
    Ranges *ranges;
    Indices found;
    bool *is_reported; /* by channel */
} StrandedSearch;

/* The channel of an edge whose every choice lacks a partner, or else NO_INDEX. */
static uint32_t stranded_channel(StrandedSearch *search, uint32_t process,
                                 const NetworkEdge *choices, uint32_t count) {
    uint32_t stranded = NO_INDEX;
    Indices *found = &search->found;
    for (uint32_t i = 0; i < count && choices[i].sync != SYNC_NONE; i++) {
        ranges_handles(search->ranges, choices[i].channel, found);
        for (uint32_t j = 0; j < found->count; j++) {
            if (can_fire(&search->network->channels[found->items[j]], process, choices[i].sync))
                return NO_INDEX;
            stranded = stranded == NO_INDEX ? found->items[j] : stranded;
        }
    }
    return stranded;
}

/* The interface with one more channel. */
static Suggestion suggest_adding(const Network *network, uint32_t added, Direction direction) {
    if (network_channel_count(network) > LIMIT_SUGGESTED_CHANNELS)
        return (Suggestion){0};
    Direction *directions = directions_in_force(network);
    directions[added] = direction;
    return directions_suggestion(network->checker->diagnostics->task, network, directions,
                                 (Strings){0});
}

static void warn_of_stranded(const Network *network, const Process *process,
                             const NetworkEdge *edge, uint32_t index) {
    Checker *checker = network->checker;
    const NetworkChannel *channel = &network->channels[index];
    const char *name = network_channel_name(network, index);
    if (!checker->uppaal_semantics || channel_has_partners(channel)) {
        diagnostics_warn(checker->diagnostics, edge->source->sync.place,
                         "no other automaton has the other end of \"%s\", so this edge never fires",
                         name);
        return;
    }
    Direction direction =
        (edge->sync == SYNC_SEND) != process->in_environment ? DIRECTION_OUT : DIRECTION_IN;
    if (channel->senders.edge && channel->receivers.edge)
        direction = DIRECTION_BOTH;
    static const char *const lists[] = {[DIRECTION_IN] = "inputs",
                                        [DIRECTION_OUT] = "outputs",
                                        [DIRECTION_BOTH] = "inputs and the outputs"};
    diagnostics_suggest(checker->diagnostics, edge->source->sync.place,
                        suggest_adding(network, index, direction),
                        task_format(checker->scratch,
                                    "\"%s\" can never fire: no other process has its other end, "
                                    "and it is not in the test interface; if it should be, add it "
                                    "to the %s",
                                    name, lists[direction]));
}

/* A channel that was left out of the interface would stop its process without a word. */
static void warn_of_stranded_edges(StrandedSearch *search, uint32_t index) {
    const Process *process = search->network->processes.items[index];
    const NetworkEdge *edges = process->edges.items;
    for (uint32_t first = 0, end = 0; first < process->edges.count; first = end) {
        while (end < process->edges.count && edges[end].source == edges[first].source)
            end++;
        uint32_t channel = stranded_channel(search, index, &edges[first], end - first);
        if (channel == NO_INDEX || search->is_reported[channel])
            continue;
        search->is_reported[channel] = true;
        warn_of_stranded(search->network, process, &edges[first], channel);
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

void network_find_users(Network *network, Ranges *ranges) {
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        network->channels[i].senders = network->channels[i].receivers = (Users){0};
    find_users(network, ranges, network->channels, false);
    mark_ports(network);
}

void network_connect(Network *network, Ranges *ranges) {
    Task *task = network->checker->scratch;
    network_find_users(network, ranges);
    if (network->source->infer_interface)
        network_infer_interface(network, ranges);
    if (network_split_two_way_channels(network, ranges)) {
        ranges = ranges_new(network);
        network_find_users(network, ranges);
    }
    for (uint32_t i = 0; i < network_channel_count(network) && network->checker->uppaal_semantics;
         i++, task_check(task))
        settle_channel(network, i);
    StrandedSearch search = {network, ranges,
                             .is_reported = NEW_ARRAY(task, bool, network_channel_count(network))};
    for (uint32_t i = 0; i < network->processes.count; i++)
        warn_of_stranded_edges(&search, i);
    check_joint_actions(network, ranges);
    if (network->source->infer_values && network->source->environment.count &&
        network_is_sound(network))
        network_infer_values(network, ranges);
    network_bind_values(network);
    warn_of_idle_values(network, ranges);
}
