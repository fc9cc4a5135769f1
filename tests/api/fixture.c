#include "tests/api/fixture.h"

#include <stdlib.h>
#include <unistd.h>

#include "tests/support/models.h"

typedef struct {
    Task *task;
    TestProcess *process;
    Client *client;
} Fixture;

int fixture_set_up(void **state) {
    Task *task = task_new(NULL);
    Fixture *fixture = NEW(task, Fixture);
    fixture->task = task;
    fixture->process = process_new(task);
    fixture->client = client_new(task, fixture->process);
    *state = fixture;
    return 0;
}

int fixture_tear_down(void **state) {
    Fixture *fixture = *state;
    if (fixture->process->pid)
        process_stop(fixture->process);
    task_delete(fixture->task);
    return 0;
}

Client *fixture_start(void **state, const char *const *options) {
    Fixture *fixture = *state;
    process_start(fixture->process, options);
    return fixture->client;
}

TestProcess *fixture_process(void **state) {
    return ((Fixture *)*state)->process;
}

Answer api_post(Client *client, long status, const char *path, const char *body) {
    return client_expect(client, status, "POST", path, models_json(client->task, body));
}

Answer api_try_post(Client *client, const char *path, const char *body) {
    return client_send(client, "POST", path, models_json(client->task, body));
}

Answer api_get(Client *client, const char *path) {
    return client_expect(client, 200, "GET", path, NULL);
}

void assert_holds(const char *text, const char *words) {
    if (!text || !strstr(text, words))
        fail_msg("\"%s\" is not in: %.2000s", words, text ? text : "(nothing)");
}

const char *api_create(Client *client, const char *collection, const char *body) {
    long status = strcmp(collection, "/v1/jobs") == 0 ? 202 : 201;
    Answer answer = api_post(client, status, collection, body);
    const char *path = client_format(client, "%s/%s", collection, answer_text(answer, "id"));
    assert_string_equal(answer_header(answer, "Location"), path);
    return path;
}

const char *path_join(Client *client, const char *path, const char *rest) {
    return client_format(client, "%s%s", path, rest);
}

/* Each step counts for a long time, so the job takes little memory. */
const char *endless_job_request(Client *client, const char *limits) {
    return client_format(
        client,
        "{'specification': {'inputs': ['go'], 'outputs': [], 'declarations': "
        "'int[0,1000000000] n = 0; int slow() { int i = 0; while (i < 30000) i++; return 1; }',"
        "'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}], 'edges': "
        "[{'from': 'A', 'to': 'A', 'action': 'go', 'update': 'n = n + slow()'}]}]},"
        "'purpose': {'reach': 'n == 999999999'}, 'limits': %s}",
        models_json(client->task, limits));
}

const char *api_start_endless_job(Client *client, const char *limits) {
    return api_create(client, "/v1/jobs", endless_job_request(client, limits));
}

const char *slow_specification(Client *client) {
    Text declarations = {.task = client->task};
    text_add(&declarations,
             "int slow() { int[0,1000000] i = 0; while (i < 1000000) i++; return 1; }");
    for (int i = 0; i < 20000; i++)
        text_add_format(&declarations, "const int c%d = slow();", i);
    return client_format(
        client,
        "{'inputs': [], 'outputs': [], 'declarations': '%s', 'automata': ["
        "{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}], 'edges': []}]}",
        text_string(&declarations));
}

const char *ticking_trace(Client *client, uint32_t count) {
    Text text = {.task = client->task};
    text_add(&text, "{\"trace\": [");
    for (uint32_t i = 0; i < count; i++)
        text_add(&text, "{\"delay\": 0, \"action\": \"tick\"},");
    text_add(&text, "{\"delay\": 1, \"action\": \"ring\"}]}");
    return text_string(&text);
}

double api_metric(Client *client, const char *sample) {
    const char *start = task_format(client->task, "\n%s ", sample);
    const char *line = strstr(api_get(client, "/metrics").body, start);
    return line ? strtod(line + strlen(start), NULL) : -1;
}

void api_await_metric(Client *client, const char *sample, double value) {
    const int attempts = 3000, pause_microseconds = 20000;
    for (int i = 0; i < attempts; i++) {
        if (api_metric(client, sample) == value)
            return;
        usleep(pause_microseconds);
    }
    fail_msg("%s stays at %g, and never becomes %g", sample, api_metric(client, sample), value);
}
