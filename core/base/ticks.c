#include "core/base/ticks.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum { PLACES = 9, LARGEST_EXPONENT = 100000000 };

static const char DIGITS[] = "0123456789";

/* Reads what follows the digits: nothing, or an exponent. */
static bool read_exponent(const char *at, int64_t *exponent) {
    *exponent = 0;
    if (*at != 'e' && *at != 'E')
        return *at == '\0';
    bool negative = *++at == '-';
    at += *at == '-' || *at == '+';
    size_t length = strspn(at, DIGITS);
    for (size_t i = 0; i < length && *exponent < LARGEST_EXPONENT; i++)
        *exponent = *exponent * 10 + (at[i] - '0');
    *exponent = negative ? -*exponent : *exponent;
    return length > 0 && at[length] == '\0';
}

/* The number made of the first `wanted` digits, padded with zeros and rounded by the next one. */
static Ticks take_digits(const char *at, const char *end, int64_t wanted) {
    Ticks value = 0;
    for (int64_t taken = 0; taken <= wanted && (at < end || value > 0); taken++) {
        at += at < end && *at == '.';
        int digit = at < end ? *at++ - '0' : 0;
        if (taken == wanted)
            return value + (digit >= 5);
        if (value > TICKS_LONGEST / 10)
            return TICKS_NEVER;
        value = value * 10 + digit;
    }
    return value;
}

TicksStatus ticks_parse(const char *string, Ticks *ticks) {
    return ticks_parse_scaled(string, 0, ticks);
}

TicksStatus ticks_parse_scaled(const char *string, int power, Ticks *ticks) {
    bool negative = *string == '-';
    const char *start = string + (negative || *string == '+');
    size_t whole = strspn(start, DIGITS);
    bool has_point = start[whole] == '.';
    size_t fraction = has_point ? strspn(start + whole + 1, DIGITS) : 0;
    const char *end = start + whole + has_point + fraction;
    int64_t exponent = 0;
    if (whole + fraction == 0 || !read_exponent(end, &exponent))
        return TICKS_MALFORMED;
    Ticks value = take_digits(start, end, (int64_t)whole + exponent + power + PLACES);
    if (negative && value > 0)
        return TICKS_NEGATIVE;
    if (value > TICKS_LONGEST)
        return TICKS_TOO_LONG;
    *ticks = value;
    return TICKS_OK;
}

TicksText ticks_text(Ticks ticks) {
    TicksText text;
    char reversed[sizeof text.digits];
    size_t length = 0;
    uint64_t rest = ticks < 0 ? -(uint64_t)ticks : (uint64_t)ticks;
    for (int place = 0; place <= PLACES || rest > 0; place++, rest /= 10) {
        if (place == PLACES && length > 0)
            reversed[length++] = '.';
        if (place >= PLACES || length > 0 || rest % 10 != 0)
            reversed[length++] = DIGITS[rest % 10];
    }
    if (ticks < 0)
        reversed[length++] = '-';
    for (size_t i = 0; i < length; i++)
        text.digits[i] = reversed[length - 1 - i];
    text.digits[length] = '\0';
    return text;
}

Ticks ticks_shortest_between(Ticks first, Ticks last) {
    for (Ticks grain = TICKS_PER_UNIT; grain > 1; grain /= 10) {
        Ticks gap = (grain - first % grain) % grain;
        if (gap <= last - first)
            return first + gap;
    }
    return first;
}
