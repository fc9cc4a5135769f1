#include "server/http/intake.h"

#include <stdlib.h>
#include <string.h>

#include "server/http/access.h"
#include "server/http/framing.h"
#include "server/http/problem.h"
#include "server/http/routes.h"
#include "server/http/service.h"
#include "server/limits.h"

/* SIZE_MAX for a chunked body. */
static size_t announced_length(const Exchange *exchange) {
    if (exchange_header(exchange, "Transfer-Encoding"))
        return SIZE_MAX;
    const char *length = exchange_header(exchange, "Content-Length");
    return length ? strtoull(length, NULL, 10) : 0;
}

static size_t longest_body(const Exchange *exchange) {
    return MEGABYTES(exchange->service->settings.max_body_mb);
}

static void refuse_size(Exchange *exchange) {
    problem_refuse(exchange, STATUS_CONTENT_TOO_LARGE,
                   "the body is larger than the limit of %ld MiB (--max-body-mb)",
                   (long)exchange->service->settings.max_body_mb);
}

static void admit(Exchange *exchange) {
    if (access_answer_preflight(exchange))
        return;
    routes_match(exchange);
    access_check(exchange);
    if (!exchange->route)
        routes_refuse(exchange);
    const char *encoding = exchange_header(exchange, "Content-Encoding");
    if (encoding && strcasecmp(encoding, "identity") != 0)
        exchange_refuse(exchange, STATUS_UNSUPPORTED_MEDIA_TYPE,
                        "the server reads no body with a Content-Encoding; send it uncompressed");
}

Intake intake_begin(Exchange *exchange, bool past_connection_limit) {
    dispatch_at_once(exchange, framing_check);
    exchange->is_last |= past_connection_limit || exchange->reply.status;
    if (exchange->reply.status)
        return INTAKE_REFUSE_UNREAD;
    if (past_connection_limit)
        problem_refuse(exchange, STATUS_UNAVAILABLE,
                       "the server is at its limit of %ld connections (--max-connections)",
                       (long)exchange->service->settings.max_connections);
    else
        dispatch_at_once(exchange, admit);
    size_t length = announced_length(exchange);
    if (!exchange->reply.status && length > longest_body(exchange) &&
        !exchange_header(exchange, "Transfer-Encoding"))
        refuse_size(exchange);
    return exchange->reply.status && length > LIMIT_SMALL_BODY_BYTES ? INTAKE_REFUSE_UNREAD
                                                                     : INTAKE_READ;
}

/* Room grows with what has really come, so a client cannot take it by announcing a length. */
static void make_room(void *context) {
    Exchange *exchange = context;
    Text *body = &exchange->body;
    size_t most = announced_length(exchange);
    most = most < longest_body(exchange) ? most : longest_body(exchange);
    size_t room = 2 * exchange->received < most ? 2 * exchange->received : most;
    bool becomes_large =
        room > LIMIT_SMALL_BODY_BYTES && body->capacity <= LIMIT_SMALL_BODY_BYTES + 1;
    body->task = body->task ? body->task : task_new(NULL);
    if (!body->task || (becomes_large && !task_move(body->task, NULL, &exchange->service->uploads)))
        failure_raise(FAILURE_MEMORY, "there is no room for the body");
    body->bytes = task_resize(body->task, body->bytes, room + 1, 1);
    body->capacity = room + 1;
}

void intake_add(Exchange *exchange, const char *bytes, size_t length) {
    exchange->received += length;
    if (exchange->reply.status)
        return;
    Failure failure;
    if (exchange->received > longest_body(exchange)) {
        refuse_size(exchange);
    } else if (exchange->received < exchange->body.capacity ||
               failure_catch(make_room, exchange, &failure)) {
        memcpy(exchange->body.bytes + exchange->body.length, bytes, length);
        exchange->body.length += length;
        exchange->body.bytes[exchange->body.length] = '\0';
        return;
    } else {
        problem_refuse(exchange, STATUS_UNAVAILABLE,
                       "the bodies under way are at their limit of %ld MiB (--max-uploads-mb); try "
                       "again in a moment",
                       (long)exchange->service->settings.max_uploads_mb);
    }
    task_delete(exchange->body.task);
    exchange->body = (Text){0};
}

void intake_end(Exchange *exchange) {
    bool may_have_trailers = announced_length(exchange) == SIZE_MAX;
    if (may_have_trailers && !exchange->reply.status)
        dispatch_at_once(exchange, framing_check_size);
}
