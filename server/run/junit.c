#include <inttypes.h>
#include <string.h>

#include "schema/printable.h"
#include "server/run/fault_report.h"
#include "server/run/markup.h"

static void add_attribute(Text *text, const char *name, const char *value) {
    Text printable = {.task = text->task};
    text_add_printable(&printable, bytes_of_string(value));
    text_add_format(text, " %s=\"", name);
    markup_add_text(text, text_string(&printable));
    task_free(printable.task, printable.bytes);
    text_add_char(text, '"');
}

static void add_test_case(Text *text, const Report *report, const TestResult *result) {
    static const char *const elements[OUTCOME_COUNT] = {
        [OUTCOME_INCONCLUSIVE] = "skipped", [OUTCOME_ERROR] = "error", [OUTCOME_FAIL] = "failure"};
    text_add(text, "    <testcase");
    add_attribute(text, "classname", report->name);
    add_attribute(text, "name", result->name);
    text_add_format(text, " time=\"%.3f\">\n", result->seconds);
    const char *element = elements[result->outcome];
    Text details = {.task = task_child(text->task)};
    if (element) {
        text_add_format(text, "      <%s", element);
        add_attribute(text, "message", result->judgement.reason);
        text_add_char(text, '>');
        report_print_result(&details, report, result);
        markup_add_text(text, text_string(&details));
        text_add_format(text, "</%s>\n", element);
    }
    text_clear(&details);
    report_print_goals(&details, report, result);
    report_print_remarks(&details, result);
    if (result->suspects)
        fault_report_print_suspects(&details, result->suspects, UINT32_MAX);
    report_print_steps(&details, report, &result->trace, 0);
    text_add(text, "      <system-out>\n");
    markup_add_text(text, text_string(&details));
    text_add(text, "      </system-out>\n    </testcase>\n");
    task_delete(details.task);
}

static void add_totals(Text *text, const Report *report) {
    double seconds = 0;
    for (uint32_t at = 0; at < report->results.count; at++)
        seconds += report->results.items[at].seconds;
    add_attribute(text, "name", report->name);
    text_add_format(text, " tests=\"%u\" failures=\"%u\" errors=\"%u\" time=\"%.3f\"",
                    report->results.count, report_count(report, OUTCOME_FAIL),
                    report_count(report, OUTCOME_ERROR), seconds);
}

static void add_property(Text *text, const char *name, const char *value) {
    text_add_format(text, "      <property name=\"%s\" value=\"%s\"/>\n", name, value);
}

static void add_count(Text *text, const char *name, uint32_t count) {
    add_property(text, name, task_format(text->task, "%u", count));
}

static void add_coverage(Text *text, const Report *report) {
    const Suite *suite = report->suite;
    add_property(text, "cover", cover_name(suite->cover));
    add_count(text, "covered", report_goals_achieved(report, TAKEN_POSSIBLY));
    add_count(text, "total", suite->faults ? fault_report_total(report) : suite->goals.count);
    for (Fate fate = 0; suite->faults && fate < FATE_COUNT; fate++)
        add_count(text, FATE_NAMES[fate], suite_count_fate(suite, fate));
}

static void add_fault_summary(Text *text, const Report *report) {
    Text summary = {.task = task_child(text->task)};
    fault_report_print_summary(&summary, report, UINT32_MAX);
    text_add(text, "    <system-out>\n");
    markup_add_text(text, text_string(&summary));
    text_add(text, "    </system-out>\n");
    task_delete(summary.task);
}

void report_print_junit(Text *text, const Report *report) {
    text_add(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    add_totals(text, report);
    text_add(text, ">\n  <testsuite");
    add_totals(text, report);
    text_add_format(text, " skipped=\"%u\">\n    <properties>\n",
                    report_count(report, OUTCOME_INCONCLUSIVE));
    add_property(text, "tolerance", ticks_text(report->tolerance).digits);
    if (report->time_unit != NO_TIME_UNIT)
        add_property(text, "time_unit", duration_text(report->time_unit).digits);
    if (report->online) {
        add_property(text, "seed", task_format(text->task, "%" PRIu64, report->online->seed));
        add_property(text, "steps", task_format(text->task, "%" PRIu64, report->online->steps));
    }
    if (report->selection && report->selection->shards > 0)
        add_property(
            text, "shard",
            task_format(text->task, "%u/%u", report->selection->shard, report->selection->shards));
    if (report->suite)
        add_coverage(text, report);
    text_add(text, "    </properties>\n");
    for (uint32_t at = 0; at < report->results.count; at++)
        add_test_case(text, report, &report->results.items[at]);
    if (report_is_of_faults(report))
        add_fault_summary(text, report);
    text_add(text, "  </testsuite>\n</testsuites>\n");
}
