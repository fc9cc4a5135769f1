/* Faults in the values that actions carry. The tester still sees the input that it sent, and the
 * system still holds the value that it should have shown. */
#include "core/mutate/faults/mutator.h"

static const Cell *cells_of(const Mutator *mutator) {
    return mutator->network->checker->inventory->cells.items;
}

static bool writes(Mutator *mutator, const SystemEdge *edge, uint32_t cell) {
    const Footprint *footprint = mutator_footprint(mutator, edge);
    for (uint32_t i = 0; i < footprint->writes.count; i++)
        if (footprint->writes.items[i]->first->variable == cells_of(mutator)[cell].variable)
            return true;
    return false;
}

/* The edge stores the value itself, or else the environment's edge has done so. */
static void offer_ignored_value(Mutator *mutator, const SystemEdge *edge, uint32_t priority,
                                uint32_t cell) {
    Task *task = mutator->task;
    const char *name = cell_name(task, cells_of(mutator), cell);
    if (writes(mutator, edge, cell)) {
        mutator_offer_edge(mutator, edge, MUTATION_VALUE_IGNORED, priority,
                           (Mutation){.edit = EDIT_KEEP_VALUE, .value = (int32_t)cell},
                           task_format(task, "%s keeps its old value", name));
        return;
    }
    Interval range = ranges_of_cell(mutator->ranges, cell);
    for (uint32_t end = 0; end < 2 && !interval_is_point(range); end++) {
        int32_t value = end ? range.greatest : range.least;
        mutator_offer_edge(
            mutator, edge, MUTATION_VALUE_IGNORED, priority + end,
            (Mutation){.edit = EDIT_FIX_VALUE, .value = (int32_t)cell, .other = value},
            task_format(task, "%s is always taken for %d", name, value));
    }
}

static void offer_ignored_choice(Mutator *mutator, const SystemEdge *edge) {
    for (uint32_t last = 0; last < 2; last++)
        mutator_offer_edge(mutator, edge, MUTATION_VALUE_IGNORED, last,
                           (Mutation){.edit = EDIT_FIX_CHOICE,
                                      .value = last ? (int32_t)edge->choice_count - 1 : 0},
                           last ? "every choice has the effect of the last"
                                : "every choice has the effect of the first");
}

static void offer_wrong_value(Mutator *mutator, const SystemEdge *edge, uint32_t priority,
                              uint32_t cell) {
    uint64_t others = type_value_count(cells_of(mutator)[cell].type) - 1;
    for (uint32_t down = 0; down < 2 && down < others; down++)
        mutator_offer_edge(
            mutator, edge, MUTATION_VALUE_WRONG, priority + down,
            (Mutation){.edit = EDIT_SHIFT_VALUE, .value = (int32_t)cell, .other = down ? -1 : 1},
            task_format(mutator->task, "it carries %s %c 1",
                        cell_name(mutator->task, cells_of(mutator), cell), down ? '-' : '+'));
}

static void offer_for_edge(Mutator *mutator, const SystemEdge *edge) {
    Indices cells = mutator->network->carried.items[edge->action];
    Indices order = mutator_spread(mutator, cells.count, 0);
    for (uint32_t i = 0; i < order.count; i++)
        (edge->kind == ACTION_INPUT ? offer_ignored_value : offer_wrong_value)(
            mutator, edge, i, cells.items[order.items[i]]);
    const NetworkEdge *last = &edge->choices[edge->choice_count - 1];
    bool tester_chooses =
        cells.count || network_edge_action(mutator->network, last) != edge->action;
    if (edge->kind == ACTION_INPUT && edge->choice_count > 1 && tester_chooses && last->update)
        offer_ignored_choice(mutator, edge);
}

void offer_value_faults(Mutator *mutator) {
    for (uint32_t i = 0; i < mutator->edges.count; i++)
        if (mutator->edges.items[i].is_sampled && mutator->edges.items[i].kind != ACTION_INTERNAL)
            offer_for_edge(mutator, &mutator->edges.items[i]);
}
