#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "core/base/text.h"

Address address_resolve(const char *host, uint16_t port) {
    char service[8];
    snprintf(service, sizeof service, "%u", port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found = NULL;
    int error = getaddrinfo(host, service, &hints, &found);
    if (error)
        failure_raise(FAILURE_INPUT, "cannot listen on \"%s\": %s", host, gai_strerror(error));
    /* Of a name with both kinds of address, every client can reach that of IPv4. */
    const struct addrinfo *chosen = found;
    while (chosen && chosen->ai_family != AF_INET)
        chosen = chosen->ai_next;
    chosen = chosen ? chosen : found;
    Address address = {.length = chosen->ai_addrlen};
    memcpy(&address.storage, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return address;
}

bool address_is_loopback(const Address *address) {
    if (address->storage.ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)&address->storage)->sin6_addr);
    const struct sockaddr_in *version_4 = (const struct sockaddr_in *)&address->storage;
    return ntohl(version_4->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

AddressText address_text(const struct sockaddr *address) {
    AddressText result = {""};
    const void *bytes = &((const struct sockaddr_in *)address)->sin_addr;
    if (address->sa_family == AF_INET6)
        bytes = &((const struct sockaddr_in6 *)address)->sin6_addr;
    inet_ntop(address->sa_family, bytes, result.text, sizeof result.text);
    return result;
}

static const char *authority(Task *task, const Address *address) {
    AddressText host = address_text((const struct sockaddr *)&address->storage);
    if (address->storage.ss_family == AF_INET6)
        return task_format(task, "[%s]:%u", host.text,
                           ntohs(((const struct sockaddr_in6 *)&address->storage)->sin6_port));
    return task_format(task, "%s:%u", host.text,
                       ntohs(((const struct sockaddr_in *)&address->storage)->sin_port));
}

static _Noreturn void refuse(Task *task, const Address *address) {
    int error = errno;
    const char *cause = error == EADDRINUSE ? "the port is already in use; stop the program that "
                                              "has it, or choose another with --port"
                                            : strerror(error);
    failure_raise(FAILURE_INPUT, "cannot listen on %s: %s", authority(task, address), cause);
}

static void close_listener(void *context) {
    close(((Listener *)context)->socket);
}

Listener *listener_open(Task *task, const Address *address) {
    Listener *listener = NEW(task, Listener);
    listener->socket =
        socket(address->storage.ss_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket < 0)
        refuse(task, address);
    task_defer(task, close_listener, listener);
    const int on = 1;
    Address bound = *address;
    if (setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(listener->socket, (const struct sockaddr *)&address->storage, address->length) != 0 ||
        listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound.storage, &bound.length) != 0)
        refuse(task, address);
    listener->authority = authority(task, &bound);
    return listener;
}
