/* Timestamps: the spellings of one time. Nothing here rounds before the ninth place. */
#ifndef TACTUS_SCHEMA_LOG_TIMESTAMP_H
#define TACTUS_SCHEMA_LOG_TIMESTAMP_H

#include "schema/log/log.h"

/* Billionths of a unit. Nanoseconds since the epoch do not fit 64 bits with nine more places. */
__extension__ typedef __int128 Billionths;

#define BILLION INT64_C(1000000000)
/* No timestamp is larger, either way. */
#define TIMESTAMP_LARGEST ((Billionths)BILLION * BILLION * BILLION * 1000)

typedef enum {
    TIMESTAMP_NUMBER,
    TIMESTAMP_ZONED, /* a date and a time with an offset: seconds since the epoch */
    TIMESTAMP_LOCAL, /* the same without an offset, taken as if that were 0 */
    TIMESTAMP_CLOCK, /* a time of day alone: seconds since midnight */
} TimestampKind;

typedef struct {
    TimestampKind kind;
    Billionths value;
} Timestamp;

typedef enum {
    TIMESTAMP_OK,
    TIMESTAMP_MALFORMED,
    TIMESTAMP_TOO_LARGE,
    TIMESTAMP_NO_SUCH_DATE,
    TIMESTAMP_DAY_OR_MONTH,    /* 01/02/2024 */
    TIMESTAMP_HOUR_OR_MINUTE,  /* 10:30 */
    TIMESTAMP_COMMA_UNDECIDED, /* 1,234 */
    TIMESTAMP_OTHER_MARK,      /* 1,5 where 2.5 came before */
} TimestampStatus;

/* How a log writes its numbers. Reading them fills in the mark, if it is unknown. */
typedef struct {
    DecimalMark mark;
    bool is_stated;      /* by the user, so that the other sign can only part thousands */
    bool prefers_commas; /* so 1,234 is a little more than 1, if nothing says otherwise */
} NumberStyle;

/* A number, or a date and time as ISO 8601 has them; or near that, as in 13.03.2024 10:00:01,5. */
TimestampStatus timestamp_parse(const char *text, NumberStyle *style, Timestamp *timestamp);

#endif
