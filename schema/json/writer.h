/* A JSON writer that appends to a Text. It exists because jansson prints numbers through binary
 * floating point, and times must be exact decimals.
 *
 * Every call takes the key of its value, which is NULL in an array and at the top. Start with
 * `JsonWriter writer = {.text = {.task = task}};`. */
#ifndef TACTUS_SCHEMA_JSON_WRITER_H
#define TACTUS_SCHEMA_JSON_WRITER_H

#include "core/base/text.h"
#include "core/base/ticks.h"
#include "core/base/vector.h"

typedef struct {
    Text text;
    bool indented; /* for people: one value a line */
    bool after_value;
    uint32_t depth;
} JsonWriter;

void write_object(JsonWriter *writer, const char *key);
void write_object_end(JsonWriter *writer);
void write_array(JsonWriter *writer, const char *key);
void write_array_end(JsonWriter *writer);

/* NULL gives null. Bytes that are not UTF-8 become U+FFFD. */
void write_string(JsonWriter *writer, const char *key, const char *value);
void write_strings(JsonWriter *writer, const char *key, Strings values);
void write_indices(JsonWriter *writer, const char *key, Indices values);
void write_integer(JsonWriter *writer, const char *key, int64_t value);
void write_bool(JsonWriter *writer, const char *key, bool value);
void write_null(JsonWriter *writer, const char *key);
/* TICKS_NEVER gives null. */
void write_ticks(JsonWriter *writer, const char *key, Ticks value);
/* A measurement, to six places. */
void write_real(JsonWriter *writer, const char *key, double value);
/* `json` is a complete value already. */
void write_raw(JsonWriter *writer, const char *key, const char *json);

#endif
