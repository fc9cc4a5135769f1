/* Bounds on the difference of two clocks: `< c`, `<= c` or none.
 *
 * A bound is 2c, plus one if c itself is allowed, so that tighter bounds are smaller numbers.
 * Narrow bounds count whole time units and serve games. Wide ones count ticks and serve traces. */
#ifndef TACTUS_ZONE_BOUND_H
#define TACTUS_ZONE_BOUND_H

#include <stdbool.h>
#include <stdint.h>

#include "core/base/ticks.h"

typedef int32_t Bound;
typedef int64_t WideBound;

#define BOUND_NONE ((Bound)0x3FFFFFFE)
#define WIDE_BOUND_NONE ((WideBound)0x3FFFFFFFFFFFFFFE)

/* These serve both widths. None but BOUND_IS_STRICT takes an absent bound. */
#define BOUND_BELOW(value) (2 * (value))
#define BOUND_UP_TO(value) (2 * (value) + 1)
#define BOUND_ZERO BOUND_UP_TO(0)
#define BOUND_VALUE(bound) ((bound) >> 1)
#define BOUND_IS_STRICT(bound) (((bound)&1) == 0)
/* The bound on y - x that holds exactly where `bound` on x - y does not. */
#define BOUND_NEGATE(bound) (1 - (bound))

static inline Bound bound_add(Bound left, Bound right) {
    return left == BOUND_NONE || right == BOUND_NONE ? BOUND_NONE
                                                     : left + right - ((left | right) & 1);
}

static inline WideBound wide_bound_add(WideBound left, WideBound right) {
    return left == WIDE_BOUND_NONE || right == WIDE_BOUND_NONE
               ? WIDE_BOUND_NONE
               : left + right - ((left | right) & 1);
}

static inline WideBound bound_widen(Bound bound) {
    return bound == BOUND_NONE ? WIDE_BOUND_NONE
                               : BOUND_BELOW(BOUND_VALUE(bound) * TICKS_PER_UNIT) + (bound & 1);
}

#endif
