/* What a report says of a program that speaks lines: those that matched nothing, and what else may
 * be wrong with the map. A log has a fixed size, whatever the program writes. */
#ifndef TACTUS_RUN_LINE_LOG_H
#define TACTUS_RUN_LINE_LOG_H

#include "schema/encoding.h"
#include "schema/json/writer.h"

typedef struct LineLog LineLog;

LineLog *line_log_new(Task *task);
void line_log_add_unmatched(LineLog *log, Bytes line);

/* Mistakes in a map that cannot be told from a fault of the program. */
typedef enum { MAP_HINT_BUFFERED, MAP_HINT_ECHO, MAP_HINT_STALE, MAP_HINT_COUNT } MapHint;

void line_log_add_hint(LineLog *log, MapHint hint);

/* Both accept NULL. Hints are for a test that did not pass. The members are "unmatched",
 * "unmatched_count" and "hints", where there is something to say. */
void line_log_print(Text *text, const LineLog *log, bool with_hints);
void write_line_log_members(JsonWriter *writer, const LineLog *log, bool with_hints);

#endif
