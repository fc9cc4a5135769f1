#include "server/http/connections.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Closing a socket with unread input resets the connection, and a client that is still sending
 * would never see why it was refused. So such a socket lingers, and its input is thrown away. */
enum { MOST_LINGERING = 32, DISCARD_BYTES = 1 << 16 };
#define MILLISECOND INT64_C(1000000)
#define LINGER_NANOSECONDS (5000 * MILLISECOND)

typedef struct {
    int socket;
    int64_t deadline;
} Lingerer;

struct Connections {
    uint32_t limit;
    pthread_mutex_t lock;
    HttpConnection *first;
    uint32_t count, admitted;
    bool draining;
    /* Others only append to these. */
    Lingerer lingering[MOST_LINGERING];
    uint32_t lingering_count;
};

static void close_lingering(void *context) {
    Connections *connections = context;
    for (uint32_t i = 0; i < connections->lingering_count; i++)
        close(connections->lingering[i].socket);
}

Connections *connections_new(Task *task, uint32_t limit) {
    Connections *connections = NEW(task, Connections);
    *connections = (Connections){.limit = limit, .lock = PTHREAD_MUTEX_INITIALIZER};
    task_defer(task, close_lingering, connections);
    return connections;
}

HttpConnection *connections_add(Connections *connections, int socket,
                                const struct sockaddr *client) {
    HttpConnection *connection = malloc(sizeof *connection);
    AddressText name = address_text(client);
    pthread_mutex_lock(&connections->lock);
    if (!connection || connections->draining) {
        pthread_mutex_unlock(&connections->lock);
        free(connection);
        shutdown(socket, SHUT_RDWR);
        return NULL;
    }
    *connection = (HttpConnection){.socket = socket,
                                   .client = name,
                                   .surplus = connections->admitted >= connections->limit,
                                   .deadline = NO_DEADLINE};
    connections->admitted += !connection->surplus;
    connections->count++;
    connection->next = connections->first;
    if (connection->next)
        connection->next->previous = connection;
    connections->first = connection;
    pthread_mutex_unlock(&connections->lock);
    return connection;
}

static void linger(Connections *connections, int socket) {
    if (connections->lingering_count == MOST_LINGERING)
        return;
    Lingerer lingerer = {fcntl(socket, F_DUPFD_CLOEXEC, 0),
                         clock_nanoseconds() + LINGER_NANOSECONDS};
    if (lingerer.socket >= 0)
        connections->lingering[connections->lingering_count++] = lingerer;
}

void connections_remove(Connections *connections, HttpConnection *connection) {
    pthread_mutex_lock(&connections->lock);
    *(connection->previous ? &connection->previous->next : &connections->first) = connection->next;
    if (connection->next)
        connection->next->previous = connection->previous;
    connections->count--;
    connections->admitted -= !connection->surplus;
    if (connection->unread)
        linger(connections, connection->socket);
    pthread_mutex_unlock(&connections->lock);
    free(connection);
}

uint32_t connections_count(Connections *connections) {
    pthread_mutex_lock(&connections->lock);
    uint32_t count = connections->count;
    pthread_mutex_unlock(&connections->lock);
    return count;
}

typedef enum { CUT_OVERDUE, CUT_IDLE, CUT_ALL } Cut;

/* libmicrohttpd misses a client's end if that comes together with its last bytes, and would keep
 * the partial body until the deadline. Shutting the same direction again makes it look once more.
 */
static void point_out_end(int socket) {
    char byte = 0;
    if (recv(socket, &byte, 1, MSG_PEEK | MSG_DONTWAIT) == 0)
        shutdown(socket, SHUT_RD);
}

static void cut(Connections *connections, Cut which) {
    int64_t now = clock_nanoseconds();
    pthread_mutex_lock(&connections->lock);
    for (HttpConnection *connection = connections->first; connection;
         connection = connection->next) {
        ConnectionStage stage = atomic_load(&connection->stage);
        if (which == CUT_ALL || (which == CUT_IDLE && stage == CONNECTION_IDLE) ||
            atomic_load(&connection->deadline) < now)
            shutdown(connection->socket, SHUT_RDWR);
        else if (stage == CONNECTION_RECEIVING)
            point_out_end(connection->socket);
    }
    pthread_mutex_unlock(&connections->lock);
}

/* Returns false when the client has stopped sending. */
static bool discard_input(int socket) {
    char bytes[DISCARD_BYTES];
    ssize_t length = recv(socket, bytes, sizeof bytes, MSG_DONTWAIT);
    return length > 0 || (length < 0 && (errno == EAGAIN || errno == EINTR));
}

static void tend_lingering(Connections *connections, int milliseconds) {
    struct pollfd watched[MOST_LINGERING];
    pthread_mutex_lock(&connections->lock);
    uint32_t count = connections->lingering_count;
    for (uint32_t i = 0; i < count; i++)
        watched[i] = (struct pollfd){.fd = connections->lingering[i].socket, .events = POLLIN};
    pthread_mutex_unlock(&connections->lock);
    poll(watched, count, milliseconds);
    for (uint32_t i = count; i-- > 0;) {
        if (discard_input(watched[i].fd) &&
            clock_nanoseconds() < connections->lingering[i].deadline)
            continue;
        close(watched[i].fd);
        pthread_mutex_lock(&connections->lock);
        connections->lingering[i] = connections->lingering[--connections->lingering_count];
        pthread_mutex_unlock(&connections->lock);
    }
}

void connections_tend(Connections *connections, int milliseconds) {
    int64_t end = clock_nanoseconds() + milliseconds * MILLISECOND;
    for (int left = milliseconds; left > 0; left = (int)((end - clock_nanoseconds()) / MILLISECOND))
        tend_lingering(connections, left);
    cut(connections, CUT_OVERDUE);
}

static void cut_until_closed(Connections *connections, Cut which, int64_t deadline) {
    while (connections_count(connections) > 0 && clock_nanoseconds() < deadline) {
        cut(connections, which);
        tend_lingering(connections, 2);
    }
}

void connections_drain(Connections *connections, int milliseconds) {
    pthread_mutex_lock(&connections->lock);
    connections->draining = true;
    pthread_mutex_unlock(&connections->lock);
    cut_until_closed(connections, CUT_IDLE, clock_nanoseconds() + milliseconds * MILLISECOND);
}

void connections_cut_all(Connections *connections) {
    cut_until_closed(connections, CUT_ALL, NO_DEADLINE);
}
