/* Jobs for faults and for conformance, and what can be done with their results. */
#include "tests/support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "tests/api/fixture.h"
#include "tests/api/shell.h"

/* A lamp that lights between 2 and `deadline` after a press. */
static const char *lamp(Client *client, int deadline, const char *output) {
    return client_format(
        client,
        "{'name': 'lamp %d', 'time_unit': '100ms', 'inputs': ['press'], 'outputs': ['%s'],"
        " 'clocks': ['x'], 'automata': [{'name': 'Lamp', 'initial': 'Off',"
        " 'locations': [{'name': 'Off'}, {'name': 'Warm', 'invariant': 'x <= %d'}],"
        " 'edges': [{'from': 'Off', 'to': 'Warm', 'action': 'press', 'update': 'x = 0'},"
        " {'from': 'Warm', 'to': 'Off', 'action': '%s', 'guard': 'x >= 2'}]}]}",
        deadline, output, deadline, output);
}

static Answer finish(Client *client, const char *specification, const char *members) {
    return client_finish_job(
        client, client_format(client, "{'specification': %s, %s}", specification, members));
}

static const char *path_of(Client *client, const char *collection, Answer answer, const char *key) {
    return client_format(client, "/v1/%s/%s", collection, answer_text(answer, key));
}

static void restart(void **state) {
    process_kill(fixture_process(state));
    fixture_start(state, NULL);
}

static void save(Client *client, Shell *shell, const char *name, const char *text) {
    shell_expect(shell, 0, "", task_format(client->task, "cat > %s <<'END'\n%s\nEND", name, text));
}

static void a_suite_for_faults_outlives_a_restart_and_is_played(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer job = finish(client, lamp(client, 5, "light"),
                        client_format(client, "'cover': 'faults', 'tolerance': '20ms'"));
    assert_text(job, "kind", "cover_faults");
    assert_text(job, "tolerance", "0.2");
    assert_text(job, "faults/undecided", "0");
    assert_text(job, "progress/goals", answer_text(job, "faults/total"));
    restart(state);
    assert_text(api_get(client, path_of(client, "jobs", job, "id")), "faults",
                answer_text(job, "faults"));
    const char *path = path_of(client, "suites", job, "suite");
    Answer suite = api_get(client, path);
    assert_text(suite, "tolerance", "0.2");
    const char *strategy = path_of(client, "strategies", suite, "strategies/0");
    assert_text(api_get(client, strategy), "outputs", "[\"light\"]");
    const char *move = path_join(client, strategy, "/move");
    assert_text(api_post(client, 200, move, "{'trace': []}"), "verdict", "running");
    assert_problem(api_try_post(client, move, "{'trace': [{'action': '(missed deadline)'}]}"), 422,
                   "missed deadline");

    const char *run = api_create(client, "/v1/runs",
                                 client_format(client, "{'strategy': '%s', 'tolerance': '20ms'}",
                                               answer_text(suite, "strategies/0")));
    const char *steps = path_join(client, run, "/steps");
    api_post(client, 200, steps, "{'step': 0, 'action': 'press'}");
    restart(state);
    assert_problem(api_try_post(client, steps, "{'step': 1, 'action': '(forbidden output)'}"), 422,
                   "forbidden output");
    assert_text(api_post(client, 200, steps, "{'step': 1, 'delay': 6}"), "verdict", "fail");

    Shell shell = shell_new(client->task);
    Answer file = api_get(client, path_join(client, path, "/export"));
    assert_text(file, "version", "2");
    assert_holds(suite.body, "\"shortening\"");
    assert_text(api_get(client, path_join(client, path, "/export?version=1")), "version", "1");
    save(client, &shell, "suite.json", file.body);
    save(client, &shell, "good.json", lamp(client, 5, "light"));
    save(client, &shell, "slow.json", lamp(client, 7, "light"));
#define RUN "$T run suite.json --virtual-time --tolerance 20ms -- $T simulate --manner late "
    shell_expect(&shell, 0, "pass", RUN "good.json");
    shell_expect(&shell, 1, "fail", RUN "slow.json");
    shell_expect(&shell, 1, "\"unaccepted_inputs\": \"avoid\"",
                 "$T run suite.json --json --virtual-time -- $T simulate --manner late slow.json");
}

/* Two hundred edges give thousands of mutants. */
static const char *long_chain(Client *client) {
    Text locations = {.task = client->task}, edges = locations;
    for (int at = 0; at < 200; at++) {
        text_add(&locations, client_format(client, "%s{'name': 'L%d', 'invariant': 'x <= 5'}",
                                           at ? "," : "", at));
        text_add(&edges,
                 client_format(client,
                               "%s{'from': 'L%d', 'to': 'L%d', 'action': '%s', 'guard': 'x >= 2', "
                               "'update': 'x = 0'}",
                               at ? "," : "", at, (at + 1) % 200, at % 7 ? "tick" : "tock"));
    }
    return client_format(client,
                         "{'inputs': [], 'outputs': ['tick', 'tock'], 'clocks': ['x'], 'automata':"
                         " [{'name': 'M', 'initial': 'L0', 'locations': [%s], 'edges': [%s]}]}",
                         locations.bytes, edges.bytes);
}

static void a_budget_that_ends_leaves_the_suite_so_far(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer job = {0};
    /* On a busy machine the time can end before there is any suite. */
    for (int tenths = 5; tenths <= 40; tenths *= 2) {
        job = finish(client, long_chain(client),
                     client_format(client, "'cover': 'faults', 'limits': {'seconds': %d.%d}",
                                   tenths / 10, tenths % 10));
        if (strcmp(answer_text(job, "status"), "failed") != 0)
            break;
    }
    assert_text(job, "status", "succeeded");
    assert_holds(answer_text(job, "warning"), "The time limit ran out");
    assert_true(strtol(answer_text(job, "faults/undecided"), NULL, 10) > 0);
    assert_text(api_get(client, path_of(client, "suites", job, "suite")), "warning",
                answer_text(job, "warning"));
}

static void conformance_is_decided_for_ids_and_documents(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *specification = lamp(client, 5, "light");
    Answer stored =
        client_expect(client, 201, "POST", "/v1/specifications", lamp(client, 4, "light"));
    Answer proved = finish(client, specification,
                           client_format(client, "'model': '%s'", answer_text(stored, "id")));
    assert_text(proved, "conforms", "true");
    assert_text(proved, "model", answer_text(stored, "id"));
    assert_text(proved, "purpose", "null");
    assert_text(proved, "names/model", "lamp 4");

    Answer refuted = finish(client, client_format(client, "'%s'", answer_text(stored, "id")),
                            client_format(client, "'conforms': %s", specification));
    restart(state);
    refuted = api_get(client, path_of(client, "jobs", refuted, "id"));
    assert_text(refuted, "conforms", "false");
    Answer judged = client_expect(
        client, 200, "POST",
        path_join(client, path_of(client, "specifications", stored, "id"), "/verdict"),
        client_format(client, "{'trace': %s}", answer_text(refuted, "trace")));
    assert_text(judged, "verdict", "fail");
    assert_text(judged, "reason", answer_text(refuted, "reason"));
}

static void expect_refusal(Client *client, const char *quoted, const char *words) {
    char *members = task_string(client->task, quoted);
    for (char *quote = members; (quote = strchr(quote, '\''));)
        *quote = '"';
    const char *body =
        client_format(client, "{'specification': %s, %s}", lamp(client, 5, "light"), members);
    assert_problem(api_try_post(client, "/v1/jobs", body), 422, words);
}

static void wrong_requests_are_refused_at_once(void **state) {
    Client *client = fixture_start(state, NULL);
    expect_refusal(
        client, client_format(client, "'model': %s", lamp(client, 5, "glow")),
        "only the model has the output glow; only the specification has the output light");
    expect_refusal(client, "'model': {'inputs': 3}", "/model/inputs");
    expect_refusal(client, "'conforms': 'nosuchid'", "nosuchid");
    expect_refusal(client, "'model': 'a', 'conforms': 'a'", "exactly one");
    expect_refusal(client, "'model': 'a', 'cover': 'faults'", "exactly one");
    expect_refusal(client, "'cover': 'faults', 'tolerance': -1", "/tolerance");
    expect_refusal(client, "'cover': 'edges', 'tolerance': 1", "/tolerance");
    assert_text(api_get(client, "/v1/jobs"), "items", "[]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(a_suite_for_faults_outlives_a_restart_and_is_played),
        SERVER_TEST(a_budget_that_ends_leaves_the_suite_so_far),
        SERVER_TEST(conformance_is_decided_for_ids_and_documents),
        SERVER_TEST(wrong_requests_are_refused_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
