/* Logs: a trace in any form that users have, read as a stream.
 *
 * The forms are a JSON list of steps, an object with such a list under "trace", JSON Lines, and
 * tables such as CSV and TSV. The text itself tells which it is. docs/logs.md has the rules.
 *
 *     LogReader *log = log_open(task, input, &options, &diagnostics);
 *     for (Step step; log_next(log, alphabet, &step);)
 *         judge(step);
 *     if (diagnostics.error_count)
 *         return wrong(&diagnostics);
 *
 * Reading takes linear time, and memory for one row. A log with a fault has no meaning, and a late
 * fault may explain an early verdict, so read to the end before believing any step. */
#ifndef TACTUS_SCHEMA_LOG_LOG_H
#define TACTUS_SCHEMA_LOG_LOG_H

#include <stdio.h>

#include "core/base/duration.h"
#include "core/base/steps.h"
#include "core/model/alphabet.h"
#include "schema/json/node.h"

/* An open file, which may be a pipe; or else bytes, which must outlive the log. */
typedef struct {
    FILE *file;
    Bytes bytes;
} LogInput;

typedef enum { DECIMAL_UNKNOWN, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

/* A zeroed value leaves everything to the log. */
typedef struct {
    /* Each is a name, or in a table also a number from 1. */
    const char *time_column, *delay_column, *action_column;
    Duration log_unit;  /* of the log's numbers */
    const char *origin; /* "first", or a time as the log would write it */
    DecimalMark decimal;
    const char *encoding; /* of a text that has no byte-order mark, as iconv names it */
    bool ignore_unknown;
    /* Messages name these options as query parameters, and a key beside "trace" that means nothing
     * is an error, not a warning. */
    bool is_request;
} LogOptions;

/* What stands beside "trace". In the other forms all are absent. */
typedef struct {
    Node tolerance, time_unit, unaccepted_inputs, attempts, state;
} LogHeading;

typedef struct LogReader LogReader;

/* Reads up to the first row. Raises FAILURE_INPUT if the file cannot be read; so does log_next. */
LogReader *log_open(Task *task, LogInput input, const LogOptions *options,
                    Diagnostics *diagnostics);
const LogHeading *log_heading(const LogReader *log);

/* Says what the steps are for, before the first is read. Each action must be an input or an output
 * of `alphabet`, unless that is NULL. `time_unit` is the model's, or NO_TIME_UNIT. */
void log_expect(LogReader *log, const Alphabet *alphabet, Duration time_unit);

/* The next step, whose action is valid until the next call. Returns false at the end, or after a
 * fault, once it has gathered the further ones. */
bool log_next(LogReader *log, Step *step);

/* All the steps that are left, in `task`. */
Trace log_rest(Task *task, LogReader *log);

const LogOptions *log_options(const LogReader *log);
/* All do but a JSON list, whose steps go by their index. */
bool log_has_lines(const LogReader *log);
/* The line of the last step, from 1; or 0 if the log has none. */
uint64_t log_line(const LogReader *log);
/* The rows that ignore_unknown has skipped. */
uint64_t log_ignored(const LogReader *log);
/* Whether the diagnostics hold any error so far. */
bool log_has_faults(const LogReader *log);
/* Whether the text is in none of the forms. The first error then says where that showed. */
bool log_is_unreadable(const LogReader *log);

#endif
