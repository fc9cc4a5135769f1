/* Which processes of a closed network stand for the tester's side.
 *
 * Names decide where they can: User and Env are outside, and SUT is all that is inside. Otherwise
 * each template is tried alone. An environment mostly speaks first, gets answers, comes in several
 * copies and is simpler than the system, and those signs count in this order. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "core/base/limits.h"
#include "core/model/analysis/ranges.h"
#include "core/model/network/building.h"
#include "core/model/network/inference.h"

static const char *const OUTSIDE[] = {"env",   "environment", "user",     "users", "tester",
                                      "human", "operator",    "customer", "heart", NULL};
static const char *const INSIDE[] = {"sut", "iut", "system", "implementation", NULL};

/* Whether the last word of a name such as SampleUser, GTPUser or user_2 is one of `words`. */
static bool ends_in(const char *name, const char *const *words) {
    size_t end = strlen(name);
    while (end > 0 && (isdigit((unsigned char)name[end - 1]) || name[end - 1] == '_'))
        end--;
    for (; *words; words++) {
        size_t length = strlen(*words);
        if (length > end || strncasecmp(name + end - length, *words, length) != 0)
            continue;
        const unsigned char *word = (const unsigned char *)name + end - length;
        if (length == end || word[-1] == '_' ||
            (isupper(word[0]) && (!isupper(word[-1]) || islower(word[1]))))
            return true;
    }
    return false;
}

static const char *template_of(const Network *network, uint32_t process) {
    return network->processes.items[process]->source->name.text;
}

void network_choose_environment(Network *network, Ranges *ranges, Strings templates) {
    Task *task = network->checker->scratch;
    Interner chosen = {0};
    for (uint32_t i = 0; i < templates.count; i++)
        interner_add_string(task, &chosen, templates.items[i]);
    for (uint32_t i = 0; i < network->processes.count; i++)
        network->processes.items[i]->in_environment =
            interner_find_string(&chosen, template_of(network, i)) != NO_INDEX;
    interner_free(task, &chosen);
    network_find_users(network, ranges);
}

static bool speaks_first(const Process *process, Ranges *ranges, const Direction *directions,
                         Indices *found) {
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const NetworkEdge *edge = &process->edges.items[i];
        if (edge->sync != SYNC_SEND || edge->from != process->initial)
            continue;
        ranges_handles(ranges, edge->channel, found);
        if (found->count && (directions[found->items[0]] & DIRECTION_IN))
            return true;
    }
    return false;
}

typedef struct {
    Proposal proposal;
    Separation separation;
    uint64_t merit; /* 0 if it will not do */
} Candidate;

static uint64_t merit_of(const Network *network, Ranges *ranges, const Direction *directions) {
    Direction used = directions_used(network, directions);
    uint32_t copies = 0, edges = 0;
    bool starts = false;
    Indices found = {0};
    for (uint32_t i = 0; i < network->processes.count; i++) {
        const Process *process = network->processes.items[i];
        if (!process->in_environment)
            continue;
        copies++;
        edges = process->source->edges.count;
        starts |= speaks_first(process, ranges, directions, &found);
    }
    bool signs[] = {used & DIRECTION_IN, starts, used & DIRECTION_OUT, copies > 1};
    uint64_t merit = 0;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        merit = 2 * merit + signs[i];
    return used ? merit << 32 | (UINT32_MAX - edges) : 0;
}

/* Replaces `best` if these templates make a better environment. */
static void try_environment(Network *network, Ranges *ranges, Strings templates, Candidate *best) {
    network_choose_environment(network, ranges, templates);
    const Direction *directions = directions_crossing(network);
    uint64_t merit = merit_of(network, ranges, directions);
    if (merit <= best->merit)
        return;
    Separation separation = network_separation(network, ranges, directions);
    if (separation != SEPARATION_NONE)
        *best = (Candidate){{.templates = templates, .directions = directions}, separation, merit};
}

static Strings list_templates(Task *task, const Network *network) {
    Interner seen = {0};
    Strings templates = {0};
    for (uint32_t i = 0; i < network->processes.count; i++)
        if (interner_add_string(network->checker->scratch, &seen, template_of(network, i)) ==
            templates.count)
            VECTOR_PUSH(task, templates, task_string(task, template_of(network, i)));
    return templates;
}

static Strings named_as_environment(Task *task, Strings templates) {
    Strings outside = {0}, not_inside = {0};
    for (uint32_t i = 0; i < templates.count; i++) {
        if (ends_in(templates.items[i], OUTSIDE))
            VECTOR_PUSH(task, outside, templates.items[i]);
        if (!ends_in(templates.items[i], INSIDE))
            VECTOR_PUSH(task, not_inside, templates.items[i]);
    }
    return outside.count || not_inside.count == templates.count ? outside : not_inside;
}

Proposal network_propose_environment(Task *task, Network *network, Ranges *ranges) {
    uint32_t count = network->processes.count;
    bool *was_outside = NEW_ARRAY(network->checker->scratch, bool, count);
    for (uint32_t i = 0; i < count; i++)
        was_outside[i] = network->processes.items[i]->in_environment;

    Strings templates = list_templates(task, network);
    Strings named = named_as_environment(task, templates);
    Candidate best = {0};
    if (named.count)
        try_environment(network, ranges, named, &best);
    bool is_named = best.merit > 0;
    for (uint32_t i = 0; !is_named && i < templates.count && i < LIMIT_PROPOSED_TEMPLATES; i++)
        try_environment(network, ranges, (Strings){&templates.items[i], 1, 1}, &best);
    best.proposal.is_evident = is_named && best.separation == SEPARATION_CLEAN;

    for (uint32_t i = 0; i < count; i++)
        network->processes.items[i]->in_environment = was_outside[i];
    network_find_users(network, ranges);
    return best.proposal;
}
