#include "core/explore/space.h"

static Assignment assignment_of(Update update, Clock clock) {
    for (uint32_t at = 0; at < update.count; at++)
        if (update.items[at].clock == clock)
            return update.items[at];
    return (Assignment){.clock = clock, .from = clock};
}

static bool have_same_effect(const Automaton *automaton, Edge first, Edge second) {
    if (first.target != second.target)
        return false;
    ClockSet clocks = automaton_shape(automaton, first.target)->clocks;
    for (uint32_t row = 1; row < clocks.count; row++) {
        Assignment one =
            assignment_of(automaton_label(automaton, first)->update, clocks.items[row]);
        Assignment other =
            assignment_of(automaton_label(automaton, second)->update, clocks.items[row]);
        if (one.from != other.from || one.value != other.value)
            return false;
    }
    return true;
}

static bool are_enabled_together(Task *task, const Product *product, uint32_t source, Edge first,
                                 Edge second) {
    Federation zones =
        federation_new(task, automaton_shape(product->automaton, source)->clocks.count);
    federation_push(&zones, product->hulls.zones[source]);
    edge_enabled_within(product->automaton, source, first, &zones);
    edge_enabled_within(product->automaton, source, second, &zones);
    bool together = zones.count > 0;
    federation_free(&zones);
    task_check(task);
    return together;
}

/* `last_seen` holds, for each action, one more than the last location that had it. */
static bool location_is_deterministic(Task *task, const Product *product, uint32_t source,
                                      uint32_t *last_seen) {
    const Automaton *automaton = product->automaton;
    Edges edges = automaton_edges(automaton, source);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        if (automaton_edge_kind(automaton, edge) == ACTION_INTERNAL) {
            if (are_enabled_together(task, product, source, edge, edge))
                return false;
            continue;
        }
        uint32_t action = automaton_label(automaton, edge)->action;
        for (uint32_t other = 0; other < at && last_seen[action] == source + 1; other++)
            if (automaton_label(automaton, edges.items[other])->action == action &&
                !have_same_effect(automaton, edge, edges.items[other]) &&
                are_enabled_together(task, product, source, edge, edges.items[other]))
                return false;
        last_seen[action] = source + 1;
    }
    return true;
}

bool product_is_deterministic(Task *task, const Product *product) {
    Task *scratch = task_child(task);
    uint32_t *last_seen = NEW_ARRAY(scratch, uint32_t, product->automaton->alphabet.actions.count);
    bool deterministic = true;
    for (uint32_t source = 0; deterministic && source < product->automaton->locations.count;
         source++) {
        task_check(scratch);
        deterministic = !product->hulls.zones[source] ||
                        location_is_deterministic(scratch, product, source, last_seen);
    }
    task_delete(scratch);
    return deterministic;
}
