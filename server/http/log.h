/* The server's log: one line of JSON for each event.
 *
 * Design. Any thread adds a line to a buffer, under a lock that is held only for the copy. One
 * writer thread swaps that buffer for an empty one and writes it out. So a reader that stalls never
 * stalls the server: when the buffer is full, lines are counted and dropped. */
#ifndef TACTUS_HTTP_LOG_H
#define TACTUS_HTTP_LOG_H

#include "core/base/task.h"

typedef struct RequestLog RequestLog;

/* Lives as long as `task`, and writes what is left when that ends. */
RequestLog *log_new(Task *task, int descriptor);

/* The number of lines dropped so far. */
uint64_t log_dropped(RequestLog *log);

/* A line in the making. None of these functions allocates or raises, and long values are cut. */
typedef struct {
    size_t length;
    char bytes[4096];
} LogLine;

void log_begin(LogLine *line, const char *event);
void log_string(LogLine *line, const char *key, const char *value);
void log_integer(LogLine *line, const char *key, uint64_t value);
/* Written in milliseconds, to three places. */
void log_duration(LogLine *line, const char *key, int64_t nanoseconds);
void log_end(RequestLog *log, LogLine *line);

/* A whole line, with one more key. */
void log_event(RequestLog *log, const char *event, const char *key, const char *value);

/* Adds the time to a JSON object that was written elsewhere, on one line. */
void log_object(RequestLog *log, const char *json);

#endif
