#include "core/model/network/directions.h"

enum { MOST_NAMES_LISTED = 30 };

Direction direction_of_action(const Network *network, uint32_t action) {
    ActionKind kind = alphabet_kind(&network->alphabet, action);
    return kind == ACTION_INPUT ? DIRECTION_IN : kind == ACTION_OUTPUT ? DIRECTION_OUT : 0;
}

static Direction *each_channel(const Network *network,
                               Direction (*direction_of)(const Network *, const NetworkChannel *)) {
    Direction *directions =
        NEW_ARRAY(network->checker->scratch, Direction, network_channel_count(network));
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        directions[i] = direction_of(network, &network->channels[i]);
    return directions;
}

static Direction in_force(const Network *network, const NetworkChannel *channel) {
    return direction_of_action(network, channel->action);
}

static Direction one_ended(const Network *network, const NetworkChannel *channel) {
    (void)network;
    bool is_sent = channel->senders.in_system, is_received = channel->receivers.in_system;
    if (is_sent && (!is_received || channel->port == ACTION_OUTPUT))
        return DIRECTION_OUT;
    return is_received && !is_sent ? DIRECTION_IN : 0;
}

/* Where the environment sends, the system's own sending must not pass for an input. */
static Direction crossing(const Network *network, const NetworkChannel *channel) {
    if (!channel->senders.in_system || !channel->receivers.in_system)
        return one_ended(network, channel);
    if (channel->senders.in_environment)
        return DIRECTION_BOTH;
    return channel->receivers.in_environment ? DIRECTION_OUT : one_ended(network, channel);
}

Direction *directions_in_force(const Network *network) {
    return each_channel(network, in_force);
}

Direction *directions_one_ended(const Network *network) {
    return each_channel(network, one_ended);
}

Direction *directions_crossing(const Network *network) {
    return each_channel(network, crossing);
}

Direction directions_used(const Network *network, const Direction *directions) {
    Direction used = 0;
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        used |= directions[i];
    return used;
}

Strings directions_names(Task *task, const Network *network, const Direction *directions,
                         Direction wanted) {
    Strings names = {0};
    uint32_t count = network_channel_count(network);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const Variable *variable = network_channel_variable(network, first);
        uint32_t chosen = 0;
        for (; end < count && network_channel_variable(network, end) == variable; end++)
            chosen += (directions[end] & wanted) != 0;
        if (chosen == variable->type->size)
            VECTOR_PUSH(task, names, task_string(task, variable->name));
        for (uint32_t i = first; i < end && chosen < variable->type->size; i++, task_check(task))
            if (directions[i] & wanted)
                VECTOR_PUSH(task, names, task_string(task, network_channel_name(network, i)));
    }
    return names;
}

Suggestion directions_suggestion(Task *task, const Network *network, const Direction *directions,
                                 Strings environment) {
    Suggestion suggestion = {0};
    if (environment.count)
        VECTOR_PUSH(task, suggestion, (SuggestedList){"environment", NULL, environment});
    Strings inputs = directions_names(task, network, directions, DIRECTION_IN);
    Strings outputs = directions_names(task, network, directions, DIRECTION_OUT);
    VECTOR_PUSH(task, suggestion, (SuggestedList){"inputs", NULL, inputs});
    VECTOR_PUSH(task, suggestion, (SuggestedList){"outputs", NULL, outputs});
    return suggestion;
}

const char *names_in_words(Task *task, Strings names) {
    Text words = {.task = task};
    for (uint32_t i = 0; i < names.count && i < MOST_NAMES_LISTED; i++)
        text_add_format(&words, "%s%s", i ? ", " : "", names.items[i]);
    if (names.count > MOST_NAMES_LISTED)
        text_add_format(&words, " and %u more", names.count - MOST_NAMES_LISTED);
    return names.count ? words.bytes : "none";
}
