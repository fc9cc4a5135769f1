/* Links: bytes to and from a peer over two descriptors, with deadlines and times of arrival.
 *
 * All times are on clock_nanoseconds' scale. A process cannot tell when bytes came while it was not
 * running. So a link wakes up at short intervals, and gives each read the span in which it must
 * have come: from the last moment at which nothing was there, to the moment at which it was read.
 *
 * Trouble raises FAILURE_SYSTEM. Every wait heeds the task's budget. */
#ifndef TACTUS_RUN_LINK_H
#define TACTUS_RUN_LINK_H

#include "schema/encoding.h"
#include "server/run/protocol.h"

#define LINK_NO_DEADLINE INT64_MAX

/* Others only read its fields. */
typedef struct {
    Task *task;
    const char *peer; /* the other side, as messages name it */
    int input, output;
    bool is_terminal;
    int64_t nap;
    int64_t empty_at;        /* when the input last held nothing */
    int64_t came_from, came; /* the span of the last read */
    bool has_ended;
    Bytes pending; /* read, and not yet taken */
    char *buffer;
    size_t capacity;
} Link;

/* The descriptors stay the caller's. */
Link *link_new(Task *task, const char *peer, int input, int output, size_t capacity);

/* Wakes up often enough to keep a punctual process's spans well within this timing's margin. */
void link_keep_time(Link *link, Timing timing);

/* Sleeps for one nap at most, and reads what has come; `pending` must leave room for that. Returns
 * true once it has looked at or after the deadline, which one look settles. */
bool link_await(Link *link, int64_t deadline);

/* The bytes stay where they are until the next link_await. */
void link_take(Link *link, size_t count);

/* Returns false if the peer has hung up, and the bytes are lost. */
bool link_send(Link *link, Bytes bytes, int64_t deadline);

#endif
