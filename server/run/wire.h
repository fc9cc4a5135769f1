/* Wires: the messages of the adapter protocol over a link, each with the span in which it came.
 *
 * A peer that breaks the protocol, or stops reading, raises FAILURE_SYSTEM. */
#ifndef TACTUS_RUN_WIRE_H
#define TACTUS_RUN_WIRE_H

#include "server/run/link.h"

typedef struct Wire Wire;

/* `peer` names the other side in messages. The descriptors stay the caller's. */
Wire *wire_new(Task *task, const char *peer, int input, int output);

/* See link_keep_time. */
void wire_keep_time(Wire *wire, Timing timing);

typedef enum { ARRIVAL_MESSAGE, ARRIVAL_NOTHING, ARRIVAL_END } ArrivalKind;

typedef struct {
    ArrivalKind kind;
    Message message; /* never a comment or an offer; valid until the next wire_receive */
    int64_t time;    /* the middle of the span */
    int64_t doubt;   /* the span's length */
} Arrival;

static inline Arrival arrival_within(Message message, int64_t from, int64_t to) {
    return (Arrival){ARRIVAL_MESSAGE, message, from + (to - from) / 2, to - from};
}

/* When it was read, which is the end of its span. */
static inline int64_t arrival_read_at(const Arrival *arrival) {
    return arrival->time + arrival->doubt / 2;
}

/* ARRIVAL_NOTHING promises that no message had come by the deadline. */
Arrival wire_receive(Wire *wire, int64_t deadline);

/* Whether that was among the lines before the last message. */
bool wire_offered_heartbeat(const Wire *wire);

/* Raises, quoting the last message, which was not due. `due` says in words what was. */
_Noreturn void wire_refuse(const Wire *wire, const char *due);

/* If the peer has hung up the message is lost, and wire_receive will tell. */
void wire_send(Wire *wire, Message message, int64_t deadline);

/* A peer's text, cut short and with control characters and stray bytes escaped, to be shown to
 * people. */
const char *wire_excerpt(Task *task, const char *text, size_t length);

#endif
