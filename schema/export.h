/* Exported tests: a strategy or a suite in one versioned JSON file, which `tactus run` plays with
 * no server and no solving. export.schema.json describes the file. Both directions take the time of
 * stored.h's. */
#ifndef TACTUS_SCHEMA_EXPORT_H
#define TACTUS_SCHEMA_EXPORT_H

#include "core/suite/suite.h"

/* What stored_encode wrote. */
typedef struct {
    const char *bytes;
    size_t size;
} Encoded;

/* These append a file to `out`. `specification` is the JSON document that the tests came from. It
 * must stand alone: with `source`, and not `source_file`. */
void export_strategy(Text *out, const char *specification, const Strategy *strategy);
void export_suite(Text *out, const char *specification, const Suite *suite);

/* The same from stored parts. `suite` is a JSON object with the members of write_suite_members and
 * perhaps others, and `strategies` are those of its tests; or it is NULL, and there is one. */
void export_encoded(Text *out, const char *specification, const char *suite,
                    const Encoded *strategies, uint32_t count);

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
