/* Diagnostics, ranks and the summary of a strategy, as JSON. */
#ifndef TACTUS_SCHEMA_SUMMARY_H
#define TACTUS_SCHEMA_SUMMARY_H

#include "core/game/strategy.h"
#include "schema/json/writer.h"

/* [{pointer, message, line?, column?, suggestion?}], where each message starts with its place in
 * words. NULL gives the empty list. */
void write_diagnostics(JsonWriter *writer, const char *key, const DiagnosticList *list);

void write_suggestion(JsonWriter *writer, const char *name, Suggestion suggestion);

/* RANK_NONE gives null. */
void write_rank(JsonWriter *writer, const char *key, Rank rank);

/* Adds to an open object "reachable", "exact", "reason" if not exact, "initial_rank", "inputs",
 * "outputs", "statistics" and "warnings". The caller adds "id". */
void write_summary_members(JsonWriter *writer, const Strategy *strategy,
                           const DiagnosticList *warnings);

#endif
