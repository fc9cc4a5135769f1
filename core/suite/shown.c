/* The trace is followed on a copy of the product that shares its locations and edges. The copy's
 * labels with the part have a guard that never holds. Its invariants lack the bounds on every clock
 * that is bounded where the part starts, since any of those may be what forces the part. */
#include "core/suite/shown.h"

#include "core/estimate/symbolic.h"

static bool takes_part(const Label *label, uint32_t part) {
    for (uint32_t at = 0; at < label->part_count; at++)
        if (label->parts[at] == part)
            return true;
    return false;
}

static bool is_hidden(const Automaton *product, uint32_t part) {
    for (uint32_t id = 0; id < product->labels.count; id++) {
        const Label *label = &product->labels.items[id];
        if (takes_part(label, part) &&
            alphabet_kind(&product->alphabet, label->action) != ACTION_INTERNAL)
            return false;
    }
    return true;
}

static Condition without_bounds(Task *task, Conjunction invariant, const bool *is_freed) {
    Constraint *kept = NEW_ARRAY(task, Constraint, invariant.count);
    Conjunction *rest = NEW(task, Conjunction);
    rest->items = kept;
    for (uint32_t at = 0; at < invariant.count; at++)
        if (!is_freed[invariant.items[at].left])
            kept[rest->count++] = invariant.items[at];
    return (Condition){rest, 1};
}

static void drop_deadlines(Task *task, Automaton *copy, uint32_t part) {
    Shape *shapes = copy->shapes.items = COPY_ARRAY(task, copy->shapes.items, copy->shapes.count);
    bool *is_freed = NEW_ARRAY(task, bool, copy->clock_names.count);
    for (uint32_t location = 0; location < copy->locations.count; location++) {
        Shape *shape = &shapes[copy->locations.items[location].shape];
        Edges edges = automaton_edges(copy, location);
        for (uint32_t at = 0; at < edges.count; at++) {
            if (!takes_part(automaton_label(copy, edges.items[at]), part))
                continue;
            shape->urgent = false;
            for (uint32_t i = 0; i < shape->invariant.items[0].count; i++)
                is_freed[shape->invariant.items[0].items[i].left] = true;
        }
        task_check(task);
    }
    for (uint32_t id = 0; id < copy->shapes.count; id++)
        shapes[id].invariant = without_bounds(task, shapes[id].invariant.items[0], is_freed);
}

static const Automaton *without_part(Task *task, const Automaton *product, uint32_t part) {
    static const Constraint never = {0, 0, BOUND_BELOW(0)};
    Automaton *copy = COPY_ARRAY(task, product, 1);
    drop_deadlines(task, copy, part);
    Label *labels = copy->labels.items = COPY_ARRAY(task, copy->labels.items, copy->labels.count);
    for (uint32_t id = 0; id < copy->labels.count; id++)
        if (takes_part(&labels[id], part))
            labels[id].guard = (Conjunction){&never, 1};
    return copy;
}

/* The states that have no edge for the input stay as they are. */
static void take_or_ignore(Task *task, Estimate *estimate, const char *input) {
    Task *scratch = task_child(task);
    Estimate *ignoring = estimate_like(scratch, estimate), *one = estimate_like(scratch, estimate);
    WideFederation enabled = wide_federation_new(scratch, 1), rest = enabled;
    const States *states = estimate_states(estimate);
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        estimate_enabled(estimate, group, input, &enabled);
        wide_federation_copy(&rest, &group->zones);
        wide_federation_subtract(&rest, &enabled);
        for (uint32_t i = 0; i < rest.count; i++) {
            estimate_narrow(one, estimate, group->discrete, wide_federation_zone(&rest, i),
                            rest.dim);
            estimate_unite(ignoring, one);
        }
    }
    if (!estimate_take(estimate, input))
        estimate_clear(estimate);
    if (!estimate_is_empty(ignoring))
        estimate_unite(estimate, ignoring);
    task_delete(scratch);
}

static bool follows(Task *task, Estimate *estimate, Step step) {
    if (alphabet_kind_of(&estimate_automaton(estimate)->alphabet, step.action) != ACTION_INPUT)
        return estimate_step(estimate, step);
    if (!estimate_step(estimate, (Step){.delay = step.delay}))
        return false;
    take_or_ignore(task, estimate, step.action);
    return true;
}

bool trace_shows_part(Task *task, const Automaton *product, Ticks tolerance, const Trace *trace,
                      uint32_t part) {
    if (!is_hidden(product, part))
        return true;
    Task *scratch = task_child(task);
    Estimate *with = estimate_new(scratch, product, tolerance),
             *without = estimate_new(scratch, without_part(scratch, product, part), tolerance);
    bool is_shown = false;
    for (uint32_t at = 0;
         !is_shown && at < trace->steps.count && estimate_step(with, trace->steps.items[at]); at++)
        is_shown = !follows(scratch, without, trace->steps.items[at]);
    task_delete(scratch);
    return is_shown;
}
