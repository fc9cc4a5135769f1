#include "server/run/wire.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "server/limits.h"

#define EXCERPT_BYTES 200
/* How soon a wait notices that its budget is cancelled. */
#define LONGEST_NAP_NANOSECONDS 50000000

struct Wire {
    Task *task;
    const char *peer;
    int input, output;
    int64_t nap;
    int64_t empty_at;        /* when the input last held nothing */
    int64_t came_from, came; /* the span of the last read, and so of each whole line in `buffer` */
    bool ended, offered_heartbeat;
    size_t start, end;         /* the bytes of `buffer` that are not yet handed out */
    Text line, parsed, outbox; /* the last line as it came, and as its message points into it */
    char buffer[LIMIT_PROTOCOL_LINE_BYTES];
};

Wire *wire_new(Task *task, const char *peer, int input, int output) {
    Wire *wire = NEW(task, Wire);
    wire->task = wire->line.task = wire->parsed.task = wire->outbox.task = task;
    wire->peer = peer;
    wire->input = input;
    wire->output = output;
    wire->nap = LONGEST_NAP_NANOSECONDS;
    wire->empty_at = clock_nanoseconds();
    return wire;
}

void wire_keep_time(Wire *wire, Timing timing) {
    int64_t nap = timing_margin(timing) / 16;
    if (timing.unit > 0 && nap < wire->nap)
        wire->nap = nap;
}

const char *wire_excerpt(Task *task, const char *text, size_t length) {
    size_t shown = length < EXCERPT_BYTES ? length : EXCERPT_BYTES;
    while (shown > 0 && shown < length && (text[shown] & 0xC0) == 0x80)
        shown--;
    Text excerpt = {.task = task};
    for (size_t at = 0; at < shown; at++) {
        unsigned char byte = (unsigned char)text[at];
        if (byte < ' ' || byte == 0x7F)
            text_add_format(&excerpt, "\\x%02x", byte);
        else
            text_add_char(&excerpt, (char)byte);
    }
    text_add(&excerpt, shown < length ? "..." : "");
    return text_string(&excerpt);
}

static _Noreturn void refuse_line(const Wire *wire, const char *lead, const char *rest) {
    failure_raise(FAILURE_SYSTEM, "%s said \"%s\"%s%s", wire->peer,
                  wire_excerpt(wire->task, text_string(&wire->line), wire->line.length), lead,
                  rest);
}

_Noreturn void wire_refuse(const Wire *wire, const char *due) {
    refuse_line(wire, " in place of ", due);
}

typedef enum { NAP_READY, NAP_OVER, NAP_INTERRUPTED } NapEnd;

/* Sleeps until the descriptor is ready, or until `*until`, which is first brought within one nap.
 */
static NapEnd nap(const Wire *wire, int descriptor, short events, int64_t *until) {
    budget_check(task_budget(wire->task));
    int64_t now = clock_nanoseconds();
    int64_t length = *until <= now ? 0 : *until - now < wire->nap ? *until - now : wire->nap;
    *until = now + length;
    struct pollfd watched = {.fd = descriptor, .events = events};
    int ready = ppoll(&watched, 1, &(struct timespec){.tv_nsec = length}, NULL);
    if (ready < 0 && errno != EINTR)
        failure_raise(FAILURE_SYSTEM, "cannot wait for %s: %s", wire->peer, strerror(errno));
    return ready > 0 ? NAP_READY : ready == 0 ? NAP_OVER : NAP_INTERRUPTED;
}

static void read_more(Wire *wire) {
    memmove(wire->buffer, wire->buffer + wire->start, wire->end - wire->start);
    wire->end -= wire->start;
    wire->start = 0;
    size_t room = sizeof wire->buffer - wire->end;
    if (room == 0)
        failure_raise(FAILURE_SYSTEM, "%s sent a line longer than the limit of %d bytes",
                      wire->peer, LIMIT_PROTOCOL_LINE_BYTES);
    int64_t before = clock_nanoseconds();
    ssize_t count = read(wire->input, wire->buffer + wire->end, room);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count < 0 && errno != ECONNRESET)
        failure_raise(FAILURE_SYSTEM, "cannot read from %s: %s", wire->peer, strerror(errno));
    wire->ended = count <= 0;
    wire->end += wire->ended ? 0 : (size_t)count;
    wire->came_from = wire->empty_at;
    wire->came = clock_nanoseconds();
    if (count < (ssize_t)room)
        wire->empty_at = before;
}

/* Returns false if the buffer holds no whole message. The end of the input also ends a line. */
static bool take_message(Wire *wire, Message *message) {
    while (wire->start < wire->end) {
        const char *line = wire->buffer + wire->start;
        const char *feed = memchr(line, '\n', wire->end - wire->start);
        if (!feed && !wire->ended)
            break;
        size_t length = feed ? (size_t)(feed - line) : wire->end - wire->start;
        wire->start += length + (feed != NULL);
        text_clear(&wire->line);
        text_add_bytes(&wire->line, line, length);
        text_clear(&wire->parsed);
        text_add_bytes(&wire->parsed, line, length);
        const char *fault = message_parse(wire->parsed.bytes, length, message);
        if (fault)
            refuse_line(wire, ", but ", fault);
        wire->offered_heartbeat |= message->kind == MESSAGE_OFFER;
        if (message->kind != MESSAGE_COMMENT && message->kind != MESSAGE_OFFER)
            return true;
    }
    return false;
}

Arrival wire_receive(Wire *wire, int64_t deadline) {
    Arrival arrival = {.kind = ARRIVAL_MESSAGE};
    /* One look after the deadline settles it, however many comments the peer pours in. */
    bool looked_after_deadline = false;
    while (!take_message(wire, &arrival.message)) {
        if (wire->ended || looked_after_deadline)
            return (Arrival){.kind = wire->ended ? ARRIVAL_END : ARRIVAL_NOTHING};
        int64_t until = deadline;
        bool overdue = clock_nanoseconds() >= deadline;
        NapEnd end = nap(wire, wire->input, POLLIN, &until);
        if (end == NAP_READY)
            read_more(wire);
        else if (end == NAP_OVER)
            wire->empty_at = until;
        looked_after_deadline = end == NAP_OVER ? until >= deadline : end == NAP_READY && overdue;
    }
    arrival.doubt = wire->came - wire->came_from;
    arrival.time = wire->came_from + arrival.doubt / 2;
    return arrival;
}

bool wire_offered_heartbeat(const Wire *wire) {
    return wire->offered_heartbeat;
}

void wire_send(Wire *wire, Message message, int64_t deadline) {
    text_clear(&wire->outbox);
    message_print(&wire->outbox, &message);
    for (size_t sent = 0; sent < wire->outbox.length;) {
        int64_t until = deadline;
        if (nap(wire, wire->output, POLLOUT, &until) != NAP_READY) {
            if (until >= deadline)
                failure_raise(FAILURE_SYSTEM, "%s has stopped reading", wire->peer);
            continue;
        }
        /* A descriptor that is ready takes PIPE_BUF bytes without blocking. */
        size_t left = wire->outbox.length - sent;
        ssize_t count =
            write(wire->output, wire->outbox.bytes + sent, left < PIPE_BUF ? left : PIPE_BUF);
        if (count >= 0)
            sent += (size_t)count;
        else if (errno == EPIPE || errno == ECONNRESET)
            return;
        else if (errno != EINTR && errno != EAGAIN)
            failure_raise(FAILURE_SYSTEM, "cannot write to %s: %s", wire->peer, strerror(errno));
    }
}
