/* The adapter to libmicrohttpd: it turns connections into exchanges, and replies into responses.
 *
 * Design. A few threads each serve their share of the connections. libmicrohttpd calls back once
 * for a request's headers, once for each piece of its body, and then until there is a reply. A
 * reply can be queued only at the first call, which costs the connection, or after the whole body.
 * So a request that is refused by its headers is read to its end if that is near. */
#ifndef TACTUS_HTTP_DAEMON_H
#define TACTUS_HTTP_DAEMON_H

#include "server/http/service.h"

typedef struct MHD_Daemon Daemon;

/* Raises the process's limit on open files. Returns for how many of the connections that sufficed.
 */
int64_t daemon_make_room(int64_t connections);

/* Starts to accept connections, and stops when `task` ends. Before that, call daemon_stop_accepting
 * and connections_cut_all, since libmicrohttpd must not stop while a connection is suspended. */
Daemon *daemon_start(Task *task, Service *service, const Listener *listener);

void daemon_stop_accepting(Daemon *daemon);

#endif
