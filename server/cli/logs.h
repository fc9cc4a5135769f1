/* Logs and saved traces, for the subcommands that read one. */
#ifndef TACTUS_CLI_LOGS_H
#define TACTUS_CLI_LOGS_H

#include "schema/log/log.h"
#include "server/cli/inputs.h"

typedef struct {
    LogOptions options;
    double log_unit;
    int decimal;
} LogSettings;

extern const Option log_reading_options[];

#define LOG_OPTION_GROUP(log_settings)                                                             \
    { .options = log_reading_options, .settings = (log_settings), .title = "Reading a log" }

typedef struct {
    const char *path;
    LogReader *log;
    Diagnostics *diagnostics;
} LogFile;

/* Opens the file, which stays open as long as `task`. JSON may stand in place of a path. `others`
 * are the command's other files. */
LogFile log_file_open(Task *task, const char *path, const LogSettings *settings, Strings others);

/* The time unit and the tolerance for a log: what the user gave, else what the log records, and
 * else the model's unit and no tolerance. */
Duration log_file_time_unit(const LogFile *file, Duration given, Duration declared);
Ticks log_file_tolerance(const LogFile *file, TimeOption given, Duration unit);

/* Makes the reading of unaccepted inputs that the log records the given one, unless the user gave
 * another. */
void log_file_lend_reading(const LogFile *file, InputSettings *settings);

/* Prints the log's faults and raises FAILURE_INPUT, or else prints its warnings. */
void log_file_report(const LogFile *file);

#endif
