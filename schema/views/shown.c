#include "schema/views/shown.h"

#include <string.h>

#include "core/explore/space.h"
#include "schema/views/layers.h"

static const Conjunction NO_CONSTRAINTS = {0};
static const Condition ALWAYS = {&NO_CONSTRAINTS, 1};

const Automaton *shown_automaton(const Strategy *strategy, AutomatonView view) {
    return view == VIEW_TESTER ? strategy->tester : strategy->product;
}

bool shown_has_fail(const Strategy *strategy, AutomatonView view) {
    return view == VIEW_TESTER && strategy->exact;
}

const char *location_name(Task *task, const Automaton *automaton, uint32_t location) {
    Text name = {.task = task};
    automaton_print_location(&name, automaton, location);
    return text_string(&name);
}

static ShownEdge show_edge(const Automaton *automaton, Edge edge) {
    static const ShownKind KINDS[] = {[ACTION_INTERNAL] = SHOWN_INTERNAL,
                                      [ACTION_INPUT] = SHOWN_INPUT,
                                      [ACTION_OUTPUT] = SHOWN_OUTPUT};
    const Label *label = automaton_label(automaton, edge);
    const Action *actions = automaton->alphabet.actions.items;
    return (ShownEdge){.target = edge.target,
                       .kind = KINDS[alphabet_kind(&automaton->alphabet, label->action)],
                       .action = label->action == NO_ACTION ? NULL : &actions[label->action],
                       .guard = {&label->guard, 1},
                       .label = label};
}

/* For each action, the states of the location that enable it; with no task if it has no edge. */
static Federation *find_allowed_outputs(Task *task, const Automaton *tester, uint32_t location,
                                        const Federation *invariant) {
    Federation *allowed = NEW_ARRAY(task, Federation, tester->alphabet.actions.count);
    Federation enabled = federation_new(task, invariant->dim);
    Edges edges = automaton_edges(tester, location);
    for (uint32_t i = 0; i < edges.count; i++) {
        if (automaton_edge_kind(tester, edges.items[i]) != ACTION_OUTPUT)
            continue;
        Federation *states = &allowed[automaton_label(tester, edges.items[i])->action];
        if (!states->task)
            *states = federation_new(task, invariant->dim);
        federation_copy(&enabled, invariant);
        edge_enabled_within(tester, location, edges.items[i], &enabled);
        federation_unite(states, &enabled);
    }
    return allowed;
}

static Condition condition_without(Task *task, ClockSet clocks, Condition whole,
                                   const Federation *part) {
    Federation rest = federation_of_condition(task, clocks, whole);
    federation_subtract(&rest, part);
    federation_merge(&rest);
    return federation_condition(task, &rest, clocks);
}

static void add_failure(Task *task, ShownLocation *shown, const Action *output, Condition guard) {
    if (guard.count > 0)
        VECTOR_PUSH(task, shown->edges,
                    (ShownEdge){.target = FAIL_LOCATION,
                                .kind = output ? SHOWN_OUTPUT : SHOWN_DELAY,
                                .action = output,
                                .guard = guard});
}

static bool is_instance(const Action *action) {
    return strchr(action->name, '(') != NULL && action->name[strlen(action->name) - 1] == ')';
}

static void complete_with_fail(Task *task, const Automaton *tester, ShownLocation *shown) {
    const Shape *shape = shown->shape;
    Federation invariant = federation_of_condition(task, shape->clocks, shape->invariant);
    const Federation *allowed = find_allowed_outputs(task, tester, shown->number, &invariant);
    for (uint32_t i = 0; i < tester->alphabet.actions.count; i++) {
        task_check(task);
        const Action *action = &tester->alphabet.actions.items[i];
        if (allowed[i].task)
            add_failure(task, shown, action,
                        condition_without(task, shape->clocks, shape->invariant, &allowed[i]));
        else if (action->kind == ACTION_OUTPUT && !is_instance(action))
            add_failure(task, shown, action, ALWAYS);
    }
    add_failure(task, shown, NULL,
                shape->urgent ? ALWAYS
                              : condition_without(task, shape->clocks, ALWAYS, &invariant));
}

ShownLocation show_location(Task *task, const Strategy *strategy, AutomatonView view,
                            uint32_t location) {
    const Automaton *automaton = shown_automaton(strategy, view);
    Layers layers =
        view == VIEW_TESTER ? layers_of_location(task, strategy, location) : (Layers){0};
    ShownLocation shown = {.number = location,
                           .name = location_name(task, automaton, location),
                           .shape = automaton_shape(automaton, location),
                           .least = layers.count ? layers.items[0].rank : RANK_NONE,
                           .greatest =
                               layers.count ? layers.items[layers.count - 1].rank : RANK_NONE};
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t i = 0; i < edges.count; i++) {
        task_check(task);
        ShownEdge edge = show_edge(automaton, edges.items[i]);
        edge.loses_control = layers.count > 0 &&
                             edge_loses_control(task, strategy, location, layers, edges.items[i]);
        VECTOR_PUSH(task, shown.edges, edge);
    }
    if (shown_has_fail(strategy, view))
        complete_with_fail(task, automaton, &shown);
    return shown;
}
