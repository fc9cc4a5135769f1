/* Tests against programs that make the same choice every time, from a shell and through a server.
 */
#include "tests/support/testing.h"

#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

#define INPUTS TACTUS_SOURCE_DIR "/tests/inputs/"
#define SAME_INSTANT INPUTS "same-instant.xml"
#define DESK INPUTS "desk.json"
#define RUN_DESK                                                                                   \
    "echo '{\"reach\": \"Desk.Served\"}' > p.json; $T run " DESK " p.json --virtual-time"

static void an_input_can_go_before_an_output_of_its_instant(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "4 of 4 edges",
                 "$T run " SAME_INSTANT
                 " --cover edges --virtual-time -- $T simulate " SAME_INSTANT);
    shell_expect(&shell, 3, "awaited in vain silence 50 times; the last time, ack came",
                 "$T run " SAME_INSTANT " --cover edges --virtual-time -- $T simulate " SAME_INSTANT
                 " --manner early");
}

/* Early, the desk is busy unless one has booked. Late, it always is. */
static void other_routes_are_tried_and_then_given_up(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "(6 steps)", RUN_DESK " -- $T simulate " DESK " --manner early");
    shell_expect(&shell, 3, "in vain the output ok 4 times; the last time, busy came",
                 RUN_DESK " --attempts 4 -- $T simulate " DESK " --manner late");
    shell_expect(&shell, 3, "ran out before a verdict. The test has awaited in vain the output ok",
                 RUN_DESK " --max-steps 9 -- $T simulate " DESK " --manner late");
    shell_expect(&shell, 2, "--attempts", RUN_DESK " --attempts 0 -- true");
}

static const char *solve_desk(Client *client) {
    const char *desk = testing_read_file(client->task, "tests/inputs/desk.json");
    const char *request =
        client_format(client, "{'specification': %s, 'purpose': {'reach': 'Desk.Served'}}", desk);
    return answer_text(client_finish_job(client, request), "strategy");
}

static void a_server_tries_other_routes_only_if_asked(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *move = client_format(client, "/v1/strategies/%s/move", solve_desk(client));
    const char *body = "{'trace': [{'action': 'ask'}, {'action': 'busy'}, {'action': 'leave'}]";
    assert_text(api_post(client, 200, move, path_join(client, body, "}")), "move/action", "ask");
    assert_text(api_post(client, 200, move, path_join(client, body, ", 'attempts': 2}")),
                "move/action", "book");
    assert_text(api_post(client, 200, move, path_join(client, body, ", 'attempts': 1}")), "verdict",
                "inconclusive");
    assert_problem(api_try_post(client, move, path_join(client, body, ", 'attempts': 0}")), 422,
                   "/attempts");
}

static void a_run_keeps_its_attempts_across_a_restart(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run =
        api_create(client, "/v1/runs",
                   client_format(client, "{'strategy': '%s', 'attempts': 2}", solve_desk(client)));
    const char *const actions[] = {"ask", "busy", "leave", "book", "ask", "busy"};
    for (size_t at = 0; at < COUNT_OF(actions); at++) {
        if (at == 3) {
            process_kill(fixture_process(state));
            fixture_start(state, NULL);
            assert_text(api_get(client, run), "move/action", "book");
        }
        api_post(client, 200, path_join(client, run, "/steps"),
                 client_format(client, "{'step': %zu, 'action': '%s'}", at, actions[at]));
    }
    Answer ended = api_get(client, run);
    assert_text(ended, "attempts", "2");
    assert_text(ended, "verdict", "inconclusive");
    assert_holds(answer_text(ended, "reason"), "in vain the output ok 2 times");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_input_can_go_before_an_output_of_its_instant),
        TASK_TEST(other_routes_are_tried_and_then_given_up),
        SERVER_TEST(a_server_tries_other_routes_only_if_asked),
        SERVER_TEST(a_run_keeps_its_attempts_across_a_restart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
