#include "server/run/tcp.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/text.h"
#include "server/run/descriptor.h"

/* How soon a wait notices that its budget is cancelled. */
#define NAP_MILLISECONDS 50

typedef struct {
    const char *host, *port;
} Address;

static Address split_address(Task *task, const char *text) {
    const char *colon = strrchr(text, ':'), *port = colon ? colon + 1 : text;
    size_t digits = strspn(port, "0123456789");
    if (digits == 0 || digits > 5 || port[digits] || strtol(port, NULL, 10) > UINT16_MAX)
        failure_raise(FAILURE_INPUT, "\"%s\" is no address; write HOST:PORT or PORT", text);
    if (!colon || colon == text)
        return (Address){"127.0.0.1", port};
    bool bracketed = text[0] == '[' && colon[-1] == ']';
    return (Address){task_substring(task, text + bracketed, (size_t)(colon - text) - 2 * bracketed),
                     port};
}

void tcp_check_address(Task *task, const char *address) {
    split_address(task, address);
}

static void release_addresses(void *list) {
    freeaddrinfo(list);
}

static const struct addrinfo *resolve(Task *task, Address address) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *list = NULL;
    int error = getaddrinfo(address.host, address.port, &hints, &list);
    if (error)
        failure_raise(FAILURE_SYSTEM, "cannot find the host \"%s\": %s", address.host,
                      gai_strerror(error));
    task_defer(task, release_addresses, list);
    return list;
}

static int open_socket(Task *task, const struct addrinfo *address) {
    int *holder = descriptor_holder(task);
    return *holder = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static void enable(int socket, int level, int option) {
    setsockopt(socket, level, option, &(int){1}, sizeof(int));
}

static bool becomes_ready(Task *task, int socket, short events, int64_t deadline) {
    struct pollfd watched = {.fd = socket, .events = events};
    while (poll(&watched, 1, NAP_MILLISECONDS) <= 0) {
        budget_check(task_budget(task));
        if (clock_nanoseconds() >= deadline)
            return false;
    }
    return true;
}

/* Returns an error number. */
static int connect_by(Task *task, int socket, const struct addrinfo *address, int64_t deadline) {
    if (connect(socket, address->ai_addr, address->ai_addrlen) == 0)
        return 0;
    if (errno != EINPROGRESS)
        return errno;
    int error = ETIMEDOUT;
    if (becomes_ready(task, socket, POLLOUT, deadline))
        getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    return error;
}

int tcp_connect(Task *task, const char *address, int64_t deadline) {
    int error = 0;
    for (const struct addrinfo *at = resolve(task, split_address(task, address)); at;
         at = at->ai_next) {
        int socket = open_socket(task, at);
        error = socket < 0 ? errno : connect_by(task, socket, at, deadline);
        if (!error) {
            enable(socket, IPPROTO_TCP, TCP_NODELAY);
            return socket;
        }
    }
    failure_raise(FAILURE_SYSTEM, "cannot connect to %s: %s", address, strerror(error));
}

static bool is_loopback(const struct addrinfo *address) {
    const void *bytes = address->ai_addr;
    if (address->ai_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)bytes)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)bytes)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static const char *bound_address(Task *task, int socket) {
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
    getsockname(socket, (struct sockaddr *)&bound, &size);
    getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    return task_format(task, bound.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

TcpListener tcp_listen(Task *task, const char *address) {
    const struct addrinfo *found = resolve(task, split_address(task, address));
    if (!is_loopback(found))
        failure_raise(FAILURE_INPUT, "%s is not a loopback address, and no other is served",
                      address);
    int socket = open_socket(task, found);
    if (socket >= 0)
        enable(socket, SOL_SOCKET, SO_REUSEADDR);
    if (socket < 0 || bind(socket, found->ai_addr, found->ai_addrlen) < 0 ||
        listen(socket, SOMAXCONN) < 0)
        failure_raise(FAILURE_SYSTEM, "cannot listen on %s: %s", address, strerror(errno));
    return (TcpListener){socket, bound_address(task, socket)};
}

int tcp_accept(Task *task, TcpListener listener) {
    int *holder = descriptor_holder(task);
    while (*holder < 0) {
        becomes_ready(task, listener.socket, POLLIN, INT64_MAX);
        *holder = accept4(listener.socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (*holder < 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
            failure_raise(FAILURE_SYSTEM, "cannot accept a connection: %s", strerror(errno));
    }
    enable(*holder, IPPROTO_TCP, TCP_NODELAY);
    return *holder;
}
