#include "core/explore/constants.h"
#include "schema/stored/decoder.h"

/* Sets of clocks as bit masks, so that an edge is checked in a few instructions. */
typedef struct {
    uint32_t words;    /* in each mask */
    uint64_t *active;  /* by shape */
    uint64_t *read;    /* by label: the clocks of its guard */
    uint64_t *written; /* by label */
    bool *renames;     /* by label: whether it sets a clock to another */
} Masks;

static void mask_add(uint64_t *mask, Clock clock) {
    mask[clock / 64] |= UINT64_C(1) << clock % 64;
}

static bool mask_has(const uint64_t *mask, Clock clock) {
    return mask[clock / 64] >> clock % 64 & 1;
}

static void check_condition(Condition condition, const uint64_t *active) {
    for (uint32_t at = 0; at < condition.count; at++)
        for (uint32_t term = 0; term < condition.items[at].count; term++) {
            Constraint constraint = condition.items[at].items[term];
            if (!mask_has(active, constraint.left) || !mask_has(active, constraint.right))
                raise_damaged("a location that reads an inactive clock");
        }
}

static void mask_shape(const Masks *masks, const Automaton *automaton, uint32_t index) {
    const Shape *shape = &automaton->shapes.items[index];
    uint64_t *active = masks->active + (size_t)index * masks->words;
    for (uint32_t row = 0; row < shape->clocks.count; row++)
        mask_add(active, shape->clocks.items[row]);
    check_condition(shape->invariant, active);
    check_condition(shape->accepting, active);
    for (uint32_t at = 0; at < shape->refusals.count; at++)
        check_condition(shape->refusals.items[at].where, active);
}

static void mask_label(const Masks *masks, const Automaton *automaton, uint32_t index) {
    const Label *label = &automaton->labels.items[index];
    uint64_t *read = masks->read + (size_t)index * masks->words;
    uint64_t *written = masks->written + (size_t)index * masks->words;
    for (uint32_t at = 0; at < label->guard.count; at++) {
        mask_add(read, label->guard.items[at].left);
        mask_add(read, label->guard.items[at].right);
    }
    for (uint32_t at = 0; at < label->update.count; at++) {
        if (mask_has(written, label->update.items[at].clock))
            raise_damaged("an update that sets one clock twice");
        mask_add(written, label->update.items[at].clock);
        masks->renames[index] |= label->update.items[at].from != 0;
    }
}

static void check_edge(const Masks *masks, const Automaton *automaton, const uint64_t *source,
                       Edge edge) {
    size_t words = masks->words;
    const uint64_t *target = masks->active + automaton->locations.items[edge.target].shape * words;
    const uint64_t *read = masks->read + edge.label * words;
    const uint64_t *written = masks->written + edge.label * words;
    for (size_t word = 0; word < words; word++)
        if ((read[word] | (target[word] & ~written[word])) & ~source[word])
            raise_damaged("an edge that reads an inactive clock");
    if (!masks->renames[edge.label])
        return;
    Update update = automaton_label(automaton, edge)->update;
    for (uint32_t at = 0; at < update.count; at++)
        if (mask_has(target, update.items[at].clock) && !mask_has(source, update.items[at].from))
            raise_damaged("an edge that copies an inactive clock");
}

/* What keeps the arithmetic of zones from overflowing: see LIMIT_CLOCK_CONSTANT. */
static void check_constants(Task *scratch, const Automaton *automaton) {
    Constants constants = automaton_constants(scratch, automaton);
    int32_t *largest = constants.compared;
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
        constant_raise(&largest[clock], constants.set[clock]);
    for (uint32_t index = 0; index < automaton->shapes.count; index++) {
        ClockSet clocks = automaton->shapes.items[index].clocks;
        int64_t sum = 0;
        for (uint32_t row = 1; row < clocks.count; row++)
            sum += largest[clocks.items[row]];
        if (sum > LIMIT_CLOCK_CONSTANT)
            raise_damaged("constants that add up past the limit");
    }
}

void automaton_check_clocks(Task *scratch, const Automaton *automaton) {
    check_constants(scratch, automaton);
    uint32_t words = (automaton->clock_names.count + 63) / 64;
    size_t size = words * sizeof(uint64_t);
    Masks masks = {.words = words};
    masks.active = task_alloc(scratch, automaton->shapes.count, size);
    masks.read = task_alloc(scratch, automaton->labels.count, size);
    masks.written = task_alloc(scratch, automaton->labels.count, size);
    masks.renames = NEW_ARRAY(scratch, bool, automaton->labels.count);
    for (uint32_t shape = 0; shape < automaton->shapes.count; shape++)
        mask_shape(&masks, automaton, shape);
    for (uint32_t label = 0; label < automaton->labels.count; label++)
        mask_label(&masks, automaton, label);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        task_check(scratch);
        size_t shape = automaton->locations.items[location].shape;
        Edges edges = automaton_edges(automaton, location);
        for (uint32_t at = 0; at < edges.count; at++)
            check_edge(&masks, automaton, masks.active + shape * words, edges.items[at]);
    }
}
