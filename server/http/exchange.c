#include "server/http/exchange.h"

#include <assert.h>
#include <microhttpd.h>
#include <string.h>

#include "server/http/service.h"
#include "server/limits.h"

const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

const char *exchange_query(const Exchange *exchange, const char *name) {
    const char *value =
        MHD_lookup_connection_value(exchange->connection, MHD_GET_ARGUMENT_KIND, name);
    return value && *value ? value : NULL;
}

static enum MHD_Result add_query(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
    (void)kind;
    NamedValues *queries = context;
    if (*name)
        queries->items[queries->count++] = (NamedValue){name, value ? value : ""};
    return MHD_YES;
}

NamedValues exchange_queries(const Exchange *exchange) {
    NamedValues queries = {0};
    int count = MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, NULL, NULL);
    VECTOR_RESERVE(exchange->task, queries, count);
    MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, add_query, &queries);
    return queries;
}

uint32_t exchange_query_choice(Exchange *exchange, const char *name, const char *const *choices) {
    const char *value = exchange_query(exchange, name);
    Text known = {.task = exchange->task};
    for (uint32_t i = 0; choices[i]; i++) {
        if (!value || strcmp(value, choices[i]) == 0)
            return i;
        text_add_format(&known, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
    }
    exchange_refuse(exchange, STATUS_BAD_REQUEST, "the parameter \"%s\" must be %s, not \"%.100s\"",
                    name, text_string(&known), value);
}

void exchange_require(Exchange *exchange, Lane lane) {
    if (exchange->lane >= lane)
        return;
    assert(!exchange->settled);
    exchange->wanted_lane = lane;
    failure_raise(FAILURE_TIME, "the request needs a later lane");
}

void exchange_require_for_size(Exchange *exchange, size_t bytes) {
    if (bytes > LIMIT_INLINE_BYTES)
        exchange_require(exchange, bytes > LIMIT_BRIEF_BYTES ? LANE_MEDIUM : LANE_BRIEF);
}

const Text *exchange_body(Exchange *exchange) {
    exchange_require_for_size(exchange, exchange->body.length);
    return &exchange->body;
}

void exchange_start_clock(Exchange *exchange, Budget *budget) {
    Service *service = exchange->service;
    budget->seconds =
        exchange->lane == LANE_INLINE ? LIMIT_INLINE_SECONDS : service->settings.request_seconds;
    budget->deadline = clock_nanoseconds() + (int64_t)(budget->seconds * 1e9);
    lanes_start_clock(service->lanes, exchange, budget);
}

void exchange_stop_clock(Exchange *exchange) {
    exchange->budget.deadline = 0;
    lanes_stop_clock(exchange->service->lanes, exchange);
}

void exchange_settle(Exchange *exchange) {
    lanes_release(exchange->service->lanes, exchange);
    exchange->budget.deadline = 0;
    exchange->settled = true;
}

void exchange_reply(Exchange *exchange, Status status, const char *content_type, const char *body,
                    size_t length) {
    exchange->reply.status = status;
    exchange->reply.content_type = content_type;
    exchange->reply.body = body;
    exchange->reply.length = length;
}

void exchange_reply_json(Exchange *exchange, Status status, JsonWriter *writer) {
    text_add_char(&writer->text, '\n');
    exchange_reply(exchange, status, "application/json", writer->text.bytes, writer->text.length);
}

void exchange_add_header(Exchange *exchange, const char *name, const char *value) {
    assert(exchange->reply.header_count < MOST_REPLY_HEADERS);
    exchange->reply.headers[exchange->reply.header_count++] = (NamedValue){name, value};
}

JsonWriter exchange_writer(const Exchange *exchange) {
    const size_t usual_answer = 500;
    JsonWriter writer = {.text = {.task = exchange->task}};
    text_reserve(&writer.text, usual_answer);
    return writer;
}

void exchange_refuse(Exchange *exchange, Status status, const char *format, ...) {
    Text detail = {.task = exchange->task};
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&detail, format, arguments);
    va_end(arguments);
    exchange->refusal.status = status;
    failure_raise(FAILURE_INPUT, "%s", text_string(&detail));
}

void exchange_park(Exchange *exchange) {
    exchange->parked = true;
    /* The thread that runs the handler lets go too, once the connection is suspended. */
    atomic_store(&exchange->holds, 2);
}

void exchange_wake(Exchange *exchange) {
    if (atomic_fetch_sub(&exchange->holds, 1) == 1)
        MHD_resume_connection(exchange->connection);
}

void exchange_wake_all(Exchange *first) {
    for (Exchange *exchange = first, *next = NULL; exchange; exchange = next) {
        next = exchange->next_waiting;
        exchange_wake(exchange);
    }
}
