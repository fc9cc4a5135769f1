/* A request that outgrows its lane moves on to the next, and gets the command line's verdict. */
#include "tests/api/fixture.h"
#include "tests/api/shell.h"
#include "tests/support/testing.h"

#define PURPOSE "{\"reach\": \"M.B\"}"
#define EARLY_OUTPUT "{\"tolerance\": 0.1, \"trace\": [{\"delay\": 1, \"action\": \"ok\"}]}"

static Answer serve_verdict(Client *client, const char *specification) {
    Answer job =
        client_finish_job(client, client_format(client, "{'specification': %s, 'purpose': %s}",
                                                specification, PURPOSE));
    return client_send(
        client, "POST",
        client_format(client, "/v1/strategies/%s/verdict", answer_text(job, "strategy")),
        EARLY_OUTPUT);
}

static const char *verdict_command(Task *task, const char *specification, const char *options) {
    return task_format(task,
                       "echo '%s' > m.json; echo '%s' | $T verdict m.json '%s' - %s > out.json; "
                       "code=$?; jq -r .reason out.json; exit $code",
                       specification, EARLY_OUTPUT, PURPOSE, options);
}

static void expect_fail_everywhere(Client *client, const char *specification) {
    Answer served = serve_verdict(client, specification);
    assert_text(served, "verdict", "fail");
    Shell shell = shell_new(client->task);
    shell_expect(&shell, 1, answer_text(served, "reason"),
                 verdict_command(client->task, specification, ""));
}

static void many_clocks_under_a_tolerance(void **state) {
    Client *client = fixture_start(state, NULL);
    expect_fail_everywhere(client,
                           testing_read_file(client->task, "tests/inputs/seventy-clocks.json"));
}

static void refused_memory_gives_no_verdict_in_either(void **state) {
    Client *client = fixture_start(state, WORDS("--request-memory-mb", "1"));
    const char *specification = testing_read_file(client->task, "tests/inputs/seventy-clocks.json");
    assert_problem(serve_verdict(client, specification), 422, "--request-memory-mb");
    Shell shell = shell_new(client->task);
    int code = 4, megabytes = 0;
    while (code == 4 && megabytes < 64) {
        const char *limit = task_format(client->task, "--memory-mb %d", ++megabytes);
        code = shell_run(&shell, verdict_command(client->task, specification, limit));
    }
    assert_int_equal(code, 1);
    assert_true(megabytes > 1);
}

static void an_environment_with_a_large_array(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *specification = client_format(
        client,
        "{'inputs': ['go'], 'outputs': ['ok'], 'environment': ['E'],"
        " 'declarations': 'int a[20000]; clock x; int i;', 'automata': ["
        "{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'B'}], 'edges': ["
        "{'from': 'A', 'to': 'A', 'action': 'go', 'update': 'a[i] = 1, i = 19999 - i'},"
        "{'from': 'A', 'to': 'B', 'action': 'ok', 'guard': 'x >= 2 && a[i] == 0'}]},"
        "{'name': 'E', 'initial': 'A', 'locations': [{'name': 'A'}], 'edges': []}]}");
    expect_fail_everywhere(client, specification);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(many_clocks_under_a_tolerance),
        SERVER_TEST(refused_memory_gives_no_verdict_in_either),
        SERVER_TEST(an_environment_with_a_large_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
