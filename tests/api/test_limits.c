/* Limits, slow clients, long polls and stopping. */
#include <dlfcn.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"
#include "tests/support/models.h"

enum { MEBIBYTE = 1 << 20 };

static const char *repeated(Client *client, const char *piece, size_t count) {
    Text text = {.task = client->task};
    for (size_t i = 0; i < count; i++)
        text_add(&text, piece);
    return text_string(&text);
}

/* A purpose of exactly this many bytes. */
static char *padded_purpose(Client *client, size_t size) {
    static const char purpose[] = "{\"reach\": \"a\"}";
    char *body = memset(NEW_ARRAY(client->task, char, size + 1), ' ', size);
    return memcpy(body, purpose, sizeof purpose - 1);
}

static RawSocket *begin_post(void **state, size_t length) {
    RawSocket *raw = raw_socket_open(fixture_process(state));
    raw_socket_send(raw, task_format(raw->task,
                                     "POST /v1/purposes HTTP/1.1\r\nHost: localhost\r\n"
                                     "Connection: close\r\nContent-Length: %zu\r\n\r\n",
                                     length));
    return raw;
}

static void a_body_may_reach_the_limit_but_not_pass_it(void **state) {
    Client *client = fixture_start(state, WORDS("--max-body-mb", "1"));
    const char *const *framings[] = {NULL, WORDS("Expect:"), WORDS("Transfer-Encoding: chunked")};
    for (size_t i = 0; i < COUNT_OF(framings); i++) {
        client->headers = framings[i];
        client_expect(client, 201, "POST", "/v1/purposes", padded_purpose(client, MEBIBYTE));
        assert_problem(
            client_send(client, "POST", "/v1/purposes", padded_purpose(client, MEBIBYTE + 1)), 413,
            "1 MiB");
    }
    client->headers = WORDS("Content-Encoding: gzip");
    assert_problem(client_send(client, "POST", "/v1/purposes", "{}"), 415, "uncompressed");
}

static void a_body_past_the_limit_is_refused_unread(void **state) {
    Client *client = fixture_start(state, NULL);
    assert_holds(raw_socket_read_to_end(begin_post(state, 32 * MEBIBYTE + 1)), "limit of 32 MiB");
    /* A client that sends all before it reads must still hear why. */
    RawSocket *eager = begin_post(state, 40 * MEBIBYTE);
    const char *piece = padded_purpose(client, MEBIBYTE);
    for (int i = 0; i < 40; i++)
        assert_true(raw_socket_send(eager, piece));
    assert_holds(raw_socket_read_to_end(eager), " 413 ");
}

static void large_bodies_share_one_budget(void **state) {
    Client *client = fixture_start(state, WORDS("--max-body-mb", "4", "--max-uploads-mb", "4"));
    const char *used = "tactus_memory_used_bytes{budget=\"uploads\"}";
    const char *large = padded_purpose(client, 4 * MEBIBYTE);
    RawSocket *holder = begin_post(state, 4 * MEBIBYTE);
    raw_socket_send(holder, padded_purpose(client, 4 * MEBIBYTE - 1));
    while (api_metric(client, used) < 4 * MEBIBYTE)
        usleep(10000);
    Answer refused = client_send(client, "POST", "/v1/purposes", large);
    assert_problem(refused, 503, "--max-uploads-mb");
    assert_non_null(answer_header(refused, "Retry-After"));
    api_create(client, "/v1/purposes", "{'reach': 'small'}");
    raw_socket_close(holder);
    api_await_metric(client, used, 0);
    client_expect(client, 201, "POST", "/v1/purposes", large);
}

/* The server is held still, so that it learns of the last bytes and of the end at one time. */
static void an_abandoned_upload_is_let_go_at_once(void **state) {
    Client *client = fixture_start(state, WORDS("--idle-timeout", "1h"));
    RawSocket *raw = begin_post(state, 100);
    api_await_metric(client, "tactus_http_connections", 2);
    kill(fixture_process(state)->pid, SIGSTOP);
    waitpid(fixture_process(state)->pid, NULL, WUNTRACED);
    raw_socket_send(raw, "{");
    raw_socket_close(raw);
    kill(fixture_process(state)->pid, SIGCONT);
    api_await_metric(client, "tactus_http_connections", 1);
}

static const char *model_with(Client *client, const char *declarations, const char *guard) {
    return client_format(client,
                         "{'inputs': ['go'], 'outputs': [], 'clocks': ['x'], 'declarations': '%s',"
                         "'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}],"
                         "'edges': [{'from': 'A', 'to': 'A', 'action': 'go', 'guard': '%s'}]}]}",
                         declarations, guard);
}

static void documents_past_a_limit_are_refused_cheaply(void **state) {
    Client *client = fixture_start(state, WORDS("--request-memory-mb", "128"));
    /* The kernel ends a server that works on any of these for long. */
    assert_int_equal(
        prlimit(fixture_process(state)->pid, RLIMIT_CPU, &(struct rlimit){30, 30}, NULL), 0);
    const char *nested = client_format(client, "%sx > 1%s", repeated(client, "(", 100000),
                                       repeated(client, ")", 100000));
    const struct {
        const char *body;
        long status;
        const char *words;
    } inputs[] = {
        {repeated(client, "[", 100000), 400, "200"},
        {repeated(client, "<nta>", 100000), 400, "200"},
        {"<!DOCTYPE nta [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>]><nta>&b;</nta>", 400, "entit"},
        {model_with(client, "", nested), 422, "1000"},
        {model_with(client, "clock c[251];", ""), 422, "250"},
        {model_with(client, "", "x < 2000000000"), 422, "250000000"},
        {model_with(client, "int a[100000][100000];", ""), 422, "1000000"},
    };
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        assert_problem(client_send(client, "POST", "/v1/specifications", inputs[i].body),
                       inputs[i].status, inputs[i].words);
    const long most_kilobytes = 400000;
    assert_in_range(process_kilobytes(fixture_process(state), "VmHWM"), 1, most_kilobytes);
}

static void a_costly_request_is_refused_and_leaves_nothing(void **state) {
    Client *client = fixture_start(state, WORDS("--request-memory-mb", "1"));
    const char *verdict = client_format(client, "/v1/strategies/%s/verdict",
                                        client_solve_case(client, "decimal-time"));
    const char *huge_state =
        client_format(client, "{'state': [%s0]}", repeated(client, "0,", 50000));
    assert_problem(api_try_post(client, verdict, huge_state), 422, "--request-memory-mb");
    assert_problem(api_try_post(client, verdict, "{'trace': [{'delay': 1e10}]}"), 422,
                   "1000000000");
    assert_text(api_post(client, 200, verdict, ticking_trace(client, 50000)), "verdict", "pass");
    assert_in_range(api_metric(client, "tactus_memory_used_bytes{budget=\"requests\"}"), 0,
                    MEBIBYTE / 2);
}

static void a_server_with_few_addresses_still_works(void **state) {
    if (dlsym(RTLD_DEFAULT, "__asan_init") || dlsym(RTLD_DEFAULT, "__tsan_init"))
        skip();
    fixture_process(state)->address_space_limit = 640 * (rlim_t)MEBIBYTE;
    Client *client = fixture_start(state, WORDS("--workers", "2", "--http-threads", "2"));
    const char *verdict = client_format(client, "/v1/strategies/%s/verdict",
                                        client_solve_case(client, "decimal-time"));
    for (int i = 0; i < 20; i++)
        api_get(client, "/v1/jobs");
    const char *zeros =
        client_format(client, "[%s0]", repeated(client, "0,", 15 * (size_t)MEBIBYTE));
    assert_problem(api_try_post(client, "/v1/purposes", zeros), 422, "--request-memory-mb");
    assert_text(api_post(client, 200, verdict, ticking_trace(client, 50000)), "verdict", "pass");
}

static void a_slow_request_is_refused_in_time(void **state) {
    Client *client = fixture_start(state, WORDS("--request-seconds", "0.1"));
    Answer answer = client_send(client, "POST", "/v1/specifications", slow_specification(client));
    assert_problem(answer, 422, "--request-seconds");
    assert_text(answer, "code", "out_of_time");
}

static void a_job_past_its_limit_fails_alone(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer job = client_finish_job(client, endless_job_request(client, "{'seconds': 0.2}"));
    assert_text(job, "status", "failed");
    assert_text(job, "error/code", "out_of_time");
    job = client_finish_job(client, endless_job_request(client, "{'memory_mb': 0.01}"));
    assert_text(job, "error/code", "out_of_memory");
    client_solve_case(client, "tie");
}

static void a_full_queue_says_when_to_come_back(void **state) {
    Client *client = fixture_start(state, WORDS("--workers", "1", "--max-queue", "1"));
    const char *running = api_start_endless_job(client, "{}");
    api_await_metric(client, "tactus_jobs_running", 1);
    const char *queued = api_create(client, "/v1/jobs", client_case_request(client, "tie"));
    Answer refused = api_try_post(client, "/v1/jobs", client_case_request(client, "tie"));
    assert_problem(refused, 503, "--max-queue");
    assert_non_null(answer_header(refused, "Retry-After"));
    assert_text(api_get(client, queued), "status", "queued");
    client_expect(client, 204, "DELETE", running, NULL);
    assert_text(api_get(client, path_join(client, queued, "?wait=60")), "status", "succeeded");
}

static RawSocket *begin_long_poll(void **state, const char *job) {
    RawSocket *raw = raw_socket_open(fixture_process(state));
    raw_socket_request(raw, "GET", task_format(raw->task, "%s?wait=300", job), NULL);
    return raw;
}

static void long_polls_hold_no_thread(void **state) {
    Client *client = fixture_start(state, WORDS("--http-threads", "1"));
    const char *job = api_start_endless_job(client, "{}");
    RawSocket *polls[40];
    for (size_t i = 0; i < COUNT_OF(polls); i++)
        polls[i] = begin_long_poll(state, job);
    api_await_metric(client, "tactus_http_long_polls", (int)COUNT_OF(polls));
    int64_t start = clock_nanoseconds();
    assert_text(api_get(client, path_join(client, job, "?wait=0.1")), "finished", "null");
    assert_true(clock_nanoseconds() - start >= 100000000);
    assert_problem(client_send(client, "GET", path_join(client, job, "?wait=-1"), NULL), 400,
                   "wait");
    assert_false(raw_socket_has_input(polls[0]));
    raw_socket_close(polls[0]);
    api_await_metric(client, "tactus_http_long_polls", (int)COUNT_OF(polls) - 1);
    assert_text(api_post(client, 200, path_join(client, job, "/cancel"), ""), "status",
                "cancelled");
    for (size_t i = 1; i < COUNT_OF(polls); i++)
        assert_holds(raw_socket_read_to_end(polls[i]), "\"status\":\"cancelled\"");
}

static void stopping_answers_long_polls_and_keeps_the_job(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *job = api_start_endless_job(client, "{}");
    RawSocket *poll = begin_long_poll(state, job);
    raw_socket_send(begin_post(state, 100), "{");
    api_await_metric(client, "tactus_http_long_polls", 1);
    process_stop(fixture_process(state));
    assert_holds(raw_socket_read_to_end(poll), "\"finished\":null");

    fixture_start(state, NULL);
    assert_text(api_post(client, 200, path_join(client, job, "/cancel"), ""), "status",
                "cancelled");
}

static void connections_past_the_limit_are_told_so(void **state) {
    Client *client = fixture_start(state, WORDS("--max-connections", "4"));
    api_get(client, "/healthz");
    RawSocket *idle[3];
    for (size_t i = 0; i < COUNT_OF(idle); i++)
        idle[i] = raw_socket_open(fixture_process(state));
    api_await_metric(client, "tactus_http_connections", 4);
    Client *surplus = client_new(client->task, fixture_process(state));
    assert_problem(client_send(surplus, "GET", "/healthz", NULL), 503, "limit of 4 connections");
    raw_socket_close(idle[0]);
    api_await_metric(client, "tactus_http_connections", 3);
    api_get(surplus, "/healthz");
}

static void silent_and_dawdling_clients_are_cut(void **state) {
    fixture_start(state, WORDS("--idle-timeout", "300ms"));
    RawSocket *silent = raw_socket_open(fixture_process(state)),
              *in_headers = raw_socket_open(fixture_process(state));
    raw_socket_send(in_headers, "GET /healthz HTTP/1.1\r\nX-Slow: ");
    RawSocket *in_body = begin_post(state, 100000);
    /* Never idle, so only a deadline ends these. */
    int bytes = 0;
    for (; bytes < 1000 && !(raw_socket_has_input(in_headers) && raw_socket_has_input(in_body));
         bytes++) {
        raw_socket_send(in_headers, "a");
        raw_socket_send(in_body, " ");
        usleep(30000);
    }
    assert_true(bytes < 1000);
    assert_string_equal(raw_socket_read_to_end(silent), "");
    process_stop(fixture_process(state));
    assert_holds(process_log(fixture_process(state)), "\"status\":499");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(a_body_may_reach_the_limit_but_not_pass_it),
        SERVER_TEST(a_body_past_the_limit_is_refused_unread),
        SERVER_TEST(large_bodies_share_one_budget),
        SERVER_TEST(an_abandoned_upload_is_let_go_at_once),
        SERVER_TEST(documents_past_a_limit_are_refused_cheaply),
        SERVER_TEST(a_costly_request_is_refused_and_leaves_nothing),
        SERVER_TEST(a_server_with_few_addresses_still_works),
        SERVER_TEST(a_slow_request_is_refused_in_time),
        SERVER_TEST(a_job_past_its_limit_fails_alone),
        SERVER_TEST(a_full_queue_says_when_to_come_back),
        SERVER_TEST(long_polls_hold_no_thread),
        SERVER_TEST(stopping_answers_long_polls_and_keeps_the_job),
        SERVER_TEST(connections_past_the_limit_are_told_so),
        SERVER_TEST(silent_and_dawdling_clients_are_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
