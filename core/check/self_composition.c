/* Pairs of locations are built breadth first, and the second side gets its own copy of every clock.
 * An input or output takes an edge on both sides, and an internal step on one. Clocks are not
 * consulted: that is left to the search that runs on the result. */
#include "core/check/self_composition.h"

#include <string.h>

typedef struct {
    Task *task;
    const Space *product;
    Automaton *automaton;
    SelfComposition composition;
    Interner pair_ids;
    VECTOR(const int32_t *) lower, upper;
    VECTOR(Constraint) constraints;
    VECTOR(Assignment) assignments;
} Builder;

static Clock clock_on(const Builder *builder, uint32_t side, Clock clock) {
    return clock && side ? (Clock)(clock + builder->product->automaton->clock_names.count - 1)
                         : clock;
}

static void add_constraints(Builder *builder, uint32_t side, Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        VECTOR_PUSH(builder->task, builder->constraints,
                    (Constraint){clock_on(builder, side, constraint.left),
                                 clock_on(builder, side, constraint.right), constraint.bound});
    }
}

static void add_location(Builder *builder, Pair pair) {
    Task *task = builder->task;
    Clock clocks[LARGEST_DIMENSION] = {0};
    int32_t lower[LARGEST_DIMENSION] = {0}, upper[LARGEST_DIMENSION] = {0};
    uint32_t dim = 1;
    bool urgent = false;
    builder->constraints.count = 0;
    for (uint32_t side = 0; side < 2; side++) {
        const Shape *shape = automaton_shape(builder->product->automaton, pair.sides[side]);
        ClockBounds bounds = space_bounds(builder->product, pair.sides[side]);
        for (uint32_t row = 1; row < shape->clocks.count; row++, dim++) {
            clocks[dim] = clock_on(builder, side, shape->clocks.items[row]);
            lower[dim] = bounds.lower[row];
            upper[dim] = bounds.upper[row];
        }
        add_constraints(builder, side, shape->invariant.items[0]);
        urgent |= shape->urgent;
    }
    Conjunction invariant = {builder->constraints.items, builder->constraints.count};
    Shape shape = {.clocks = {clocks, dim}, .invariant = {&invariant, 1}, .urgent = urgent};
    automaton_add_location(task, builder->automaton,
                           automaton_add_shape(task, builder->automaton, &shape), NULL);
    VECTOR_PUSH(task, builder->composition.pairs, pair);
    VECTOR_PUSH(task, builder->lower, COPY_ARRAY(task, lower, dim));
    VECTOR_PUSH(task, builder->upper, COPY_ARRAY(task, upper, dim));
}

static uint32_t locate(Builder *builder, Pair pair) {
    uint32_t location = interner_add(builder->task, &builder->pair_ids, &pair, sizeof pair);
    if (location == builder->composition.pairs.count)
        add_location(builder, pair);
    return location;
}

/* A side whose edge is NULL stays where it is. */
static void add_edge(Builder *builder, uint32_t source, const Edge *first, const Edge *second) {
    Task *task = builder->task;
    const Edge *edges[2] = {first, second};
    Pair next = builder->composition.pairs.items[source];
    Label label = {0};
    builder->constraints.count = builder->assignments.count = 0;
    for (uint32_t side = 0; side < 2; side++) {
        if (!edges[side])
            continue;
        const Label *own = automaton_label(builder->product->automaton, *edges[side]);
        next.sides[side] = edges[side]->target;
        label.action = own->action;
        add_constraints(builder, side, own->guard);
        for (uint32_t at = 0; at < own->update.count; at++)
            VECTOR_PUSH(task, builder->assignments,
                        (Assignment){.clock = clock_on(builder, side, own->update.items[at].clock),
                                     .value = own->update.items[at].value});
    }
    label.guard = (Conjunction){builder->constraints.items, builder->constraints.count};
    label.update = (Update){builder->assignments.items, builder->assignments.count};
    uint32_t id = automaton_add_label(task, builder->automaton, &label);
    automaton_add_edge(task, builder->automaton, source, (Edge){locate(builder, next), id});
}

static void expand(Builder *builder, uint32_t source) {
    const Automaton *product = builder->product->automaton;
    Edges first = automaton_edges(product, builder->composition.pairs.items[source].sides[0]);
    Edges second = automaton_edges(product, builder->composition.pairs.items[source].sides[1]);
    for (const Edge *one = first.items; first.count && one < first.items + first.count; one++) {
        if (automaton_edge_kind(product, *one) == ACTION_INTERNAL) {
            add_edge(builder, source, one, NULL);
            continue;
        }
        for (uint32_t at = 0; at < second.count; at++, task_check(builder->task))
            if (automaton_label(product, second.items[at])->action ==
                automaton_label(product, *one)->action)
                add_edge(builder, source, one, &second.items[at]);
    }
    for (uint32_t at = 0; at < second.count; at++, task_check(builder->task))
        if (automaton_edge_kind(product, second.items[at]) == ACTION_INTERNAL)
            add_edge(builder, source, NULL, &second.items[at]);
}

SelfComposition self_composition_of(Task *task, const Space *product) {
    Automaton *automaton = NEW(task, Automaton);
    Builder builder = {.task = task, .product = product, .automaton = automaton};
    Strings names = product->automaton->clock_names;
    automaton->alphabet = product->automaton->alphabet;
    for (uint32_t side = 0; side < 2; side++)
        for (uint32_t clock = side; clock < names.count; clock++)
            VECTOR_PUSH(task, automaton->clock_names, names.items[clock]);
    uint32_t source = locate(&builder, (Pair){{0, 0}});
    for (; source < automaton->locations.count && automaton->edges.count < LIMIT_CHECK_PAIR_EDGES;
         source++)
        expand(&builder, source);
    builder.composition.complete = source == automaton->locations.count;
    builder.composition.space =
        (Space){.automaton = automaton, .lu = {builder.lower.items, builder.upper.items}};
    return builder.composition;
}

Federation self_composition_lift(Task *task, const SelfComposition *composition, uint32_t location,
                                 uint32_t side, const Federation *zones) {
    ClockSet clocks = automaton_shape(composition->space.automaton, location)->clocks;
    uint32_t rows[LARGEST_DIMENSION] = {0}, skipped = side ? clocks.count - zones->dim : 0;
    for (uint32_t row = 1; row < clocks.count; row++)
        rows[row] = row > skipped && row - skipped < zones->dim ? row - skipped : NO_INDEX;
    Federation lifted = federation_new(task, clocks.count);
    Bound *zone = NEW_ARRAY(task, Bound, (size_t)clocks.count * clocks.count);
    for (uint32_t at = 0; at < zones->count; at++) {
        dbm_select(zone, clocks.count, federation_zone(zones, at), zones->dim, rows);
        federation_push(&lifted, zone);
    }
    return lifted;
}
