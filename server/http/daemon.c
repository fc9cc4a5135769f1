#include "server/http/daemon.h"

#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "core/base/limits.h"
#include "core/base/signals.h"
#include "server/http/access.h"
#include "server/http/framing.h"
#include "server/http/intake.h"
#include "server/http/problem.h"
#include "server/http/routes.h"
#include "server/limits.h"

static HttpConnection *connection_of(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static void set_deadline(HttpConnection *connection, int64_t deadline) {
    atomic_store_explicit(&connection->deadline, deadline, memory_order_relaxed);
}

static void enter_stage(HttpConnection *connection, ConnectionStage stage, int64_t deadline) {
    atomic_store_explicit(&connection->stage, stage, memory_order_relaxed);
    set_deadline(connection, deadline);
}

static int64_t transfer_nanoseconds(size_t bytes) {
    return (int64_t)((double)bytes / LIMIT_SLOWEST_BYTES_PER_SECOND * 1e9);
}

static int64_t idle_deadline(const Service *service, const HttpConnection *connection) {
    double seconds = connection->surplus ? LIMIT_SURPLUS_SECONDS : service->settings.idle_timeout;
    return clock_nanoseconds() + (int64_t)(seconds * 1e9);
}

/* Each piece of a body earns time, but that cannot be saved up. */
static void extend_deadline(const Service *service, HttpConnection *connection, size_t bytes) {
    int64_t earned = atomic_load(&connection->deadline) + transfer_nanoseconds(bytes);
    int64_t most = idle_deadline(service, connection);
    set_deadline(connection, earned < most ? earned : most);
}

static void on_connection(void *context, struct MHD_Connection *handle, void **state,
                          enum MHD_ConnectionNotificationCode code) {
    Service *service = context;
    signal_stack_provide(); /* the library starts its threads itself */
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = connections_add(
            service->connections,
            MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
            MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
        if (*state)
            set_deadline(*state, idle_deadline(service, *state));
    } else if (*state) {
        connections_remove(service->connections, *state);
    }
}

static void record(Exchange *exchange, const HttpConnection *connection) {
    Service *service = exchange->service;
    const Reply *reply = &exchange->reply;
    int64_t duration = clock_nanoseconds() - exchange->started;
    metrics_count_request(service->metrics, exchange->route, reply->status, duration);
    if (service->settings.quiet)
        return;
    LogLine line;
    log_begin(&line, "request");
    log_string(&line, "client", connection->client.text);
    log_string(&line, "method", exchange->method);
    log_string(&line, "path", exchange->path);
    log_integer(&line, "status", reply->status);
    log_integer(&line, "bytes_in", exchange->received);
    log_integer(&line, "bytes_out", reply->length);
    log_duration(&line, "ms", duration);
    log_end(service->log, &line);
}

/* libmicrohttpd would find no room for the refusal's headers, and close without a word. */
static enum MHD_Result send_size_refusal(const Exchange *exchange, HttpConnection *connection) {
    const Reply *reply = &exchange->reply;
    char text[1024];
    int length = snprintf(
        text, sizeof text,
        "HTTP/1.1 %d %s\r\nConnection: close\r\nContent-Type: %s\r\n"
        "Content-Length: %zu\r\n\r\n%.*s",
        reply->status, MHD_get_reason_phrase_for(reply->status), reply->content_type, reply->length,
        strcmp(exchange->method, "HEAD") == 0 ? 0 : (int)reply->length, reply->body);
    if (length < (int)sizeof text)
        send(exchange->socket, text, (size_t)length, MSG_DONTWAIT | MSG_NOSIGNAL);
    connection->unread = true;
    return MHD_NO;
}

/* The reply's bytes live until on_completed. */
static enum MHD_Result send_reply(Exchange *exchange, HttpConnection *connection) {
    Reply *reply = &exchange->reply;
    if (reply->status == STATUS_CLIENT_GONE)
        return MHD_NO;
    if (reply->content_type)
        exchange_add_header(exchange, "Content-Type", reply->content_type);
    exchange_add_header(exchange, "X-Content-Type-Options", "nosniff");
    if (exchange->is_last)
        exchange_add_header(exchange, "Connection", "close");
    access_add_headers(exchange);
    record(exchange, connection);
    exchange->answered = true;
    if (reply->status == STATUS_HEADERS_TOO_LARGE && framing_fills_memory(exchange) &&
        !exchange->service->settings.access.tls_certificate)
        return send_size_refusal(exchange, connection);
    set_deadline(connection, idle_deadline(exchange->service, connection) +
                                 transfer_nanoseconds(reply->length));

    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply->length, (void *)reply->body, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    for (uint32_t i = 0; i < reply->header_count; i++)
        MHD_add_response_header(response, reply->headers[i].name, reply->headers[i].value);
    enum MHD_Result result = MHD_queue_response(exchange->connection, reply->status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result begin_request(Exchange *exchange, HttpConnection *connection) {
    enter_stage(connection, CONNECTION_RECEIVING, idle_deadline(exchange->service, connection));
    connection->unread = intake_begin(exchange, connection->surplus) == INTAKE_REFUSE_UNREAD;
    return connection->unread ? send_reply(exchange, connection) : MHD_YES;
}

static void take_piece(Exchange *exchange, HttpConnection *connection, const char *piece,
                       size_t size) {
    bool was_refused = exchange->reply.status != 0;
    intake_add(exchange, piece, size);
    if (!exchange->reply.status)
        extend_deadline(exchange->service, connection, size);
    else if (!was_refused)
        set_deadline(connection, clock_nanoseconds() + LIMIT_DISCARD_NANOSECONDS);
}

/* A connection that is suspended in the turn in which it read is read again when it resumes, and
 * closed unanswered if the client has stopped sending. One idle turn prevents that. Only a first
 * request pays for it, since such clients send all that they have at once. */
static bool waits_a_turn(HttpConnection *connection) {
    bool waits = !connection->has_waited;
    connection->has_waited = true;
    return waits;
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_size, void **state) {
    HttpConnection *connection = connection_of(handle);
    Exchange *exchange = *state;
    if (!exchange) {
        *state = exchange = connection ? malloc(sizeof *exchange) : NULL;
        if (!exchange)
            return MHD_NO;
        *exchange = (Exchange){.service = context,
                               .connection = handle,
                               .socket = connection->socket,
                               .method = method,
                               .path = path,
                               .version = version,
                               .started = clock_nanoseconds()};
        return begin_request(exchange, connection);
    }
    if (*piece_size > 0) {
        take_piece(exchange, connection, piece, *piece_size);
        *piece_size = 0;
        return MHD_YES;
    }
    enter_stage(connection, CONNECTION_ANSWERING, NO_DEADLINE);
    if (waits_a_turn(connection))
        return MHD_YES;
    intake_end(exchange);
    return dispatch_route(exchange) ? send_reply(exchange, connection) : MHD_YES;
}

static void on_completed(void *context, struct MHD_Connection *handle, void **state,
                         enum MHD_RequestTerminationCode code) {
    (void)code;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    HttpConnection *connection = connection_of(handle);
    if (!exchange->answered) {
        exchange_reply(exchange, STATUS_CLIENT_GONE, NULL, "", 0);
        record(exchange, connection);
    }
    dispatch_clear(exchange);
    task_delete(exchange->body.task);
    free(exchange);
    *state = NULL;
    enter_stage(connection, CONNECTION_IDLE, idle_deadline(context, connection));
}

int64_t daemon_make_room(int64_t connections) {
    const rlim_t others = LIMIT_SURPLUS_CONNECTIONS + LIMIT_OTHER_FILES;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= (rlim_t)connections + others)
        return connections;
    limit.rlim_cur = (rlim_t)connections + others;
    limit.rlim_cur = limit.rlim_cur < limit.rlim_max ? limit.rlim_cur : limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
    return (int64_t)(limit.rlim_cur > 2 * others ? limit.rlim_cur - others : limit.rlim_cur / 4);
}

static void *read_pem(Task *task, const char *option, const char *path) {
    const size_t longest = 1 << 20;
    char *bytes = NEW_ARRAY(task, char, longest + 1);
    FILE *file = fopen(path, "re");
    if (!file)
        failure_raise(FAILURE_INPUT, "cannot read the %s file %s: %s", option, path,
                      strerror(errno));
    bytes[fread(bytes, 1, longest, file)] = '\0';
    fclose(file);
    return bytes;
}

static void stop_daemon(void *daemon) {
    MHD_stop_daemon(daemon);
}

Daemon *daemon_start(Task *task, Service *service, const Listener *listener) {
    const ServerSettings *settings = &service->settings;
    unsigned flags = MHD_USE_AUTO_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME;
    struct MHD_OptionItem tls[4] = {{MHD_OPTION_END, 0, NULL}};
    if (settings->access.tls_certificate) {
        /* With epoll, libmicrohttpd 0.9.75 spins while a handshake waits for the client. */
        flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TLS;
        tls[0] =
            (struct MHD_OptionItem){MHD_OPTION_HTTPS_MEM_CERT, 0,
                                    read_pem(task, "--tls-cert", settings->access.tls_certificate)};
        tls[1] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_MEM_KEY, 0,
                                         read_pem(task, "--tls-key", settings->access.tls_key)};
        tls[2] = (struct MHD_OptionItem){MHD_OPTION_HTTPS_PRIORITIES, 0,
                                         "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"};
    }
    const struct MHD_OptionItem numbers[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener->socket, NULL},
        {MHD_OPTION_THREAD_POOL_SIZE, settings->http_threads, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, LIMIT_THREAD_STACK_BYTES, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, settings->max_connections + LIMIT_SURPLUS_CONNECTIONS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, LIMIT_CONNECTION_BYTES, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, (intptr_t)settings->idle_timeout + 1, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    Daemon *daemon = MHD_start_daemon(flags, 0, NULL, NULL, on_request, service, MHD_OPTION_ARRAY,
                                      numbers, MHD_OPTION_ARRAY, tls, MHD_OPTION_NOTIFY_CONNECTION,
                                      on_connection, service, MHD_OPTION_NOTIFY_COMPLETED,
                                      on_completed, service, MHD_OPTION_END);
    if (!daemon && settings->access.tls_certificate)
        failure_raise(FAILURE_INPUT,
                      "cannot start TLS: %s and %s must hold a certificate and its own key, in PEM "
                      "and without a password",
                      settings->access.tls_certificate, settings->access.tls_key);
    if (!daemon)
        failure_raise(FAILURE_SYSTEM, "cannot start the HTTP threads: %s", strerror(errno));
    task_defer(task, stop_daemon, daemon);
    return daemon;
}

void daemon_stop_accepting(Daemon *daemon) {
    MHD_quiesce_daemon(daemon);
}
