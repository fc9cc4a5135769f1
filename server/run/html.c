/* server/web/src/report/data.ts describes the data, and main.tsx beside it draws them. */
#include "server/run/html.h"

#include <string.h>

#include "schema/compile.h"
#include "schema/snapshot.h"
#include "schema/specification.h"
#include "schema/wiring.h"
#include "server/http/assets.h"
#include "server/limits.h"
#include "server/run/markup.h"

typedef struct {
    Task *task;
    const Report *report;
    const TestResult *result;
    const SpecificationSource *source;
    Snapshot snapshot;
} Sighting;

static void take_snapshot(void *context) {
    Sighting *sighting = context;
    const TestResult *result = sighting->result;
    const SpecificationSource *source = sighting->source;
    /* Of the readings, only this one changes which traces there are. */
    if (result->reading && strcmp(result->reading, unaccepted_name(UNACCEPTED_IGNORED)) == 0)
        source = specification_reading_as(sighting->task, source, UNACCEPTED_IGNORED);
    sighting->snapshot = snapshot_after(sighting->task, source, &result->trace,
                                        result->judgement.step + 1, sighting->report->tolerance);
}

/* The verdicts must reach the file, so a snapshot that fails in any way is left out. */
static void write_details(JsonWriter *writer, const Report *report,
                          const SpecificationSource *source) {
    Task *allowance = task_child_limited(writer->text.task, LIMIT_REPORT_SNAPSHOT_SECONDS, 0);
    uint32_t fails = 0;
    write_array(writer, "details");
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        write_object(writer, NULL);
        write_integer(writer, "index",
                      report->suite && result->test ? report_test_index(report, result) : at);
        write_real(writer, "seconds", result->seconds);
        if (result->outcome == OUTCOME_FAIL && fails++ < LIMIT_REPORT_SNAPSHOTS) {
            Sighting sighting = {task_child(allowance), report, result, .source = source};
            if (failure_catch(take_snapshot, &sighting, &(Failure){0}))
                write_snapshot(writer, "snapshot", &sighting.snapshot);
            task_delete(sighting.task);
        }
        write_object_end(writer);
    }
    write_array_end(writer);
    task_delete(allowance);
}

static void write_goals(JsonWriter *writer, const Report *report) {
    static const char *const degrees[] = {
        [TAKEN_NEVER] = "never", [TAKEN_POSSIBLY] = "possibly", [TAKEN_CERTAINLY] = "certainly"};
    const Suite *suite = report->suite;
    const bool *has_test = suite_covered(writer->text.task, suite);
    const bool *is_left_out = report_goals_left_out(writer->text.task, report);
    write_string(writer, "cover", cover_name(suite->cover));
    write_array(writer, "goals");
    for (uint32_t goal = 0; goal < suite->goals.count; goal++) {
        write_object(writer, NULL);
        write_string(writer, "name", suite->goals.items[goal]);
        write_string(writer, "achieved", degrees[report->achieved[goal]]);
        if (is_left_out[goal] || !has_test[goal])
            write_string(writer, "untested", is_left_out[goal] ? "left_out" : "unreachable");
        if (suite->faults) {
            const FaultFate *fate = &suite->faults->fates[goal];
            write_string(writer, "fate", FATE_NAMES[fate->fate]);
            write_indices(writer, "edges", fate->edges);
            write_indices(writer, "locations", fate->locations);
        }
        write_object_end(writer);
    }
    write_array_end(writer);
}

static void write_model(JsonWriter *writer, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = writer->text.task};
    const SpecificationSource *network =
        specification_instantiate(writer->text.task, source, &diagnostics);
    if (network)
        write_specification(writer, "network", network);
    else
        write_null(writer, "network");
    write_wiring(writer, "wiring", source);
}

static const char *report_data(Task *task, const Report *report, const char *specification) {
    const SpecificationSource *source = read_or_raise(task, specification);
    JsonWriter writer = {.text = {.task = task}}, results = writer;
    write_report(&results, report);
    write_object(&writer, NULL);
    write_string(&writer, "name", report->name);
    write_string(&writer, "version", TACTUS_VERSION);
    write_ticks(&writer, "tolerance", report->tolerance);
    if (report->time_unit != NO_TIME_UNIT)
        write_string(&writer, "time_unit", duration_text(report->time_unit).digits);
    write_raw(&writer, "results", results.text.bytes);
    write_details(&writer, report, source);
    if (report->suite)
        write_goals(&writer, report);
    write_model(&writer, source);
    write_object_end(&writer);
    return writer.text.bytes;
}

/* In JSON a "<" can stand only in a string, where its escape means the same. Without one, no text
 * can end the element or open a comment in it. */
static void add_data(Text *text, const char *json) {
    text_add(text, "<script id=\"data\" type=\"application/json\">");
    for (const char *at = json; *at;) {
        size_t length = strcspn(at, "<");
        text_add_bytes(text, at, length);
        text_add(text, at[length] ? "\\u003c" : "");
        at += length + (at[length] != '\0');
    }
    text_add(text, "</script>\n");
}

static void add_plain_results(Text *text, Task *scratch, const Report *report) {
    Text lines = {.task = scratch};
    for (uint32_t at = 0; at < report->results.count; at++)
        report_print_result(&lines, report, &report->results.items[at]);
    report_print_summary(&lines, report);
    text_add(text, "<main>\n<h1>");
    markup_add_text(text, report->name);
    text_add_format(text, ": %s</h1>\n<pre>", outcome_name(report_outcome(report)));
    markup_add_text(text, text_string(&lines));
    text_add(text, "</pre>\n</main>\n");
}

void report_print_html(Text *text, const Report *report, const char *specification) {
    const Asset *script = assets_find(&console_assets, "report.js");
    const Asset *style = assets_find(&console_assets, "console.css");
    Task *scratch = task_child(text->task);
    text_add(text, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                   "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">\n"
                   "<link rel=\"icon\" href=\"data:,\">\n<title>");
    markup_add_text(text, report->name);
    text_add_format(text, "</title>\n<style>%s</style>\n",
                    style ? style->bytes
                          : ":root{color-scheme:light dark}pre{white-space:pre-wrap}");
    add_plain_results(text, scratch, report);
    if (script) {
        add_data(text, report_data(scratch, report, specification));
        text_add_format(text, "<script>%s</script>\n", script->bytes);
    }
    text_add(text, "</html>\n");
    task_delete(scratch);
}
