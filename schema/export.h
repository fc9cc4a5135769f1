/* Exported tests: a strategy or a suite in one versioned JSON file, which `tactus run` plays with
 * no server and no solving. export.schema.json describes the file. Both directions take the time of
 * stored.h's. */
#ifndef TACTUS_SCHEMA_EXPORT_H
#define TACTUS_SCHEMA_EXPORT_H

#include "core/suite/suite.h"
#include "schema/stored/packed.h"

typedef enum {
    EXPORT_SEPARATE = 1, /* each strategy stands alone */
    EXPORT_PACKED = 2,   /* what they share stands once */
} ExportVersion;

/* The version of a suite unless another is asked for. */
static inline ExportVersion export_usual_version(Cover cover) {
    return cover == COVER_FAULTS ? EXPORT_PACKED : EXPORT_SEPARATE;
}

/* These append a file to `out`. `specification` is the JSON document that the tests came from. It
 * must stand alone: with `source`, and not `source_file`. A file holds no timings, so the same
 * tests always give the same bytes. */
void export_strategy(Text *out, const char *specification, const Strategy *strategy);
void export_suite(Text *out, const char *specification, const Suite *suite, ExportVersion version);

/* The same from stored parts. `suite` is a JSON object with the members of write_suite_members and
 * perhaps others, and `strategies` are those of its tests; or it is NULL, and there is one. */
void export_encoded(Text *out, const char *specification, const char *suite,
                    const StrategyRow *strategies, ExportVersion version);

typedef struct {
    bool is_suite;
    Suite suite;               /* a lone strategy comes as one test without goals */
    const char *name;          /* the specification's, or NULL */
    const char *specification; /* its JSON document */
    Duration time_unit;        /* the specification's */
} Exported;

/* Whether the bytes are a JSON document that says it is such a file. */
bool export_recognized(Task *task, const char *bytes, size_t size);

/* Any bytes are safe to read. Raises FAILURE_INPUT, with the cause, if they are damaged, of a newer
 * version, or something else altogether. */
Exported export_read(Task *task, const char *bytes, size_t size);

#endif
