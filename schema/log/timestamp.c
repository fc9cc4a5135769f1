#include "schema/log/timestamp.h"

#include <string.h>

#include "schema/json/tokens.h"

enum { PLACES = 9, LONGEST_NUMBER = 400, LARGEST_EXPONENT = 1000, DAY = 86400 };

static size_t count_digits(const char *at) {
    size_t count = 0;
    while (token_is_digit(at[count]))
        count++;
    return count;
}

static bool skip(const char **at, const char *choices) {
    for (; *choices; choices++)
        if (**at == *choices) {
            ++*at;
            return true;
        }
    return false;
}

/* The digits of a number, without its marks. */
typedef struct {
    char digits[LONGEST_NUMBER];
    size_t count;
    long whole; /* how many of them stand before the decimal mark */
} Digits;

static bool take_digits(const char **at, Digits *digits) {
    for (; token_is_digit(**at); ++*at) {
        if (digits->count == LONGEST_NUMBER)
            return false;
        digits->digits[digits->count++] = **at;
    }
    return true;
}

/* Further places round half up. Returns false if the value is too large. */
static bool value_of(const Digits *digits, Billionths *value) {
    long wanted = digits->whole + PLACES, count = (long)digits->count, at = 0;
    uint64_t head = 0;
    for (; at < wanted && at < 19; at++)
        head = head * 10 + (uint64_t)(at < count ? digits->digits[at] - '0' : 0);
    for (*value = head; at < wanted && *value <= TIMESTAMP_LARGEST; at++)
        *value = *value * 10 + (at < count ? digits->digits[at] - '0' : 0);
    *value += wanted >= 0 && wanted < count && digits->digits[wanted] >= '5';
    return *value <= TIMESTAMP_LARGEST;
}

static size_t group_sign_length(const char *at) {
    static const char *const SIGNS[] = {",", ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"};
    for (size_t i = 0; *at && i < COUNT_OF(SIGNS); i++)
        if (*at == SIGNS[i][0] && strncmp(at, SIGNS[i], strlen(SIGNS[i])) == 0)
            return strlen(SIGNS[i]);
    return 0;
}

static DecimalMark mark_of(char sign) {
    return sign == '.' ? DECIMAL_POINT : sign == ',' ? DECIMAL_COMMA : DECIMAL_UNKNOWN;
}

static TimestampStatus note_mark(NumberStyle *style, DecimalMark mark) {
    if (style->mark != DECIMAL_UNKNOWN && style->mark != mark)
        return TIMESTAMP_OTHER_MARK;
    style->mark = mark;
    return TIMESTAMP_OK;
}

/* Passes the groups of thousands that follow a first group of one to three digits. A lone 1,234 or
 * 1.234 has none, unless the user has said that the other sign is the decimal mark. */
static TimestampStatus take_groups(const char **at, NumberStyle *style, Digits *digits) {
    const char *sign = *at;
    size_t length = group_sign_length(sign);
    if (length == 0 || count_digits(sign + length) != 3)
        return TIMESTAMP_OK;
    DecimalMark mark = mark_of(*sign);
    bool is_lone = mark != DECIMAL_UNKNOWN && mark_of(sign[4]) == DECIMAL_UNKNOWN;
    if (is_lone && !(style->is_stated && style->mark != mark)) {
        bool is_undecided = mark == DECIMAL_COMMA && style->mark == DECIMAL_UNKNOWN &&
                            !style->prefers_commas && sign[4] == '\0';
        return is_undecided ? TIMESTAMP_COMMA_UNDECIDED : TIMESTAMP_OK;
    }
    while (strncmp(*at, sign, length) == 0 && count_digits(*at + length) == 3) {
        *at += length;
        if (!take_digits(at, digits))
            return TIMESTAMP_TOO_LARGE;
    }
    return mark == DECIMAL_UNKNOWN
               ? TIMESTAMP_OK
               : note_mark(style, mark == DECIMAL_POINT ? DECIMAL_COMMA : DECIMAL_POINT);
}

static bool take_exponent(const char **at, Digits *digits) {
    if (!skip(at, "eE"))
        return true;
    bool is_negative = **at == '-';
    skip(at, "+-");
    long exponent = 0;
    const char *start = *at;
    for (; token_is_digit(**at); ++*at)
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + (**at - '0') : exponent;
    digits->whole += is_negative ? -exponent : exponent;
    return *at > start;
}

static TimestampStatus parse_number(const char *at, NumberStyle *log_style, Billionths *value) {
    NumberStyle style = *log_style;
    bool is_negative = *at == '-';
    skip(&at, "+-");
    Digits digits;
    digits.count = 0;
    if (!take_digits(&at, &digits))
        return TIMESTAMP_TOO_LARGE;
    TimestampStatus status = digits.count > 0 && digits.count <= 3 && digits.digits[0] != '0'
                                 ? take_groups(&at, &style, &digits)
                                 : TIMESTAMP_OK;
    digits.whole = (long)digits.count;
    if (status == TIMESTAMP_OK && mark_of(*at) != DECIMAL_UNKNOWN) {
        status = note_mark(&style, mark_of(*at++));
        if (!take_digits(&at, &digits))
            at += count_digits(at);
    }
    if (status != TIMESTAMP_OK)
        return status;
    if (digits.count == 0 || !take_exponent(&at, &digits) || *at)
        return TIMESTAMP_MALFORMED;
    if (!value_of(&digits, value))
        return TIMESTAMP_TOO_LARGE;
    *value = is_negative ? -*value : *value;
    *log_style = style;
    return TIMESTAMP_OK;
}

/* Reads from `least` to `most` digits. */
static bool take_field(const char **at, int least, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && token_is_digit(**at); count++)
        *value = *value * 10 + *(*at)++ - '0';
    return count >= least;
}

typedef struct {
    int year, month, day;
} Date;

static bool take_date(const char **at, Date *date) {
    size_t first = count_digits(*at);
    char sign[] = {(*at)[first], '\0'};
    if (first == 8)
        return take_field(at, 4, 4, &date->year) && take_field(at, 2, 2, &date->month) &&
               take_field(at, 2, 2, &date->day);
    if (first == 4)
        return take_field(at, 4, 4, &date->year) && skip(at, "-/.") &&
               take_field(at, 1, 2, &date->month) && skip(at, sign) &&
               take_field(at, 1, 2, &date->day);
    return take_field(at, 1, 2, &date->day) && skip(at, ".") &&
           take_field(at, 1, 2, &date->month) && skip(at, ".") && take_field(at, 4, 4, &date->year);
}

/* The days since 1970-01-01. Returns false if there is no such date. */
static bool days_of(Date date, int64_t *days) {
    static const int BEFORE[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    enum { DAYS_BEFORE_EPOCH = 719162 };
    if (date.year < 1 || date.month < 1 || date.month > 12)
        return false;
    bool is_leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);
    int years = date.year - 1;
    *days = years * 365 + years / 4 - years / 100 + years / 400 + BEFORE[date.month - 1] +
            (is_leap && date.month > 2) + date.day - 1 - DAYS_BEFORE_EPOCH;
    return date.day >= 1 &&
           date.day <= BEFORE[date.month] - BEFORE[date.month - 1] + (is_leap && date.month == 2);
}

static Billionths take_fraction(const char **at) {
    if (mark_of(**at) == DECIMAL_UNKNOWN || !token_is_digit((*at)[1]))
        return 0;
    int64_t value = 0, weight = BILLION;
    for (++*at; token_is_digit(**at); ++*at) {
        value += weight > 1 ? (**at - '0') * (weight / 10) : weight == 1 && **at >= '5';
        weight /= 10;
    }
    return value;
}

/* 10:30:05.5, or after a date also 10:30 and 103005. */
static TimestampStatus take_clock(const char **at, bool has_date, Billionths *value) {
    int hour = 0, minute = 0, second = 0;
    bool is_compact = has_date && count_digits(*at) > 2;
    if (!take_field(at, 1, 2, &hour) || !(is_compact || skip(at, ":")) ||
        !take_field(at, 2, 2, &minute))
        return TIMESTAMP_MALFORMED;
    bool has_seconds = is_compact ? token_is_digit(**at) : skip(at, ":");
    if (has_seconds && !take_field(at, 2, 2, &second))
        return TIMESTAMP_MALFORMED;
    if (!has_seconds && !has_date)
        return TIMESTAMP_HOUR_OR_MINUTE;
    *value = ((hour * 60 + minute) * 60 + second) * BILLION + (has_seconds ? take_fraction(at) : 0);
    bool is_valid = minute < 60 && second <= 60 && (!has_date || *value <= (DAY + 1) * BILLION);
    return is_valid ? TIMESTAMP_OK : TIMESTAMP_NO_SUCH_DATE;
}

/* Reads Z, UTC, +01, +0100 or +01:00 as the seconds ahead of UTC. */
static bool take_offset(const char **at, int *seconds) {
    skip(at, " ");
    *seconds = 0;
    if (strcmp(*at, "UTC") == 0 || strcmp(*at, "GMT") == 0)
        *at += strlen(*at);
    if (**at == '\0' || skip(at, "Zz"))
        return true;
    int sign = **at == '-' ? -1 : 1, hours = 0, minutes = 0;
    bool is_read = skip(at, "+-") && take_field(at, 2, 2, &hours) &&
                   (**at == '\0' || (skip(at, ":"), take_field(at, 2, 2, &minutes)));
    *seconds = sign * (hours * 60 + minutes) * 60;
    return is_read && hours < 24 && minutes < 60;
}

static TimestampStatus parse_date_and_time(const char *at, Timestamp *timestamp) {
    Date date;
    int64_t days = 0;
    if (!take_date(&at, &date))
        return TIMESTAMP_MALFORMED;
    Billionths clock = 0;
    TimestampStatus status = !*at               ? TIMESTAMP_OK
                             : skip(&at, "Tt ") ? take_clock(&at, true, &clock)
                                                : TIMESTAMP_MALFORMED;
    int offset = 0;
    timestamp->kind = *at ? TIMESTAMP_ZONED : TIMESTAMP_LOCAL;
    if (status != TIMESTAMP_OK || !take_offset(&at, &offset) || *at)
        return status != TIMESTAMP_OK ? status : TIMESTAMP_MALFORMED;
    if (!days_of(date, &days))
        return TIMESTAMP_NO_SUCH_DATE;
    timestamp->value = (Billionths)(days * DAY - offset) * BILLION + clock;
    return TIMESTAMP_OK;
}

static bool starts_as_date(const char *text, size_t first) {
    char sign = text[first];
    if (sign == '.') {
        size_t second = count_digits(text + first + 1);
        return second > 0 && second <= 2 && text[first + 1 + second] == '.';
    }
    return first == 8 ? sign == 'T' || sign == ' ' : first == 4 && (sign == '-' || sign == '/');
}

TimestampStatus timestamp_parse(const char *text, NumberStyle *style, Timestamp *timestamp) {
    size_t first = count_digits(text);
    if (first > 0 && starts_as_date(text, first))
        return parse_date_and_time(text, timestamp);
    if (first > 0 && first <= 2 && (text[first] == '/' || text[first] == '-'))
        return TIMESTAMP_DAY_OR_MONTH;
    if (text[first] == ':') {
        timestamp->kind = TIMESTAMP_CLOCK;
        TimestampStatus status = take_clock(&text, false, &timestamp->value);
        return status == TIMESTAMP_OK && *text ? TIMESTAMP_MALFORMED : status;
    }
    timestamp->kind = TIMESTAMP_NUMBER;
    return parse_number(text, style, &timestamp->value);
}
