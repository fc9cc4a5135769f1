#include "core/explore/expander.h"

Expander *expander_new(Task *task, const Model *model) {
    PackedField *fields = NEW_ARRAY(task, PackedField, model->slot_count);
    for (uint32_t slot = 0, position = 0; slot < model->slot_count; slot++)
        fields[slot] = field_next(&model->slots[slot], &position);
    Expander *expander = NEW(task, Expander);
    *expander = (Expander){.model = model,
                           .fields = fields,
                           .state_words = slots_packed_words(model->slots, model->slot_count),
                           .stepper = stepper_new(task, model),
                           .state = NEW_ARRAY(task, int32_t, model->slot_count),
                           .lower = NEW_ARRAY(task, int32_t, model->clock_count),
                           .upper = NEW_ARRAY(task, int32_t, model->clock_count),
                           .clocks = NEW_ARRAY(task, Clock, model->clock_count),
                           .bounds = NEW_ARRAY(task, int32_t, (size_t)2 * model->clock_count),
                           .notes = {.task = task}};
    return expander;
}

void expander_view(Expander *expander, const uint32_t *packed) {
    for (uint32_t slot = 0, count = expander->model->slot_count; slot < count; slot++)
        expander->state[slot] = field_read(expander->fields[slot], packed);
}

Shape expander_shape(Expander *expander, const StateFacts *facts) {
    stepper_clock_bounds(expander->stepper, expander->state, expander->lower, expander->upper);
    uint32_t dim = 1;
    for (uint32_t clock = 1; clock < expander->model->clock_count; clock++)
        if (expander->lower[clock] != NO_CONSTANT || expander->upper[clock] != NO_CONSTANT)
            expander->clocks[dim++] = (Clock)clock;
    expander->bounds[0] = expander->bounds[dim] = 0;
    for (uint32_t row = 1; row < dim; row++) {
        expander->bounds[row] = expander->lower[expander->clocks[row]];
        expander->bounds[dim + row] = expander->upper[expander->clocks[row]];
    }
    return (Shape){.clocks = {expander->clocks, dim},
                   .invariant = {&facts->invariant, 1},
                   .accepting = facts->accepting,
                   .urgent = facts->urgent};
}

const uint32_t *expander_note(Expander *expander, uint32_t label, const uint32_t *source,
                              const Transition *transition) {
    Indices *words = &expander->notes.words;
    VECTOR_RESERVE(expander->notes.task, *words, (size_t)words->count + 1 + expander->state_words);
    words->items[words->count++] = label;
    uint32_t *target = words->items + words->count;
    for (uint32_t word = 0; word < expander->state_words; word++)
        target[word] = source[word];
    words->count += expander->state_words;
    const int32_t *before = expander->state, *after = transition->target;
    for (uint32_t slot = 0, count = after ? expander->model->slot_count : 0; slot < count; slot++)
        if (after[slot] != before[slot])
            field_write(expander->fields[slot], target, after[slot]);
    task_check(expander->notes.task);
    return target;
}
