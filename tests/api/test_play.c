/* Moves, verdicts and runs. */
#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"
#include "tests/support/models.h"

static const char *strategy_path(Client *client, const char *name) {
    return path_join(client, "/v1/strategies/", client_solve_case(client, name));
}

static const char *start_run(Client *client, const char *name) {
    return api_create(client, "/v1/runs",
                      client_format(client, "{'strategy': '%s'}", client_solve_case(client, name)));
}

/* The part of a case's file at `path`, to be read as an answer is. */
static Answer part_of(Answer whole, const char *path) {
    return (Answer){.task = whole.task, .json = answer_find(whole, path)};
}

static void assert_agree(Answer answer, Answer right, const char *const *keys) {
    for (; *keys; keys++)
        if (answer_find(right, *keys) &&
            !json_equal(answer_find(answer, *keys), answer_find(right, *keys)))
            fail_msg("%s should be as in %s, but the answer is %s", *keys, answer_text(right, ""),
                     answer.body);
}

static void assert_move(Answer answer, Answer right) {
    assert_agree(answer, right, WORDS("move/kind"));
    json_t *delay = answer_find(answer, "move/delay");
    if (json_is_object(answer_find(right, "move/delay"))) {
        assert_true(json_number_value(delay) >
                    json_number_value(answer_find(right, "move/delay/above")));
        assert_true(json_number_value(delay) <
                    json_number_value(answer_find(right, "move/delay/below")));
    } else {
        assert_agree(answer, right, WORDS("move/delay"));
    }
    if (answer_find(right, "move/actions"))
        assert_holds(answer_text(right, "move/actions"),
                     task_format(answer.task, "\"%s\"", answer_text(answer, "move/action")));
}

/* A run stops at its first verdict, so only then does it say what the whole trace does. */
static void assert_run_agrees(Client *client, const char *strategy, Answer row, Answer lookup) {
    Answer run =
        api_post(client, 201, "/v1/runs", client_format(client, "{'strategy': '%s'}", strategy));
    const char *path = client_format(client, "/v1/runs/%s/steps", answer_text(run, "id"));
    for (size_t i = 0; i < json_array_size(answer_find(row, "trace")); i++) {
        if (strcmp(answer_text(run, "verdict"), "running") != 0)
            return;
        const char *step = answer_text(row, client_format(client, "trace/%zu", i));
        run = api_post(client, 200, path, client_format(client, "{'step': %zu, %s", i, step + 1));
    }
    assert_agree(run, lookup, WORDS("verdict", "step", "reason", "rank", "move", "state"));
}

static void check_row(Client *client, const char *strategy, Answer row) {
    const char *request = client_format(client, "{'trace': %s}", answer_text(row, "trace"));
    const char *path = path_join(client, "/v1/strategies/", strategy);
    Answer judgement = api_post(client, 200, path_join(client, path, "/verdict"), request);
    assert_agree(judgement, row, WORDS("verdict", "step"));
    Answer status = api_post(client, 200, path_join(client, path, "/move"), request);
    assert_agree(status, row, WORDS("verdict", "step", "rank"));
    if (answer_find(row, "move"))
        assert_move(status, row);
    assert_run_agrees(client, strategy, row, status);
}

static void every_case_gets_its_answers(void **state) {
    Client *client = fixture_start(state, NULL);
    Strings names = models_case_names(client->task);
    assert_true(names.count >= 15);
    for (uint32_t i = 0; i < names.count; i++) {
        const char *path = client_format(client, "tests/cases/%s.json", names.items[i]);
        Answer file = answer_of_text(client->task, testing_read_file(client->task, path));
        const char *strategy = client_solve_case(client, names.items[i]);
        assert_agree(api_get(client, path_join(client, "/v1/strategies/", strategy)),
                     part_of(file, "summary"), WORDS("reachable", "exact", "initial_rank"));
        for (size_t row = 0; row < json_array_size(answer_find(file, "traces")); row++)
            check_row(client, strategy, part_of(file, client_format(client, "traces/%zu", row)));
    }
}

static void a_state_stands_for_its_trace(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *move = path_join(client, strategy_path(client, "forced-output"), "/move");
    Answer first = api_post(client, 200, move, "{'trace': [{'action': 'go'}, {'delay': '0.1'}]}");
    assert_holds(first.body, "\"x\":0.1}");
    const char *at = answer_text(first, "state");
    Answer again = api_post(client, 200, move, client_format(client, "{'state': %s}", at));
    assert_agree(again, first, WORDS("rank", "move", "state"));
    const char *onward = "{'state': %s, 'trace': [{'delay': %s, 'action': 'ok'}]}";
    assert_text(api_post(client, 200, move, client_format(client, onward, at, "1.9")), "verdict",
                "pass");
    assert_text(api_post(client, 200, move, client_format(client, onward, at, "1.8")), "verdict",
                "fail");

    Answer late =
        api_try_post(client, move,
                     client_format(client, "{'state': {'location': '%s', 'clocks': {'x': 9}}}",
                                   answer_text(first, "state/location")));
    assert_problem(late, 422, "\"/state");
}

static void faulty_traces_are_refused_with_their_places(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *verdict = path_join(client, strategy_path(client, "forced-output"), "/verdict");
    Answer answer = api_try_post(client, verdict, "{'trace': [{'delay': -1}, {'action': 'eror'}]}");
    assert_problem(answer, 422, "did you mean");
    assert_text(answer, "errors/0/pointer", "/trace/0/delay");
    assert_text(answer, "errors/1/pointer", "/trace/1/action");
    assert_problem(api_try_post(client, verdict, "{}"), 422, "trace");
    assert_problem(api_try_post(client, verdict, "[[]]"), 422, "object");
    assert_problem(api_try_post(client, verdict, ""), 400, "cannot be read");
    assert_problem(api_try_post(client, "/v1/strategies/none/move", "{'trace': []}"), 404, "none");
}

static void tolerance_applies_to_lookups_and_runs(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *strategy = client_solve_case(client, "forced-output");
    const char *verdict = client_format(client, "/v1/strategies/%s/verdict", strategy);
    const char *early =
        "{'trace': [{'action': 'go'}, {'delay': 1.95, 'action': 'ok'}], 'tolerance': %s}";
    assert_text(api_post(client, 200, verdict, client_format(client, early, "0.01")), "verdict",
                "fail");
    assert_text(api_post(client, 200, verdict, client_format(client, early, "0.1")), "verdict",
                "pass");

    const char *run =
        api_create(client, "/v1/runs",
                   client_format(client, "{'strategy': '%s', 'tolerance': 0.1}", strategy));
    const char *steps = path_join(client, run, "/steps");
    api_post(client, 200, steps, "{'step': 0, 'action': 'go'}");
    Answer last = api_post(client, 200, steps, "{'step': 1, 'delay': 1.95, 'action': 'ok'}");
    assert_text(last, "verdict", "pass");
    assert_text(last, "tolerance", "0.1");
}

static void a_tolerance_may_be_a_duration(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *body = "{'strategy': '%s', 'tolerance': '30ms'}";
    const char *door = testing_read_file(client->task, "examples/door/specification.json");
    const char *strategy = answer_text(
        client_finish_job(
            client,
            client_format(client,
                          "{\"specification\": %s, \"purpose\": {\"sequence\": [\"opened\"]}}",
                          door)),
        "strategy");
    assert_text(api_post(client, 201, "/v1/runs", client_format(client, body, strategy)),
                "tolerance", "0.3");
    assert_text(api_post(client, 200, client_format(client, "/v1/strategies/%s/verdict", strategy),
                         "{'trace': [{'action': 'press'}, {'delay': 4.5, 'action': 'opened'}], "
                         "'tolerance': '30ms'}"),
                "verdict", "pass");
    api_post(client, 422, "/v1/runs",
             client_format(client, body, client_solve_case(client, "forced-output")));
}

static void a_run_takes_each_step_once(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = start_run(client, "forced-output");
    const char *steps = path_join(client, run, "/steps");
    assert_problem(api_try_post(client, steps, "{'step': 1, 'delay': 0}"), 409, "next step is 0");
    assert_problem(api_try_post(client, steps, "{'delay': 0}"), 422, "step");
    const char *go = "{'step': 0, 'delay': 0.1, 'action': 'go'}";
    Answer first = api_post(client, 200, steps, go);
    assert_text(first, "steps", "1");
    assert_string_equal(api_post(client, 200, steps, go).body, first.body);
    assert_problem(api_try_post(client, steps, "{'step': 0, 'delay': 0.2, 'action': 'go'}"), 409,
                   "another");
    assert_problem(api_try_post(client, steps, "{'step': 0, 'delay': 0.1}"), 409, "another");
    assert_problem(api_try_post(client, steps, "{'step': 1, 'action': 'no'}"), 422, "/action");

    const char *ok = "{'step': 1, 'at': 2.3, 'action': 'ok'}";
    Answer last = api_post(client, 200, steps, ok);
    assert_text(last, "verdict", "pass");
    assert_string_equal(api_post(client, 200, steps, ok).body, last.body);
    assert_problem(api_try_post(client, steps, go), 409, "next step is 2");
    assert_problem(api_try_post(client, steps, "{'step': 2, 'delay': 1}"), 409, "verdict pass");
    assert_holds(
        api_get(client, run).body,
        client_format(client, "[{'delay':0.1,'action':'go'},{'delay':2.2,'action':'ok'}]"));

    client_expect(client, 204, "DELETE", run, NULL);
    assert_problem(api_try_post(client, steps, ok), 404, "no run");
    assert_problem(api_try_post(client, "/v1/runs", "{'strategy': 'none'}"), 422, "/strategy");
}

static void of_steps_sent_at_once_one_is_taken(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = start_run(client, "decimal-time");
    RawSocket *sockets[16];
    for (size_t i = 0; i < COUNT_OF(sockets); i++)
        sockets[i] = raw_socket_open(fixture_process(state));
    for (size_t i = 0; i < COUNT_OF(sockets); i++)
        raw_socket_request(sockets[i], "POST", path_join(client, run, "/steps"),
                           client_format(client, "{'step': 0, 'delay': 0.%zu}", 1 + i % 2));
    int taken[2] = {0};
    for (size_t i = 0; i < COUNT_OF(sockets); i++) {
        const char *answer = raw_socket_read_to_end(sockets[i]);
        taken[i % 2] += strstr(answer, " 200 OK") != NULL;
        assert_true(strstr(answer, " 200 OK") || strstr(answer, " 409 "));
    }
    Answer stored = api_get(client, run);
    size_t winner = strcmp(answer_text(stored, "trace/0/delay"), "0.2") == 0;
    assert_text(stored, "steps", "1");
    assert_int_equal(taken[winner], COUNT_OF(sockets) / 2);
    assert_int_equal(taken[!winner], 0);
}

static void runs_outlive_a_kill_and_their_strategy(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = start_run(client, "conveyor");
    const char *steps = path_join(client, run, "/steps");
    const char *waste = "{'step': 0, 'delay': 1.5, 'action': 'waste'}";
    Answer before = api_post(client, 200, steps, waste);
    const char *strategy = path_join(client, "/v1/strategies/", answer_text(before, "strategy"));
    client_expect(client, 204, "DELETE", strategy, NULL);
    const char *another = client_format(client, "{'strategy': '%s'}", strrchr(strategy, '/') + 1);
    assert_problem(api_try_post(client, "/v1/runs", another), 422, "no strategy");
    process_kill(fixture_process(state));

    fixture_start(state, NULL);
    assert_string_equal(api_post(client, 200, steps, waste).body, before.body);
    assert_problem(api_try_post(client, path_join(client, strategy, "/move"), "{'trace': []}"), 404,
                   "no strategy");
    api_post(client, 200, steps, "{'step': 1, 'at': 2, 'action': 'restart'}");
    assert_text(api_post(client, 200, steps, "{'step': 2, 'action': 'ship2'}"), "verdict", "pass");
    assert_text(api_get(client, run), "trace/1/delay", "0.5");
}

static void runs_that_left_the_cache_go_on(void **state) {
    Client *client = fixture_start(state, WORDS("--run-cache-mb", "1"));
    const char *first = start_run(client, "decimal-time");
    const char *steps = path_join(client, first, "/steps");
    Answer step = api_post(client, 200, steps, "{'step': 0, 'delay': 0.3, 'action': 'tick'}");
    const int others = 300;
    for (int i = 0; i < others; i++)
        api_create(client, "/v1/runs",
                   client_format(client, "{'strategy': '%s'}", answer_text(step, "strategy")));
    assert_in_range(api_metric(client, "tactus_live_runs"), 1, others - 1);
    assert_text(api_post(client, 200, steps, "{'step': 1, 'delay': 0.7, 'action': 'ring'}"),
                "verdict", "pass");
}

static void traces_of_every_size_get_their_verdict(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *verdict = path_join(client, strategy_path(client, "decimal-time"), "/verdict");
    for (uint32_t count = 4; count <= 40000; count *= 10) {
        Answer answer = api_post(client, 200, verdict, ticking_trace(client, count));
        assert_text(answer, "verdict", "pass");
        assert_int_equal(json_integer_value(answer_find(answer, "step")), count);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(every_case_gets_its_answers),
        SERVER_TEST(a_state_stands_for_its_trace),
        SERVER_TEST(faulty_traces_are_refused_with_their_places),
        SERVER_TEST(tolerance_applies_to_lookups_and_runs),
        SERVER_TEST(a_tolerance_may_be_a_duration),
        SERVER_TEST(a_run_takes_each_step_once),
        SERVER_TEST(of_steps_sent_at_once_one_is_taken),
        SERVER_TEST(runs_outlive_a_kill_and_their_strategy),
        SERVER_TEST(runs_that_left_the_cache_go_on),
        SERVER_TEST(traces_of_every_size_get_their_verdict),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
