#include "tests/api/raw_socket.h"

#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "core/base/text.h"

enum { PATIENCE_SECONDS = 60 };

void raw_socket_close(RawSocket *raw) {
    if (raw->socket >= 0)
        close(raw->socket);
    raw->socket = -1;
}

static void release_wire(void *raw) {
    raw_socket_close(raw);
}

RawSocket *raw_socket_open(const TestProcess *process) {
    RawSocket *raw = NEW(process->task, RawSocket);
    *raw = (RawSocket){process->task, socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    task_defer(process->task, release_wire, raw);
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)process->port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    setsockopt(raw->socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    assert_int_equal(connect(raw->socket, (struct sockaddr *)&address, sizeof address), 0);
    return raw;
}

bool raw_socket_send(RawSocket *raw, const char *text) {
    return send(raw->socket, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text);
}

void raw_socket_request(RawSocket *raw, const char *method, const char *path, const char *body) {
    body = body ? body : "";
    assert_true(
        raw_socket_send(raw, task_format(raw->task,
                                         "%s %s HTTP/1.1\r\nHost: localhost\r\n"
                                         "Connection: close\r\nContent-Length: %zu\r\n\r\n%s",
                                         method, path, strlen(body), body)));
}

const char *raw_socket_read_to_end(RawSocket *raw) {
    Text text = {.task = raw->task};
    char piece[4096];
    ssize_t length = 0;
    while ((length = recv(raw->socket, piece, sizeof piece, 0)) > 0)
        text_add_bytes(&text, piece, (size_t)length);
    if (length < 0 && errno != ECONNRESET)
        fail_msg("the server did not close the connection: %s", strerror(errno));
    return text_string(&text);
}

bool raw_socket_has_input(RawSocket *raw) {
    return poll(&(struct pollfd){.fd = raw->socket, .events = POLLIN}, 1, 0) > 0;
}
