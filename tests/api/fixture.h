/* A server and a client of it for each test, and models that several tests use. */
#ifndef TACTUS_TESTS_API_FIXTURE_H
#define TACTUS_TESTS_API_FIXTURE_H

#include <string.h>

#include "tests/api/client.h"

int fixture_set_up(void **state);
/* Stops a server that still runs, which must then end cleanly. */
int fixture_tear_down(void **state);

/* A test with a server of its own, which has not started yet. */
#define SERVER_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_set_up, fixture_tear_down)

/* `options` may be NULL. */
Client *fixture_start(void **state, const char *const *options);
TestProcess *fixture_process(void **state);

/* As client_expect, with ' for " in the body. */
Answer api_post(Client *client, long status, const char *path, const char *body);
Answer api_try_post(Client *client, const char *path, const char *body);
Answer api_get(Client *client, const char *path);

#define assert_text(answer, path, expected) assert_string_equal(answer_text(answer, path), expected)
void assert_holds(const char *text, const char *words);

/* The path of a new item, from its Location. */
const char *api_create(Client *client, const char *collection, const char *body);
const char *path_join(Client *client, const char *path, const char *rest);

/* The path of a job that runs until a limit stops it. `limits` is a JSON object. */
const char *api_start_endless_job(Client *client, const char *limits);
const char *endless_job_request(Client *client, const char *limits);

/* A specification whose constants take minutes to work out. */
const char *slow_specification(Client *client);

/* A request about `count` ticks of the case decimal-time, which together take no time. */
const char *ticking_trace(Client *client, uint32_t count);

/* The value of a sample of /metrics, by its name and labels; -1 if there is none. */
double api_metric(Client *client, const char *sample);
/* Waits until the sample has this value. */
void api_await_metric(Client *client, const char *sample, double value);

#endif
