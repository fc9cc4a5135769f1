#include "server/http/resources/common.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

Store *use_store(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    return exchange->service->store;
}

Jobs *use_jobs(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    return exchange->service->jobs;
}

static void release_pin(void *pin) {
    pin_release(pin);
}

const Strategy *use_strategy(Exchange *exchange, Task *holder, const char *id, CacheScope scope) {
    Cache *cache = exchange->service->cache;
    Pin *pin = cache_find(cache, id, scope);
    if (!pin) {
        exchange_require(exchange, LANE_BRIEF);
        exchange_stop_clock(exchange);
        pin = cache_load(exchange->task, cache, id, scope);
        exchange_start_clock(exchange, &exchange->budget);
    }
    if (!pin)
        return NULL;
    task_defer(holder, release_pin, pin);
    return pin_strategy(pin);
}

const Strategy *addressed_strategy(Exchange *exchange) {
    const Strategy *strategy = use_strategy(exchange, exchange->task, exchange->id, CACHE_LISTED);
    if (!strategy)
        refuse_missing(exchange);
    return strategy;
}

Diagnostics *new_diagnostics(Exchange *exchange) {
    Diagnostics *diagnostics = NEW(exchange->task, Diagnostics);
    diagnostics->task = exchange->task;
    return diagnostics;
}

const Node *read_body(Exchange *exchange) {
    const Text *body = exchange_body(exchange);
    Diagnostics *diagnostics = new_diagnostics(exchange);
    Node *root = NEW(exchange->task, Node);
    if (!node_parse(exchange->task, (Bytes){text_string(body), body->length}, "", diagnostics,
                    root))
        refuse_unreadable(exchange, diagnostics);
    return root;
}

void refuse_unreadable(Exchange *exchange, const Diagnostics *diagnostics) {
    const Diagnostic *first = &diagnostics->errors.items[0];
    exchange->refusal.place = first->place;
    exchange_refuse(exchange, STATUS_BAD_REQUEST, "the body cannot be read: %s",
                    diagnostic_sentence(exchange->task, first));
}

void refuse_faults(Exchange *exchange, const Diagnostics *diagnostics) {
    if (diagnostics->error_count == 0)
        return;
    const Diagnostic *first = &diagnostics->errors.items[0];
    Text detail = {.task = exchange->task};
    if (diagnostics->errors.count > 1)
        text_add_format(&detail,
                        "%u faults, listed in \"errors\"; the first: ", diagnostics->errors.count);
    if (first->place.pointer && *first->place.pointer)
        text_add_format(&detail, "%s: ", first->place.pointer);
    exchange->refusal.errors = diagnostics->errors;
    exchange_refuse(exchange, STATUS_UNPROCESSABLE, "%s%s", text_string(&detail),
                    diagnostic_sentence(exchange->task, first));
}

static const char *const item_names[COLLECTION_COUNT] = {
    [COLLECTION_SPECIFICATIONS] = "specification",
    [COLLECTION_PURPOSES] = "purpose",
    [COLLECTION_JOBS] = "job",
    [COLLECTION_STRATEGIES] = "strategy",
    [COLLECTION_SUITES] = "suite",
    [COLLECTION_RUNS] = "run",
};

#define UNKNOWN_ID "there is no %s with the id \"%.64s\""

void refuse_missing(Exchange *exchange) {
    exchange_refuse(exchange, STATUS_NOT_FOUND, UNKNOWN_ID, item_names[exchange->route->collection],
                    exchange->id);
}

void report_unknown_id(const Node *node, Collection collection, const char *id) {
    node_error(node, UNKNOWN_ID, item_names[collection], id);
}

double query_number(Exchange *exchange, const char *name, double usual, double least,
                    double greatest) {
    const char *text = exchange_query(exchange, name);
    if (!text)
        return usual;
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number) || number < least)
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "the parameter \"%s\" must be a number from %g on, not \"%.100s\"", name,
                        least, text);
    return number < greatest ? number : greatest;
}

uint32_t query_count(Exchange *exchange, const char *name, uint32_t usual, uint32_t least,
                     uint32_t greatest) {
    double number = query_number(exchange, name, usual, least, greatest);
    if (number != (uint32_t)number)
        exchange_refuse(exchange, STATUS_BAD_REQUEST, "the parameter \"%s\" must be a whole number",
                        name);
    return (uint32_t)number;
}

void reply_created(Exchange *exchange, Status status, Id id, JsonWriter *writer) {
    const char *collection = collection_name(exchange->route->collection);
    exchange_add_header(exchange, "Location",
                        task_format(exchange->task, "/v1/%s/%s", collection, id.text));
    exchange_reply_json(exchange, status, writer);
}

void write_time(JsonWriter *writer, const char *key, int64_t milliseconds) {
    time_t seconds = milliseconds / 1000;
    struct tm parts;
    char text[48];
    size_t length = strftime(text, sizeof text, "%FT%T", gmtime_r(&seconds, &parts));
    snprintf(text + length, sizeof text - length, ".%03dZ", (int)(milliseconds % 1000));
    write_string(writer, key, milliseconds ? text : NULL);
}

void write_names(JsonWriter *writer, DocumentNames names) {
    write_object(writer, "names");
    write_string(writer, "specification", names.specification);
    write_string(writer, "purpose", names.purpose);
    write_object_end(writer);
}

void write_id(JsonWriter *writer, const char *key, Id id) {
    write_string(writer, key, id.text[0] ? id.text : NULL);
}

void write_members(JsonWriter *writer, const char *object) {
    write_raw(writer, NULL, task_substring(writer->text.task, object + 1, strlen(object) - 2));
}
