/* The first row with a time settles how all are read: as dates, as numbers since the epoch, or as
 * other numbers, in which unit, and from which origin. Each time is then turned into ticks since
 * the origin, and a delay is the difference of two of those, so rounding never adds up.
 *
 * Real time is held in billionths of a nanosecond, which a division by the model's unit turns into
 * ticks. Numbers in the model's units are ticks already. */
#include "schema/log/timeline.h"

#include <inttypes.h>
#include <string.h>

struct Timeline {
    Row *row;
    Duration time_unit; /* as it was given */
    NumberStyle style;
    Billionths elapsed; /* in ticks */
    bool has_rows;
    Text joined;

    /* Once a row has had a time. */
    bool is_settled, is_since_epoch;
    TimestampKind kind;
    Duration unit; /* of the values, or 0 for the model's */
    Billionths first, origin;
    Text last; /* the time before, as it was written */
};

Timeline *timeline_new(Row *row, Duration time_unit, NumberStyle style) {
    Timeline *timeline = NEW(row->task, Timeline);
    *timeline = (Timeline){row, time_unit, style, .joined = {.task = row->task},
                           .last = {.task = row->task}};
    return timeline;
}

/* A cell, and the column that its faults are reported at. */
typedef struct {
    const Column *column;
    const char *text;
} TimeCell;

#define REFUSE(timeline, cell, ...)                                                                \
    (row_error((timeline)->row, (cell).column->name, __VA_ARGS__), false)

static const char *explain(const Timeline *timeline, TimestampStatus status) {
    const Row *row = timeline->row;
    switch (status) {
    case TIMESTAMP_TOO_LARGE:
        return task_format(row->task, "is past the limit of %d time units", LIMIT_TRACE_TIME);
    case TIMESTAMP_NO_SUCH_DATE:
        return "is not in the calendar";
    case TIMESTAMP_DAY_OR_MONTH:
        return "may start with the day or the month; write dates as 2024-03-13";
    case TIMESTAMP_HOUR_OR_MINUTE:
        return "may start with hours or minutes; write times as 00:10:30.5";
    case TIMESTAMP_COMMA_UNDECIDED:
        return task_format(row->task,
                           "has a comma that may mark decimals or thousands; say which sign is the "
                           "decimal mark with %s",
                           row_option(row, "decimal"));
    case TIMESTAMP_OTHER_MARK:
        return task_format(row->task,
                           "is not a time with a decimal %s, as the others here are; if this log "
                           "marks thousands, say which sign is the decimal mark with %s",
                           timeline->style.mark == DECIMAL_POINT ? "point" : "comma",
                           row_option(row, "decimal"));
    default:
        return "is not a time; write a decimal such as 1.5, with no unit, or a date and time such "
               "as 2024-03-13T10:00:01.5Z";
    }
}

static bool parse_cell(Timeline *timeline, TimeCell cell, Timestamp *timestamp) {
    if (!*cell.text)
        return REFUSE(timeline, cell, "this row has no time: its \"%.100s\" is empty",
                      cell.column->name);
    TimestampStatus status = timestamp_parse(cell.text, &timeline->style, timestamp);
    const char *quote = status == TIMESTAMP_TOO_LARGE ? "" : "\"";
    return status == TIMESTAMP_OK || REFUSE(timeline, cell, "%s%.60s%s %s", quote, cell.text, quote,
                                            explain(timeline, status));
}

/* Saturates, far past any delay that is accepted. */
static Billionths in_unit(Billionths value, Duration unit) {
    const Billionths most = TIMESTAMP_LARGEST * 1000000, safe = (Billionths)1 << 72;
    if (unit == 0)
        return value;
    Billionths size = value < 0 ? -value : value;
    if ((size < safe && unit < (INT64_C(1) << 47)) || size <= most / unit)
        return value * unit;
    return value < 0 ? -most : most;
}

static Billionths ticks_of(const Timeline *timeline, Billionths span, Duration unit) {
    Duration time_unit = timeline->time_unit ? timeline->time_unit : DURATION_SECOND;
    return unit ? (span + time_unit / 2) / time_unit : span;
}

/* The unit in which a number would be a time since the epoch, by its size alone; or 0. */
static Duration epoch_unit(Billionths number) {
    Duration unit = 0;
    Billionths least = (Billionths)BILLION * BILLION;
    for (Duration next = DURATION_SECOND; next > 0 && number > least; next /= 1000, least *= 1000)
        unit = next;
    return unit;
}

static Duration stated_unit(const Timeline *timeline, TimeCell cell) {
    Duration option = timeline->row->options->log_unit;
    return option ? option : cell.column->unit;
}

/* A heading's "ms" may be the model's unit, as well as a thousandth of it. */
static bool check_unit(const Timeline *timeline, TimeCell cell) {
    const Row *row = timeline->row;
    Duration unit = cell.column->unit;
    if (unit == 0 || unit == DURATION_SECOND || timeline->time_unit || row->options->log_unit)
        return true;
    return REFUSE(timeline, cell,
                  "\"%.100s\" counts in units of %s, and the model has no \"time_unit\"; give the "
                  "length of the model's unit with %s",
                  cell.column->name, duration_text(unit).digits, row_option(row, "time-unit"));
}

static bool looks_like_compact_date(const char *text) {
    size_t digits = strspn(text, "0123456789");
    return (digits == strlen("YYYYMMDDhhmmss") || digits == strlen("YYYYMMDDhhmmssSSS")) &&
           (strncmp(text, "19", 2) == 0 || strncmp(text, "20", 2) == 0);
}

static const char *kind_name(TimestampKind kind, bool is_since_epoch) {
    static const char *const NAMES[] = {[TIMESTAMP_NUMBER] = "a number",
                                        [TIMESTAMP_ZONED] = "a date with an offset from UTC",
                                        [TIMESTAMP_LOCAL] = "a date without an offset from UTC",
                                        [TIMESTAMP_CLOCK] = "a time of day"};
    return kind == TIMESTAMP_NUMBER && is_since_epoch ? "a time since the epoch" : NAMES[kind];
}

static bool read_origin(Timeline *timeline, TimeCell cell, const char *text) {
    const Row *row = timeline->row;
    NumberStyle style = {0};
    Timestamp origin;
    TimestampStatus status = timestamp_parse(text, &style, &origin);
    if (status != TIMESTAMP_OK)
        return REFUSE(timeline, cell, "%s is neither \"first\" nor a time: \"%.60s\" %s",
                      row_option(row, "origin"), text, explain(timeline, status));
    bool is_number = origin.kind == TIMESTAMP_NUMBER;
    Duration unit = !is_number                           ? DURATION_SECOND
                    : timeline->kind == TIMESTAMP_NUMBER ? timeline->unit
                                                         : epoch_unit(origin.value);
    bool is_absolute = origin.kind == TIMESTAMP_ZONED || (is_number && epoch_unit(origin.value));
    if (is_number && timeline->is_since_epoch && epoch_unit(origin.value) &&
        !stated_unit(timeline, cell))
        unit = epoch_unit(origin.value);
    timeline->origin = in_unit(origin.value, unit);
    if (origin.kind == timeline->kind ||
        (is_absolute && (timeline->is_since_epoch || timeline->kind == TIMESTAMP_ZONED)))
        return true;
    return REFUSE(timeline, cell, "%s is %s, but \"%.60s\" is %s", row_option(row, "origin"),
                  kind_name(origin.kind, is_absolute), cell.text,
                  kind_name(timeline->kind, timeline->is_since_epoch));
}

/* An origin such as 0 says that large numbers do not count from the epoch. */
static bool origin_is_small(const char *text) {
    Timestamp origin;
    return text && timestamp_parse(text, &(NumberStyle){0}, &origin) == TIMESTAMP_OK &&
           origin.kind == TIMESTAMP_NUMBER && !epoch_unit(origin.value);
}

static bool settle_numbers(Timeline *timeline, TimeCell cell, Billionths first) {
    const Row *row = timeline->row;
    Duration stated = stated_unit(timeline, cell);
    if (!stated && looks_like_compact_date(cell.text))
        return REFUSE(timeline, cell,
                      "%.60s may be a date or a time since the epoch; write dates as "
                      "2024-03-13T10:00:01Z, or give %s",
                      cell.text, row_option(row, "log-unit"));
    Duration guessed = origin_is_small(row->options->origin) ? 0 : epoch_unit(first);
    timeline->unit = stated ? stated : guessed;
    timeline->is_since_epoch =
        guessed && epoch_unit(in_unit(first, timeline->unit) / DURATION_SECOND);
    if (timeline->is_since_epoch && strpbrk(cell.text, "eE") && strcspn(cell.text, "eE") <= 7)
        row_warn(row, "%.60s has few digits; a spreadsheet may have rounded these times",
                 cell.text);
    return timeline->is_since_epoch || check_unit(timeline, cell);
}

static bool settle(Timeline *timeline, TimeCell cell, Timestamp first) {
    const char *origin = timeline->row->options->origin;
    timeline->is_settled = true;
    timeline->kind = first.kind;
    timeline->first = first.value;
    timeline->unit = DURATION_SECOND;
    bool is_number = first.kind == TIMESTAMP_NUMBER;
    if (is_number && !settle_numbers(timeline, cell, first.value))
        return false;
    if (origin && strcmp(origin, "first") != 0)
        return read_origin(timeline, cell, origin);
    if (is_number && !timeline->is_since_epoch && !origin)
        return true;
    timeline->origin = in_unit(first.value, timeline->unit);
    return !timeline->has_rows ||
           REFUSE(timeline, cell, "\"%.60s\" is %s, but the rows before count from the start",
                  cell.text, kind_name(first.kind, timeline->is_since_epoch));
}

static bool check_kind(const Timeline *timeline, TimeCell cell, Timestamp time) {
    if (time.kind != timeline->kind)
        return REFUSE(timeline, cell, "\"%.60s\" is %s, but the first time is %s", cell.text,
                      kind_name(time.kind, false),
                      kind_name(timeline->kind, timeline->is_since_epoch));
    return !timeline->is_since_epoch || time.value < 100 * timeline->first ||
           REFUSE(timeline, cell,
                  "%.60s seems to count from the epoch in a smaller unit than %.60s", cell.text,
                  text_string(&timeline->last));
}

/* Beside a date, 100002 may be a time of day, and to read it as a count would drop the date. */
static bool check_date(const Timeline *timeline, TimeCell cell) {
    const Row *row = timeline->row;
    bool has_date = cell.column->role == COLUMN_TIME && columns_have(&row->columns, COLUMN_DATE) &&
                    row->cells[COLUMN_DATE].length > 0;
    if (!has_date || timeline->kind != TIMESTAMP_NUMBER || timeline->is_since_epoch ||
        row->options->log_unit || row->options->time_column)
        return true;
    return REFUSE(timeline, cell,
                  "%.60s stands beside a date, and may be a time of day; write that as 10:00:01.5, "
                  "or give %s to go by this column alone",
                  cell.text, row_option(row, "time-column"));
}

/* Between numbers in the model's units, a longer gap is more likely a change of their meaning. */
static bool check_gap(const Timeline *timeline, TimeCell cell, Billionths gap, bool is_real) {
    int64_t limit = is_real ? LIMIT_LOG_GAP : LIMIT_TRACE_TIME;
    return gap <= (Billionths)limit * TICKS_PER_UNIT ||
           REFUSE(timeline, cell, "%.60s is past the limit of %" PRId64 " time units for one step",
                  cell.text, limit);
}

static bool refuse_backwards(const Timeline *timeline, TimeCell cell, bool is_before_origin) {
    const Row *row = timeline->row;
    if (is_before_origin && row->options->origin && !timeline->has_rows)
        return REFUSE(timeline, cell, "%.60s is before the origin, %.60s", cell.text,
                      row->options->origin);
    if (is_before_origin && !timeline->has_rows)
        return REFUSE(timeline, cell,
                      "a time cannot be negative, but this is %.60s; say where time starts with %s",
                      cell.text, row_option(row, "origin"));
    if (timeline->last.length == 0 && timeline->elapsed > TICKS_LONGEST)
        return REFUSE(timeline, cell, "time runs backwards: this step is at %.60s", cell.text);
    TicksText elapsed = ticks_text(timeline->last.length ? 0 : (Ticks)timeline->elapsed);
    return REFUSE(timeline, cell,
                  "time runs backwards: this step is at %.60s, and the one before at %.60s",
                  cell.text, timeline->last.length ? timeline->last.bytes : elapsed.digits);
}

static bool read_time(Timeline *timeline, TimeCell cell, Billionths *gap) {
    Timestamp time;
    if (!parse_cell(timeline, cell, &time) ||
        !(timeline->is_settled ? check_kind(timeline, cell, time) : settle(timeline, cell, time)) ||
        !check_date(timeline, cell))
        return false;
    Billionths span = in_unit(time.value, timeline->unit) - timeline->origin;
    *gap = ticks_of(timeline, span, timeline->unit) - timeline->elapsed;
    if (span < 0 || *gap < 0)
        return refuse_backwards(timeline, cell, span < 0);
    if (!check_gap(timeline, cell, *gap, timeline->unit || timeline->row->options->origin))
        return false;
    text_clear(&timeline->last);
    text_add(&timeline->last, cell.text);
    return true;
}

static bool read_delay(Timeline *timeline, TimeCell cell, Billionths *gap) {
    Timestamp delay;
    if (!parse_cell(timeline, cell, &delay))
        return false;
    if (delay.kind != TIMESTAMP_NUMBER && delay.kind != TIMESTAMP_CLOCK)
        return REFUSE(timeline, cell, "\"%.60s\" is a date, not a delay", cell.text);
    if (delay.value < 0)
        return REFUSE(timeline, cell, "a time cannot be negative, but this is %.60s", cell.text);
    Duration unit = delay.kind == TIMESTAMP_CLOCK ? DURATION_SECOND : stated_unit(timeline, cell);
    *gap = ticks_of(timeline, in_unit(delay.value, unit), unit);
    text_clear(&timeline->last);
    return (timeline->has_rows || check_unit(timeline, cell)) &&
           check_gap(timeline, cell, *gap, unit != 0);
}

static TimeCell cell_at(const Row *row, ColumnRole role) {
    return (TimeCell){&row->columns.chosen[role], row->cells[role].bytes};
}

/* A time of day takes its date from a column of its own. */
static TimeCell dated_time(Timeline *timeline) {
    const Row *row = timeline->row;
    TimeCell time = cell_at(row, COLUMN_TIME);
    if (!columns_have(&row->columns, COLUMN_DATE) ||
        time.text[strspn(time.text, "0123456789")] != ':')
        return time;
    text_clear(&timeline->joined);
    text_add(&timeline->joined, row->cells[COLUMN_DATE].bytes);
    text_add_char(&timeline->joined, ' ');
    text_add(&timeline->joined, time.text);
    return (TimeCell){time.column, timeline->joined.bytes};
}

Billionths timeline_advance(Timeline *timeline) {
    const Row *row = timeline->row;
    Billionths gap = 0;
    bool is_read = true;
    if (columns_have(&row->columns, COLUMN_TIME))
        is_read = read_time(timeline, dated_time(timeline), &gap);
    else if (columns_have(&row->columns, COLUMN_DELAY))
        is_read = read_delay(timeline, cell_at(row, COLUMN_DELAY), &gap);
    else if (columns_have(&row->columns, COLUMN_DATE))
        is_read = read_time(timeline, cell_at(row, COLUMN_DATE), &gap);
    timeline->has_rows |= !row->is_foreign || timeline->is_settled || gap > 0;
    timeline->elapsed += is_read ? gap : 0;
    return is_read ? gap : 0;
}
