#include "server/cli/logs.h"

#include <string.h>

#include "schema/specification.h"
#include "schema/times.h"
#include "server/cli/faults.h"
#include "server/cli/files.h"

const Option log_reading_options[] = {
    {"time-column", OPTION_TEXT(LogSettings, options.time_column), .value_name = "NAME",
     .help = "The column or key of the times, or a column's number from 1. Default: one such as "
             "\"time\" or \"timestamp\"."},
    {"delay-column", OPTION_TEXT(LogSettings, options.delay_column), .value_name = "NAME",
     .help = "The column or key of the times since the row before."},
    {"action-column", OPTION_TEXT(LogSettings, options.action_column), .value_name = "NAME",
     .help = "The column or key of the actions. Default: one such as \"action\" or \"event\"."},
    {"log-unit", OPTION_DURATION(LogSettings, log_unit), .least = 1e-9,
     .greatest = LIMIT_TIME_UNIT_SECONDS,
     .help = "What the log's numbers count, such as 1ms. Default: those above 10^9 are seconds and "
             "those above 10^12 milliseconds since the epoch, and others are the model's units."},
    {"origin", OPTION_TEXT(LogSettings, options.origin), .value_name = "TIME|first",
     .help = "When the implementation started, written as the log writes times. Default: the first "
             "row for dates and times since the epoch, and 0 for other numbers."},
    {"ignore-unknown", OPTION_FLAG(LogSettings, options.ignore_unknown),
     .help = "Skips the rows whose event is no input or output, and counts them."},
    {"decimal", OPTION_CHOICE(LogSettings, decimal), .value_name = "auto|point|comma",
     .help = "The decimal mark, for a log whose numbers leave that open."},
    {"encoding", OPTION_TEXT(LogSettings, options.encoding), .value_name = "NAME",
     .help = "The log's code page, such as CP1251, if the names of actions need it."},
    {0},
};

LogFile log_file_open(Task *task, const char *path, const LogSettings *settings, Strings others) {
    for (uint32_t at = 0; at < others.count; at++)
        if (strcmp(path, "-") == 0 && strcmp(others.items[at], "-") == 0)
            failure_raise(FAILURE_INPUT, "only one file can come from standard input");
    LogOptions options = settings->options;
    options.log_unit = (Duration)(settings->log_unit * DURATION_SECOND + 0.5);
    options.decimal = (DecimalMark)settings->decimal;
    LogFile file = {.diagnostics = NEW(task, Diagnostics)};
    file.diagnostics->task = task;
    bool is_inline = path[0] == '{' || strncmp(path, "[{", 2) == 0;
    LogInput input = {is_inline ? NULL : file_open(task, path), bytes_of_string(path)};
    file.path = is_inline ? "the trace" : path;
    file.log = log_open(task, input, &options, file.diagnostics);
    if (log_is_unreadable(file.log))
        log_file_report(&file);
    return file;
}

Duration log_file_time_unit(const LogFile *file, Duration given, Duration declared) {
    Duration recorded = read_time_unit(&log_heading(file->log)->time_unit);
    return given ? given : recorded ? recorded : declared;
}

Ticks log_file_tolerance(const LogFile *file, TimeOption given, Duration unit) {
    Ticks recorded = 0;
    read_model_time(&log_heading(file->log)->tolerance, unit, &recorded);
    return option_ticks(given, unit, recorded);
}

void log_file_lend_reading(const LogFile *file, InputSettings *settings) {
    UnacceptedInputs recorded = read_unaccepted_inputs(&log_heading(file->log)->unaccepted_inputs);
    settings->is_reading_recorded = !settings->unaccepted_inputs && recorded != UNACCEPTED_UNSTATED;
    if (settings->is_reading_recorded)
        settings->unaccepted_inputs = unaccepted_name(recorded);
}

void log_file_report(const LogFile *file) {
    Origin origin = {"", file_title(file->path), ORIGIN_LOG};
    Origins origins = {&origin, 1, 1};
    faults_raise(file->diagnostics, &origins);
    faults_print_warnings(file->diagnostics, &origins);
}
