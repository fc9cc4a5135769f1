/* Each zone is reduced to a box: one range for each clock. Boxes with equal locations and variables
 * are joined where their union is a box again, so a state that is listed was really possible, as
 * far as single clocks can tell. */
#include "core/monitor/possible.h"

#include <string.h>

#include "core/estimate/symbolic.h"

enum {
    MOST_BOXES = 256, /* joining is quadratic; further zones are only counted */
    ITEMS_PRINTED = 24,
};

typedef struct {
    int32_t *values; /* by slot; 0 for one that is not shown */
    Span *ranges;    /* by clock; SPAN_EMPTY for one that is inactive */
} Box;

typedef VECTOR(Box) Boxes;

/* A fail is the system's alone, and its environment is then only a stand-in. */
static bool is_shown(const Slot *slot) {
    return slot->kind != SLOT_PURPOSE && !slot->in_environment;
}

static Box box_of(Task *task, const Automaton *automaton, const Group *group, uint32_t zone) {
    Box box = {NEW_ARRAY(task, int32_t, automaton->slots.count),
               NEW_ARRAY(task, Span, automaton->clock_names.count)};
    automaton_state(automaton, group->discrete.location, box.values);
    for (uint32_t slot = 0; slot < automaton->slots.count; slot++)
        if (!is_shown(&automaton->slots.items[slot]))
            box.values[slot] = 0;
    ClockSet clocks = automaton_shape(automaton, group->discrete.location)->clocks;
    for (uint32_t clock = 0; clock < automaton->clock_names.count; clock++) {
        uint32_t row = clock_set_row(clocks, (Clock)clock);
        box.ranges[clock] = row == 0 ? SPAN_EMPTY
                                     : span_of_row(wide_federation_zone(&group->zones, zone),
                                                   group->zones.dim, row);
    }
    return box;
}

static bool includes(Span outer, Span inner) {
    return outer.first <= inner.first && inner.last <= outer.last;
}

static bool can_join(const Automaton *automaton, Box one, Box other) {
    if (memcmp(one.values, other.values, automaton->slots.count * sizeof *one.values) != 0)
        return false;
    bool one_includes = true, other_includes = true, touch = true;
    uint32_t differing = 0;
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++) {
        Span left = one.ranges[clock], right = other.ranges[clock];
        if (span_is_empty(left) != span_is_empty(right))
            return false;
        one_includes &= includes(left, right);
        other_includes &= includes(right, left);
        differing += left.first != right.first || left.last != right.last;
        touch &= left.first <= right.last + 1 && right.first <= left.last + 1;
    }
    return one_includes || other_includes || (differing == 1 && touch);
}

static void add_box(Task *task, const Automaton *automaton, Boxes *boxes, Box box) {
    for (uint32_t at = 0; at < boxes->count;) {
        Box other = boxes->items[at++];
        if (!can_join(automaton, box, other))
            continue;
        for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
            box.ranges[clock] =
                (Span){instant_min(box.ranges[clock].first, other.ranges[clock].first),
                       instant_max(box.ranges[clock].last, other.ranges[clock].last)};
        memmove(boxes->items + at - 1, boxes->items + at, (boxes->count-- - at) * sizeof box);
        at = 0;
    }
    VECTOR_PUSH(task, *boxes, box);
}

static PossibleState state_of(Task *task, const Automaton *automaton, Box box) {
    PossibleState state = {0};
    for (uint32_t at = 0; at < automaton->slots.count; at++) {
        const Slot *slot = &automaton->slots.items[at];
        if (!is_shown(slot))
            continue;
        const char *name = task_string(task, slot->name);
        if (slot->kind == SLOT_PROCESS)
            VECTOR_PUSH(
                task, state.locations,
                (NamedLocation){name, task_string(task, slot->value_names[box.values[at]])});
        else
            VECTOR_PUSH(task, state.variables, (VariableValue){name, box.values[at]});
    }
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
        if (!span_is_empty(box.ranges[clock]))
            VECTOR_PUSH(task, state.clocks,
                        (ClockRange){task_string(task, automaton->clock_names.items[clock]),
                                     box.ranges[clock]});
    return state;
}

PossibleStates possible_states_of(Task *task, const Estimate *estimate, Duration unit) {
    const Automaton *automaton = estimate_automaton(estimate);
    const States *states = estimate_states(estimate);
    PossibleStates possible = {.time_unit = unit};
    Task *scratch = task_child(task);
    Boxes boxes = {0};
    uint32_t taken = 0;
    for (uint32_t at = 0; at < states->count; at++)
        for (uint32_t i = 0; i < states->groups.items[at].zones.count && taken < MOST_BOXES;
             i++, taken++)
            add_box(scratch, automaton, &boxes,
                    box_of(scratch, automaton, &states->groups.items[at], i));
    for (uint32_t at = 0; at < boxes.count && at < LIMIT_POSSIBLE_STATES; at++)
        VECTOR_PUSH(task, possible.list, state_of(task, automaton, boxes.items[at]));
    possible.has_more = boxes.count > possible.list.count || states->size > taken;
    task_delete(scratch);
    return possible;
}

void range_print(Text *text, Span range, Ticks bound, Duration unit) {
    DurationText first = time_text_beside(instant_floor(range.first), bound, unit);
    bool starts_open = instant_is_between_ticks(range.first);
    if (range.last == INSTANT_NEVER)
        text_add_format(text, "%s %s", starts_open ? ">" : ">=", first.digits);
    else if (range.first == range.last && !starts_open)
        text_add_format(text, "= %s", first.digits);
    else
        text_add_format(text, "in %c%s, %s%c", starts_open ? '(' : '[', first.digits,
                        time_text_beside(instant_ceiling(range.last), bound, unit).digits,
                        instant_is_between_ticks(range.last) ? ')' : ']');
}

/* Begins an item of a list. Returns false once there have been enough. */
static bool begin_item(Text *text, uint32_t index) {
    if (index > 0 && index <= ITEMS_PRINTED)
        text_add(text, index < ITEMS_PRINTED ? ", " : ", ...");
    return index < ITEMS_PRINTED;
}

void possible_state_print(Text *text, const PossibleState *state, Duration unit) {
    for (uint32_t at = 0; at < state->locations.count && begin_item(text, at); at++)
        text_add_format(text, "%s.%s", state->locations.items[at].process,
                        state->locations.items[at].location);
    text_add(text, state->variables.count ? ", " : "");
    for (uint32_t at = 0; at < state->variables.count && begin_item(text, at); at++)
        text_add_format(text, "%s = %d", state->variables.items[at].name,
                        state->variables.items[at].value);
    text_add(text, state->clocks.count ? ", " : "");
    for (uint32_t at = 0; at < state->clocks.count && begin_item(text, at); at++) {
        text_add_format(text, "%s ", state->clocks.items[at].name);
        range_print(text, state->clocks.items[at].range, TICKS_NEVER, unit);
    }
}
