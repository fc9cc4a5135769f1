#include "server/http/problem.h"

#include <stdio.h>
#include <string.h>

#include "schema/problem.h"
#include "server/http/service.h"

#define PROBLEM_TYPE "application/problem+json"

typedef struct {
    Exchange *exchange;
    Problem problem;
} Report;

/* Says what a limit was set on, and how it is raised. */
static void explain(Exchange *exchange, Failure *failure, Problem *problem) {
    const char *advice = NULL;
    if (failure->kind == FAILURE_CANCELLED) {
        strcpy(failure->message, "the server is stopping");
    } else if (failure->kind == FAILURE_MEMORY &&
               lanes_share(exchange->service->lanes, failure->refuser)) {
        problem->status = STATUS_UNAVAILABLE;
        advice = "other requests hold the memory, so try again in a moment";
    } else if (failure->kind == FAILURE_MEMORY) {
        advice = "the request costs too much (--request-memory-mb, or --memory-mb for a strategy)";
    } else if (failure->kind == FAILURE_TIME) {
        advice = "the request costs too much (--request-seconds)";
    }
    size_t length = strlen(failure->message);
    if (advice)
        snprintf(failure->message + length, sizeof failure->message - length, "; %s", advice);
}

static void add_headers(Exchange *exchange) {
    if (exchange->reply.status == STATUS_UNAUTHORIZED)
        exchange_add_header(exchange, "WWW-Authenticate", "Bearer realm=\"tactus\"");
    if (exchange->reply.status == STATUS_UNAVAILABLE)
        exchange_add_header(exchange, "Retry-After", "1");
    if (exchange->refusal.allowed_methods)
        exchange_add_header(exchange, "Allow",
                            task_string(exchange->reply_task, exchange->refusal.allowed_methods));
}

static void write_reply(void *context) {
    Report *report = context;
    Exchange *exchange = report->exchange;
    JsonWriter writer = {.text = {.task = exchange->reply_task}};
    write_problem(&writer, NULL, &report->problem);
    text_add_char(&writer.text, '\n');
    exchange_reply(exchange, (Status)problem_status(&report->problem), PROBLEM_TYPE,
                   writer.text.bytes, writer.text.length);
    add_headers(exchange);
}

void problem_answer(Exchange *exchange, const Failure *failure) {
    static const char last_resort[] =
        "{\"type\":\"about:blank\",\"title\":\"Service Unavailable\",\"status\":503,"
        "\"code\":\"unavailable\",\"detail\":\"the system has no memory left\"}";
    const Refusal *refusal = &exchange->refusal;
    Failure explained = *failure, ignored;
    Report report = {exchange,
                     {.failure = &explained,
                      .status = failure->kind == FAILURE_INPUT ? (int)refusal->status : 0,
                      .errors = refusal->errors,
                      .place = refusal->place}};
    explain(exchange, &explained, &report.problem);
    if (problem_status(&report.problem) == STATUS_INTERNAL_ERROR)
        log_event(exchange->service->log, "error", "detail", failure->message);

    exchange->reply.header_count = 0;
    task_delete(exchange->reply_task);
    exchange->reply_task = task_new(NULL);
    if (!exchange->reply_task || !failure_catch(write_reply, &report, &ignored))
        exchange_reply(exchange, STATUS_UNAVAILABLE, PROBLEM_TYPE, last_resort,
                       strlen(last_resort));
}

void problem_refuse(Exchange *exchange, Status status, const char *format, ...) {
    Failure failure = {.kind = FAILURE_INPUT};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure.message, sizeof failure.message, format, arguments);
    va_end(arguments);
    exchange->refusal = (Refusal){.status = status};
    problem_answer(exchange, &failure);
}

void problem_fail(Exchange *exchange, const char *cause) {
    Failure failure = {.kind = FAILURE_SYSTEM};
    snprintf(failure.message, sizeof failure.message, "%s", cause);
    problem_answer(exchange, &failure);
}
