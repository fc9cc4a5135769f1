/* Judgements, statuses, moves and tester states as JSON. judgement.schema.json and
 * standing.schema.json describe them. */
#ifndef TACTUS_SCHEMA_STATUS_H
#define TACTUS_SCHEMA_STATUS_H

#include "core/play/session.h"
#include "schema/json/writer.h"

/* Adds to an open object "verdict", "step", "reason" and, on fail, "allowed". */
void write_judgement_members(JsonWriter *writer, const Judgement *judgement);
/* Adds those, "rank", "move" and, where it is known, "state". */
void write_status_members(JsonWriter *writer, const TestStatus *status);

/* The same as objects of their own. */
void write_judgement(JsonWriter *writer, const char *key, const Judgement *judgement);
void write_status(JsonWriter *writer, const char *key, const TestStatus *status);

void write_windows(JsonWriter *writer, const char *key, Spans windows);
/* Adds "allowed" to an open object. */
void write_allowed(JsonWriter *writer, const Allowed *allowed);

/* NULL gives null. */
void write_move(JsonWriter *writer, const char *key, const Move *move);
void write_state(JsonWriter *writer, const char *key, const TesterState *state);

#endif
