/* The listening socket, and the text of network addresses. */
#ifndef TACTUS_HTTP_LISTENER_H
#define TACTUS_HTTP_LISTENER_H

#include <arpa/inet.h>

#include "core/base/task.h"

typedef struct {
    struct sockaddr_storage storage;
    socklen_t length;
} Address;

typedef struct {
    char text[INET6_ADDRSTRLEN];
} AddressText;

/* Raises FAILURE_INPUT if `host` is neither an address nor a known name. */
Address address_resolve(const char *host, uint16_t port);
bool address_is_loopback(const Address *address);
AddressText address_text(const struct sockaddr *address);

typedef struct {
    int socket;
    const char *authority; /* "127.0.0.1:8080", with the port that the system chose for port 0 */
} Listener;

/* The socket is closed when `task` ends. */
Listener *listener_open(Task *task, const Address *address);

#endif
