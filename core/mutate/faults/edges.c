/* Faults in the graph: edges that are missing, misplaced or extra, and wrong outputs. */
#include "core/mutate/faults/mutator.h"

/* An edge may be missing for one value of its `select`: the last, the first, and so many more. */
enum { MOST_CHOICES_MISSED = 6 };

static Indices locations_from(const Mutator *mutator, const SystemEdge *edge, uint32_t first) {
    return mutator_spread(mutator, mutator_process(mutator, edge->process)->locations.count, first);
}

static void offer_missing(Mutator *mutator, const SystemEdge *edge) {
    mutator_offer_edge(mutator, edge, MUTATION_EDGE_MISSING, 0,
                       (Mutation){.edit = EDIT_REMOVE, .value = -1}, "it is missing");
    uint32_t count = edge->choice_count;
    Indices order = mutator_spread(mutator, count > 1 ? count - 1 : 0, 0);
    for (uint32_t i = 0; count > 1 && i <= order.count && i < MOST_CHOICES_MISSED; i++) {
        uint32_t position = i == 0 ? count - 1 : order.items[i - 1];
        mutator_offer_edge(
            mutator, edge, MUTATION_EDGE_MISSING, i + 1,
            (Mutation){.edit = EDIT_REMOVE, .value = (int32_t)position},
            task_format(mutator->task, "it is missing for choice %u of %u", position + 1, count));
    }
}

/* The likeliest wrong target is the source: the program forgets to change its state. */
static void offer_other_ends(Mutator *mutator, const SystemEdge *edge, bool of_target) {
    uint32_t own = of_target ? edge->choices->to : edge->choices->from;
    Indices order =
        locations_from(mutator, edge, of_target ? edge->choices->from : edge->choices->to);
    for (uint32_t i = 0, priority = !of_target; i < order.count; i++) {
        if (order.items[i] == own)
            continue;
        mutator_offer_edge(
            mutator, edge, of_target ? MUTATION_TARGET_CHANGED : MUTATION_SOURCE_CHANGED,
            priority++,
            (Mutation){.edit = of_target ? EDIT_SET_TARGET : EDIT_SET_SOURCE,
                       .value = (int32_t)order.items[i]},
            task_format(mutator->task, "it %s %s", of_target ? "leads to" : "starts from",
                        mutator_location_name(mutator, edge->process, order.items[i])));
    }
}

/* Where two processes of the system meet on an output, it is the sender's. */
static bool gives_output(const Mutator *mutator, const SystemEdge *edge) {
    const NetworkEdge *first = edge->choices;
    if (edge->kind != ACTION_OUTPUT || first->action != NO_ACTION || first->sync == SYNC_SEND)
        return edge->kind == ACTION_OUTPUT;
    return first->channel->kind == TERM_CONSTANT &&
           !mutator->network->channels[first->channel->value].senders.in_system;
}

static bool always_gives(const Mutator *mutator, const SystemEdge *edge, uint32_t action) {
    const NetworkEdge *last = &edge->choices[edge->choice_count - 1];
    return action == edge->action && action == network_edge_action(mutator->network, last) &&
           (last->action != NO_ACTION || last->channel->kind == TERM_CONSTANT);
}

static void offer_wrong_outputs(Mutator *mutator, const SystemEdge *edge, Indices outputs) {
    const Action *actions = mutator->network->alphabet.actions.items;
    Indices order = mutator_spread(mutator, outputs.count, edge->part);
    for (uint32_t i = 0, priority = 0; i < order.count; i++) {
        uint32_t other = outputs.items[order.items[i]];
        if (!always_gives(mutator, edge, other))
            mutator_offer_edge(mutator, edge, MUTATION_OUTPUT_CHANGED, priority++,
                               (Mutation){.edit = EDIT_SET_ACTION, .value = (int32_t)other},
                               task_format(mutator->task, "it gives %s", actions[other].name));
    }
    mutator_offer_edge(mutator, edge, MUTATION_OUTPUT_DROPPED, 0, (Mutation){.edit = EDIT_SILENCE},
                       "it gives no output");
}

void offer_edge_faults(Mutator *mutator) {
    const Alphabet *alphabet = &mutator->network->alphabet;
    Indices outputs = {0};
    for (uint32_t action = 0; action < alphabet->actions.count; action++)
        if (alphabet_kind(alphabet, action) == ACTION_OUTPUT)
            VECTOR_PUSH(mutator->task, outputs, action);
    for (uint32_t i = 0; i < mutator->edges.count; i++) {
        const SystemEdge *edge = &mutator->edges.items[i];
        if (!edge->is_sampled)
            continue;
        if (gives_output(mutator, edge))
            offer_wrong_outputs(mutator, edge, outputs);
        offer_missing(mutator, edge);
        offer_other_ends(mutator, edge, true);
        offer_other_ends(mutator, edge, false);
    }
}

/* An input in a location of a process, or in any if that is NO_INDEX. */
typedef struct {
    uint32_t process, location, action;
} Reception;

static void offer_copy(Mutator *mutator, const SystemEdge *edge, uint32_t priority, uint32_t from,
                       uint32_t to) {
    mutator_offer_edge(mutator, edge, MUTATION_INPUT_NOT_IGNORED, priority,
                       (Mutation){.edit = EDIT_COPY, .value = (int32_t)from, .other = (int32_t)to},
                       task_format(mutator->task, "it is also taken from %s, and then leads to %s",
                                   mutator_location_name(mutator, edge->process, from),
                                   mutator_location_name(mutator, edge->process, to)));
}

/* The input does what it does elsewhere, or only runs that update, or leads anywhere else. */
static void offer_copies(Mutator *mutator, const SystemEdge *edge, uint32_t priority, uint32_t from,
                         bool to_anywhere) {
    uint32_t to = edge->choices->to;
    if (to != from)
        offer_copy(mutator, edge, priority++, from, to);
    if (edge->choices->update)
        offer_copy(mutator, edge, priority++, from, from);
    Indices order = to_anywhere ? locations_from(mutator, edge, from) : (Indices){0};
    for (uint32_t i = 0; i < order.count && priority < mutator->width; i++)
        if (order.items[i] != from && order.items[i] != to)
            offer_copy(mutator, edge, ++priority, from, order.items[i]);
}

static void offer_stray_receptions(Mutator *mutator, const SystemEdge *edge, Interner *taken) {
    Reception anywhere = {edge->process, NO_INDEX, edge->action};
    uint32_t count = interner_count(taken);
    bool is_first = interner_add(mutator->task, taken, &anywhere, sizeof anywhere) == count;
    Indices order = locations_from(mutator, edge, edge->choices->to);
    for (uint32_t i = 0, priority = 0; i < order.count; i++) {
        Reception there = {edge->process, order.items[i], edge->action};
        if (interner_find(taken, &there, sizeof there) == NO_INDEX)
            offer_copies(mutator, edge, priority++, there.location, is_first);
    }
    if (edge->choices->guard)
        mutator_offer_edge(mutator, edge, MUTATION_INPUT_NOT_IGNORED, 0,
                           (Mutation){.edit = EDIT_DROP_GUARD}, "it is taken whatever its guard");
}

void offer_inputs_not_ignored(Mutator *mutator) {
    Interner taken = {0};
    for (uint32_t i = 0; i < mutator->edges.count; i++) {
        const SystemEdge *edge = &mutator->edges.items[i];
        Reception here = {edge->process, edge->choices->from, edge->action};
        interner_add(mutator->task, &taken, &here, sizeof here);
    }
    for (uint32_t i = 0; i < mutator->edges.count; i++)
        if (mutator->edges.items[i].is_sampled && mutator->edges.items[i].kind == ACTION_INPUT)
            offer_stray_receptions(mutator, &mutator->edges.items[i], &taken);
}
