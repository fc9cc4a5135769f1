/* The interface of a UPPAAL file that was given neither inputs nor outputs.
 *
 * The plain rule takes the channels of which the system uses just one end. People rely on what it
 * gives, so what it misses is only suggested. Where it gives nothing, or nothing that compiles, the
 * channels that it missed are taken too, or an environment that the names of templates give away.
 * Failing that, a warning shows the network and proposes an environment. */
#include "core/model/network/inference.h"

#include <string.h>

#include "core/model/network/building.h"
#include "core/model/outline.h"

#define INFERRED "the interface was inferred, since \"inputs\" and \"outputs\" were left out: "

static void name_channels(Network *network, const Direction *directions) {
    for (int way = DIRECTION_IN; way <= DIRECTION_OUT; way++) {
        for (uint32_t i = 0; i < network_channel_count(network); i++) {
            if (!(directions[i] & way))
                continue;
            network->channels[i].is_two_way = directions[i] == DIRECTION_BOTH;
            network_name_channel(network, i, way == DIRECTION_IN ? ACTION_INPUT : ACTION_OUTPUT,
                                 channel_first_edge(&network->channels[i])->source->sync.place);
        }
    }
}

static const char *in_words(const Network *network, const Direction *directions, Direction wanted) {
    Task *task = network->checker->scratch;
    return names_in_words(task, directions_names(task, network, directions, wanted));
}

static const char *lists_in_words(const Network *network, const Direction *directions) {
    return task_format(network->checker->scratch, "inputs (%s) and outputs (%s)",
                       in_words(network, directions, DIRECTION_IN),
                       in_words(network, directions, DIRECTION_OUT));
}

static void suggest(const Network *network, const Direction *directions, Strings environment,
                    const char *message) {
    Diagnostics *diagnostics = network->checker->diagnostics;
    diagnostics_suggest(diagnostics, (Place){0},
                        directions_suggestion(diagnostics->task, network, directions, environment),
                        message);
}

/* Both as a key and as an option, since this knows neither kind of user. */
static const char *how_to_name(Task *task, Strings templates) {
    Text keys = {.task = task}, option = {.task = task};
    for (uint32_t i = 0; i < templates.count; i++) {
        text_add_format(&keys, "%s\"%s\"", i ? ", " : "", templates.items[i]);
        text_add_format(&option, "%s%s", i ? "," : "", templates.items[i]);
    }
    return task_format(task, "--environment %s, or \"environment\": [%s]", option.bytes,
                       keys.bytes);
}

/* The templates of some processes, each once if its processes stand together. */
static const char *templates_in_words(Task *task, const Outline *outline, Indices processes) {
    Strings names = {0};
    for (uint32_t i = 0; i < processes.count; i++) {
        const char *name = outline->processes.items[processes.items[i]].template_name;
        if (names.count == 0 || strcmp(names.items[names.count - 1], name) != 0)
            VECTOR_PUSH(task, names, name);
    }
    return names_in_words(task, names);
}

static const char *network_in_words(const Network *network) {
    Task *task = network->checker->scratch;
    Outline outline = network_outline(task, network);
    Strings processes = {0}, channels = {0};
    for (uint32_t i = 0; i < outline.processes.count; i++)
        VECTOR_PUSH(task, processes, outline.processes.items[i].name);
    for (uint32_t i = 0; i < outline.channels.count; i++) {
        const OutlineChannel *channel = &outline.channels.items[i];
        if (channel->senders.count && channel->receivers.count)
            VECTOR_PUSH(task, channels,
                        task_format(task, "%s (%s -> %s)", channel->name,
                                    templates_in_words(task, &outline, channel->senders),
                                    templates_in_words(task, &outline, channel->receivers)));
    }
    return task_format(task, "The processes: %s. The channels between them: %s",
                       names_in_words(task, processes), names_in_words(task, channels));
}

static void warn_of_empty_interface(const Network *network, Proposal proposal) {
    Task *task = network->checker->scratch;
    const char *shown = task_format(task, "a test can neither send nor observe anything. %s",
                                    network_in_words(network));
    if (proposal.templates.count == 0) {
        diagnostics_warn(network->checker->diagnostics, (Place){0},
                         "%s. No template is a likely environment: name the inputs and outputs",
                         shown);
        return;
    }
    suggest(network, proposal.directions, proposal.templates,
            task_format(task,
                        "%s. Say which stand for the tester's side. A likely choice is %s, with %s",
                        shown, how_to_name(task, proposal.templates),
                        lists_in_words(network, proposal.directions)));
}

static void take_environment(Network *network, Ranges *ranges, Proposal proposal) {
    Task *task = network->checker->scratch;
    SpecificationSource *source = COPY_ARRAY(task, network->source, 1);
    for (uint32_t i = 0; i < proposal.templates.count; i++)
        VECTOR_PUSH(task, source->environment, (Snippet){.text = proposal.templates.items[i]});
    network->source = source;
    network_choose_environment(network, ranges, proposal.templates);
    suggest(network, proposal.directions, proposal.templates,
            task_format(task,
                        INFERRED "by their names, the environment is %s (as with %s), and the "
                                 "channels that cross to it are %s. %s",
                        names_in_words(task, proposal.templates),
                        how_to_name(task, proposal.templates),
                        lists_in_words(network, proposal.directions), network_in_words(network)));
    name_channels(network, proposal.directions);
}

static void take_plain(Network *network, const Direction *plain) {
    suggest(network, plain, (Strings){0},
            task_format(network->checker->scratch,
                        INFERRED "channels that are only received are inputs (%s), and those only "
                                 "sent are outputs (%s)",
                        in_words(network, plain, DIRECTION_IN),
                        in_words(network, plain, DIRECTION_OUT)));
    name_channels(network, plain);
}

static void take_wider(Network *network, const Direction *wider) {
    suggest(network, wider, (Strings){0},
            task_format(network->checker->scratch,
                        INFERRED "the channels that cross the system's boundary are %s",
                        lists_in_words(network, wider)));
    name_channels(network, wider);
}

/* A process that both sends and receives on channels that nothing else uses talks to the outside
 * on them. Where other channels do join processes, such edges are more likely left over. */
static const Direction *wider_directions(const Network *network) {
    Direction *wider = directions_crossing(network);
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        if (channel_has_partners(&network->channels[i]))
            return wider;
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        if (network->channels[i].senders.in_system && network->channels[i].receivers.in_system)
            wider[i] = DIRECTION_BOTH;
    return wider;
}

/* Whether the plain interface would be refused for lack of the missed channels. */
static bool needs_missed(Network *network, Ranges *ranges, const Direction *plain,
                         const Direction *missed) {
    if (network->source->infer_values)
        return network_separation(network, ranges, plain) == SEPARATION_NONE;
    Indices bound = {0};
    for (uint32_t i = 0; i < network->source->values.count; i++) {
        bound.count = 0;
        network_find_bound_channels(network, &network->source->values.items[i].channel, &bound);
        Direction seen = 0, lacking = 0;
        for (uint32_t j = 0; j < bound.count; j++) {
            seen |= plain[bound.items[j]];
            lacking |= missed[bound.items[j]];
        }
        if (lacking && !seen)
            return true;
    }
    return false;
}

static void warn_of_missed(const Network *network, const Direction *wider,
                           const Direction *missed) {
    suggest(network, wider, (Strings){0},
            task_format(network->checker->scratch,
                        "the inferred interface may lack %s, since the system both sends and "
                        "receives there; to test that too, list the %s",
                        in_words(network, missed, DIRECTION_BOTH), lists_in_words(network, wider)));
}

void network_infer_interface(Network *network, Ranges *ranges) {
    const Direction *plain = directions_one_ended(network), *wider = wider_directions(network);
    Direction *missed =
        NEW_ARRAY(network->checker->scratch, Direction, network_channel_count(network));
    for (uint32_t i = 0; i < network_channel_count(network); i++)
        missed[i] = wider[i] & ~plain[i];
    bool is_sound = network_is_sound(network), is_empty = !directions_used(network, plain);
    bool may_change = is_empty && network->source->edition >= EDITION_2;
    bool has_missed = is_sound && directions_used(network, missed);
    if (has_missed && (may_change || needs_missed(network, ranges, plain, missed))) {
        take_wider(network, wider);
        return;
    }
    Proposal proposal = {0};
    if (is_sound && is_empty && !has_missed)
        proposal =
            network_propose_environment(network->checker->diagnostics->task, network, ranges);
    if (proposal.is_evident && may_change && network->source->environment.count == 0) {
        take_environment(network, ranges, proposal);
        return;
    }
    take_plain(network, plain);
    if (has_missed)
        warn_of_missed(network, wider, missed);
    else if (is_sound && is_empty)
        warn_of_empty_interface(network, proposal);
}
