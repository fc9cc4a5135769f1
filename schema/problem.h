/* Problems (RFC 9457): how the API says what went wrong, with a request or with a job. */
#ifndef TACTUS_SCHEMA_PROBLEM_H
#define TACTUS_SCHEMA_PROBLEM_H

#include "core/base/diagnostics.h"
#include "schema/json/writer.h"

typedef struct {
    const Failure *failure; /* gives the detail and the trace */
    int status;             /* an HTTP status, or 0 to go by the failure's kind */
    DiagnosticList errors;  /* may be empty */
    /* Its line and column are written if known. A 422 without `errors` gets one at its pointer. */
    Place place;
    const char *phase; /* in which a job failed, or NULL */
} Problem;

int problem_status(const Problem *problem);

/* {type, title, status, code, detail}, and those of {line, column, errors, trace, phase} that
 * apply.
 */
void write_problem(JsonWriter *writer, const char *key, const Problem *problem);

#endif
