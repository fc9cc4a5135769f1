#include "core/base/duration.h"

#include <stdio.h>
#include <string.h>

#include "core/base/vector.h"

enum { LONGEST_NUMBER = 64 };

/* One of it lasts `times` * 10^`power` seconds. */
typedef struct {
    const char *spelling;
    int power, times;
} Suffix;

static const Suffix suffixes[] = {{"ns", -9, 1},  {"us", -6, 1},  {"\xC2\xB5s", -6, 1},
                                  {"ms", -3, 1},  {"s", 0, 1},    {"m", 0, 60},
                                  {"min", 0, 60}, {"h", 0, 3600}, {"d", 0, 86400}};

static bool ends_number(char byte) {
    return (byte >= '0' && byte <= '9') || byte == '.';
}

/* Also gives the length of the number before it. */
static const Suffix *find_suffix(const char *bytes, size_t length, size_t *digits) {
    for (*digits = length; *digits > 0 && !ends_number(bytes[*digits - 1]);)
        --*digits;
    size_t start = *digits + (*digits < length && bytes[*digits] == ' ');
    for (size_t at = 0; *digits > 0 && at < COUNT_OF(suffixes); at++)
        if (strlen(suffixes[at].spelling) == length - start &&
            memcmp(suffixes[at].spelling, bytes + start, length - start) == 0)
            return &suffixes[at];
    return NULL;
}

bool duration_has_suffix(const char *bytes, size_t length) {
    return find_suffix(bytes, length, &(size_t){0}) != NULL;
}

TicksStatus duration_parse(const char *string, Duration *duration) {
    size_t digits = 0;
    const Suffix *suffix = find_suffix(string, strlen(string), &digits);
    if (!suffix || digits >= LONGEST_NUMBER)
        return TICKS_MALFORMED;
    char number[LONGEST_NUMBER] = {0};
    memcpy(number, string, digits);
    /* Seconds with nine places are nanoseconds. */
    Duration value = 0;
    TicksStatus status = ticks_parse_scaled(number, suffix->power, &value);
    if (status != TICKS_OK)
        return status;
    if (value > DURATION_LONGEST / suffix->times)
        return TICKS_TOO_LONG;
    *duration = value * suffix->times;
    return TICKS_OK;
}

static int64_t rescale(int64_t value, int64_t times, int64_t over, int64_t most) {
    __extension__ __int128 scaled = ((__int128)value * times + over - 1) / over;
    return scaled > most ? most : (int64_t)scaled;
}

Ticks duration_ticks(Duration duration, Duration unit) {
    return rescale(duration, TICKS_PER_UNIT, unit, TICKS_LONGEST);
}

Duration ticks_duration(Ticks ticks, Duration unit) {
    return rescale(ticks, unit, TICKS_PER_UNIT, DURATION_LONGEST);
}

static DurationText spell(Ticks number, const char *suffix) {
    DurationText text;
    snprintf(text.digits, sizeof text.digits, "%s%s", ticks_text(number).digits, suffix);
    return text;
}

DurationText duration_text(Duration duration) {
    const Duration minute = 60 * DURATION_SECOND, hour = 60 * minute;
    if (duration >= hour && duration % hour == 0)
        return spell(duration / hour * TICKS_PER_UNIT, "h");
    if (duration > minute && duration % minute == 0)
        return spell(duration / minute * TICKS_PER_UNIT, "min");
    if (duration >= DURATION_SECOND || duration <= 0)
        return spell(duration, "s");
    if (duration >= DURATION_MILLISECOND)
        return spell(duration * 1000, "ms");
    return duration >= 1000 ? spell(duration * 1000000, "us")
                            : spell(duration * TICKS_PER_UNIT, "ns");
}

static Duration usual_grain(Duration duration) {
    Duration grain = 1;
    while (grain < DURATION_MILLISECOND && duration / grain >= 1000)
        grain *= 10;
    return grain;
}

static Duration round_to(Duration duration, Duration grain) {
    return (duration + grain / 2) / grain * grain;
}

static Duration rounded(Duration duration) {
    return round_to(duration, usual_grain(duration));
}

DurationText duration_rounded_text(Duration duration) {
    return duration_text(rounded(duration));
}

DurationText time_text(Ticks ticks, Duration unit) {
    return time_text_beside(ticks, ticks, unit);
}

DurationText time_text_beside(Ticks ticks, Ticks bound, Duration unit) {
    if (unit == NO_TIME_UNIT)
        return spell(ticks, "");
    if (ticks < 0 || ticks_duration(ticks, unit) == DURATION_LONGEST)
        return spell(ticks, " units");
    Duration duration = ticks_duration(ticks, unit), grain = usual_grain(duration);
    Duration shown_bound = rounded(ticks_duration(bound, unit));
    while (ticks != bound && grain > 1 && round_to(duration, grain) == shown_bound)
        grain /= 10;
    return duration_text(round_to(duration, grain));
}
