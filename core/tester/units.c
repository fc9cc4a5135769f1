#include "core/tester/units.h"

typedef struct {
    Task *task;
    int32_t factor, divisor;
} Scale;

static int32_t scale_constant(Scale scale, int32_t constant) {
    return constant / scale.divisor * scale.factor;
}

static Condition scale_condition(Scale scale, Condition old) {
    Conjunction *cases = COPY_ARRAY(scale.task, old.items, old.count);
    for (uint32_t at = 0; at < old.count; at++) {
        Constraint *items = COPY_ARRAY(scale.task, cases[at].items, cases[at].count);
        for (uint32_t i = 0; i < cases[at].count; i++)
            items[i].bound = BOUND_BELOW(scale_constant(scale, BOUND_VALUE(items[i].bound))) +
                             !BOUND_IS_STRICT(items[i].bound);
        cases[at].items = items;
    }
    return (Condition){cases, old.count};
}

static Label scale_label(Scale scale, Label label) {
    label.guard = scale_condition(scale, (Condition){&label.guard, 1}).items[0];
    Assignment *items = COPY_ARRAY(scale.task, label.update.items, label.update.count);
    for (uint32_t at = 0; at < label.update.count; at++)
        items[at].value = scale_constant(scale, items[at].value);
    label.update.items = items;
    return label;
}

/* Distinct shapes and labels stay distinct, so they keep their numbers. */
const Automaton *automaton_scaled(Task *task, const Automaton *automaton, int32_t factor,
                                  int32_t divisor) {
    Scale scale = {task, factor, divisor};
    Automaton *scaled = automaton_like(task, automaton);
    for (uint32_t at = 0; at < automaton->shapes.count; at++, task_check(task)) {
        Shape shape = automaton->shapes.items[at];
        shape.invariant = scale_condition(scale, shape.invariant);
        shape.accepting = scale_condition(scale, shape.accepting);
        InputRefusal *refusals = COPY_ARRAY(task, shape.refusals.items, shape.refusals.count);
        for (uint32_t i = 0; i < shape.refusals.count; i++)
            refusals[i].where = scale_condition(scale, refusals[i].where);
        shape.refusals.items = refusals;
        automaton_add_shape(task, scaled, &shape);
    }
    for (uint32_t at = 0; at < automaton->labels.count; at++, task_check(task)) {
        Label label = scale_label(scale, automaton->labels.items[at]);
        automaton_add_label(task, scaled, &label);
    }
    scaled->locations = automaton->locations;
    scaled->edges = automaton->edges;
    scaled->states = automaton->states;
    scaled->location_names = automaton->location_names;
    return scaled;
}

int64_t automaton_constant_sum(Task *task, const Automaton *automaton) {
    Task *scratch = task_child(task);
    LuBounds lu = automaton_lu_bounds(scratch, automaton);
    int32_t *largest = NEW_ARRAY(scratch, int32_t, automaton->clock_names.count);
    int64_t sum = 0;
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        ClockSet clocks = automaton_shape(automaton, location)->clocks;
        for (uint32_t row = 1; row < clocks.count; row++) {
            int32_t maximum = lu_maximum(lu, location, row);
            if (maximum > largest[clocks.items[row]]) {
                sum += maximum - largest[clocks.items[row]];
                largest[clocks.items[row]] = maximum;
            }
        }
    }
    task_delete(scratch);
    return sum;
}
