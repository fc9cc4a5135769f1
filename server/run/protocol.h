/* The lines that a tester and an adapter exchange. docs/running.md says when each is due. */
#ifndef TACTUS_RUN_PROTOCOL_H
#define TACTUS_RUN_PROTOCOL_H

#include "core/base/duration.h"
#include "core/base/text.h"

#define PROTOCOL_VERSION "1"

typedef enum {
    MESSAGE_COMMENT, /* # TEXT, or a blank line */
    /* From the tester. */
    MESSAGE_START, /* start 1 virtual, or start 1 wall UNIT TOLERANCE */
    MESSAGE_INPUT, /* input NAME */
    MESSAGE_WAIT,  /* wait DELAY */
    MESSAGE_PING,
    MESSAGE_STOP,
    /* From the adapter. */
    MESSAGE_OFFER, /* #offer heartbeat, which is a comment to a tester that does not know it */
    MESSAGE_READY,
    MESSAGE_PONG,
    MESSAGE_OUTPUT, /* output NAME */
    MESSAGE_AFTER,  /* after DELAY NAME */
    MESSAGE_QUIET,
    MESSAGE_LATE,  /* late TEXT */
    MESSAGE_ERROR, /* error TEXT */
    MESSAGE_STOPPED,
} MessageKind;

/* How a test keeps time. */
typedef struct {
    Duration unit; /* 0 in virtual time */
    Ticks tolerance;
} Timing;

typedef struct {
    MessageKind kind;
    const char *text; /* NAME or TEXT */
    Ticks delay;
    Timing timing;
} Message;

/* Reads a line without its line feed, which has a terminator after `length` bytes. It changes the
 * line, and the message points into it. Returns NULL, or else what is wrong. */
const char *message_parse(char *line, size_t length, Message *message);

/* Appends the line, with its line feed. */
void message_print(Text *text, const Message *message);

/* The tolerance in real time, but no less than a sleeping process can keep to. */
Duration timing_margin(Timing timing);

#endif
