#include "tests/api/wire.h"

#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "core/base/text.h"

enum { PATIENCE_SECONDS = 60 };

void wire_close(Wire *wire) {
    if (wire->socket >= 0)
        close(wire->socket);
    wire->socket = -1;
}

static void release_wire(void *wire) {
    wire_close(wire);
}

Wire *wire_open(const Process *process) {
    Wire *wire = NEW(process->task, Wire);
    *wire = (Wire){process->task, socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    task_defer(process->task, release_wire, wire);
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)process->port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    setsockopt(wire->socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    assert_int_equal(connect(wire->socket, (struct sockaddr *)&address, sizeof address), 0);
    return wire;
}

bool wire_send(Wire *wire, const char *text) {
    return send(wire->socket, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text);
}

void wire_request(Wire *wire, const char *method, const char *path, const char *body) {
    body = body ? body : "";
    assert_true(wire_send(wire, task_format(wire->task,
                                            "%s %s HTTP/1.1\r\nHost: localhost\r\n"
                                            "Connection: close\r\nContent-Length: %zu\r\n\r\n%s",
                                            method, path, strlen(body), body)));
}

const char *wire_read_to_end(Wire *wire) {
    Text text = {.task = wire->task};
    char piece[4096];
    ssize_t length = 0;
    while ((length = recv(wire->socket, piece, sizeof piece, 0)) > 0)
        text_add_bytes(&text, piece, (size_t)length);
    if (length < 0 && errno != ECONNRESET)
        fail_msg("the server did not close the connection: %s", strerror(errno));
    return text_string(&text);
}

bool wire_has_input(Wire *wire) {
    return poll(&(struct pollfd){.fd = wire->socket, .events = POLLIN}, 1, 0) > 0;
}
