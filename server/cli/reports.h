/* The reports that `tactus run` leaves, and the options that ask for them. */
#ifndef TACTUS_CLI_REPORTS_H
#define TACTUS_CLI_REPORTS_H

#include "server/cli/options.h"
#include "server/run/report.h"

typedef struct {
    bool json;
    const char *junit, *html, *trace; /* paths, or NULL */
} ReportSettings;

extern const Option report_options[];

#define REPORT_OPTION_GROUP(report_settings)                                                       \
    { .options = report_options, .settings = (report_settings), .title = "Reports" }

/* For people, on standard output: a result as soon as it is final; and later what was done about
 * it, if it is a fail. */
void reports_show_result(Task *task, const Report *report, const TestResult *result);
void reports_show_follow_up(Task *task, const Report *report, const TestResult *result);

/* Prints the summary or the JSON, and writes every file. `specification` is the JSON document that
 * the tests came from. */
void reports_write(Task *task, const ReportSettings *settings, const Report *report,
                   const char *specification);

#endif
