/* Each location is copied for each combination of truths of the differences that matter there. A
 * guard reads its differences off the copy. An edge that sets one clock of a difference is split on
 * the other clock, which then decides whether it holds in the target. */
#include "core/tester/differences.h"

#include "core/explore/predecessors.h"
#include "core/tester/relation.h"

/* A set of differences is a word, with one bit for each. */
enum { MOST_DIFFERENCES = 32, MOST_GROWTH = 64 };

typedef struct {
    uint32_t location;
    uint32_t truths; /* the differences that hold, among those that matter there */
} Copy;

typedef struct {
    Task *task;
    const Automaton *product;
    Automaton *result;
    Interner differences; /* constraints, each with its lower-numbered clock on the left */
    uint32_t *matter;     /* by location: those that can be read before either clock is set */
    Interner copies;
} Remover;

static Constraint negation_of(Constraint constraint) {
    return (Constraint){constraint.right, constraint.left, BOUND_NEGATE(constraint.bound)};
}

static Constraint difference_at(const Remover *remover, uint32_t id) {
    return *(const Constraint *)interner_key(&remover->differences, id);
}

/* The bit of a difference or its negation; 0 for other constraints, and when the bits run out. */
static uint32_t bit_of(Remover *remover, Constraint constraint) {
    if (!constraint.left || !constraint.right)
        return 0;
    if (constraint.left > constraint.right)
        constraint = negation_of(constraint);
    uint32_t id =
        interner_add(remover->task, &remover->differences, &constraint, sizeof constraint);
    return id < MOST_DIFFERENCES ? 1U << id : 0;
}

static uint32_t bits_of(Remover *remover, Condition condition) {
    uint32_t bits = 0;
    for (uint32_t at = 0; at < condition.count; at++)
        for (uint32_t i = 0; i < condition.items[at].count; i++)
            bits |= bit_of(remover, condition.items[at].items[i]);
    return bits;
}

static void find_reads(Remover *remover, uint32_t location) {
    const Shape *shape = automaton_shape(remover->product, location);
    uint32_t bits = bits_of(remover, shape->invariant) | bits_of(remover, shape->accepting);
    for (uint32_t at = 0; at < shape->refusals.count; at++)
        bits |= bits_of(remover, shape->refusals.items[at].where);
    Edges edges = automaton_edges(remover->product, location);
    for (uint32_t at = 0; at < edges.count; at++)
        bits |= bits_of(remover,
                        (Condition){&automaton_label(remover->product, edges.items[at])->guard, 1});
    remover->matter[location] = bits;
}

static bool carry_matter(void *context, InEdge in_edge, uint32_t target) {
    Remover *remover = context;
    Update update = remover->product->labels.items[in_edge.label].update;
    uint32_t before = remover->matter[in_edge.source];
    for (uint32_t id = 0; id < interner_count(&remover->differences); id++) {
        Constraint difference = difference_at(remover, id);
        if (update_setting(update, difference.left) == NO_CONSTANT &&
            update_setting(update, difference.right) == NO_CONSTANT)
            remover->matter[in_edge.source] |= remover->matter[target] & 1U << id;
    }
    return remover->matter[in_edge.source] != before;
}

/* The cases of the condition that `truths` allows, without their differences. */
static Condition decide(Remover *remover, Condition condition, uint32_t truths) {
    Conjunction *cases = NEW_ARRAY(remover->task, Conjunction, condition.count);
    uint32_t case_count = 0;
    for (uint32_t at = 0; at < condition.count; at++) {
        Conjunction old = condition.items[at];
        Constraint *kept = NEW_ARRAY(remover->task, Constraint, old.count);
        uint32_t count = 0;
        bool holds = true;
        for (uint32_t i = 0; i < old.count; i++) {
            uint32_t bit = bit_of(remover, old.items[i]);
            if (!bit)
                kept[count++] = old.items[i];
            else if (((truths & bit) != 0) != (old.items[i].left < old.items[i].right))
                holds = false;
        }
        if (holds)
            cases[case_count++] = (Conjunction){kept, count};
    }
    return (Condition){cases, case_count};
}

/* An edge, while the differences that matter in its target are settled one by one. */
typedef struct {
    uint32_t source; /* the copy's number */
    ClockSet clocks;
    Label label;
    Copy target;
} Crossing;

static void add_crossing(Remover *remover, Crossing crossing, const Bound *guard) {
    Condition invariant = automaton_shape(remover->product, crossing.target.location)->invariant;
    if (decide(remover, invariant, crossing.target.truths).count == 0)
        return;
    Constraint *constraints =
        NEW_ARRAY(remover->task, Constraint, crossing.clocks.count * crossing.clocks.count);
    crossing.label.guard =
        (Conjunction){constraints, dbm_constraints(guard, crossing.clocks, constraints)};
    Edge edge = {interner_add(remover->task, &remover->copies, &crossing.target, sizeof(Copy)),
                 automaton_add_label(remover->task, remover->result, &crossing.label)};
    automaton_add_edge(remover->task, remover->result, crossing.source, edge);
}

static void cross(Remover *remover, Crossing crossing, const Bound *guard, uint32_t unsettled) {
    task_check(remover->task);
    if (!unsettled) {
        add_crossing(remover, crossing, guard);
        return;
    }
    uint32_t id = (uint32_t)__builtin_ctz(unsettled), bit = 1U << id, dim = crossing.clocks.count;
    Constraint test = constraint_before(difference_at(remover, id), crossing.label.update);
    if (test.left && test.right) {
        cross(remover, crossing, guard, unsettled & ~bit);
        return;
    }
    for (int holds = 0; holds <= 1; holds++) {
        Constraint side = holds ? test : negation_of(test);
        Bound *part = zone_clone(remover->task, guard, dim);
        crossing.target.truths = (crossing.target.truths & ~bit) | (holds ? bit : 0);
        if (side.left == side.right
                ? side.bound >= BOUND_ZERO
                : dbm_satisfy(part, dim, crossing.clocks, (Conjunction){&side, 1}))
            cross(remover, crossing, part, unsettled & ~bit);
    }
}

static void add_copy(Remover *remover, uint32_t id) {
    const Automaton *product = remover->product;
    Copy copy = *(const Copy *)interner_key(&remover->copies, id);
    Shape shape = *automaton_shape(product, copy.location);
    shape.invariant = decide(remover, shape.invariant, copy.truths);
    shape.accepting = decide(remover, shape.accepting, copy.truths);
    InputRefusal *refusals = COPY_ARRAY(remover->task, shape.refusals.items, shape.refusals.count);
    for (uint32_t at = 0; at < shape.refusals.count; at++)
        refusals[at].where = decide(remover, refusals[at].where, copy.truths);
    shape.refusals.items = refusals;
    automaton_add_location(remover->task, remover->result,
                           automaton_add_shape(remover->task, remover->result, &shape),
                           automaton_packed_state(product, copy.location));
    Bound *guard = zone_new(remover->task, shape.clocks.count);
    Edges edges = automaton_edges(product, copy.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        uint32_t target = edges.items[at].target, matter = remover->matter[target];
        Crossing crossing = {id, shape.clocks, *automaton_label(product, edges.items[at]),
                             (Copy){target, copy.truths & matter}};
        Condition rest = decide(remover, (Condition){&crossing.label.guard, 1}, copy.truths);
        dbm_universe(guard, shape.clocks.count);
        if (rest.count > 0 && dbm_satisfy(guard, shape.clocks.count, shape.clocks, rest.items[0]))
            cross(remover, crossing, guard, matter);
    }
}

/* Returns false if the result outgrows the product. */
static bool add_copies(Remover *remover) {
    Copy first = {0};
    for (uint32_t id = 0; id < interner_count(&remover->differences); id++)
        if (difference_at(remover, id).bound >= BOUND_ZERO)
            first.truths |= remover->matter[0] & 1U << id;
    interner_add(remover->task, &remover->copies, &first, sizeof first);
    for (uint32_t id = 0; id < interner_count(&remover->copies); id++) {
        if (remover->result->edges.count / MOST_GROWTH > remover->product->edges.count)
            return false;
        add_copy(remover, id);
    }
    return true;
}

const Automaton *product_without_differences(Task *task, const Automaton *product) {
    Task *scratch = task_child(task);
    Remover remover = {.task = scratch,
                       .product = product,
                       .result = automaton_like(scratch, product),
                       .matter = NEW_ARRAY(scratch, uint32_t, product->locations.count)};
    for (uint32_t at = 0; at < product->locations.count; at++, task_check(task))
        find_reads(&remover, at);
    uint32_t count = interner_count(&remover.differences);
    if (count > 0 && count <= MOST_DIFFERENCES) {
        automaton_flow_back(scratch, product, carry_matter, &remover);
        if (add_copies(&remover))
            product = automaton_reduce_clocks(task, remover.result);
    }
    task_delete(scratch);
    return product;
}
