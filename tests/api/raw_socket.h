/* A plain socket to the test's server, for what libcurl will not do: stop in the middle of a
 * request, or leave an answer for later. It is closed when the process's task ends. */
#ifndef TACTUS_TESTS_API_RAW_SOCKET_H
#define TACTUS_TESTS_API_RAW_SOCKET_H

#include "tests/api/process.h"

typedef struct {
    Task *task;
    int socket;
} RawSocket;

RawSocket *raw_socket_open(const TestProcess *process);
void raw_socket_close(RawSocket *raw);

/* False if the server has closed the connection. */
bool raw_socket_send(RawSocket *raw, const char *text);
/* A whole request, after whose answer the server closes. `body` may be NULL. */
void raw_socket_request(RawSocket *raw, const char *method, const char *path, const char *body);

/* All that comes until the server closes the connection. */
const char *raw_socket_read_to_end(RawSocket *raw);
/* Whether an answer or the end has come, without waiting. */
bool raw_socket_has_input(RawSocket *raw);

#endif
