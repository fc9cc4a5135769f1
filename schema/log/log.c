/* Rows come from a table or from JSON records, and the timeline gives each its delay. Here they
 * become steps. The time of a row that is ignored still passes: it goes to the next step, or to a
 * last silence, since a log that goes on without an output shows that the output did not come. */
#include "schema/log/log.h"

#include <string.h>

#include "core/base/unicode.h"
#include "schema/log/records.h"
#include "schema/log/table.h"
#include "schema/log/timeline.h"
#include "schema/trace.h"

/* The ignored names that are compared with the actions, and the warnings about them. */
enum { COMPARED_NAMES = 1000, LONGEST_COMPARED_NAME = 100, MOST_WARNINGS = 10 };

struct LogReader {
    Row row;
    LogOptions options;
    LogHeading heading;
    Table *table; /* one of these two, until the end */
    Records *records;
    Timeline *timeline;
    const Alphabet *alphabet;
    bool has_wide_names; /* some action's is not ASCII */

    Billionths pending; /* the ticks that no step has taken yet */
    bool has_step;      /* the row's is still to be given */
    const char *action;
    uint64_t line, steps, ignored;
    Interner ignored_names;
    Text respelt;
};

LogReader *log_open(Task *task, LogInput input, const LogOptions *options,
                    Diagnostics *diagnostics) {
    if (options->time_column && options->delay_column)
        failure_raise(FAILURE_INPUT, "name a column of times or one of delays, not both");
    LogReader *log = NEW(task, LogReader);
    log->options = *options;
    log->row = (Row){task, &log->options, diagnostics, .line = 1};
    log->respelt.task = task;
    for (ColumnRole role = 0; role < COLUMN_SKIPPED; role++)
        log->row.cells[role].task = task;
    TextStream *stream = stream_open(task, input, options->encoding);
    if (records_recognized(stream))
        log->records = records_open(stream, &log->row, &log->heading);
    else
        log->table = table_open(stream, &log->row);
    return log;
}

const LogHeading *log_heading(const LogReader *log) {
    return &log->heading;
}

void log_expect(LogReader *log, const Alphabet *alphabet, Duration time_unit) {
    NumberStyle style = {log->options.decimal, log->options.decimal != DECIMAL_UNKNOWN,
                         log->table && table_separator(log->table) == ';'};
    if (log->records && !style.is_stated)
        style.mark = DECIMAL_POINT;
    log->timeline = timeline_new(&log->row, time_unit, style);
    log->alphabet = alphabet;
    for (uint32_t i = 0; alphabet && log->options.ignore_unknown && i < alphabet->actions.count;
         i++)
        log->has_wide_names |= !is_ascii(alphabet->actions.items[i].name);
}

static bool is_observable(const LogReader *log, const char *name) {
    return alphabet_kind_of(log->alphabet, name) != ACTION_INTERNAL;
}

/* A name that is not UTF-8 may be an action's in Latin-1, as Western code pages spell it. */
static const char *respell(LogReader *log, const char *name) {
    text_clear(&log->respelt);
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (*at >= 0x80)
            text_add_char(&log->respelt, (char)(0xC0 | *at >> 6));
        text_add_char(&log->respelt, (char)(*at >= 0x80 ? 0x80 | (*at & 0x3F) : *at));
    }
    return log->respelt.bytes;
}

/* A verdict on a log whose "Press" was skipped would mislead. */
static void warn_of_likeness(LogReader *log, const char *name) {
    Row *row = &log->row;
    uint32_t count = interner_count(&log->ignored_names);
    if (count == COMPARED_NAMES || strlen(name) > LONGEST_COMPARED_NAME ||
        row->diagnostics->warnings.count >= MOST_WARNINGS ||
        interner_add_string(row->task, &log->ignored_names, name) < count)
        return;
    Spelling spelling = nearest_action(log->alphabet, name);
    if (spelling.nearest && (spelling.distance <= 1 || !is_ascii(name)))
        row_warn(row, "\"%s\" is ignored%s", name, spelling_hint(row->task, &spelling));
}

/* Returns whether the row is a step, whose action it then sets. */
static bool read_action(LogReader *log) {
    Row *row = &log->row;
    const Text *cell = &row->cells[COLUMN_ACTION];
    const char *key = row->columns.chosen[COLUMN_ACTION].name;
    const char *name = log->action = key && !row->is_silence ? cell->bytes : NULL;
    if (row->is_foreign && !log->options.ignore_unknown)
        row_error(row, NULL, "this record has no action; name its key with %s, or skip it with %s",
                  row_option(row, "action-column"), row_option(row, "ignore-unknown"));
    if (!name || !log->alphabet || is_observable(log, name))
        return !row->is_foreign;
    bool is_legacy = !is_utf8(bytes_of_string(name));
    if (is_legacy && is_observable(log, log->action = respell(log, name)))
        return true;
    if (is_legacy && (log->has_wide_names || !log->options.ignore_unknown))
        row_error(row, key, "this action is not in UTF-8; name the log's code page with %s",
                  row_option(row, "encoding"));
    else if (log->options.ignore_unknown && !action_family(log->alphabet, name))
        warn_of_likeness(log, name);
    else if (row->list || log_has_faults(log) || action_family(log->alphabet, name) ||
             nearest_action(log->alphabet, name).nearest)
        row_error(row, key, "%s", action_fault(row->task, log->alphabet, name));
    else
        row_error(row, key, "%s (%s skips such rows)", action_fault(row->task, log->alphabet, name),
                  row_option(row, "ignore-unknown"));
    return false;
}

/* A list is a document, whose faults are all reported. Those of a log tend to repeat for ever. */
static bool has_faults_enough(const Row *row) {
    return row->diagnostics->error_count >= (row->list ? LIMIT_DIAGNOSTICS : LIMIT_LOG_FAULTS);
}

static void finish(LogReader *log) {
    Row *row = &log->row;
    log->has_step = log->pending > 0;
    log->action = NULL;
    if (log->steps == 0 && !row->list && row->diagnostics->error_count == 0)
        row_warn(row, log->ignored ? "no row has an action of the model" : "the log has no rows");
    log->table = NULL;
    log->records = NULL;
}

static void read_row(LogReader *log) {
    Row *row = &log->row;
    size_t errors = row->diagnostics->error_count;
    if (has_faults_enough(row) ||
        !(log->table ? table_next(log->table) : records_next(log->records))) {
        finish(log);
        return;
    }
    if (row->diagnostics->error_count > errors)
        return;
    log->pending += timeline_advance(log->timeline);
    log->line = row->list ? 0 : row->line;
    log->has_step = read_action(log);
    log->ignored += !log->has_step;
}

bool log_next(LogReader *log, Step *step) {
    while ((log->table || log->records) && (!log->has_step || log_has_faults(log)))
        read_row(log);
    if (!log->has_step || log_has_faults(log))
        return false;
    /* A gap that no one step can hold begins with silences. */
    log->has_step = log->pending > TICKS_LONGEST;
    *step = log->has_step ? (Step){TICKS_LONGEST, NULL} : (Step){(Ticks)log->pending, log->action};
    log->pending -= step->delay;
    log->steps++;
    return true;
}

Trace log_rest(Task *task, LogReader *log) {
    Trace trace = {0};
    for (Step step; log_next(log, &step);) {
        step.action = step.action ? task_string(task, step.action) : NULL;
        VECTOR_PUSH(task, trace.steps, step);
    }
    return trace;
}

const LogOptions *log_options(const LogReader *log) {
    return &log->options;
}

bool log_has_lines(const LogReader *log) {
    return !log->row.list;
}

uint64_t log_line(const LogReader *log) {
    return log->line;
}

uint64_t log_ignored(const LogReader *log) {
    return log->ignored;
}

bool log_has_faults(const LogReader *log) {
    return log->row.diagnostics->error_count > 0;
}

bool log_is_unreadable(const LogReader *log) {
    return log->row.is_unreadable;
}
