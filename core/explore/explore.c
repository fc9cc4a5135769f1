/* Two searches race on one unfolding. The zone graph is exact, and wins on small models and where
 * timing is what keeps the discrete part small. Hulls win on the rest. Both count work and not
 * time, so that the winner is always the same. */
#include "core/explore/explore.h"

#include "core/explore/activity.h"
#include "core/explore/hulls.h"
#include "core/explore/refusals.h"

enum { ZONE_GRAPH_HEAD_START = 100000, HULL_WORK_PER_TURN = 50000, HULL_SHARE = 16 };

/* What the winner found, in the numbering of the unfolding. */
typedef struct {
    const Bound **zones; /* by location; NULL if it was not reached */
    const bool *taken;   /* by edge, for the locations reached */
} Reached;

static _Noreturn void raise_fault(Task *task, const Search *search) {
    const Automaton *automaton = search->space->automaton;
    const Label *label = automaton_label(automaton, automaton->edges.items[search->fault_edge]);
    Path path = search_path(search->task, search, search->fault_node);
    ClockSet clocks = automaton_shape(automaton, path_end(path))->clocks;
    Federation guard = federation_of_condition(search->task, clocks, (Condition){&label->guard, 1});
    Trace *trace = witness_trace(task, automaton, path, guard.bounds);
    if (trace && alphabet_kind(&automaton->alphabet, label->action) != ACTION_INTERNAL)
        witness_add_action(task, trace, automaton->alphabet.actions.items[label->action].name);
    failure_raise_with_trace(trace, label->fault);
}

static Reached reached_by_zone_graph(Task *task, const Search *search) {
    const Automaton *automaton = search->space->automaton;
    const Bound **zones = NEW_ARRAY(task, const Bound *, automaton->locations.count);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        uint32_t first = search_first_node(search, location);
        if (first == NO_INDEX)
            continue;
        const SearchNode *nodes = search->nodes.items;
        for (uint32_t at = nodes[first].next; at != NO_INDEX; at = nodes[at].next)
            dbm_hull(nodes[first].zone, nodes[at].zone,
                     automaton_shape(automaton, location)->clocks.count);
        zones[location] = nodes[first].zone;
    }
    return (Reached){zones, search->taken.items};
}

static Reached reached_by_hulls(Task *task, const HullSearch *search) {
    const Bound **zones = NEW_ARRAY(task, const Bound *, search->space->automaton->locations.count);
    for (uint32_t location = 0; location < search->hulls.count; location++)
        zones[location] = search->hulls.items[location].zone;
    return (Reached){zones, search->taken.items};
}

/* The result lives in `scratch`, and the trace of a fault in `task`. */
static Reached race(Task *task, Task *scratch, const Space *space) {
    Search *graph = search_new(task_child(scratch), space, SEARCH_SIMULATED);
    HullSearch *hulls = hull_search_new(task_child(scratch), space);
    for (;;) {
        size_t share = hulls ? hulls->work / HULL_SHARE : graph->work;
        SearchStatus status = search_advance(graph, ZONE_GRAPH_HEAD_START + share);
        if (status == SEARCH_FAULT)
            raise_fault(task, graph);
        if (status == SEARCH_FINISHED)
            return reached_by_zone_graph(scratch, graph);
        budget_report(task_budget(task), PROGRESS_LOCATIONS, space->automaton->locations.count);
        status =
            hulls ? hull_search_advance(hulls, hulls->work + HULL_WORK_PER_TURN) : SEARCH_PAUSED;
        if (status == SEARCH_FINISHED) {
            task_delete(graph->task);
            return reached_by_hulls(scratch, hulls);
        }
        if (status == SEARCH_FAULT) { /* only the zone graph can tell whether it is real */
            task_delete(hulls->task);
            hulls = NULL;
        }
    }
}

/* All the instances of actions are known by now, so each that a location has no edge for gets a
 * copy of its edge for other values. That then stands only for those which were never met. */
static void spell_out_other_values(Task *task, Automaton *part, uint32_t source, Edge edge,
                                   const Automaton *whole, uint32_t original) {
    Label label = *automaton_label(part, edge);
    Indices others = automaton_other_values(task, whole, original, label.action);
    for (uint32_t at = 0; at < others.count; at++) {
        label.action = others.items[at];
        automaton_add_edge(task, part, source,
                           (Edge){edge.target, automaton_add_label(task, part, &label)});
    }
    VECTOR_FREE(task, others);
}

/* The part of `whole` that was reached, still with the numbers of its shapes. */
static Automaton *copy_reached(Task *task, Task *scratch, const Automaton *whole, Reached reached) {
    Automaton *part = automaton_like(task, whole);
    uint32_t *numbers = NEW_ARRAY(scratch, uint32_t, whole->locations.count);
    for (uint32_t location = 0; location < whole->locations.count; location++)
        if (reached.zones[location])
            numbers[location] =
                automaton_add_location(task, part, whole->locations.items[location].shape,
                                       automaton_packed_state(whole, location));
    uint32_t *labels = NEW_ARRAY(scratch, uint32_t, whole->labels.count); /* plus one */
    for (uint32_t source = 0; source < whole->locations.count; source++, task_check(task)) {
        Location location = whole->locations.items[source];
        for (uint32_t at = location.first_edge;
             reached.zones[source] && at < location.first_edge + location.edge_count; at++) {
            Edge edge = whole->edges.items[at];
            if (!reached.taken[at])
                continue;
            if (!labels[edge.label])
                labels[edge.label] =
                    automaton_add_label(task, part, automaton_label(whole, edge)) + 1;
            edge = (Edge){numbers[edge.target], labels[edge.label] - 1};
            automaton_add_edge(task, part, numbers[source], edge);
            if (automaton_edge_kind(part, edge) == ACTION_OTHER_VALUES)
                spell_out_other_values(task, part, numbers[source], edge, whole, source);
        }
    }
    return part;
}

static Hulls project_hulls(Task *task, const Automaton *part, const Automaton *whole,
                           Reached reached) {
    const Bound **zones = NEW_ARRAY(task, const Bound *, part->locations.count);
    for (uint32_t old = 0, location = 0; old < whole->locations.count; old++, task_check(task)) {
        if (!reached.zones[old])
            continue;
        const Shape *shape = automaton_shape(part, location);
        Bound *zone = NEW_ARRAY(task, Bound, (size_t)shape->clocks.count * shape->clocks.count);
        dbm_image(zone, shape->clocks, reached.zones[old], automaton_shape(whole, old)->clocks,
                  (Update){0}, 0);
        shape_wait(shape, zone);
        zones[location++] = zone;
    }
    return (Hulls){zones};
}

/* Refusals may read clocks that no edge of the product does, so the active ones are found anew. */
static void add_refusals(Task *task, Task *scratch, Automaton *automaton, const Model *model) {
    RefusalFinder *finder = model->system_alone
                                ? refusal_finder_of_system(scratch, automaton, model->system_alone)
                                : refusal_finder_new(scratch, &(Space){.automaton = automaton});
    uint32_t count = automaton->locations.count;
    Automaton *holder = NEW(scratch, Automaton);
    uint32_t *shapes = NEW_ARRAY(scratch, uint32_t, count);
    for (uint32_t location = 0; location < count; location++, task_check(task)) {
        Shape shape = *automaton_shape(automaton, location);
        shape.refusals = refusal_finder_all(finder, location);
        shapes[location] = automaton_add_shape(scratch, holder, &shape);
    }
    for (uint32_t location = 0; location < count; location++)
        automaton->locations.items[location].shape = shapes[location];
    automaton->shapes.count = 0;
    interner_free(task, &automaton->shape_keys);
    automaton_adopt_shapes(task, automaton, holder->shapes.items, holder->shapes.count);
}

/* `model` is NULL if the space is no model's unfolding. */
static Product explore(Task *task, Task *hull_task, Task *scratch, const Space *space,
                       const Model *model) {
    Reached reached = race(task, scratch, space);
    const Automaton *whole = space->automaton;
    Automaton *automaton = copy_reached(task, scratch, whole, reached);
    automaton_adopt_shapes(task, automaton, whole->shapes.items, whole->shapes.count);
    Hulls hulls = project_hulls(hull_task, automaton, whole, reached);
    if (model && model->unaccepted_inputs == UNACCEPTED_AVOID &&
        !product_is_deterministic(scratch, &(Product){automaton, hulls})) {
        add_refusals(task, scratch, automaton, model);
        hulls = project_hulls(hull_task, automaton, whole, reached);
    }
    task_delete(scratch);
    budget_report(task_budget(task), PROGRESS_LOCATIONS, automaton->locations.count);
    return (Product){automaton, hulls};
}

Product explore_model(Task *task, Task *hull_task, const Model *model) {
    Task *scratch = task_child(task);
    Space space = space_of_unfolding(unfolding_new(scratch, model));
    return explore(task, hull_task, scratch, &space, model);
}

Product explore_space(Task *task, Task *hull_task, const Space *space) {
    return explore(task, hull_task, task_child(task), space, NULL);
}
