#include "core/suite/chain.h"

#include <string.h>

#include "core/explore/packing.h"

/* A location of the plain automaton, after `stage` goals of the chain. */
typedef struct {
    uint32_t location, stage;
} Origin;

typedef struct {
    Task *task, *scratch;
    const Goals *goals;
    const uint32_t *chain;
    uint32_t length;
    Automaton *product;
    PackedField stage_field;
    uint32_t *state;
    uint32_t *numbers;          /* by stage and location: the product's location plus one, or 0 */
    uint32_t *accepting_shapes; /* by shape: its accepting duplicate, or 0 */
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

/* The stage is packed after all other slots, which so keep their bits. */
static void start_product(Builder *builder) {
    const Automaton *plain = builder->goals->automaton;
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
    for (uint32_t at = 0; at < plain->slots.count; at++)
        VECTOR_PUSH(builder->task, product->slots, plain->slots.items[at]);
    VECTOR_PUSH(builder->task, product->slots, stage_slot(builder->task, builder->length));
    uint32_t position = 0;
    for (uint32_t at = 0; at < product->slots.count; at++)
        builder->stage_field = field_next(&product->slots.items[at], &position);
    product->state_words = slots_packed_words(product->slots.items, product->slots.count);
    builder->state = NEW_ARRAY(builder->scratch, uint32_t, product->state_words);
}

static uint32_t accepting_copy(Builder *builder, uint32_t shape) {
    static const Conjunction always = {0};
    if (builder->accepting_shapes[shape] == 0) {
        Shape duplicate = builder->product->shapes.items[shape];
        duplicate.accepting = (Condition){&always, 1};
        builder->accepting_shapes[shape] = builder->product->shapes.count;
        VECTOR_PUSH(builder->task, builder->product->shapes, duplicate);
    }
    return builder->accepting_shapes[shape];
}

static uint32_t find_or_add(Builder *builder, Origin origin) {
    const Automaton *plain = builder->goals->automaton;
    uint32_t *number =
        &builder->numbers[(size_t)origin.stage * plain->locations.count + origin.location];
    if (*number == 0) {
        uint32_t shape = plain->locations.items[origin.location].shape;
        if (origin.stage == builder->length)
            shape = accepting_copy(builder, shape);
        if (plain->state_words > 0)
            memcpy(builder->state, automaton_packed_state(plain, origin.location),
                   plain->state_words * sizeof *builder->state);
        field_write(builder->stage_field, builder->state, (int32_t)origin.stage);
        *number =
            1 + automaton_add_location(builder->task, builder->product, shape, builder->state);
        VECTOR_PUSH(builder->scratch, builder->origins, origin);
    }
    return *number - 1;
}

static void expand(Builder *builder, uint32_t source) {
    const Automaton *plain = builder->goals->automaton;
    Origin origin = builder->origins.items[source];
    Edges edges = automaton_edges(plain, origin.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        uint32_t stage = origin.stage - (origin.stage == builder->length);
        while (stage < builder->length &&
               goals_met_by(builder->goals, automaton_label(plain, edge), builder->chain[stage]))
            stage++;
        edge.target = find_or_add(builder, (Origin){edge.target, stage});
        automaton_add_edge(builder->task, builder->product, source, edge);
    }
}

static uint32_t initial_stage(const Builder *builder) {
    const Indices *initial = &builder->goals->initial;
    for (uint32_t at = 0; at < initial->count; at++)
        if (initial->items[at] == builder->chain[0])
            return 1;
    return 0;
}

Product chain_product(Task *task, Task *hull_task, const Goals *goals, Hulls hulls,
                      const uint32_t *chain, uint32_t length) {
    const Automaton *plain = goals->automaton;
    Task *scratch = task_child(task);
    Builder builder = {
        .task = task,
        .scratch = scratch,
        .goals = goals,
        .chain = chain,
        .length = length,
        .numbers = NEW_ARRAY(scratch, uint32_t, ((size_t)length + 1) * plain->locations.count),
        .accepting_shapes = NEW_ARRAY(scratch, uint32_t, plain->shapes.count)};
    start_product(&builder);
    find_or_add(&builder, (Origin){0, initial_stage(&builder)});
    for (uint32_t source = 0; source < builder.origins.count; source++) {
        task_check(task);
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
