/* A client that has left and one that has closed only its sending half look alike until something
 * is sent, which a closed socket answers with a reset. The one thing that may come before an answer
 * is an interim response, which every client of HTTP/1.1 must skip (RFC 9110, section 15.2). It is
 * put off for a moment, so most answers come without one. */
#include "server/http/presence.h"

#include <microhttpd.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include "server/http/service.h"
#include "server/limits.h"

/* An error or a hang-up counts as any event. */
static bool has_event(int socket, short events) {
    return poll(&(struct pollfd){.fd = socket, .events = events}, 1, 0) > 0;
}

bool client_has_stopped_sending(const Exchange *exchange) {
    return has_event(exchange->socket, POLLRDHUP);
}

/* False if an earlier answer still fills the socket. No answer may follow a part of this one. */
static bool send_interim_response(int socket) {
    static const char text[] = "HTTP/1.1 100 Continue\r\n\r\n";
    if (!has_event(socket, POLLOUT))
        return false;
    ssize_t sent = send(socket, text, strlen(text), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0 && (size_t)sent < strlen(text))
        shutdown(socket, SHUT_RDWR);
    return sent > 0;
}

ClientPresence client_presence(Exchange *exchange) {
    if (!client_has_stopped_sending(exchange))
        return CLIENT_PRESENT;
    if (has_event(exchange->socket, 0))
        return CLIENT_GONE;
    int64_t now = clock_nanoseconds();
    if (!exchange->stopped_sending)
        exchange->stopped_sending = now;
    if (now - exchange->stopped_sending < LIMIT_HALF_CLOSED_NANOSECONDS)
        return CLIENT_PRESENT;
    /* Only libmicrohttpd can write to such a connection, and it sends nothing but the answer. */
    if (exchange->service->settings.access.tls_certificate)
        return CLIENT_GONE;
    if (strcmp(exchange->version, MHD_HTTP_VERSION_1_0) == 0)
        return CLIENT_DOUBTFUL;
    if (!exchange->has_sent_interim)
        exchange->has_sent_interim = send_interim_response(exchange->socket);
    return CLIENT_PRESENT;
}
