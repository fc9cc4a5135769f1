#include "tests/unit/reached.h"

#include "core/explore/search.h"
#include "tests/support/testing.h"

bool *goals_reached_by_search(Task *task, const Model *model, Cover cover, uint32_t count) {
    Space space = space_of_unfolding(unfolding_new(task, model));
    Search *search = search_new(task, &space, SEARCH_SIMULATED);
    assert_int_equal(search_advance(search, SIZE_MAX), SEARCH_FINISHED);
    bool *reached = NEW_ARRAY(task, bool, count);
    for (uint32_t edge = 0; cover == COVER_EDGES && edge < search->taken.count; edge++) {
        const Label *label = automaton_label(space.automaton, space.automaton->edges.items[edge]);
        for (uint32_t at = 0; search->taken.items[edge] && at < label->part_count; at++)
            reached[label->parts[at]] = true;
    }
    int32_t *values = NEW_ARRAY(task, int32_t, model->slot_count);
    for (uint32_t node = 0; cover == COVER_LOCATIONS && node < search->nodes.count; node++) {
        automaton_state(space.automaton, search->nodes.items[node].location, values);
        for (uint32_t slot = 0, first = 0; first < count;
             first += model->slots[slot++].greatest + 1)
            reached[first + values[slot]] = true;
    }
    return reached;
}
