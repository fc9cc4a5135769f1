/* Two searches race on one unfolding. The zone graph is exact, and wins on small models and where
 * timing is what keeps the discrete part small. Hulls win on the rest. Both count work and not
 * time, so that the winner is always the same. */
#include "core/explore/explore.h"

#include "core/explore/activity.h"
#include "core/explore/hulls.h"
#include "core/explore/refusals.h"

enum { ZONE_GRAPH_HEAD_START = 100000, HULL_WORK_PER_TURN = 50000, HULL_SHARE = 16 };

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
    Reached reached = {0};
    Bound *hull = automaton_zone_buffer(search->task, automaton);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        size_t dim = automaton_shape(automaton, location)->clocks.count;
        uint32_t id = search_hull(search, location, hull)
                          ? interner_add(task, &reached.zones, hull, sizeof *hull * dim * dim)
                          : NO_INDEX;
        VECTOR_PUSH(task, reached.zone_of, id);
    }
    for (uint32_t edge = 0; edge < search->taken.count; edge++)
        VECTOR_PUSH(task, reached.taken, search->taken.items[edge]);
    return reached;
}

/* The searches work in `track`. The result lives in `holder`, and a fault's trace in `task`. */
static Reached race(Task *task, Task *holder, Task *track, const Space *space, ThreadPool *pool) {
    Search *graph = search_new(task_child(track), space, SEARCH_SIMULATED);
    SearchStatus status = search_race(graph, ZONE_GRAPH_HEAD_START);
    Reached reached = {0};
    Task *hull_task = task_child(track), *hull_holder = task_child(holder);
    HullSearch *hulls = status == SEARCH_PAUSED
                            ? hull_search_new(hull_task, space, pool, hull_holder, &reached)
                            : NULL;
    while (status == SEARCH_PAUSED) {
        budget_report(task_budget(task), PROGRESS_LOCATIONS, space->automaton->locations.count);
        status = hulls ? hull_search_advance(hulls, hull_search_work(hulls) + HULL_WORK_PER_TURN)
                       : SEARCH_PAUSED;
        if (status == SEARCH_FINISHED)
            return reached;
        if (status == SEARCH_FAULT) { /* only the zone graph can tell whether it is real */
            task_delete(hull_task);
            task_delete(hull_holder);
            hulls = NULL;
        }
        status =
            hulls ? search_race(graph, ZONE_GRAPH_HEAD_START + hull_search_work(hulls) / HULL_SHARE)
                  : search_advance(graph, ZONE_GRAPH_HEAD_START + graph->work);
    }
    if (status == SEARCH_FAULT)
        raise_fault(task, graph);
    return reached_by_zone_graph(holder, graph);
}

static bool is_reached(const Reached *reached, uint32_t location) {
    return reached->zone_of.items[location] != NO_INDEX;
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
static Automaton *copy_reached(Task *task, Task *scratch, const Automaton *whole,
                               const Reached *reached) {
    Automaton *part = automaton_like(task, whole);
    uint32_t *numbers = NEW_ARRAY(scratch, uint32_t, whole->locations.count);
    for (uint32_t location = 0; location < whole->locations.count; location++)
        if (is_reached(reached, location))
            numbers[location] =
                automaton_add_location(task, part, whole->locations.items[location].shape,
                                       automaton_packed_state(whole, location));
    uint32_t *labels = NEW_ARRAY(scratch, uint32_t, whole->labels.count); /* plus one */
    for (uint32_t source = 0; source < whole->locations.count; source++, task_check(task)) {
        Location location = whole->locations.items[source];
        for (uint32_t at = location.first_edge;
             is_reached(reached, source) && at < location.first_edge + location.edge_count; at++) {
            Edge edge = whole->edges.items[at];
            if (!reached->taken.items[at])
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

static const Bound *project(Task *task, const Shape *to, const Shape *from, const Bound *hull) {
    Bound *zone = NEW_ARRAY(task, Bound, (size_t)to->clocks.count * to->clocks.count);
    dbm_image(zone, to->clocks, hull, from->clocks, (Update){0}, 0);
    shape_wait(to, zone);
    return zone;
}

/* Locations that agree in their zone and in both their shapes share one projection. */
static Hulls project_hulls(Task *task, const Automaton *part, const Automaton *whole,
                           const Reached *reached) {
    const Bound **zones = NEW_ARRAY(task, const Bound *, part->locations.count);
    Task *scratch = task_child(task);
    Interner kinds = {0};
    VECTOR(const Bound *) projections = {0};
    for (uint32_t old = 0, location = 0; old < whole->locations.count; old++, task_check(task)) {
        if (!is_reached(reached, old))
            continue;
        uint32_t kind[] = {reached->zone_of.items[old], whole->locations.items[old].shape,
                           part->locations.items[location].shape};
        uint32_t id = interner_add(scratch, &kinds, kind, sizeof kind);
        if (id == projections.count)
            VECTOR_PUSH(scratch, projections,
                        project(task, automaton_shape(part, location), automaton_shape(whole, old),
                                interner_key(&reached->zones, kind[0])));
        zones[location++] = projections.items[id];
    }
    task_delete(scratch);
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
                       const Model *model, ThreadPool *pool) {
    Task *track = task_child(scratch);
    Reached reached = race(task, scratch, track, space, pool);
    task_delete(track);
    if (model)
        unfolding_seal(space->unfolding);
    const Automaton *whole = space->automaton;
    Automaton *automaton = copy_reached(task, scratch, whole, &reached);
    if (model)
        unfolding_strip(space->unfolding);
    automaton_adopt_shapes(task, automaton, whole->shapes.items, whole->shapes.count);
    Hulls hulls = project_hulls(hull_task, automaton, whole, &reached);
    if (model && model->unaccepted_inputs == UNACCEPTED_AVOID &&
        !product_is_deterministic(scratch, &(Product){automaton, hulls})) {
        add_refusals(task, scratch, automaton, model);
        hulls = project_hulls(hull_task, automaton, whole, &reached);
    }
    task_delete(scratch);
    budget_report(task_budget(task), PROGRESS_LOCATIONS, automaton->locations.count);
    return (Product){automaton, hulls};
}

Product explore_model_on(Task *task, Task *hull_task, const Model *model, ThreadPool *pool) {
    Task *scratch = task_child(task);
    Space space = space_of_unfolding(unfolding_new(scratch, model));
    return explore(task, hull_task, scratch, &space, model, pool);
}

Product explore_space(Task *task, Task *hull_task, const Space *space) {
    return explore(task, hull_task, task_child(task), space, NULL, NULL);
}
