/* TCP connections for the adapter protocol. An address is HOST:PORT, [IPV6]:PORT, or a PORT on
 * loopback. Sockets close when their task ends. A malformed address raises FAILURE_INPUT, and any
 * other trouble FAILURE_SYSTEM. */
#ifndef TACTUS_RUN_TCP_H
#define TACTUS_RUN_TCP_H

#include "core/base/task.h"

void tcp_check_address(Task *task, const char *address);

/* `deadline` is on clock_nanoseconds' scale. */
int tcp_connect(Task *task, const char *address, int64_t deadline);

typedef struct {
    int socket;
    const char *address; /* with the port that the system chose, if 0 was asked for */
} TcpListener;

/* Refuses all but loopback addresses: the protocol has no access control. */
TcpListener tcp_listen(Task *task, const char *address);
int tcp_accept(Task *task, TcpListener listener);

#endif
