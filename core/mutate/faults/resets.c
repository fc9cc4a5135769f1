/* Resets lost and added. One in a function is lost for one edge that calls it, as if the program
 * had its own code there; data.c loses it for all of them. */
#include "core/mutate/faults/mutator.h"
#include "core/mutate/faults/wording.h"

static void offer_lost_resets(Mutator *mutator, const SystemEdge *edge) {
    const Sites *sites = mutator_sites(mutator, edge);
    for (uint32_t i = 0; i < sites->list.count; i++) {
        const Site *site = &sites->list.items[i];
        if (site->term->kind != TERM_SET_CLOCK)
            continue;
        const char *words = words_for_lost_reset(mutator->task, site->term);
        if (site->function)
            words = task_format(mutator->task, "in %s(), %s", site->function->name, words);
        Mutation *mutation = mutator_offer_edge(mutator, edge, MUTATION_RESET_LOST, 0,
                                                (Mutation){.edit = EDIT_SKIP_RESET}, words);
        site_number(mutator->task, &mutation->sites, site->term);
    }
}

static void mark_clocks(Mutator *mutator, const Term *clock, bool *marks) {
    Indices clocks = {0};
    ranges_handles(mutator->ranges, clock, &clocks);
    for (uint32_t i = 0; i < clocks.count; i++)
        marks[clocks.items[i]] = true;
    VECTOR_FREE(mutator->task, clocks);
}

static uint32_t clock_count(const Mutator *mutator) {
    return mutator->network->checker->inventory->clock_names.count;
}

/* Those that the process compares or sets. */
static Indices clocks_of(Mutator *mutator, uint32_t slot) {
    Footprint *footprint = &mutator->footprint;
    footprint_clear(footprint);
    footprint_add_process(footprint, mutator_process(mutator, slot));
    bool *is_used = NEW_ARRAY(mutator->task, bool, clock_count(mutator));
    for (uint32_t i = 0; i < footprint->constraints.count; i++) {
        mark_clocks(mutator, footprint->constraints.items[i]->first, is_used);
        mark_clocks(mutator, footprint->constraints.items[i]->first->next, is_used);
    }
    for (uint32_t i = 0; i < footprint->settings.count; i++)
        mark_clocks(mutator, footprint->settings.items[i]->first, is_used);
    Indices clocks = {0};
    for (uint32_t clock = 1; clock < clock_count(mutator); clock++)
        if (is_used[clock])
            VECTOR_PUSH(mutator->task, clocks, clock);
    return clocks;
}

static bool always_resets(Footprint *certain, const SystemEdge *edge, uint32_t clock) {
    for (uint32_t i = 0; i < edge->choice_count; i++) {
        footprint_clear(certain);
        footprint_add(certain, edge->choices[i].update);
        bool resets = false;
        for (uint32_t j = 0; j < certain->settings.count; j++)
            resets |= term_is_constant(certain->settings.items[j]->first, (int32_t)clock);
        if (!resets)
            return false;
    }
    return true;
}

static void offer_added_resets(Mutator *mutator, const SystemEdge *edge, Indices clocks) {
    const char *const *names = mutator->network->checker->inventory->clock_names.items;
    Footprint certain = {.task = mutator->task, .reach = FOOTPRINT_CERTAIN};
    Indices order = mutator_spread(mutator, clocks.count, edge->part);
    for (uint32_t i = 0, priority = 0; i < order.count; i++) {
        uint32_t clock = clocks.items[order.items[i]];
        if (!always_resets(&certain, edge, clock))
            mutator_offer_edge(mutator, edge, MUTATION_RESET_ADDED, priority++,
                               (Mutation){.edit = EDIT_ADD_RESET, .value = (int32_t)clock},
                               task_format(mutator->task, "it also resets %s", names[clock]));
    }
}

void offer_reset_faults(Mutator *mutator) {
    Indices clocks = {0};
    for (uint32_t i = 0, process = NO_INDEX; i < mutator->edges.count; i++) {
        const SystemEdge *edge = &mutator->edges.items[i];
        if (!edge->is_sampled)
            continue;
        if (edge->process != process)
            clocks = clocks_of(mutator, edge->process);
        process = edge->process;
        offer_lost_resets(mutator, edge);
        offer_added_resets(mutator, edge, clocks);
    }
}
