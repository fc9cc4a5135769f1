/* A client of the API on libcurl, with one connection that it keeps. One thread at a time uses a
 * client. */
#ifndef TACTUS_TESTS_API_CLIENT_H
#define TACTUS_TESTS_API_CLIENT_H

#include <jansson.h>

#include "core/base/text.h"
#include "tests/api/process.h"

typedef struct {
    Task *task;                 /* where answers live; a long test may point it at a scratch task */
    const char *url;            /* the process's own buffer, so it follows a restart */
    const char *const *headers; /* sent with every request, "Name: value"; or NULL */
    const char *trusted_certificate; /* a PEM file, or NULL */
    void *curl;
} Client;

typedef struct {
    Task *task;
    long status; /* 0 if no answer came; `body` then says why */
    const char *body;
    size_t length;
    const char *headers;
    json_t *json; /* NULL unless the body is JSON */
} Answer;

Client *client_new(Task *task, const TestProcess *process);

/* `body` may be NULL. Never asserts, so any thread may call it. */
Answer client_send(Client *client, const char *method, const char *path, const char *body);
Answer client_send_bytes(Client *client, const char *method, const char *path, const char *body,
                         size_t length);

/* A formatted string in the client's task, with ' turned into " so that JSON stays legible. The
 * arguments are left as they are. */
const char *client_format(Client *client, const char *format, ...) PRINTF_LIKE(2, 3);

/* Any JSON text, to be looked into as an answer is. */
Answer answer_of_text(Task *task, const char *text);
/* NULL if it is absent. */
const char *answer_header(Answer answer, const char *name);
/* The value at a path such as "move/kind" or "items/0/id"; NULL if there is none. */
json_t *answer_find(Answer answer, const char *path);
/* A string as it is, another value as compact JSON with sorted keys, or "(absent)". */
const char *answer_text(Answer answer, const char *path);

/* The rest assert, so only the test's own thread may call them. */

Answer client_expect(Client *client, long status, const char *method, const char *path,
                     const char *body);
/* Asserts a problem with this status whose text holds `words`. */
void assert_problem(Answer answer, long status, const char *words);

/* Submits a job, and gives it as it is once it has ended. */
Answer client_finish_job(Client *client, const char *request);
/* The request for a job on tests/cases/NAME.json. */
const char *client_case_request(Client *client, const char *name);
/* The id of that job's strategy. */
const char *client_solve_case(Client *client, const char *name);

#endif
