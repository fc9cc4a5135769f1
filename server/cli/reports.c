#include "server/cli/reports.h"

#include <stdio.h>

#include "server/cli/fails.h"
#include "server/cli/files.h"
#include "server/cli/online.h"
#include "server/run/html.h"

const Option report_options[] = {
    {"junit", OPTION_TEXT(ReportSettings, junit), .value_name = "FILE",
     .help = "Writes a JUnit XML report."},
    {"html", OPTION_TEXT(ReportSettings, html), .value_name = "FILE",
     .help = "Writes a report for a browser, as one file that needs no server or network."},
    {"trace", OPTION_TEXT(ReportSettings, trace), .value_name = "FILE",
     .help = "Writes the trace, for `tactus verdict`. A suite writes one file for each test, with "
             "its number before the extension."},
    {"json", OPTION_FLAG(ReportSettings, json), .help = "Prints the results as JSON."},
    {0},
};

static void print(Text *text) {
    fputs(text_string(text), stdout);
    fflush(stdout);
    task_free(text->task, text->bytes);
}

void reports_show_result(Task *task, const Report *report, const TestResult *result) {
    Text text = {.task = task};
    report_print_result(&text, report, result);
    print(&text);
}

void reports_show_follow_up(Task *task, const Report *report, const TestResult *result) {
    Text text = {.task = task};
    if (report->results.count > 1)
        text_add_format(&text, "\nThe fail of %s:\n", result->name);
    report_print_follow_up(&text, report, result);
    print(&text);
}

static void write_traces(Task *task, const Report *report, const char *path) {
    for (uint32_t at = 0; at < report->results.count; at++) {
        JsonWriter writer = {.text = {.task = task}, .indented = true};
        write_test_result(&writer, report, &report->results.items[at]);
        text_add_char(&writer.text, '\n');
        file_write(task, result_path(task, report, path, at), writer.text.bytes,
                   writer.text.length);
    }
}

void reports_write(Task *task, const ReportSettings *settings, const Report *report,
                   const char *specification) {
    JsonWriter writer = {.text = {.task = task}, .indented = true};
    if (settings->json) {
        write_report(&writer, report);
        text_add_char(&writer.text, '\n');
    } else {
        report_print_summary(&writer.text, report);
    }
    print(&writer.text);
    if (settings->trace && report->online)
        online_write_trace(task, report, settings->trace);
    else if (settings->trace)
        write_traces(task, report, settings->trace);
    if (settings->trace)
        fails_write_shrunk(task, report, settings->trace);
    if (settings->junit) {
        Text xml = {.task = task};
        report_print_junit(&xml, report);
        file_write(task, settings->junit, xml.bytes, xml.length);
    }
    if (settings->html) {
        Text page = {.task = task};
        report_print_html(&page, report, specification);
        file_write(task, settings->html, page.bytes, page.length);
    }
}
