#include "schema/findings.h"

#include "schema/trace.h"

static void write_finding(JsonWriter *writer, const Finding *finding) {
    Place place = finding->place;
    write_object(writer, NULL);
    write_string(writer, "code", finding->code);
    write_string(writer, "message", finding->message);
    write_string(writer, "pointer", place.pointer ? place.pointer : "");
    if (place.context)
        write_string(writer, "context", place.context);
    if (place.line > 0) {
        write_integer(writer, "line", place.line);
        write_integer(writer, "column", place.column);
    }
    write_trace(writer, "trace", finding->trace);
    write_object_end(writer);
}

void write_findings(JsonWriter *writer, const char *key, const CheckReport *report) {
    write_array(writer, key);
    for (uint32_t at = 0; at < report->findings.count; at++)
        write_finding(writer, &report->findings.items[at]);
    write_array_end(writer);
}

void write_check_notes(JsonWriter *writer, const char *key, const CheckReport *report) {
    write_array(writer, key);
    for (uint32_t at = 0; at < report->notes.count; at++)
        write_string(writer, NULL, report->notes.items[at]);
    write_array_end(writer);
}
