/* What a report says of a fail besides its judgement: the shrunk trace, and how to repeat it. */
#include "schema/printable.h"
#include "schema/status.h"
#include "schema/trace.h"
#include "server/run/report.h"

enum { SHRUNK_STEPS_SHOWN = 50 };

static void print_shrunk(Text *text, const Report *report, const Shrunk *shrunk) {
    uint32_t steps = shrunk->trace ? shrunk->trace->steps.count : 0;
    if (shrunk->trace)
        text_add_format(text, "  Shrunk to %u step%s", steps, steps == 1 ? "" : "s");
    else
        text_add(text, "  Nothing smaller failed");
    text_add_line(text, " in %u replay%s%s%s", shrunk->replays, shrunk->replays == 1 ? "" : "s",
                  shrunk->is_cut_short ? ", when a bound ended the search" : "",
                  shrunk->trace ? ":" : ".");
    if (!shrunk->trace)
        return;
    report_print_steps(text, report, shrunk->trace,
                       steps > SHRUNK_STEPS_SHOWN ? steps - SHRUNK_STEPS_SHOWN : 0);
    text_add_line(text, "  %s", shrunk->judgement.reason);
}

void report_print_follow_up(Text *text, const Report *report, const TestResult *result) {
    if (result->shrunk)
        print_shrunk(text, report, result->shrunk);
    if (result->command) {
        text_add(text, "  To repeat it:\n");
        text_add_line(text, "    %s", result->command);
    }
}

void write_replay_members(JsonWriter *writer, const Report *report, const TestResult *result) {
    write_ticks(writer, "tolerance", report->tolerance);
    if (report->time_unit != NO_TIME_UNIT)
        write_string(writer, "time_unit", duration_text(report->time_unit).digits);
    if (result->reading)
        write_string(writer, "unaccepted_inputs", result->reading);
}

void write_shrunk(JsonWriter *writer, const char *key, const Report *report,
                  const TestResult *result) {
    if (!result->shrunk->trace) {
        write_null(writer, key);
        return;
    }
    write_object(writer, key);
    write_string(writer, "name", result->name);
    write_judgement_members(writer, &result->shrunk->judgement);
    write_replay_members(writer, report, result);
    write_trace(writer, "trace", result->shrunk->trace);
    write_object_end(writer);
}

void write_follow_up_members(JsonWriter *writer, const Report *report, const TestResult *result) {
    if (result->command)
        write_string(writer, "command", result->command);
    if (!result->shrunk)
        return;
    write_shrunk(writer, "shrunk", report, result);
    write_integer(writer, "shrink_replays", result->shrunk->replays);
    if (result->shrunk->is_cut_short)
        write_bool(writer, "shrink_cut_short", true);
}
