/* The open connections and their deadlines.
 *
 * An idle timeout alone lets a client keep a connection for ever by sending a byte now and then. So
 * each connection has a deadline for what it is doing now, and is cut when that passes.
 *
 * Design. Connection threads add and remove connections under one lock, and set deadlines without
 * it. One other thread calls connections_tend. It only shuts sockets down, and their own threads
 * then close them; a connection is removed before its socket is closed, so no other is hit. */
#ifndef TACTUS_HTTP_CONNECTIONS_H
#define TACTUS_HTTP_CONNECTIONS_H

#include "server/http/listener.h"

#define NO_DEADLINE INT64_MAX

typedef enum {
    CONNECTION_IDLE,      /* until a request's headers are complete */
    CONNECTION_RECEIVING, /* its body */
    CONNECTION_ANSWERING,
} ConnectionStage;

typedef struct HttpConnection {
    struct HttpConnection *previous, *next;
    int socket;
    AddressText client;
    bool surplus;    /* past the limit: it gets one refusal */
    bool unread;     /* it was answered before its request had been read in full */
    bool has_waited; /* for the idle turn before its first request is handled */
    _Atomic ConnectionStage stage;
    _Atomic int64_t deadline; /* on clock_nanoseconds' scale */
} HttpConnection;

typedef struct Connections Connections;

Connections *connections_new(Task *task, uint32_t limit);

/* Returns NULL, and shuts the socket down, if there is no memory or the server is stopping. */
HttpConnection *connections_add(Connections *connections, int socket,
                                const struct sockaddr *client);
void connections_remove(Connections *connections, HttpConnection *connection);
uint32_t connections_count(Connections *connections);

/* Takes up to `milliseconds`, and cuts the connections that are overdue. */
void connections_tend(Connections *connections, int milliseconds);

/* Admits no more, and cuts each connection when it has no request under way. Returns when all have
 * closed, or after `milliseconds`. */
void connections_drain(Connections *connections, int milliseconds);
/* After that: cuts the rest, and returns when they have closed. */
void connections_cut_all(Connections *connections);

#endif
