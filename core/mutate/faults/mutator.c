#include "core/mutate/faults/mutator.h"

#include "core/base/limits.h"
#include "core/model/analysis/relevance.h"
#include "core/mutate/faults/wording.h"

enum { LEAST_WIDTH = 2, GREATEST_WIDTH = 64 };

bool is_in_sample(uint32_t index, uint32_t count, uint32_t most) {
    return count <= most || (uint64_t)index * most % count < most;
}

static bool can_fire(const SystemEdge *edge) {
    for (uint32_t i = 0; i < edge->choice_count; i++)
        if (!edge->choices[i].guard || !term_is_constant(edge->choices[i].guard, 0))
            return true;
    return false;
}

static void list_edges(Mutator *mutator, uint32_t slot) {
    const Network *network = mutator->network;
    const Process *process = mutator_process(mutator, slot);
    for (uint32_t first = 0, end = 0; first < process->edges.count; first = end) {
        const NetworkEdge *choices = &process->edges.items[first];
        while (end < process->edges.count && process->edges.items[end].part == choices->part)
            end++;
        uint32_t action = network_edge_action(network, choices);
        SystemEdge edge = {.part = choices->part,
                           .process = slot,
                           .name = network->parts.items[choices->part].name,
                           .choices = choices,
                           .choice_count = end - first,
                           .action = action,
                           .kind = alphabet_kind(&network->alphabet, action)};
        if (can_fire(&edge))
            VECTOR_PUSH(mutator->task, mutator->edges, edge);
    }
}

Mutator mutator_new(Task *task, Network *network) {
    Mutator mutator = {.task = task,
                       .network = network,
                       .ranges = ranges_new(network),
                       .sites = {.task = task},
                       .footprint = {.task = task, .reach = FOOTPRINT_POSSIBLE}};
    mutator.relevant = network_drop_irrelevant(network, mutator.ranges);
    for (uint32_t slot = 0; slot < network->processes.count; slot++)
        if (!mutator_process(&mutator, slot)->in_environment)
            list_edges(&mutator, slot);
    uint32_t count = mutator.edges.count;
    for (uint32_t i = 0; i < count; i++)
        mutator.edges.items[i].is_sampled = is_in_sample(i, count, LIMIT_MUTANTS);
    uint32_t width = LEAST_WIDTH + LIMIT_MUTANTS / (count + 1);
    mutator.width = width < GREATEST_WIDTH ? width : GREATEST_WIDTH;
    return mutator;
}

Mutation *mutator_offer(Mutator *mutator, MutationKind kind, uint32_t priority, Mutation mutation,
                        const char *place, const char *words) {
    task_check(mutator->task);
    mutation.description = task_format(mutator->task, "%s: %s", place, words);
    RankedMutation candidate = {kind, priority, COPY_ARRAY(mutator->task, &mutation, 1)};
    VECTOR_PUSH(mutator->task, mutator->candidates, candidate);
    return candidate.mutation;
}

Mutation *mutator_offer_edge(Mutator *mutator, const SystemEdge *edge, MutationKind kind,
                             uint32_t priority, Mutation mutation, const char *words) {
    parts_add(mutator->task, &mutation.parts, edge->part);
    return mutator_offer(mutator, kind, priority, mutation, edge->name, words);
}

void parts_add(Task *task, Indices *parts, uint32_t part) {
    if (parts->count == 0 || parts->items[parts->count - 1] != part)
        VECTOR_PUSH(task, *parts, part);
}

const Sites *mutator_sites(Mutator *mutator, const SystemEdge *edge) {
    sites_clear(&mutator->sites);
    for (uint32_t i = 0; i < edge->choice_count; i++) {
        sites_gather(&mutator->sites, edge->choices[i].guard);
        sites_gather(&mutator->sites, edge->choices[i].update);
    }
    return &mutator->sites;
}

const Footprint *mutator_footprint(Mutator *mutator, const SystemEdge *edge) {
    footprint_clear(&mutator->footprint);
    for (uint32_t i = 0; i < edge->choice_count; i++)
        footprint_add(&mutator->footprint, edge->choices[i].update);
    return &mutator->footprint;
}

const Process *mutator_process(const Mutator *mutator, uint32_t slot) {
    return mutator->network->processes.items[slot];
}

const char *mutator_location_name(const Mutator *mutator, uint32_t slot, uint32_t location) {
    return interner_key(&mutator_process(mutator, slot)->location_names, location);
}

NamedConstants mutator_constants(const Mutator *mutator, uint32_t slot, Excerpt excerpt) {
    NamedConstants constants = {0};
    if (!excerpt.start)
        return constants;
    for (Token token = excerpt_token(excerpt, 0); token.kind != TOKEN_END;
         token = excerpt_token(excerpt, token.end)) {
        if (token.kind != TOKEN_NAME)
            continue;
        const char *name =
            task_substring(mutator->task, excerpt.start + token.start, token.end - token.start);
        const Symbol *symbol = scope_find(&mutator_process(mutator, slot)->names.scope, name);
        if (symbol && symbol->kind == SYMBOL_PLACE && symbol->type->has_data &&
            symbol->place->variable->storage == STORAGE_CONSTANT)
            VECTOR_PUSH(mutator->task, constants, symbol->place->variable);
    }
    return constants;
}

static bool are_coprime(uint32_t left, uint32_t right) {
    return right == 0 ? left == 1 : are_coprime(right, left % right);
}

/* Strides of the golden section leave no large gap, wherever they stop. */
Indices mutator_spread(const Mutator *mutator, uint32_t count, uint32_t first) {
    const double golden_section = 0.382;
    uint32_t stride = (uint32_t)(golden_section * count);
    while (count && !are_coprime(stride, count))
        stride++;
    Indices order = {0};
    for (uint32_t i = 0; i < count && i <= mutator->width; i++)
        VECTOR_PUSH(mutator->task, order, (uint32_t)((first + (uint64_t)i * stride) % count));
    return order;
}
