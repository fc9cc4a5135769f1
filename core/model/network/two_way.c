/* Channels that are both an input and an output.
 *
 * Each becomes two. The original carries what the environment sends, and a twin what the system
 * sends. A receiver hears the other side on one of them, and on the other too if a process of its
 * own side sends. So the same edges fire together as before, and nothing later knows of this. */
#include "core/model/analysis/ranges.h"
#include "core/model/network/building.h"

typedef struct {
    Network *network;
    Ranges *ranges;
    uint32_t *twins;     /* by channel, or NO_INDEX */
    Users (*senders)[2]; /* by channel, then by whether they are in the environment */
    Indices found;
} Splitter;

static void add_twins(Splitter *splitter) {
    Network *network = splitter->network;
    Task *task = network->checker->scratch;
    uint32_t count = network_channel_count(network);
    NetworkChannel *channels = NEW_ARRAY(task, NetworkChannel, 2 * (size_t)count);
    for (uint32_t i = 0; i < count; i++) {
        channels[i] = network->channels[i];
        splitter->twins[i] = channels[i].is_two_way ? network_channel_count(network) : NO_INDEX;
        if (!channels[i].is_two_way)
            continue;
        channels[splitter->twins[i]] = channels[i];
        channels[splitter->twins[i]].action = channels[i].outward_action;
        inventory_add(network->checker->inventory, network_channel_name(network, i),
                      channels[i].type, STORAGE_CONSTANT);
    }
    network->channels = channels;
}

static void find_senders(Splitter *splitter, uint32_t index) {
    const Process *process = splitter->network->processes.items[index];
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        if (edge->sync != SYNC_SEND)
            continue;
        ranges_handles(splitter->ranges, edge->channel, &splitter->found);
        for (uint32_t j = 0; j < splitter->found.count; j++)
            users_add(&splitter->senders[splitter->found.items[j]][process->in_environment],
                      splitter->network, index, edge);
    }
}

/* A term has one parent, but its operands can be shared with a copy. */
static Term *detached(Task *task, const Term *term) {
    Term *copy = COPY_ARRAY(task, term, 1);
    copy->next = NULL;
    return copy;
}

/* The edge's guard, and that the state chooses this channel for it. */
static Term *guard_choosing(Task *task, const NetworkEdge *edge, uint32_t channel) {
    if (edge->channel->kind == TERM_CONSTANT)
        return edge->guard;
    Term *chooses = term_arithmetic(task, OPERATOR_EQUAL, detached(task, edge->channel),
                                    term_constant(task, (int32_t)channel));
    return edge->guard ? term_pair(task, TERM_AND, detached(task, edge->guard), chooses) : chooses;
}

static void add_edges_on(Splitter *splitter, uint32_t index, NetworkEdge edge, uint32_t channel) {
    Network *network = splitter->network;
    Task *task = network->checker->task;
    Process *process = network->processes.items[index];
    bool is_outside = process->in_environment;
    uint32_t twin = splitter->twins[channel] == NO_INDEX ? channel : splitter->twins[channel];
    uint32_t own = is_outside ? channel : twin, other = is_outside ? twin : channel;
    edge.guard = guard_choosing(task, &edge, channel);
    edge.channel = term_constant(task, (int32_t)(edge.sync == SYNC_SEND ? own : other));
    network_keep_edge(network, process, edge);
    if (edge.sync == SYNC_RECEIVE && own != other &&
        users_include_other(&splitter->senders[channel][is_outside], index)) {
        edge.channel = term_constant(task, (int32_t)own);
        network_keep_edge(network, process, edge);
    }
}

static bool may_be_two_way(Splitter *splitter, const NetworkEdge *edge) {
    if (edge->sync == SYNC_NONE)
        return false;
    ranges_handles(splitter->ranges, edge->channel, &splitter->found);
    for (uint32_t i = 0; i < splitter->found.count; i++)
        if (splitter->twins[splitter->found.items[i]] != NO_INDEX)
            return true;
    return false;
}

static void split_edges(Splitter *splitter, uint32_t index) {
    Network *network = splitter->network;
    Process *process = network->processes.items[index], before = *process;
    network->edge_count -= before.edges.count;
    process->edges.items = NULL;
    process->edges.count = process->edges.capacity = 0;
    for (uint32_t i = 0; i < before.edges.count; i++) {
        if (!may_be_two_way(splitter, &before.edges.items[i])) {
            network_keep_edge(network, process, before.edges.items[i]);
            continue;
        }
        for (uint32_t j = 0; j < splitter->found.count; j++)
            add_edges_on(splitter, index, before.edges.items[i], splitter->found.items[j]);
    }
}

bool network_split_two_way_channels(Network *network, Ranges *ranges) {
    uint32_t count = network_channel_count(network), first = 0;
    while (first < count && !network->channels[first].is_two_way)
        first++;
    if (first == count || !network_is_sound(network))
        return false;
    Task *task = network->checker->scratch;
    Splitter splitter = {.network = network,
                         .ranges = ranges,
                         .twins = NEW_ARRAY(task, uint32_t, count),
                         .senders = task_alloc(task, count, sizeof *splitter.senders)};
    add_twins(&splitter);
    for (uint32_t i = 0; i < network->processes.count; i++)
        find_senders(&splitter, i);
    for (uint32_t i = 0; i < network->processes.count; i++)
        split_edges(&splitter, i);
    return true;
}
