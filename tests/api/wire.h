/* A plain socket to the test's server, for what libcurl will not do: stop in the middle of a
 * request, or leave an answer for later. It is closed when the process's task ends. */
#ifndef TACTUS_TESTS_API_WIRE_H
#define TACTUS_TESTS_API_WIRE_H

#include "tests/api/process.h"

typedef struct {
    Task *task;
    int socket;
} Wire;

Wire *wire_open(const Process *process);
void wire_close(Wire *wire);

/* False if the server has closed the connection. */
bool wire_send(Wire *wire, const char *text);
/* A whole request, after whose answer the server closes. `body` may be NULL. */
void wire_request(Wire *wire, const char *method, const char *path, const char *body);

/* All that comes until the server closes the connection. */
const char *wire_read_to_end(Wire *wire);
/* Whether an answer or the end has come, without waiting. */
bool wire_has_input(Wire *wire);

#endif
