#include "core/explore/packing.h"
#include "schema/stored/decoder.h"

/* Sizes a vector that is filled at once, and never grows. */
#define ALLOCATE(task, vector, length)                                                             \
    ((vector).capacity = (vector).count = (length),                                                \
     (vector).items = task_resize(task, NULL, (vector).count, sizeof *(vector).items))

#define TAKE_LIST(decoder, automaton, member, take_item)                                           \
    do {                                                                                           \
        ALLOCATE((decoder)->task, (automaton)->member, take_length(decoder));                      \
        for (uint32_t at = 0; at < (automaton)->member.count; at++) {                              \
            task_check((decoder)->task);                                                           \
            (automaton)->member.items[at] = take_item(decoder, automaton);                         \
        }                                                                                          \
    } while (0)

static void take_alphabet(Decoder *decoder, Alphabet *alphabet) {
    for (uint32_t at = 0, count = take_length(decoder); at < count; at++) {
        Action action = {.name = take_string(decoder)};
        action.kind = take_below(decoder, ACTION_OUTPUT + 1, "an action of an unknown kind");
        action.is_restart = take_flag(decoder);
        action.value_count = take_below(decoder, LIMIT_STATE_SLOTS + 1, "too many values");
        if (action.is_restart && action.kind != ACTION_INPUT)
            raise_damaged("a restart that is no input");
        if (alphabet_add(decoder->task, alphabet, action) != at)
            raise_damaged("two actions of one name");
    }
}

static const char *take_name(Decoder *decoder, const Automaton *automaton) {
    (void)automaton;
    return take_string(decoder);
}

static Slot take_slot(Decoder *decoder, const Automaton *automaton) {
    (void)automaton;
    Slot slot = {.name = take_string(decoder)};
    slot.kind = take_below(decoder, SLOT_VARIABLE + 1, "a slot of an unknown kind");
    slot.in_environment = take_flag(decoder);
    slot.least = stored_unfold(take(decoder));
    slot.greatest = stored_unfold(take(decoder));
    uint32_t count = take_length(decoder);
    bool names_fit = slot.kind == SLOT_VARIABLE
                         ? count == 0
                         : slot.least == 0 && count == (uint32_t)slot.greatest + 1;
    if (slot.least > slot.greatest || !names_fit)
        raise_damaged("a slot with a wrong range");
    const char **names = count ? NEW_ARRAY(decoder->task, const char *, count) : NULL;
    for (uint32_t value = 0; value < count; value++)
        names[value] = take_string(decoder);
    slot.value_names = names;
    return slot;
}

static Part take_part(Decoder *decoder, const Automaton *automaton) {
    Part part = {.name = take_string(decoder)};
    part.process = take_below(decoder, automaton->slots.count, "an edge of an unknown process");
    const Slot *process = &automaton->slots.items[part.process];
    uint32_t locations = process->value_names ? (uint32_t)process->greatest + 1 : 0;
    part.from = take_below(decoder, locations, "an edge from an unknown location");
    part.to = take_below(decoder, locations, "an edge to an unknown location");
    return part;
}

static Clock take_clock(Decoder *decoder, const Automaton *automaton) {
    return (Clock)take_below(decoder, automaton->clock_names.count, "an unknown clock");
}

/* Empty lists abound, and need no memory. */
static void *new_items(Decoder *decoder, uint32_t count, size_t size) {
    return count ? task_alloc(decoder->task, count, size) : NULL;
}

static Conjunction take_conjunction(Decoder *decoder, const Automaton *automaton) {
    uint32_t count = take_length(decoder);
    Constraint *items = new_items(decoder, count, sizeof *items);
    for (uint32_t at = 0; at < count; at++) {
        items[at].left = take_clock(decoder, automaton);
        items[at].right = take_clock(decoder, automaton);
        items[at].bound = checked_bound(take(decoder));
        if (items[at].left == items[at].right)
            raise_damaged("a constraint between a clock and itself");
    }
    return (Conjunction){items, count};
}

static Condition take_condition(Decoder *decoder, const Automaton *automaton) {
    uint32_t count = take_length(decoder);
    Conjunction *items = new_items(decoder, count, sizeof *items);
    for (uint32_t at = 0; at < count; at++)
        items[at] = take_conjunction(decoder, automaton);
    return (Condition){items, count};
}

/* Or NO_ACTION. */
static uint32_t take_action_number(Decoder *decoder, const Alphabet *alphabet) {
    uint32_t number =
        take_below(decoder, (uint64_t)alphabet->actions.count + 1, "an unknown action");
    return number ? number - 1 : NO_ACTION;
}

static Refusals take_refusals(Decoder *decoder, const Automaton *automaton) {
    uint32_t count = take_length(decoder);
    InputRefusal *items = new_items(decoder, count, sizeof *items);
    for (uint32_t at = 0; at < count; at++) {
        items[at].action = take_action_number(decoder, &automaton->alphabet);
        items[at].where = take_condition(decoder, automaton);
        if ((items[at].action == NO_ACTION) != (at + 1 == count) ||
            (at > 0 && items[at].action <= items[at - 1].action))
            raise_damaged("refusals out of order");
    }
    return (Refusals){items, count};
}

static Shape take_shape(Decoder *decoder, const Automaton *automaton) {
    Shape shape = {.urgent = take_flag(decoder)};
    uint32_t dim = 1 + take_below(decoder, automaton->clock_names.count, "too many active clocks");
    Clock *clocks = NEW_ARRAY(decoder->task, Clock, dim);
    for (uint32_t row = 1; row < dim; row++) {
        clocks[row] = take_clock(decoder, automaton);
        if (clocks[row] <= clocks[row - 1])
            raise_damaged("clocks out of order");
    }
    shape.clocks = (ClockSet){clocks, dim};
    shape.invariant = take_condition(decoder, automaton);
    shape.accepting = take_condition(decoder, automaton);
    if (automaton->unaccepted_inputs == UNACCEPTED_AVOID)
        shape.refusals = take_refusals(decoder, automaton);
    return shape;
}

static Update take_update(Decoder *decoder, const Automaton *automaton) {
    uint32_t count = take_below(decoder, automaton->clock_names.count, "too long an update");
    Assignment *items = new_items(decoder, count, sizeof *items);
    for (uint32_t at = 0; at < count; at++) {
        items[at].clock = take_clock(decoder, automaton);
        items[at].from = take_clock(decoder, automaton);
        items[at].value = (int32_t)take_below(decoder, LIMIT_CLOCK_CONSTANT + 1,
                                              "a clock value that is out of range");
        if (items[at].clock == 0 || (items[at].from && items[at].value))
            raise_damaged("a malformed assignment");
    }
    return (Update){items, count};
}

static Label take_label(Decoder *decoder, const Automaton *automaton) {
    const Alphabet *alphabet = &automaton->alphabet;
    Label label = {.action = take_action_number(decoder, alphabet)};
    bool may_be_ignored = automaton->unaccepted_inputs == UNACCEPTED_IGNORED &&
                          alphabet_kind(alphabet, label.action) == ACTION_INPUT;
    if (label.action != NO_ACTION && alphabet->actions.items[label.action].value_count > 0 &&
        !may_be_ignored)
        raise_damaged("an edge whose action lacks its values");
    label.guard = take_conjunction(decoder, automaton);
    label.update = take_update(decoder, automaton);
    label.part_count = take_length(decoder);
    uint32_t *parts = new_items(decoder, label.part_count, sizeof *parts);
    for (uint32_t at = 0; at < label.part_count; at++)
        parts[at] = take_below(decoder, automaton->parts.count, "an unknown edge of the model");
    label.parts = parts;
    return label;
}

/* Returns where the next location's edges start. */
static uint32_t take_edges(Decoder *decoder, Automaton *automaton, uint32_t source,
                           uint32_t first) {
    uint32_t count =
        take_below(decoder, (uint64_t)automaton->edges.count - first + 1, "too many edges");
    for (uint32_t at = first; at < first + count; at++) {
        Edge edge = {.target = source + (uint32_t)stored_unfold(take(decoder))};
        edge.label = take_below(decoder, automaton->labels.count, "an unknown label");
        if (edge.target >= automaton->locations.count)
            raise_damaged("an edge to an unknown location");
        automaton->edges.items[at] = edge;
    }
    automaton->locations.items[source].first_edge = first;
    automaton->locations.items[source].edge_count = count;
    return first + count;
}

static void take_locations(Decoder *decoder, Automaton *automaton) {
    uint32_t count = take_length(decoder), words = automaton->state_words, edges = 0;
    if (count == 0 || (uint64_t)count * words > decoder_left(decoder) ||
        (uint64_t)count * words > UINT32_MAX)
        raise_damaged("a wrong number of locations");
    ALLOCATE(decoder->task, automaton->locations, count);
    ALLOCATE(decoder->task, automaton->states, count * words);
    ALLOCATE(decoder->task, automaton->edges, take_length(decoder));
    ALLOCATE(decoder->task, automaton->location_names, take_flag(decoder) ? count : 0);
    for (uint32_t location = 0; location < count; location++) {
        task_check(decoder->task);
        automaton->locations.items[location].shape =
            take_below(decoder, automaton->shapes.count, "an unknown shape");
        for (uint32_t word = 0; word < words; word++)
            automaton->states.items[location * words + word] = take(decoder);
        if (automaton->location_names.count > 0)
            automaton->location_names.items[location] = take_string(decoder);
        edges = take_edges(decoder, automaton, location, edges);
    }
    if (edges != automaton->edges.count)
        raise_damaged("too few edges");
}

static void check_states(Task *task, const Automaton *automaton) {
    uint32_t position = 0;
    for (uint32_t at = 0; at < automaton->slots.count; at++) {
        const Slot *slot = &automaton->slots.items[at];
        PackedField field = field_next(slot, &position);
        uint32_t span = (uint32_t)slot->greatest - (uint32_t)slot->least;
        task_check(task);
        for (uint32_t location = 0; span < field.mask && location < automaton->locations.count;
             location++) {
            int32_t value = field_read(field, automaton_packed_state(automaton, location));
            if (value < slot->least || value > slot->greatest)
                raise_damaged("a state with a value that is out of range");
        }
    }
}

const Automaton *take_automaton(Decoder *decoder, Duration time_unit) {
    Automaton *automaton = NEW(decoder->task, Automaton);
    automaton->time_unit = time_unit;
    automaton->unaccepted_inputs = decoder->unaccepted_inputs;
    take_alphabet(decoder, &automaton->alphabet);
    TAKE_LIST(decoder, automaton, clock_names, take_name);
    if (automaton->clock_names.count == 0 ||
        automaton->clock_names.count > 1 + LIMIT_CLOCKS + LIMIT_TESTER_CLOCKS)
        raise_damaged("a wrong number of clocks");
    TAKE_LIST(decoder, automaton, slots, take_slot);
    if (automaton->slots.count > LIMIT_STATE_SLOTS + LIMIT_PROCESSES + 1)
        raise_damaged("too many slots");
    automaton->state_words = slots_packed_words(automaton->slots.items, automaton->slots.count);
    TAKE_LIST(decoder, automaton, parts, take_part);
    TAKE_LIST(decoder, automaton, shapes, take_shape);
    TAKE_LIST(decoder, automaton, labels, take_label);
    take_locations(decoder, automaton);
    check_states(decoder->task, automaton);
    if (!condition_holds_at_zero(automaton_shape(automaton, 0)->invariant))
        raise_damaged("an initial state that breaks its invariant");
    automaton_check_clocks(decoder->scratch, automaton);
    return automaton;
}
