/* Exact time: decimals with nine places, held as whole ticks. */
#ifndef TACTUS_BASE_TICKS_H
#define TACTUS_BASE_TICKS_H

#include <stdint.h>

#include "core/base/limits.h"

typedef int64_t Ticks;

#define TICKS_PER_UNIT INT64_C(1000000000)
#define TICKS_LONGEST (LIMIT_TRACE_TIME * TICKS_PER_UNIT)
/* The end of a window or a wait that has none. */
#define TICKS_NEVER INT64_MAX

static inline Ticks ticks_min(Ticks left, Ticks right) {
    return left < right ? left : right;
}

static inline Ticks ticks_max(Ticks left, Ticks right) {
    return left > right ? left : right;
}

typedef enum { TICKS_OK, TICKS_MALFORMED, TICKS_NEGATIVE, TICKS_TOO_LONG } TicksStatus;

/* Reads a decimal such as 1.5 or 25e-3, from 0 to TICKS_LONGEST. Further places round half up. */
TicksStatus ticks_parse(const char *string, Ticks *ticks);
/* The same for that decimal times 10^`power`. */
TicksStatus ticks_parse_scaled(const char *string, int power, Ticks *ticks);

typedef struct {
    char digits[24];
} TicksText;

/* The shortest exact decimal. Use it within one expression: `ticks_text(delay).digits`. */
TicksText ticks_text(Ticks ticks);

/* The time with the fewest decimal places from `first` to `last`, both included, and the earliest
 * of those. Needs 0 <= first <= last. */
Ticks ticks_shortest_between(Ticks first, Ticks last);

#endif
