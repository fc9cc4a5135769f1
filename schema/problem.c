#include "schema/problem.h"

#include "schema/summary.h"
#include "schema/trace.h"

enum { UNPROCESSABLE = 422, INTERNAL_ERROR = 500, UNAVAILABLE = 503 };

typedef struct {
    int status;
    const char *title;
    const char *code; /* NULL where the kind of the failure says more */
} StatusName;

static const StatusName status_names[] = {
    {400, "Bad Request", "unreadable"},
    {401, "Unauthorized", "unauthorized"},
    {403, "Forbidden", "forbidden"},
    {404, "Not Found", "not_found"},
    {405, "Method Not Allowed", "method_not_allowed"},
    {409, "Conflict", "conflict"},
    {413, "Content Too Large", "too_large"},
    {415, "Unsupported Media Type", "unsupported"},
    {UNPROCESSABLE, "Unprocessable Content", NULL},
    {431, "Request Header Fields Too Large", "too_large"},
    {501, "Not Implemented", "unsupported"},
    {UNAVAILABLE, "Service Unavailable", "unavailable"},
    {INTERNAL_ERROR, "Internal Server Error", NULL},
};

static const struct {
    int status;
    const char *code;
} kinds[] = {
    [FAILURE_INPUT] = {UNPROCESSABLE, "invalid"},
    [FAILURE_MODEL] = {UNPROCESSABLE, "model_error"},
    [FAILURE_LIMIT] = {UNPROCESSABLE, "limit"},
    [FAILURE_MEMORY] = {UNPROCESSABLE, "out_of_memory"},
    [FAILURE_TIME] = {UNPROCESSABLE, "out_of_time"},
    [FAILURE_CANCELLED] = {UNAVAILABLE, "unavailable"},
    [FAILURE_SYSTEM] = {INTERNAL_ERROR, "system_error"},
    [FAILURE_INTERNAL] = {INTERNAL_ERROR, "internal_error"},
};

int problem_status(const Problem *problem) {
    return problem->status ? problem->status : kinds[problem->failure->kind].status;
}

static const StatusName *status_name(int status) {
    const StatusName *name = status_names;
    while (name->status != status && name->status != INTERNAL_ERROR)
        name++;
    return name;
}

static void write_errors(JsonWriter *writer, const Problem *problem) {
    Diagnostic only = {.place.pointer = problem->place.pointer,
                       .message = problem->failure->message};
    if (problem->errors.count > 0)
        write_diagnostics(writer, "errors", &problem->errors);
    else if (problem_status(problem) == UNPROCESSABLE)
        write_diagnostics(writer, "errors", &(DiagnosticList){.items = &only, .count = 1});
}

void write_problem(JsonWriter *writer, const char *key, const Problem *problem) {
    const StatusName *name = status_name(problem_status(problem));
    write_object(writer, key);
    write_string(writer, "type", "about:blank");
    write_string(writer, "title", name->title);
    write_integer(writer, "status", name->status);
    write_string(writer, "code", name->code ? name->code : kinds[problem->failure->kind].code);
    write_string(writer, "detail", problem->failure->message);
    if (problem->place.line > 0)
        write_integer(writer, "line", problem->place.line);
    if (problem->place.column > 0)
        write_integer(writer, "column", problem->place.column);
    write_errors(writer, problem);
    if (problem->failure->trace)
        write_trace(writer, "trace", problem->failure->trace);
    if (problem->phase)
        write_string(writer, "phase", problem->phase);
    write_object_end(writer);
}
