#include "server/run/wire.h"

#include <string.h>

#include "schema/printable.h"
#include "server/limits.h"

struct Wire {
    Task *task;
    Link *link;
    bool offered_heartbeat;
    Text line, parsed, outbox; /* the last line as it came, and as its message points into it */
};

Wire *wire_new(Task *task, const char *peer, int input, int output) {
    Wire *wire = NEW(task, Wire);
    wire->task = wire->line.task = wire->parsed.task = wire->outbox.task = task;
    wire->link = link_new(task, peer, input, output, LIMIT_PROTOCOL_LINE_BYTES);
    return wire;
}

void wire_keep_time(Wire *wire, Timing timing) {
    link_keep_time(wire->link, timing);
}

const char *wire_excerpt(Task *task, const char *text, size_t length) {
    size_t shown = length < LIMIT_EXCERPT_BYTES ? length : LIMIT_EXCERPT_BYTES;
    while (shown > 0 && shown < length && (text[shown] & 0xC0) == 0x80)
        shown--;
    Text excerpt = {.task = task};
    text_add_printable(&excerpt, (Bytes){text, shown});
    text_add(&excerpt, shown < length ? "..." : "");
    return text_string(&excerpt);
}

static _Noreturn void refuse_line(const Wire *wire, const char *lead, const char *rest) {
    failure_raise(FAILURE_SYSTEM, "%s said \"%s\"%s%s", wire->link->peer,
                  wire_excerpt(wire->task, text_string(&wire->line), wire->line.length), lead,
                  rest);
}

_Noreturn void wire_refuse(const Wire *wire, const char *due) {
    refuse_line(wire, " in place of ", due);
}

/* Returns false if the buffer holds no whole message. The end of the input also ends a line. */
static bool take_message(Wire *wire, Message *message) {
    Link *link = wire->link;
    while (link->pending.size > 0) {
        const char *line = link->pending.start;
        const char *feed = memchr(line, '\n', link->pending.size);
        if (!feed && !link->has_ended)
            break;
        size_t length = feed ? (size_t)(feed - line) : link->pending.size;
        link_take(link, length + (feed != NULL));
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
    Link *link = wire->link;
    Message message;
    /* One look after the deadline settles it, however many comments the peer pours in. */
    for (bool is_late = false; !take_message(wire, &message);
         is_late = link_await(link, deadline)) {
        if (link->has_ended || is_late)
            return (Arrival){.kind = link->has_ended ? ARRIVAL_END : ARRIVAL_NOTHING};
        if (link->pending.size == link->capacity)
            failure_raise(FAILURE_SYSTEM, "%s sent a line longer than the limit of %d bytes",
                          link->peer, LIMIT_PROTOCOL_LINE_BYTES);
    }
    return arrival_within(message, link->came_from, link->came);
}

bool wire_offered_heartbeat(const Wire *wire) {
    return wire->offered_heartbeat;
}

void wire_send(Wire *wire, Message message, int64_t deadline) {
    text_clear(&wire->outbox);
    message_print(&wire->outbox, &message);
    link_send(wire->link, (Bytes){wire->outbox.bytes, wire->outbox.length}, deadline);
}
