#include "core/suite/chain.h"

#include <string.h>

#include "core/explore/packing.h"

/* A location of the plain automaton, after `stage` goals of the chain. */
typedef struct {
    uint32_t location, stage;
} Origin;

typedef struct {
    Task *task, *scratch;
    const Automaton *plain;
    const Goals *goals;
    const MarkedTester *marked; /* NULL unless `plain` is its tester */
    Chain chain;
    Automaton *product;
    PackedField stage_field;
    uint32_t *state;
    uint32_t *numbers;          /* by stage and location: the product's location plus one, or 0 */
    uint32_t *accepting_shapes; /* by shape: its accepting duplicate, or 0 */
    Interner waiting_keys;      /* of the shapes that accept after a wait, */
    Indices waiting_shapes;     /* and their numbers */
    Indices key;
    VECTOR(Origin) origins;
} Builder;

static Slot stage_slot(Task *task, uint32_t length) {
    const char **names = NEW_ARRAY(task, const char *, length + 1);
    for (uint32_t stage = 0; stage < length; stage++)
        names[stage] = task_format(task, "Goal%u", stage + 1);
    names[length] = "Accept";
    return (Slot){
        .name = "purpose", .kind = SLOT_PURPOSE, .greatest = (int32_t)length, .value_names = names};
}

static void start_product(Builder *builder) {
    const Automaton *plain = builder->plain;
    Automaton *product = builder->product = NEW(builder->task, Automaton);
    *product = (Automaton){.alphabet = plain->alphabet,
                           .clock_names = plain->clock_names,
                           .time_unit = plain->time_unit,
                           .unaccepted_inputs = plain->unaccepted_inputs,
                           .labels = plain->labels,
                           .parts = plain->parts};
    for (uint32_t at = 0; at < plain->shapes.count; at++) {
        Shape shape = plain->shapes.items[at];
        shape.accepting = (Condition){0};
        VECTOR_PUSH(builder->task, product->shapes, shape);
    }
}

/* The stage is packed after all other slots, which so keep their bits. */
static void add_slots(Builder *builder) {
    Automaton *product = builder->product;
    for (uint32_t at = 0; at < builder->plain->slots.count; at++)
        VECTOR_PUSH(builder->task, product->slots, builder->plain->slots.items[at]);
    VECTOR_PUSH(builder->task, product->slots, stage_slot(builder->task, builder->chain.length));
    uint32_t position = 0;
    for (uint32_t at = 0; at < product->slots.count; at++)
        builder->stage_field = field_next(&product->slots.items[at], &position);
    product->state_words = slots_packed_words(product->slots.items, product->slots.count);
    builder->state = NEW_ARRAY(builder->scratch, uint32_t, product->state_words);
}

static uint32_t add_shape(Builder *builder, uint32_t original, Condition accepting) {
    Shape duplicate = builder->product->shapes.items[original];
    duplicate.accepting = accepting;
    VECTOR_PUSH(builder->task, builder->product->shapes, duplicate);
    return builder->product->shapes.count - 1;
}

static uint32_t accepting_copy(Builder *builder, uint32_t shape) {
    static const Conjunction always = {0};
    if (builder->accepting_shapes[shape] == 0)
        builder->accepting_shapes[shape] = add_shape(builder, shape, (Condition){&always, 1});
    return builder->accepting_shapes[shape];
}

/* The shape of a tester's location that accepts once hidden steps may have met the last goal. */
static uint32_t waiting_copy(Builder *builder, uint32_t location, uint32_t shape) {
    Indices *key = &builder->key;
    key->count = 0;
    marked_location_probes(builder->scratch, builder->marked, location,
                           builder->chain.goals[builder->chain.length - 1], key);
    uint32_t count = key->count;
    if (count == 0)
        return shape;
    VECTOR_PUSH(builder->scratch, *key, shape);
    uint32_t id = interner_add(builder->scratch, &builder->waiting_keys, key->items,
                               key->count * sizeof *key->items);
    if (id == builder->waiting_shapes.count) {
        Conjunction *guards = NEW_ARRAY(builder->task, Conjunction, count);
        for (uint32_t at = 0; at < count; at++)
            guards[at] = builder->marked->coded->labels.items[key->items[at]].guard;
        VECTOR_PUSH(builder->scratch, builder->waiting_shapes,
                    add_shape(builder, shape, (Condition){guards, count}));
    }
    return builder->waiting_shapes.items[id];
}

static uint32_t shape_for(Builder *builder, Origin origin) {
    uint32_t shape = builder->plain->locations.items[origin.location].shape;
    if (origin.stage == builder->chain.length)
        return accepting_copy(builder, shape);
    if (builder->marked && origin.stage + 1 == builder->chain.length)
        return waiting_copy(builder, origin.location, shape);
    return shape;
}

static void add_location(Builder *builder, Origin origin) {
    const Automaton *plain = builder->plain;
    if (builder->marked) {
        VECTOR_PUSH(builder->task, builder->product->location_names,
                    plain->location_names.items[origin.location]);
    } else {
        if (plain->state_words > 0)
            memcpy(builder->state, automaton_packed_state(plain, origin.location),
                   plain->state_words * sizeof *builder->state);
        field_write(builder->stage_field, builder->state, (int32_t)origin.stage);
    }
    automaton_add_location(builder->task, builder->product, shape_for(builder, origin),
                           builder->state);
    VECTOR_PUSH(builder->scratch, builder->origins, origin);
}

static uint32_t find_or_add(Builder *builder, Origin origin) {
    uint32_t *number =
        &builder->numbers[(size_t)origin.stage * builder->plain->locations.count + origin.location];
    if (*number == 0) {
        add_location(builder, origin);
        *number = builder->origins.count;
    }
    return *number - 1;
}

/* Whether the location's `nth` edge completes the stage. */
static bool completes(const Builder *builder, uint32_t location, uint32_t nth, uint32_t stage) {
    uint32_t goal = builder->chain.goals[stage];
    if (builder->marked)
        return marked_edge_evidence(builder->marked, location, nth, goal) >=
               (stage + 1 == builder->chain.length ? MARK_POSSIBLE : MARK_CERTAIN);
    Edge edge = automaton_edges(builder->plain, location).items[nth];
    return goals_met_by(builder->goals, automaton_label(builder->plain, edge), goal);
}

static void expand(Builder *builder, uint32_t source) {
    Origin origin = builder->origins.items[source];
    Edges edges = automaton_edges(builder->plain, origin.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        uint32_t stage = origin.stage - (origin.stage == builder->chain.length);
        while (stage < builder->chain.length && completes(builder, origin.location, at, stage))
            stage++;
        edge.target = find_or_add(builder, (Origin){edge.target, stage});
        automaton_add_edge(builder->task, builder->product, source, edge);
    }
}

static uint32_t initial_stage(const Goals *goals, Chain chain) {
    for (uint32_t at = 0; at < goals->initial.count; at++)
        if (goals->initial.items[at] == chain.goals[0])
            return 1;
    return 0;
}

static Product build(Builder builder, Task *hull_task, Hulls hulls) {
    const Automaton *plain = builder.plain;
    Task *scratch = builder.scratch = task_child(builder.task);
    builder.numbers =
        NEW_ARRAY(scratch, uint32_t, ((size_t)builder.chain.length + 1) * plain->locations.count);
    builder.accepting_shapes = NEW_ARRAY(scratch, uint32_t, plain->shapes.count);
    start_product(&builder);
    if (!builder.marked)
        add_slots(&builder);
    find_or_add(&builder, (Origin){0, initial_stage(builder.goals, builder.chain)});
    for (uint32_t source = 0; source < builder.origins.count; source++) {
        task_check(scratch);
        expand(&builder, source);
    }
    Product product = {.automaton = builder.product};
    if (hulls.zones) {
        product.hulls.zones = NEW_ARRAY(hull_task, const Bound *, builder.origins.count);
        for (uint32_t at = 0; at < builder.origins.count; at++)
            product.hulls.zones[at] = hulls.zones[builder.origins.items[at].location];
    }
    task_delete(scratch);
    return product;
}

Product chain_product(Task *task, Task *hull_task, const Goals *goals, Hulls hulls, Chain chain) {
    Builder builder = {.task = task, .plain = goals->automaton, .goals = goals, .chain = chain};
    return build(builder, hull_task, hulls);
}

Product chain_tester(Task *task, Task *hull_task, const Goals *goals, const MarkedTester *marked,
                     Hulls hulls, Chain chain) {
    Builder builder = {
        .task = task, .plain = marked->tester, .goals = goals, .marked = marked, .chain = chain};
    return build(builder, hull_task, hulls);
}
