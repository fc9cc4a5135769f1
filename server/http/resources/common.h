/* What handlers share: the way to the store and the cache, reading bodies, and common answers. */
#ifndef TACTUS_HTTP_RESOURCES_COMMON_H
#define TACTUS_HTTP_RESOURCES_COMMON_H

#include "schema/json/node.h"
#include "server/http/resources/handlers.h"
#include "server/http/service.h"

/* Both may block, so these leave LANE_INLINE. */
Store *use_store(Exchange *exchange);
Jobs *use_jobs(Exchange *exchange);

/* Pins a strategy for as long as `holder` lives. NULL if there is none. */
const Strategy *use_strategy(Exchange *exchange, Task *holder, const char *id, CacheScope scope);
/* The one that the path names; or refuses with 404. */
const Strategy *addressed_strategy(Exchange *exchange);

/* The body as JSON; or refuses with 400. Its nodes report to fresh diagnostics. */
const Node *read_body(Exchange *exchange);

Diagnostics *new_diagnostics(Exchange *exchange);
/* 400, for the first error. */
_Noreturn void refuse_unreadable(Exchange *exchange, const Diagnostics *diagnostics);
/* 422 with all the errors, if there are any. */
void refuse_faults(Exchange *exchange, const Diagnostics *diagnostics);
/* 404, for the item that the path names. */
_Noreturn void refuse_missing(Exchange *exchange);
/* An error at a node that holds the id of no item. */
void report_unknown_id(const Node *node, Collection collection, const char *id);

/* A parameter from `least` on, cut to `greatest`; or refuses with 400. */
double query_number(Exchange *exchange, const char *name, double usual, double least,
                    double greatest);
uint32_t query_count(Exchange *exchange, const char *name, uint32_t usual, uint32_t least,
                     uint32_t greatest);

/* Also sets Location, to the item of the route's collection. */
void reply_created(Exchange *exchange, Status status, Id id, JsonWriter *writer);

/* As in RFC 3339; 0 gives null. */
void write_time(JsonWriter *writer, const char *key, int64_t milliseconds);
/* "" gives null. */
void write_id(JsonWriter *writer, const char *key, Id id);
void write_names(JsonWriter *writer, DocumentNames names);
/* Adds the members of a stored JSON object to the open one. */
void write_members(JsonWriter *writer, const char *object);

#endif
