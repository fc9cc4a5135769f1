/* Clock constraints as models state them, apart from any zone.
 *
 * Clocks are numbered from 1. Clock 0 is always zero, so x <= 3 is x - 0 <= 3. */
#ifndef TACTUS_ZONE_CONSTRAINT_H
#define TACTUS_ZONE_CONSTRAINT_H

#include "core/base/text.h"
#include "core/zone/bound.h"

typedef uint16_t Clock;

/* left - right is within `bound`. The clocks differ, and the bound is not BOUND_NONE. */
typedef struct {
    Clock left, right;
    Bound bound;
} Constraint;

/* All of these hold. With none, it is true. */
typedef struct {
    const Constraint *items;
    uint32_t count;
} Conjunction;

/* One of these holds. With none, it is false. */
typedef struct {
    const Conjunction *items;
    uint32_t count;
} Condition;

/* Whether it holds with every clock at zero, as in an initial state. */
bool condition_holds_at_zero(Condition condition);

/* clock = from + value, where one of `from` and `value` is 0, and value >= 0. Models only set
 * clocks to values. A tester may also rename its clocks. */
typedef struct {
    Clock clock, from;
    int32_t value;
} Assignment;

/* Assignments to distinct clocks, all made at once. */
typedef struct {
    const Assignment *items;
    uint32_t count;
} Update;

/* The constraint before an update, which renames no clock, under which this one holds after it.
 * Both of its clocks are 0 if that does not depend on any. */
Constraint constraint_before(Constraint constraint, Update update);

/* The clocks that a zone ranges over, ascending. items[0] is clock 0, so `count` is the dimension
 * of the zone, and a clock's position is its row. */
typedef struct {
    const Clock *items;
    uint32_t count;
} ClockSet;

/* Stands for a clock's largest constant where it is compared with none. */
#define NO_CONSTANT (-1)

/* Makes `*largest` at least `constant`, and returns whether that changed it. */
static inline bool constant_raise(int32_t *largest, int32_t constant) {
    bool raised = constant > *largest;
    *largest = raised ? constant : *largest;
    return raised;
}

/* The position of `clock`, or 0 if the set lacks it. */
static inline uint32_t clock_set_row(ClockSet clocks, Clock clock) {
    uint32_t row = clocks.count - 1;
    while (row > 0 && clocks.items[row] != clock)
        row--;
    return row;
}

static inline bool clock_set_has(ClockSet clocks, Clock clock) {
    return clocks.items[clock_set_row(clocks, clock)] == clock;
}

/* Room for two copies of a model's clocks and of a tester's, and a few rows of a caller's own. */
#define LARGEST_DIMENSION (2 * LIMIT_CLOCKS + 2 * LIMIT_TESTER_CLOCKS + 6)

/* An update in terms of rows: row i after it is row rows[i] before it, plus offsets[i]. */
typedef struct {
    uint32_t dim;
    bool has_offsets;
    uint16_t rows[LARGEST_DIMENSION];
    int32_t offsets[LARGEST_DIMENSION];
} RowMap;

/* Each of `to_clocks` is updated or in `from_clocks`. `extra` further rows keep their values. */
void row_map_init(RowMap *map, ClockSet to_clocks, ClockSet from_clocks, Update update,
                  uint32_t extra);

/* Append the models' syntax: "x >= 2 && x - y < 1", "true", "x = 0, y = 0". `names` is indexed by
 * clock. */
void conjunction_print(Text *text, Conjunction conjunction, const char *const *names);
void condition_print(Text *text, Condition condition, const char *const *names);
void update_print(Text *text, Update update, const char *const *names);

#endif
