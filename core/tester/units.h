/* Units of time. Zones that hold both the product's clocks and the tester's leave less room for
 * large constants than a model has, so such a product is determinized in a coarser unit. */
#ifndef TACTUS_TESTER_UNITS_H
#define TACTUS_TESTER_UNITS_H

#include "core/explore/constants.h"
#include "core/explore/explore.h"

/* A copy with every constant multiplied by `factor` and divided by `divisor`, which must give whole
 * numbers that a zone can hold. It shares the locations and edges of `automaton`. */
const Automaton *automaton_scaled(Task *task, const Automaton *automaton, int32_t factor,
                                  int32_t divisor);

/* The largest constant that the clock in `row` is compared with, or NO_CONSTANT. */
static inline int32_t lu_maximum(LuBounds lu, uint32_t location, uint32_t row) {
    int32_t lower = lu.lower[location][row], upper = lu.upper[location][row];
    return lower > upper ? lower : upper;
}

/* The sum over all clocks of each one's largest constant: what LIMIT_CLOCK_CONSTANT bounds. */
int64_t automaton_constant_sum(Task *task, const Automaton *automaton);

#endif
