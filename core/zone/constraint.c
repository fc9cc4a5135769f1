#include "core/zone/constraint.h"

#include <assert.h>

static bool conjunction_holds_at_zero(Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++)
        if (conjunction.items[at].bound < BOUND_ZERO)
            return false;
    return true;
}

bool condition_holds_at_zero(Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++)
        if (conjunction_holds_at_zero(condition.items[at]))
            return true;
    return false;
}

#ifndef NDEBUG
static bool is_ascending(ClockSet clocks) {
    for (uint32_t row = 1; row < clocks.count; row++)
        if (clocks.items[row] <= clocks.items[row - 1])
            return false;
    return clocks.items[0] == 0;
}

static bool every_clock_has_a_value(const RowMap *map, ClockSet to_clocks, ClockSet from_clocks,
                                    Update update) {
    for (uint32_t row = 1; row < to_clocks.count; row++) {
        Clock source = to_clocks.items[row];
        for (uint32_t at = 0; at < update.count; at++)
            if (update.items[at].clock == to_clocks.items[row])
                source = update.items[at].from;
        if (from_clocks.items[map->rows[row]] != source)
            return false;
    }
    return true;
}
#endif

Constraint constraint_before(Constraint constraint, Update update) {
    Constraint before = constraint;
    for (uint32_t at = 0; at < update.count; at++) {
        Assignment set = update.items[at];
        if (set.clock == constraint.left)
            before = (Constraint){0, before.right, before.bound - BOUND_BELOW(set.value)};
        if (set.clock == constraint.right)
            before = (Constraint){before.left, 0, before.bound + BOUND_BELOW(set.value)};
    }
    return before;
}

void row_map_init(RowMap *map, ClockSet to_clocks, ClockSet from_clocks, Update update,
                  uint32_t extra) {
    map->dim = to_clocks.count + extra;
    map->has_offsets = false;
    assert(map->dim <= LARGEST_DIMENSION && is_ascending(to_clocks) && is_ascending(from_clocks));
    for (uint32_t row = 0, from = 0; row < to_clocks.count; row++) {
        while (from + 1 < from_clocks.count && from_clocks.items[from] < to_clocks.items[row])
            from++;
        map->rows[row] = (uint16_t)from;
        map->offsets[row] = 0;
    }
    for (uint32_t at = 0; at < update.count; at++) {
        Assignment assignment = update.items[at];
        uint32_t row = clock_set_row(to_clocks, assignment.clock);
        if (row == 0)
            continue;
        map->rows[row] =
            assignment.from ? (uint16_t)clock_set_row(from_clocks, assignment.from) : 0;
        map->offsets[row] = assignment.value;
        map->has_offsets |= assignment.value != 0;
    }
    assert(every_clock_has_a_value(map, to_clocks, from_clocks, update));
    for (uint32_t at = 0; at < extra; at++) {
        map->rows[to_clocks.count + at] = (uint16_t)(from_clocks.count + at);
        map->offsets[to_clocks.count + at] = 0;
    }
}

static bool make_equality(Constraint first, Constraint second) {
    return first.left == second.right && first.right == second.left &&
           bound_add(first.bound, second.bound) == BOUND_ZERO;
}

static void constraint_print(Text *text, Constraint constraint, bool equality,
                             const char *const *names) {
    int32_t value = BOUND_VALUE(constraint.bound);
    /* Turned round where that avoids a negative number. */
    bool turned = constraint.left == 0 || (constraint.right != 0 && value < 0);
    Clock left = turned ? constraint.right : constraint.left;
    Clock right = turned ? constraint.left : constraint.right;
    text_add(text, names[left]);
    if (right != 0)
        text_add_format(text, " - %s", names[right]);
    text_add_format(text, " %s%s %d",
                    equality ? "="
                    : turned ? ">"
                             : "<",
                    BOUND_IS_STRICT(constraint.bound) ? "" : "=", turned ? -value : value);
}

void conjunction_print(Text *text, Conjunction conjunction, const char *const *names) {
    if (conjunction.count == 0)
        text_add(text, "true");
    for (uint32_t at = 0; at < conjunction.count; at++) {
        bool equality = at + 1 < conjunction.count &&
                        make_equality(conjunction.items[at], conjunction.items[at + 1]);
        text_add(text, at ? " && " : "");
        constraint_print(text, conjunction.items[at], equality, names);
        at += equality;
    }
}

void condition_print(Text *text, Condition condition, const char *const *names) {
    if (condition.count == 0)
        text_add(text, "false");
    for (uint32_t at = 0; at < condition.count; at++) {
        bool bracketed = condition.count > 1 && condition.items[at].count > 1;
        text_add_format(text, "%s%s", at ? " || " : "", bracketed ? "(" : "");
        conjunction_print(text, condition.items[at], names);
        text_add(text, bracketed ? ")" : "");
    }
}

void update_print(Text *text, Update update, const char *const *names) {
    for (uint32_t at = 0; at < update.count; at++) {
        Assignment assignment = update.items[at];
        text_add_format(text, "%s%s = ", at ? ", " : "", names[assignment.clock]);
        if (assignment.from)
            text_add(text, names[assignment.from]);
        else
            text_add_format(text, "%d", assignment.value);
    }
}
