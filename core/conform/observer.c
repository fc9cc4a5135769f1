/* The tester's invariants go into its guards, with one more clock that stands for urgency. Margins
 * then move each bound of a guard inwards or outwards, and what is left of all valuations without
 * the widened guards of an output is where that output is exposed. */
#include "core/conform/observer.h"

#include <stdlib.h>
#include <string.h>

#include "core/explore/activity.h"
#include "core/explore/edge.h"
#include "core/policy/markers.h"

typedef struct {
    Task *task, *scratch; /* the scratch task lasts for one location */
    const Automaton *tester;
    Margins margins;
    Observer *observer;
    Automaton *automaton;
    Clock urgency; /* set on entering an urgent location */

    uint32_t source;
    ClockSet clocks; /* the source's, and `urgency` */
} Completion;

Bound bound_scale(Bound bound, int32_t scale, uint32_t dim) {
    int64_t value = (int64_t)BOUND_VALUE(bound) * scale;
    if (llabs(value) * dim > LIMIT_CLOCK_CONSTANT)
        failure_raise(FAILURE_LIMIT, "the constants are too large to compare two models; use a "
                                     "coarser unit of time");
    return (Bound)BOUND_BELOW(value) + (bound & 1);
}

static Bound scaled(const Completion *completion, Bound bound) {
    return bound_scale(bound, completion->margins.scale, completion->automaton->clock_names.count);
}

/* The states, which are the source's, in parts of a unit and with each bound `margin` looser. */
static Federation with_margin(const Completion *completion, const Federation *states,
                              int32_t margin) {
    const Shape *shape = automaton_shape(completion->tester, completion->source);
    Condition exact = federation_condition(completion->scratch, states, shape->clocks);
    Conjunction *cases = NEW_ARRAY(completion->scratch, Conjunction, exact.count);
    for (uint32_t at = 0; at < exact.count; at++) {
        uint32_t count = exact.items[at].count;
        Constraint *items = NEW_ARRAY(completion->scratch, Constraint, count + 1);
        memcpy(items, exact.items[at].items, count * sizeof *items);
        if (shape->urgent)
            items[count++] = (Constraint){completion->urgency, 0, BOUND_ZERO};
        for (uint32_t i = 0; i < count; i++)
            items[i].bound = scaled(completion, items[i].bound) + BOUND_BELOW(margin);
        cases[at] = (Conjunction){items, count};
    }
    return federation_of_condition(completion->scratch, completion->clocks,
                                   (Condition){cases, exact.count});
}

static Federation invariant_of(const Completion *completion) {
    const Shape *shape = automaton_shape(completion->tester, completion->source);
    return federation_of_condition(completion->scratch, shape->clocks, shape->invariant);
}

static Federation all_but(const Completion *completion, const Federation *states) {
    Federation rest = federation_of_condition(completion->scratch, completion->clocks,
                                              (Condition){&(Conjunction){0}, 1});
    federation_subtract(&rest, states);
    return rest;
}

static void add_edges(Completion *completion, Federation *guards, uint32_t action, Update update,
                      uint32_t target) {
    federation_merge(guards);
    Condition cases = federation_condition(completion->scratch, guards, completion->clocks);
    for (uint32_t at = 0; at < cases.count; at++) {
        Label label = {.action = action, .guard = cases.items[at], .update = update};
        automaton_add_edge(
            completion->task, completion->automaton, completion->source,
            (Edge){target, automaton_add_label(completion->task, completion->automaton, &label)});
    }
}

static Update update_of(const Completion *completion, Edge edge) {
    Update update = automaton_label(completion->tester, edge)->update;
    Assignment *items = NEW_ARRAY(completion->scratch, Assignment, update.count + 1);
    for (uint32_t at = 0; at < update.count; at++) {
        items[at] = update.items[at];
        items[at].value = BOUND_VALUE(scaled(completion, BOUND_BELOW(items[at].value)));
    }
    if (automaton_shape(completion->tester, edge.target)->urgent)
        items[update.count++] = (Assignment){.clock = completion->urgency};
    return (Update){items, update.count};
}

/* Adds the edge where it is enabled, and returns those states. */
static Federation add_allowed(Completion *completion, Edge edge, uint32_t action, int32_t margin) {
    Federation enabled = invariant_of(completion);
    edge_enabled_within(completion->tester, completion->source, edge, &enabled);
    federation_merge(&enabled);
    Federation guards = with_margin(completion, &enabled, margin);
    bool leaves = automaton_shape(completion->tester, edge.target)->accepting.count > 0;
    add_edges(completion, &guards, action, update_of(completion, edge),
              leaves ? completion->observer->outside : edge.target);
    return enabled;
}

/* `edges` start with the first one of the output. */
static void complete_output(Completion *completion, Edges edges, uint32_t action) {
    Federation allowed = federation_new(
        completion->scratch, automaton_shape(completion->tester, completion->source)->clocks.count);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_label(completion->tester, edges.items[at])->action != action)
            continue;
        Federation enabled = add_allowed(completion, edges.items[at], action, 0);
        federation_unite(&allowed, &enabled);
    }
    Federation near = with_margin(completion, &allowed, completion->margins.output);
    Federation forbidden = all_but(completion, &near), exact = with_margin(completion, &allowed, 0);
    add_edges(completion, &forbidden, action, (Update){0}, completion->observer->exposed);
    federation_subtract(&near, &exact);
    add_edges(completion, &near, action, (Update){0}, completion->observer->outside);
}

static void complete_silence(Completion *completion) {
    Federation invariant = invariant_of(completion);
    Federation allowed = with_margin(completion, &invariant, completion->margins.output);
    Federation overdue = all_but(completion, &allowed);
    add_edges(completion, &overdue, completion->observer->overdue, (Update){0},
              completion->observer->exposed);
}

/* `completed` holds for each output the last location that completed it, plus one. */
static void complete_location(Completion *completion, uint32_t *completed) {
    const Automaton *tester = completion->tester;
    ClockSet own = automaton_shape(tester, completion->source)->clocks;
    Clock *clocks = NEW_ARRAY(completion->scratch, Clock, own.count + 1);
    memcpy(clocks, own.items, own.count * sizeof *clocks);
    clocks[own.count] = completion->urgency;
    completion->clocks = (ClockSet){clocks, own.count + 1};
    for (Edges edges = automaton_edges(tester, completion->source); edges.count > 0;
         edges.items++, edges.count--) {
        uint32_t action = automaton_label(tester, edges.items[0])->action;
        ActionKind kind = alphabet_kind(&tester->alphabet, action);
        if (kind == ACTION_INPUT) {
            add_allowed(completion, edges.items[0], action, -completion->margins.input);
        } else if (kind == ACTION_OUTPUT && completed[action] != completion->source + 1) {
            completed[action] = completion->source + 1;
            complete_output(completion, edges, action);
        }
    }
    complete_silence(completion);
}

static Automaton *start_automaton(Task *task, const Automaton *tester) {
    Automaton *automaton = NEW(task, Automaton);
    automaton->alphabet = alphabet_copy(task, &tester->alphabet);
    automaton->time_unit = tester->time_unit;
    for (uint32_t clock = 0; clock < tester->clock_names.count; clock++)
        VECTOR_PUSH(task, automaton->clock_names, tester->clock_names.items[clock]);
    VECTOR_PUSH(task, automaton->clock_names, "(urgency)");
    for (uint32_t location = 0; location < tester->locations.count + 2; location++)
        automaton_add_location(task, automaton, 0, NULL);
    return automaton;
}

const Observer *observer_new(Task *task, const Automaton *tester, Margins margins) {
    Observer *observer = NEW(task, Observer);
    Automaton *automaton = start_automaton(task, tester);
    Action overdue = {.name = MARKER_OVERDUE, .kind = ACTION_OUTPUT};
    *observer = (Observer){.automaton = automaton,
                           .scale = margins.scale,
                           .exposed = tester->locations.count,
                           .outside = tester->locations.count + 1,
                           .overdue = alphabet_add(task, &automaton->alphabet, overdue)};
    Completion completion = {.task = task,
                             .tester = tester,
                             .margins = margins,
                             .observer = observer,
                             .automaton = automaton,
                             .urgency = (Clock)tester->clock_names.count};
    uint32_t *completed = NEW_ARRAY(task, uint32_t, tester->alphabet.actions.count);
    for (; completion.source < tester->locations.count; completion.source++) {
        task_check(task);
        completion.scratch = task_child(task);
        complete_location(&completion, completed);
        task_delete(completion.scratch);
    }
    automaton_adopt_shapes(task, automaton, &(Shape){.invariant = {&(Conjunction){0}, 1}}, 1);
    observer->bounds = automaton_lu_bounds(task, automaton);
    return observer;
}
