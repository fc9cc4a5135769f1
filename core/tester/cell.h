/* Cells: the parts that the guard of an action is split into, each with the clocks that the tester
 * must keep there. A cell's parts live in the task of its states, and never change. */
#ifndef TACTUS_TESTER_CELL_H
#define TACTUS_TESTER_CELL_H

#include "core/tester/relation.h"

/* Where a clock of the tester gets its value on an edge. */
typedef struct {
    uint32_t row; /* among the clocks of the edge's source; with 0, the clock is set to `value` */
    int32_t value;
    /* A clock of the product that has this value in every state, or 0. Such a clock of the tester
     * is an anchor: it takes that name, and does not count against the limit. */
    Clock anchor;
} ClockOrigin;

typedef struct {
    const Bound *guard;         /* over the clocks of the source */
    const ClockOrigin *origins; /* one for each of the extra clocks of `states`; anchors first */
    const Bound *projection; /* of every piece of `states`: the guard in terms of the new clocks */
    Relation states;
} GuardCell;

typedef VECTOR(GuardCell) GuardCells;

/* Splits the projection of `targets`, the states after one action, into disjoint cells. `anchors`
 * tells what each clock of the source is the anchor of, by row.
 *
 * With `few_clocks`, the split keeps as few clocks as it can, at the price of more cells and
 * locations: it cuts the guard where a clock stops mattering, and keeps one of any clocks at a
 * fixed distance. */
GuardCells cells_split(const Relation *targets, const Clock *anchors, bool few_clocks);

/* The one cell of the first location. Its clocks all start at zero. */
GuardCell cell_initial(const Relation *states);

#endif
