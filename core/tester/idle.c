/* A beat of a clock is an internal edge that reads or sets that clock and no other. The clock is
 * idle in a set of locations where
 *
 *   - only beats and upper bounds in invariants read it, and no edge takes it to be read elsewhere;
 *   - those bounds block no other edge, and a beat resets the clock before one stops time;
 *   - short of those bounds, it has no bearing on what is refused;
 *   - once the beats and the bounds are removed, the two ends of each beat behave alike.
 *
 * Removing them there gives a weakly bisimilar automaton. The search starts from all locations, and
 * strikes off those that break a rule. */
#include "core/tester/idle.h"

#include "core/explore/predecessors.h"
#include "core/tester/partition.h"
#include "core/tester/subject.h"

/* Each round of striking off costs a pass over the product. */
enum { ROUNDS_PER_CLOCK = 8 };

typedef struct {
    const Automaton *product;
    Clock clock;
    bool *idle; /* by location */
} Idleness;

static uint32_t count_reads(Conjunction conjunction, Clock clock) {
    uint32_t reads = 0;
    for (uint32_t at = 0; at < conjunction.count; at++)
        reads += conjunction.items[at].left == clock || conjunction.items[at].right == clock;
    return reads;
}

/* The tightest bound on `left` minus `right`. */
static Bound bound_in(Conjunction conjunction, Clock left, Clock right) {
    Bound bound = BOUND_NONE;
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        if (constraint.left == left && constraint.right == right && constraint.bound < bound)
            bound = constraint.bound;
    }
    return bound;
}

static Conjunction invariant_at(const Idleness *idleness, uint32_t location) {
    Condition invariant = automaton_shape(idleness->product, location)->invariant;
    return invariant.count > 0 ? invariant.items[0] : (Conjunction){0};
}

static Bound deadline_at(const Idleness *idleness, uint32_t location) {
    return bound_in(invariant_at(idleness, location), idleness->clock, 0);
}

static bool is_beat(const Idleness *idleness, const Label *label) {
    for (uint32_t at = 0; at < label->guard.count; at++)
        if (label->guard.items[at].left && label->guard.items[at].right)
            return false;
    bool sets = update_setting(label->update, idleness->clock) != NO_CONSTANT;
    return alphabet_kind(&idleness->product->alphabet, label->action) == ACTION_INTERNAL &&
           count_reads(label->guard, idleness->clock) == label->guard.count &&
           label->update.count == sets && label->guard.count + sets > 0;
}

/* Whether the edge is enabled just when the deadline comes, and leaves time to wait after it. */
static bool renews(const Idleness *idleness, Edge edge, Bound deadline) {
    const Label *label = automaton_label(idleness->product, edge);
    int32_t setting = update_setting(label->update, idleness->clock);
    Bound earliest = bound_in(label->guard, 0, idleness->clock);
    return is_beat(idleness, label) && setting != NO_CONSTANT &&
           BOUND_UP_TO(setting) < deadline_at(idleness, edge.target) &&
           bound_in(label->guard, idleness->clock, 0) >= deadline &&
           bound_add(earliest, deadline) >= BOUND_ZERO;
}

/* Where the refusal holds for some value of the clock. */
static Federation refusal_for_any_value(Task *task, const Idleness *idleness, const Shape *shape,
                                        Condition where) {
    Federation states = federation_of_condition(task, shape->clocks, where);
    uint32_t row = clock_set_row(shape->clocks, idleness->clock);
    for (uint32_t at = 0; row && at < states.count; at++)
        dbm_free(federation_zone(&states, at), states.dim, row);
    federation_merge(&states);
    return states;
}

/* A state at its deadline may be excused, but the beat then leads to one that is not. */
static bool refusals_pass_over(Task *task, const Idleness *idleness, uint32_t location) {
    const Shape *shape = automaton_shape(idleness->product, location);
    uint32_t row = clock_set_row(shape->clocks, idleness->clock);
    if (!row || shape->refusals.count == 0)
        return true;
    Task *scratch = task_child(task);
    Bound deadline = deadline_at(idleness, location);
    Constraint early = {idleness->clock, 0, BOUND_BELOW(BOUND_VALUE(deadline))};
    bool passes = true;
    for (uint32_t at = 0; passes && at < shape->refusals.count; at++) {
        Condition where = shape->refusals.items[at].where;
        Federation real = federation_of_condition(scratch, shape->clocks, where);
        Federation any = refusal_for_any_value(scratch, idleness, shape, where);
        if (deadline != BOUND_NONE)
            federation_satisfy(&any, shape->clocks,
                               shape->urgent ? shape->invariant
                                             : (Condition){&(Conjunction){&early, 1}, 1});
        passes = federation_includes(scratch, &real, &any);
    }
    task_delete(scratch);
    return passes;
}

static Refusals refusals_without_clock(Task *task, const Idleness *idleness, const Shape *shape) {
    InputRefusal *items = COPY_ARRAY(task, shape->refusals.items, shape->refusals.count);
    for (uint32_t at = 0; at < shape->refusals.count; at++) {
        Federation any = refusal_for_any_value(task, idleness, shape, items[at].where);
        items[at].where = federation_condition(task, &any, shape->clocks);
    }
    return (Refusals){items, shape->refusals.count};
}

static bool only_beats_read(const Idleness *idleness, uint32_t location) {
    const Shape *shape = automaton_shape(idleness->product, location);
    Clock clock = idleness->clock;
    for (uint32_t at = 0; at < shape->accepting.count; at++)
        if (count_reads(shape->accepting.items[at], clock) > 0)
            return false;
    Conjunction invariant = invariant_at(idleness, location);
    for (uint32_t at = 0; at < invariant.count; at++)
        if (invariant.items[at].right == clock ||
            (invariant.items[at].left == clock && invariant.items[at].right))
            return false;
    Bound deadline = deadline_at(idleness, location);
    bool renewed = shape->urgent || deadline == BOUND_NONE;
    Edges edges = automaton_edges(idleness->product, location);
    for (uint32_t at = 0; at < edges.count; at++) {
        const Label *label = automaton_label(idleness->product, edges.items[at]);
        if (count_reads(label->guard, clock) > 0 && !is_beat(idleness, label))
            return false;
        renewed = renewed || renews(idleness, edges.items[at], deadline);
    }
    return renewed;
}

static void strike_off_blocking_targets(const Idleness *idleness, uint32_t source) {
    Edges edges = automaton_edges(idleness->product, source);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        int32_t setting =
            update_setting(automaton_label(idleness->product, edge)->update, idleness->clock);
        Bound latest =
            setting == NO_CONSTANT ? deadline_at(idleness, source) : BOUND_UP_TO(setting);
        if (latest > deadline_at(idleness, edge.target))
            idleness->idle[edge.target] = false;
    }
}

static bool strike_off_source(void *context, InEdge in_edge, uint32_t target) {
    const Idleness *idleness = context;
    Update update = idleness->product->labels.items[in_edge.label].update;
    if (idleness->idle[target] || !idleness->idle[in_edge.source] ||
        update_setting(update, idleness->clock) != NO_CONSTANT)
        return false;
    idleness->idle[in_edge.source] = false;
    return true;
}

static bool is_removed(const Idleness *idleness, uint32_t source, Edge edge) {
    return idleness->idle[source] &&
           clock_set_row(automaton_shape(idleness->product, source)->clocks, idleness->clock) &&
           is_beat(idleness, automaton_label(idleness->product, edge));
}

/* Counts the beats that are removed. With `classes`, strikes off and counts only those whose ends
 * are in different ones. */
static uint32_t count_beats(const Idleness *idleness, const uint32_t *classes) {
    uint32_t count = 0;
    for (uint32_t source = 0; source < idleness->product->locations.count; source++) {
        Edges edges = automaton_edges(idleness->product, source);
        for (uint32_t at = 0; at < edges.count; at++) {
            if (!is_removed(idleness, source, edges.items[at]) ||
                (classes && classes[source] == classes[edges.items[at].target]))
                continue;
            count++;
            idleness->idle[source] = !classes;
        }
    }
    return count;
}

static uint32_t add_pruned_shape(Task *task, Automaton *pruned, const Idleness *idleness,
                                 uint32_t location) {
    Shape shape = *automaton_shape(idleness->product, location);
    if (!idleness->idle[location] || shape.invariant.count == 0)
        return automaton_add_shape(task, pruned, &shape);
    Conjunction old = shape.invariant.items[0];
    Task *scratch = task_child(task);
    Constraint *kept = NEW_ARRAY(scratch, Constraint, old.count + 1);
    Conjunction invariant = {kept, 0};
    for (uint32_t at = 0; at < old.count; at++)
        if (old.items[at].left != idleness->clock)
            kept[invariant.count++] = old.items[at];
    shape.invariant = (Condition){&invariant, 1};
    shape.refusals = refusals_without_clock(scratch, idleness, &shape);
    uint32_t id = automaton_add_shape(task, pruned, &shape);
    task_delete(scratch);
    return id;
}

static Automaton *prune(Task *task, const Idleness *idleness) {
    const Automaton *product = idleness->product;
    Automaton *pruned = automaton_like(task, product);
    for (uint32_t source = 0; source < product->locations.count; source++, task_check(task)) {
        automaton_add_location(task, pruned, add_pruned_shape(task, pruned, idleness, source),
                               automaton_packed_state(product, source));
        Edges edges = automaton_edges(product, source);
        for (uint32_t at = 0; at < edges.count; at++) {
            Label label = *automaton_label(product, edges.items[at]);
            label.part_count = 0;
            if (!is_removed(idleness, source, edges.items[at]))
                automaton_add_edge(
                    task, pruned, source,
                    (Edge){edges.items[at].target, automaton_add_label(task, pruned, &label)});
        }
    }
    return automaton_reduce_clocks(task, pruned);
}

static const Automaton *without_clock(Task *task, const Automaton *product, Clock clock) {
    Task *scratch = task_child(task);
    Idleness idleness = {product, clock, NEW_ARRAY(scratch, bool, product->locations.count)};
    for (uint32_t at = 0; at < product->locations.count; at++, task_check(task))
        idleness.idle[at] =
            only_beats_read(&idleness, at) && refusals_pass_over(scratch, &idleness, at);
    for (uint32_t at = 0; at < product->locations.count; at++, task_check(task))
        strike_off_blocking_targets(&idleness, at);
    for (uint32_t round = 0; round < ROUNDS_PER_CLOCK && count_beats(&idleness, NULL); round++) {
        automaton_flow_back(scratch, product, strike_off_source, &idleness);
        if (count_beats(&idleness, NULL) == 0)
            break;
        Task *trial = task_child(task);
        const Automaton *pruned = prune(trial, &idleness);
        if (count_beats(&idleness, partition_locations(trial, pruned)) == 0) {
            product = pruned;
            break;
        }
        task_delete(trial);
    }
    task_delete(scratch);
    return product;
}

const Automaton *product_without_idle_clocks(Task *task, const Automaton *product) {
    for (uint32_t clock = 1; clock < product->clock_names.count; clock++)
        product = without_clock(task, product, clock);
    return product;
}
