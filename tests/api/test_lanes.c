/* A request that outgrows its lane moves on to the next, and gets the command line's verdict. */
#include "tests/api/fixture.h"
#include "tests/api/shell.h"
#include "tests/support/testing.h"

static void expect_fail_everywhere(Client *client, const char *specification, const char *trace) {
    const char *purpose = "{\"reach\": \"M.B\"}";
    Answer job =
        client_finish_job(client, client_format(client, "{'specification': %s, 'purpose': %s}",
                                                specification, purpose));
    const char *body = client_format(client, "{'tolerance': 0.1, 'trace': %s}", trace);
    Answer served = client_expect(
        client, 200, "POST",
        client_format(client, "/v1/strategies/%s/verdict", answer_text(job, "strategy")), body);
    assert_text(served, "verdict", "fail");
    Shell shell = shell_new(client->task);
    shell_expect(&shell, 1, answer_text(served, "reason"),
                 task_format(client->task,
                             "echo '%s' > m.json; echo '%s' | $T verdict m.json '%s' -",
                             specification, body, purpose));
}

static void many_clocks_under_a_tolerance(void **state) {
    Client *client = fixture_start(state, NULL);
    expect_fail_everywhere(client,
                           testing_read_file(client->task, "tests/inputs/seventy-clocks.json"),
                           "[{\"delay\": 1, \"action\": \"ok\"}]");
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
    expect_fail_everywhere(client, specification, "[{\"delay\": 1, \"action\": \"ok\"}]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(many_clocks_under_a_tolerance),
        SERVER_TEST(an_environment_with_a_large_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
