#include "core/explore/automaton.h"

#include <assert.h>
#include <string.h>

#include "core/explore/keys.h"
#include "core/explore/packing.h"

Condition refusals_find(Refusals refusals, uint32_t action) {
    if (refusals.count == 0)
        return (Condition){0};
    uint32_t first = 0, last = refusals.count - 1;
    while (first < last) {
        uint32_t middle = first + (last - first) / 2;
        if (refusals.items[middle].action < action)
            first = middle + 1;
        else
            last = middle;
    }
    return refusals.items[refusals.items[first].action == action ? first : refusals.count - 1]
        .where;
}

uint32_t automaton_action_at(const Automaton *automaton, uint32_t location, uint32_t action) {
    if (automaton->unaccepted_inputs != UNACCEPTED_IGNORED ||
        alphabet_kind(&automaton->alphabet, action) != ACTION_INPUT)
        return action;
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (automaton_label(automaton, edges.items[at])->action == action)
            return action;
    uint32_t family = alphabet_family(&automaton->alphabet, action);
    return family == NO_ACTION ? action : family;
}

Indices automaton_other_values(Task *task, const Automaton *automaton, uint32_t location,
                               uint32_t family) {
    uint32_t count = automaton->alphabet.actions.count;
    bool *has_edge = memset(task_resize(task, NULL, count, sizeof(bool)), 0, count * sizeof(bool));
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (automaton_edge_kind(automaton, edges.items[at]) == ACTION_INPUT)
            has_edge[automaton_label(automaton, edges.items[at])->action] = true;
    Indices others = {0};
    for (uint32_t action = 0; action < count; action++)
        if (!has_edge[action] && alphabet_family(&automaton->alphabet, action) == family)
            VECTOR_PUSH(task, others, action);
    task_free(task, has_edge);
    return others;
}

void automaton_state(const Automaton *automaton, uint32_t location, int32_t *values) {
    uint32_t position = 0;
    for (uint32_t slot = 0; slot < automaton->slots.count; slot++) {
        PackedField field = field_next(&automaton->slots.items[slot], &position);
        values[slot] = field_read(field, automaton_packed_state(automaton, location));
    }
}

void automaton_print_location(Text *text, const Automaton *automaton, uint32_t location) {
    if (automaton->location_names.count > 0) {
        text_add(text, automaton->location_names.items[location]);
        return;
    }
    uint32_t position = 0;
    for (uint32_t at = 0; at < automaton->slots.count; at++) {
        const Slot *slot = &automaton->slots.items[at];
        int32_t value =
            field_read(field_next(slot, &position), automaton_packed_state(automaton, location));
        text_add(text, at ? ", " : "");
        text_add(text, slot->name);
        text_add(text, slot->value_names ? "." : " = ");
        if (slot->value_names)
            text_add(text, slot->value_names[value]);
        else
            text_add_format(text, "%d", value);
    }
}

uint32_t slots_packed_words(const Slot *slots, uint32_t slot_count) {
    uint32_t position = 0;
    for (uint32_t slot = 0; slot < slot_count; slot++)
        field_next(&slots[slot], &position);
    return slot_count ? position / 32 + (position % 32 != 0 || position == 0) : 0;
}

/* Places stay with the model: they point into a document that an automaton outlives. */
static Slot copy_slot(Task *task, Slot slot) {
    slot.name = task_string(task, slot.name);
    slot.value_places = NULL;
    if (slot.value_names) {
        const char **names = NEW_ARRAY(task, const char *, (size_t)slot.greatest + 1);
        for (int32_t value = 0; value <= slot.greatest; value++)
            names[value] = task_string(task, slot.value_names[value]);
        slot.value_names = names;
    }
    return slot;
}

Automaton *automaton_for_model(Task *task, const Model *model) {
    Automaton *automaton = NEW(task, Automaton);
    automaton->alphabet = alphabet_copy(task, &model->alphabet);
    automaton->time_unit = model->time_unit;
    automaton->unaccepted_inputs = model->unaccepted_inputs;
    for (uint32_t clock = 0; clock < model->clock_count; clock++)
        VECTOR_PUSH(task, automaton->clock_names, task_string(task, model->clock_names[clock]));
    for (uint32_t slot = 0; slot < model->slot_count; slot++)
        VECTOR_PUSH(task, automaton->slots, copy_slot(task, model->slots[slot]));
    VECTOR_RESERVE(task, automaton->parts, model->part_count);
    for (uint32_t at = 0; at < model->part_count; at++) {
        Part part = model->parts[at];
        part.name = task_string(task, part.name);
        part.place = (Place){0};
        VECTOR_PUSH(task, automaton->parts, part);
    }
    automaton->state_words = slots_packed_words(model->slots, model->slot_count);
    return automaton;
}

Automaton *automaton_like(Task *task, const Automaton *pattern) {
    Model names = {.alphabet = pattern->alphabet,
                   .time_unit = pattern->time_unit,
                   .unaccepted_inputs = pattern->unaccepted_inputs,
                   .clock_names = pattern->clock_names.items,
                   .clock_count = pattern->clock_names.count,
                   .slots = pattern->slots.items,
                   .slot_count = pattern->slots.count,
                   .parts = pattern->parts.items,
                   .part_count = pattern->parts.count};
    return automaton_for_model(task, &names);
}

static Conjunction copy_conjunction(Task *task, Conjunction conjunction) {
    return (Conjunction){COPY_ARRAY(task, conjunction.items, conjunction.count), conjunction.count};
}

static Condition copy_condition(Task *task, Condition condition) {
    Conjunction *cases = COPY_ARRAY(task, condition.items, condition.count);
    for (uint32_t at = 0; at < condition.count; at++)
        cases[at] = copy_conjunction(task, cases[at]);
    return (Condition){cases, condition.count};
}

static Refusals copy_refusals(Task *task, Refusals refusals) {
    if (refusals.count == 0)
        return refusals;
    InputRefusal *items = COPY_ARRAY(task, refusals.items, refusals.count);
    for (uint32_t at = 0; at < refusals.count; at++)
        items[at].where = copy_condition(task, items[at].where);
    return (Refusals){items, refusals.count};
}

uint32_t automaton_add_shape(Task *task, Automaton *automaton, const Shape *shape) {
    Indices *key = &automaton->key;
    shape_key(task, key, shape);
    uint32_t id = interner_add(task, &automaton->shape_keys, key->items, key_size(key));
    if (id == automaton->shapes.count) {
        Shape copy = *shape;
        copy.clocks.items = COPY_ARRAY(task, shape->clocks.items, shape->clocks.count);
        copy.invariant = copy_condition(task, shape->invariant);
        copy.accepting = copy_condition(task, shape->accepting);
        copy.refusals = copy_refusals(task, shape->refusals);
        VECTOR_PUSH(task, automaton->shapes, copy);
    }
    return id;
}

uint32_t automaton_add_label(Task *task, Automaton *automaton, const Label *label) {
    Indices *key = &automaton->key;
    label_key(task, key, label);
    uint32_t id = interner_add(task, &automaton->label_keys, key->items, key_size(key));
    if (id == automaton->labels.count) {
        Label copy = *label;
        copy.guard = copy_conjunction(task, label->guard);
        copy.update.items = COPY_ARRAY(task, label->update.items, label->update.count);
        copy.parts = COPY_ARRAY(task, label->parts, label->part_count);
        copy.fault = label->fault ? task_string(task, label->fault) : NULL;
        VECTOR_PUSH(task, automaton->labels, copy);
    }
    return id;
}

uint32_t automaton_add_location(Task *task, Automaton *automaton, uint32_t shape,
                                const uint32_t *state) {
    for (uint32_t word = 0; word < automaton->state_words; word++)
        VECTOR_PUSH(task, automaton->states, state[word]);
    VECTOR_PUSH(task, automaton->locations, (Location){.shape = shape});
    return automaton->locations.count - 1;
}

void automaton_add_edge(Task *task, Automaton *automaton, uint32_t source, Edge edge) {
    Location *location = &automaton->locations.items[source];
    if (location->edge_count == 0)
        location->first_edge = automaton->edges.count;
    assert(location->first_edge + location->edge_count == automaton->edges.count);
    VECTOR_PUSH(task, automaton->edges, edge);
    location->edge_count++;
}
