/* Durations: real time in whole nanoseconds, and its relation to the time of a model.
 *
 * A `unit` is the duration of one time unit of a model, or NO_TIME_UNIT if nobody has said. */
#ifndef TACTUS_BASE_DURATION_H
#define TACTUS_BASE_DURATION_H

#include <stdbool.h>
#include <stddef.h>

#include "core/base/ticks.h"

typedef int64_t Duration;

#define DURATION_MILLISECOND INT64_C(1000000)
#define DURATION_SECOND INT64_C(1000000000)
#define DURATION_LONGEST (LIMIT_DURATION_SECONDS * DURATION_SECOND)
#define NO_TIME_UNIT 0

/* Reads a decimal with one of the suffixes ns, us, ms, s, m or min, h and d, from 0 to
 * DURATION_LONGEST. A number without a suffix is malformed. */
TicksStatus duration_parse(const char *string, Duration *duration);

/* Whether the `length` bytes end in a digit and such a suffix. */
bool duration_has_suffix(const char *bytes, size_t length);

/* Both need a unit. They round up, so that a converted wait is never too short, and saturate at
 * TICKS_LONGEST and DURATION_LONGEST. */
Ticks duration_ticks(Duration duration, Duration unit);
Duration ticks_duration(Ticks ticks, Duration unit);

typedef struct {
    char digits[32];
} DurationText;

/* Exact, as duration_parse reads it: "1.5s". Use these within one expression, like ticks_text. */
DurationText duration_text(Duration duration);
/* For people: to the millisecond or to three digits, whichever is finer. */
DurationText duration_rounded_text(Duration duration);

/* A time of the model for people: a rounded duration, or without a unit the exact number. */
DurationText time_text(Ticks ticks, Duration unit);
/* The same, but with as many more digits as tell it from a `bound` that it is compared with. */
DurationText time_text_beside(Ticks ticks, Ticks bound, Duration unit);

#endif
