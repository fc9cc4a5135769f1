#include "schema/views/layers.h"

#include "core/explore/edge.h"

static const Bound *ranked_zone(const Ranks *ranks, uint32_t index) {
    return ranks->bounds + ranks->zones[index].zone;
}

static Federation make_disjoint(const Federation *zones) {
    Federation result = federation_new(zones->task, zones->dim), part = result;
    for (uint32_t i = 0; i < zones->count; i++) {
        federation_clear(&part, zones->dim);
        federation_push(&part, federation_zone(zones, i));
        federation_subtract(&part, &result);
        for (uint32_t j = 0; j < part.count; j++)
            federation_push(&result, federation_zone(&part, j));
    }
    federation_free(&part);
    return result;
}

Layers layers_of_location(Task *task, const Strategy *strategy, uint32_t location) {
    const Ranks *ranks = strategy->ranks;
    uint32_t dim = automaton_shape(strategy->tester, location)->clocks.count;
    Federation lower = federation_new(task, dim), fresh = lower;
    Layers layers = {0};
    for (uint32_t at = ranks->first[location], end = ranks->first[location + 1]; at < end;) {
        Rank rank = ranks->zones[at].rank;
        uint32_t first = at;
        federation_clear(&fresh, dim);
        while (at < end && !rank_below(rank, ranks->zones[at].rank))
            federation_add(&fresh, ranked_zone(ranks, at++));
        federation_subtract(&fresh, &lower);
        federation_merge(&fresh);
        if (fresh.count > 0)
            VECTOR_PUSH(task, layers, (Layer){rank, make_disjoint(&fresh)});
        while (first < at)
            federation_add(&lower, ranked_zone(ranks, first++));
    }
    return layers;
}

/* Only the first level of each number of losses holds states with such a step. */
bool edge_loses_control(Task *task, const Strategy *strategy, uint32_t source, Layers layers,
                        Edge edge) {
    const Ranks *ranks = strategy->ranks;
    ClockSet from = automaton_shape(strategy->tester, source)->clocks;
    ClockSet to = automaton_shape(strategy->tester, edge.target)->clocks;
    Federation better = federation_new(task, to.count), takers = federation_new(task, from.count);
    uint32_t at = ranks->first[edge.target], end = ranks->first[edge.target + 1];
    for (uint32_t i = 0; i < layers.count && takers.count == 0; i++) {
        const Layer *layer = &layers.items[i];
        while (at < end && ranks->zones[at].rank.losses < layer->rank.losses)
            federation_add(&better, ranked_zone(ranks, at++));
        if (layer->rank.steps > 0 || better.count == 0)
            continue;
        federation_copy(&takers, &layer->states);
        edge_predecessors(strategy->tester, source, edge, &better, &takers);
    }
    bool is_taken = takers.count > 0;
    federation_free(&better);
    federation_free(&takers);
    return is_taken;
}
