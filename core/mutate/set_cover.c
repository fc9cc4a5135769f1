#include "core/mutate/set_cover.h"

typedef struct {
    const Indices *elements;
    Indices *members; /* by set */
    uint32_t *gains;  /* by set: its elements that no chosen set holds */
    uint32_t *covers; /* by element: the chosen sets that hold it */
} Covering;

static uint32_t best_set(const Covering *covering, const double *costs, uint32_t set_count) {
    uint32_t best = NO_INDEX;
    for (uint32_t set = 0; set < set_count; set++)
        if (covering->gains[set] > 0 &&
            (best == NO_INDEX ||
             covering->gains[set] * costs[best] > covering->gains[best] * costs[set]))
            best = set;
    return best;
}

static void choose(Covering *covering, uint32_t set) {
    for (uint32_t at = 0; at < covering->members[set].count; at++) {
        uint32_t element = covering->members[set].items[at];
        const Indices *holders = &covering->elements[element];
        for (uint32_t i = 0; covering->covers[element] == 0 && i < holders->count; i++)
            covering->gains[holders->items[i]]--;
        covering->covers[element]++;
    }
}

static bool drop_if_redundant(Covering *covering, uint32_t set) {
    const Indices *members = &covering->members[set];
    for (uint32_t at = 0; at < members->count; at++)
        if (covering->covers[members->items[at]] == 1)
            return false;
    for (uint32_t at = 0; at < members->count; at++)
        covering->covers[members->items[at]]--;
    return true;
}

bool *set_cover(Task *task, const Indices *elements, uint32_t element_count, const double *costs,
                uint32_t set_count) {
    bool *chosen = NEW_ARRAY(task, bool, set_count);
    Task *scratch = task_child(task);
    Covering covering = {elements, NEW_ARRAY(scratch, Indices, set_count),
                         NEW_ARRAY(scratch, uint32_t, set_count),
                         NEW_ARRAY(scratch, uint32_t, element_count)};
    for (uint32_t element = 0; element < element_count; element++) {
        for (uint32_t at = 0; at < elements[element].count; at++) {
            uint32_t set = elements[element].items[at];
            VECTOR_PUSH(scratch, covering.members[set], element);
            covering.gains[set]++;
        }
    }
    Indices order = {0};
    for (uint32_t set; (set = best_set(&covering, costs, set_count)) != NO_INDEX;) {
        choose(&covering, set);
        VECTOR_PUSH(scratch, order, set);
    }
    /* The early choices are the small sets that later ones tend to make up for. */
    for (uint32_t at = 0; at < order.count; at++)
        chosen[order.items[at]] = !drop_if_redundant(&covering, order.items[at]);
    task_delete(scratch);
    return chosen;
}
