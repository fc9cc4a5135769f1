/* One client must not hold up another: costly requests, abandoned ones, and runs beside them. */
#include <sys/socket.h>

#include "schema/uppaal/xml.h"
#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"
#include "tests/support/databases.h"
#include "tests/support/workloads.h"

#define WAITING_FOR_LONG "tactus_http_waiting_requests{lane=\"long\"}"
#define ANSWERED(route, status)                                                                    \
    "tactus_http_requests_total{method=\"POST\",route=\"" route "\",status=\"" status "\"}"

enum { LONG_RUN = 100000 };

static RawSocket *begin_post(void **state, const char *path, const char *body) {
    RawSocket *raw = raw_socket_open(fixture_process(state));
    raw_socket_request(raw, "POST", path, body);
    return raw;
}

static void abandoned_requests_end_whether_at_work_or_waiting(void **state) {
    Client *client = fixture_start(state, WORDS("--request-seconds", "1h"));
    const char *model = slow_specification(client);
    const char *online = client_format(client, "{'specification': %s}", model);
    RawSocket *at_work[] = {begin_post(state, "/v1/specifications", model),
                            begin_post(state, "/v1/runs", online)};
    api_await_metric(client, "tactus_http_working_requests{lane=\"long\"}", 2);
    RawSocket *waiting = begin_post(state, "/v1/jobs", online);
    api_await_metric(client, WAITING_FOR_LONG, 1);
    raw_socket_close(waiting);
    api_await_metric(client, ANSWERED("/v1/jobs", "499"), 1);
    assert_int_equal(api_metric(client, WAITING_FOR_LONG), 0);
    for (size_t i = 0; i < COUNT_OF(at_work); i++)
        raw_socket_close(at_work[i]);
    api_await_metric(client, ANSWERED("/v1/specifications", "499"), 1);
    api_await_metric(client, ANSWERED("/v1/runs", "499"), 1);
    assert_text(api_get(client, "/v1/specifications"), "items", "[]");
    assert_in_range(api_metric(client, "tactus_memory_used_bytes{budget=\"requests\"}"), 0,
                    1 << 18);
}

/* Some firewalls and relays make urgent data part of the stream, and so does this client. */
static RawSocket *post_and_stop_sending(void **state, const char *version, const char *path,
                                        const char *body) {
    RawSocket *raw = raw_socket_open(fixture_process(state));
    setsockopt(raw->socket, SOL_SOCKET, SO_OOBINLINE, &(int){1}, sizeof(int));
    raw_socket_send(raw,
                    task_format(raw->task,
                                "POST %s %s\r\nHost: localhost\r\nContent-Length: %zu\r\n\r\n%s",
                                path, version, strlen(body), body));
    shutdown(raw->socket, SHUT_WR);
    return raw;
}

/* A busy machine may reach a request's limit before it sends the interim response. */
static void assert_answered(RawSocket *raw, const char *interim, const char *start) {
    const char *answer = raw_socket_read_to_end(raw);
    if (strncmp(answer, interim, strlen(interim)) == 0)
        answer += strlen(interim);
    assert_string_equal(task_format(raw->task, "%.*s", (int)strlen(start), answer), start);
}

static void a_client_that_only_stops_sending_gets_its_answer(void **state) {
    Client *client = fixture_start(state, WORDS("--request-seconds", "0.6"));
    const char *run =
        api_create(client, "/v1/runs",
                   client_format(client, "{'strategy':'%s'}", client_solve_case(client, "tie")));
    assert_answered(post_and_stop_sending(state, "HTTP/1.1", path_join(client, run, "/steps"),
                                          client_format(client, "{'step': 0, 'delay': 0.25}")),
                    "", "HTTP/1.1 200 ");
    const char *model = slow_specification(client);
    RawSocket *newer = post_and_stop_sending(state, "HTTP/1.1", "/v1/specifications", model);
    RawSocket *older = post_and_stop_sending(state, "HTTP/1.0", "/v1/specifications", model);
    assert_answered(newer, "HTTP/1.1 100 Continue\r\n\r\n", "HTTP/1.1 422 ");
    assert_answered(older, "", "HTTP/1.1 422 ");
}

static void a_client_that_may_have_left_holds_up_nobody(void **state) {
    Client *client = fixture_start(state, WORDS("--request-seconds", "1h"));
    const char *model = slow_specification(client);
    RawSocket *doubtful = post_and_stop_sending(state, "HTTP/1.0", "/v1/specifications", model);
    begin_post(state, "/v1/specifications", model);
    api_await_metric(client, "tactus_http_working_requests{lane=\"long\"}", 2);
    begin_post(state, "/v1/imports", "{}");
    api_await_metric(client, ANSWERED("/v1/specifications", "499"), 1);
    assert_string_equal(raw_socket_read_to_end(doubtful), "");
}

static void a_cheap_request_is_carried_out_though_nobody_waits(void **state) {
    Client *client = fixture_start(state, NULL);
    raw_socket_close(begin_post(state, "/v1/purposes", "{\"reach\": \"true\"}"));
    api_await_metric(client, "tactus_store_records{collection=\"purposes\"}", 1);
}

static const char *add_long_run(void **state, Client *client, const char *strategy) {
    const char *run =
        api_create(client, "/v1/runs", client_format(client, "{'strategy': '%s'}", strategy));
    process_stop(fixture_process(state));
    database_sql(client->task, fixture_process(state)->database,
                 task_format(client->task,
                             "WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n "
                             "WHERE i + 1 < %d) INSERT INTO steps SELECT key, i, 1, NULL FROM "
                             "runs, n; UPDATE runs SET steps = %d",
                             LONG_RUN, LONG_RUN));
    return run;
}

static void nothing_cheaper_waits_while_costly_requests_fill_their_lane(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *counter = workload_request(client->task, counter_workload(client->task, 3));
    const char *strategy = answer_text(client_finish_job(client, counter), "strategy");
    const char *ticking = client_solve_case(client, "decimal-time");
    const char *run = add_long_run(state, client, strategy);
    fixture_start(state, WORDS("--http-threads", "1", "--request-seconds", "1h"));
    RawSocket *slow[2];
    for (size_t i = 0; i < COUNT_OF(slow); i++)
        slow[i] = begin_post(state, "/v1/specifications", slow_specification(client));
    api_await_metric(client, "tactus_http_working_requests{lane=\"long\"}", 2);

    api_post(client, 200, path_join(client, run, "/steps"),
             client_format(client, "{'step': %d, 'delay': 1, 'action': 'go'}", LONG_RUN));
    api_get(client, client_format(client, "/v1/strategies/%s/export", strategy));
    const char *padded = client_format(client, "%5000000s%s", "", ticking_trace(client, 10));
    assert_text(client_expect(client, 200, "POST",
                              client_format(client, "/v1/strategies/%s/verdict", ticking), padded),
                "verdict", "pass");
    assert_text(api_post(client, 202, "/v1/jobs", counter), "strategy", strategy);
    for (size_t i = 0; i < COUNT_OF(slow); i++)
        assert_false(raw_socket_has_input(slow[i]));
    process_stop(fixture_process(state));
    assert_holds(process_log(fixture_process(state)), "\"event\":\"stopped\"");
}

static void jobs_that_run_short_of_memory_cost_no_run_its_state(void **state) {
    Client *client = fixture_start(state, WORDS("--workers", "2", "--memory-mb", "8"));
    api_create(client, "/v1/runs",
               client_format(client, "{'strategy': '%s'}", client_solve_case(client, "tie")));
    const char *large = workload_request(client->task, counter_workload(client->task, 10000000));
    const char *first = api_create(client, "/v1/jobs", large);
    assert_text(client_finish_job(client, large), "error/code", "out_of_memory");
    api_get(client, path_join(client, first, "?wait=60"));
    usleep(100000);
    assert_int_equal(api_metric(client, "tactus_live_runs"), 1);
}

static const char *tag_with_attributes(Task *task, int count) {
    Text text = {.task = task};
    text_add(&text, "<nta");
    for (int i = 0; i < count; i++)
        text_add_format(&text, " a%x=''", i);
    /* A repeated attribute ends the parse before any handler hears of the tag. */
    text_add(&text, " a0=''/>");
    return text_string(&text);
}

static void one_tag_of_xml_stays_within_a_request_s_memory(void **state) {
    Client *client = fixture_start(state, WORDS("--request-memory-mb", "16"));
    assert_problem(
        client_send(client, "POST", "/v1/specifications", tag_with_attributes(client->task, 9)),
        400, "duplicate attribute");
    assert_problem(client_send(client, "POST", "/v1/specifications",
                               tag_with_attributes(client->task, 200000)),
                   422, "--request-memory-mb");
}

static void parse_large_tag(void *task) {
    xml_parse(task, bytes_of_string(tag_with_attributes(task, 1000)), "",
              &(Diagnostics){.task = task});
}

static void one_tag_of_xml_stays_within_a_request_s_time(void **state) {
    assert_raises(parse_large_tag, task_child_limited(*state, 1e-9, 0), FAILURE_TIME, "ran out");
}

static void a_deleted_strategy_shows_nothing_though_its_run_goes_on(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *id = client_solve_case(client, "tie");
    const char *strategy = client_format(client, "/v1/strategies/%s", id);
    const char *run =
        api_create(client, "/v1/runs", client_format(client, "{'strategy':'%s'}", id));
    client_expect(client, 204, "DELETE", strategy, NULL);
    api_post(client, 200, path_join(client, run, "/steps"), "{'step': 0, 'delay': 0.25}");
    const char *const views[] = {"",        "/sources", "/export", "/product",
                                 "/tester", "/ranks",   "/rules"};
    for (size_t i = 0; i < COUNT_OF(views); i++)
        client_expect(client, 404, "GET", path_join(client, strategy, views[i]), NULL);
    api_post(client, 404, path_join(client, strategy, "/move"), "{'trace': []}");
    api_post(client, 404, path_join(client, strategy, "/verdict"), "{'trace': []}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(abandoned_requests_end_whether_at_work_or_waiting),
        SERVER_TEST(a_client_that_only_stops_sending_gets_its_answer),
        SERVER_TEST(a_client_that_may_have_left_holds_up_nobody),
        SERVER_TEST(a_cheap_request_is_carried_out_though_nobody_waits),
        SERVER_TEST(nothing_cheaper_waits_while_costly_requests_fill_their_lane),
        SERVER_TEST(jobs_that_run_short_of_memory_cost_no_run_its_state),
        SERVER_TEST(one_tag_of_xml_stays_within_a_request_s_memory),
        TASK_TEST(one_tag_of_xml_stays_within_a_request_s_time),
        SERVER_TEST(a_deleted_strategy_shows_nothing_though_its_run_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
