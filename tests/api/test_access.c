/* Starting, tokens, origins, TLS, the log and the metrics. */
#include <stdlib.h>
#include <unistd.h>

#include "server/http/access.h"
#include "server/http/log.h"
#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"

#define TOKEN "correct-horse-battery"

static void assert_refuses_to_start(TestProcess *process, const char *const *options, int exit_code,
                                    const char *words) {
    assert_false(process_try_start(process, options));
    assert_holds(process_log(process), words);
    assert_int_equal(process->exit_code, exit_code);
}

static void bad_settings_stop_the_start(void **state) {
    TestProcess *process = fixture_process(state);
    assert_refuses_to_start(process, WORDS("--prot", "1"), 2, "did you mean \"--port\"");
    assert_refuses_to_start(process, WORDS("--cors-origin", "*"), 2, "TACTUS_TOKEN");
    assert_refuses_to_start(process, WORDS("--cors-origin", "https://a.test/"), 2, "slash");
    assert_refuses_to_start(process, WORDS("--tls-cert", "a.pem"), 2, "--tls-key");
    process->environment = WORDS("TACTUS_WORKERS=many");
    assert_refuses_to_start(process, NULL, 2, "TACTUS_WORKERS takes a whole number");
    assert_int_not_equal(access(process->database, F_OK), 0);
}

typedef struct {
    AccessSettings settings;
    const char *host;
} Exposure;

static void check_exposure(void *context) {
    Exposure *exposure = context;
    Address address = address_resolve(exposure->host, 0);
    access_check_settings(&exposure->settings, &address);
}

/* This asks the guard alone, so that no test ever listens beyond loopback. */
static void only_loopback_goes_without_a_token_or_a_flag(void **state) {
    (void)state;
    Failure failure;
    for (const char *const *host = WORDS("127.0.0.1", "127.8.0.1", "::1"); *host; host++)
        assert_true(failure_catch(check_exposure, &(Exposure){.host = *host}, &failure));
    for (const char *const *host = WORDS("0.0.0.0", "::", "192.0.2.1"); *host; host++) {
        assert_false(failure_catch(check_exposure, &(Exposure){.host = *host}, &failure));
        assert_holds(failure.message, "TACTUS_TOKEN");
        assert_true(failure_catch(check_exposure, &(Exposure){{.token = TOKEN}, *host}, &failure));
        assert_true(
            failure_catch(check_exposure, &(Exposure){{.allow_anonymous = true}, *host}, &failure));
    }
}

static void a_port_in_use_is_named(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *port = client_format(client, "%d", fixture_process(state)->port);
    TestProcess *second = process_new(client->task);
    assert_refuses_to_start(second, WORDS("--port", port), 2,
                            path_join(client, port, ": the port is already in use"));
    api_get(client, "/healthz");
    process_stop(fixture_process(state));
    process_start(second, WORDS("--port", port));
    process_stop(second);
}

static void the_token_guards_all_under_v1(void **state) {
    fixture_process(state)->environment = WORDS("TACTUS_TOKEN=" TOKEN);
    Client *client = fixture_start(state, NULL);
    for (const char *const *path = WORDS("/healthz", "/openapi.yaml", "/metrics", "/"); *path;
         path++)
        api_get(client, *path);
    const char *const *wrong =
        WORDS("Accept: */*", "Authorization: Bearer", "Authorization: Basic " TOKEN,
              "Authorization: Bearer correct-horse-batter", "Authorization: Bearer " TOKEN TOKEN,
              "Authorization: Bearer Correct-horse-battery");
    for (; *wrong; wrong++) {
        client->headers = WORDS(*wrong);
        Answer refused = api_try_post(client, "/v1/purposes", "{'reach': 'a'}");
        assert_problem(refused, 401, "token");
        assert_holds(answer_header(refused, "WWW-Authenticate"), "Bearer");
        assert_problem(client_send(client, "GET", "/%761/jobs", NULL), 401, "token");
        assert_problem(client_send(client, "GET", "/v1/nothing?token=" TOKEN, NULL), 401, "token");
    }
    client->headers = WORDS("Authorization: bearer " TOKEN, "Host: behind.a-proxy.test");
    assert_text(api_get(client, "/v1/purposes"), "items", "[]");
    process_stop(fixture_process(state));
    assert_holds(process_log(fixture_process(state)), "\"status\":401");
    assert_null(strstr(process_log(fixture_process(state)), "horse"));
}

static long status_with(Client *client, const char *header) {
    client->headers = WORDS(header);
    long status = api_try_post(client, "/v1/purposes", "{'reach': 'a'}").status;
    client->headers = NULL;
    return status;
}

static void pages_from_elsewhere_cannot_drive_the_server(void **state) {
    Client *client = fixture_start(state, WORDS("--allowed-host", "lab.test"));
    const char *const *foreign =
        WORDS("Origin: https://elsewhere.test", "Origin: null", "Origin: http://127.0.0.1:1",
              "Host: elsewhere.test", "Host: localhost.elsewhere.test",
              "Host: 127.0.0.1.elsewhere.test", "Sec-Fetch-Site: cross-site");
    for (; *foreign; foreign++)
        assert_int_equal(status_with(client, *foreign), 403);
    assert_text(api_get(client, "/v1/purposes"), "items", "[]");
    const char *const *own = WORDS(path_join(client, "Origin: ", client->url),
                                   "Host: localhost:8080", "Host: [::1]:8080", "Host: LAB.test",
                                   "Sec-Fetch-Site: same-origin", "Content-Type: text/plain");
    for (; *own; own++)
        assert_int_equal(status_with(client, *own), 201);
}

static void an_admitted_origin_gets_cors_headers(void **state) {
    fixture_process(state)->environment = WORDS("TACTUS_TOKEN=" TOKEN);
    Client *client =
        fixture_start(state, WORDS("--cors-origin", "https://a.test,https://team.test"));
    client->headers = WORDS("Origin: https://team.test", "Access-Control-Request-Method: POST");
    Answer preflight = client_expect(client, 204, "OPTIONS", "/v1/jobs", NULL);
    assert_string_equal(answer_header(preflight, "Access-Control-Allow-Origin"),
                        "https://team.test");
    assert_holds(answer_header(preflight, "Access-Control-Allow-Headers"), "Authorization");
    Answer refused = client_expect(client, 401, "GET", "/v1/jobs", NULL);
    assert_string_equal(answer_header(refused, "Access-Control-Allow-Origin"), "https://team.test");
    assert_string_equal(answer_header(refused, "Vary"), "Origin");

    client->headers = WORDS("Origin: https://other.test", "Access-Control-Request-Method: POST");
    preflight = client_expect(client, 403, "OPTIONS", "/v1/jobs", NULL);
    assert_null(answer_header(preflight, "Access-Control-Allow-Origin"));
}

static void https_serves_a_whole_job(void **state) {
    TestProcess *process = fixture_process(state);
    const char *certificate = task_format(process->task, "%s/certificate.pem", process->directory);
    const char *key = task_format(process->task, "%s/key.pem", process->directory);
    assert_refuses_to_start(process, WORDS("--tls-cert", certificate, "--tls-key", key), 2,
                            "certificate.pem");
    assert_int_equal(
        system(task_format(process->task,
                           "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes "
                           "-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -days 1 "
                           "-out '%s' -keyout '%s' 2>/dev/null",
                           certificate, key)),
        0);
    assert_refuses_to_start(process, WORDS("--tls-cert", certificate, "--tls-key", certificate), 2,
                            "cannot start TLS");
    Client *client = fixture_start(state, WORDS("--tls-cert", certificate, "--tls-key", key));
    assert_holds(client->url, "https://");
    assert_int_equal(client_send(client, "GET", "/healthz", NULL).status, 0);
    client->trusted_certificate = certificate;
    client_solve_case(client, "tie");

    /* A handshake that waits for its client takes no processor time. */
    double before = api_metric(client, "process_cpu_seconds_total");
    raw_socket_send(raw_socket_open(process), "\x16\x03\x01");
    sleep(1);
    assert_true(api_metric(client, "process_cpu_seconds_total") - before < 0.1);
}

static void each_request_and_job_has_a_line_of_json(void **state) {
    Client *client = fixture_start(state, NULL);
    client_solve_case(client, "tie");
    client_expect(client, 404, "GET", "/a%0A%22%1B%FF", NULL);
    process_stop(fixture_process(state));
    Text events = {.task = client->task};
    int jobs = 0;
    char *rest = task_string(client->task, process_log(fixture_process(state)));
    for (char *line = NULL; *(line = strsep(&rest, "\n"));) {
        Answer entry = answer_of_text(client->task, line);
        assert_int_equal(strlen(answer_text(entry, "time")), strlen("2000-01-01T00:00:00.000Z"));
        if (strcmp(answer_text(entry, "event"), "job") == 0)
            jobs++;
        else
            text_add_format(&events, "%s %.15s %s\n", answer_text(entry, "event"),
                            answer_text(entry, "method"), answer_text(entry, "status"));
    }
    assert_int_equal(jobs, 1);
    assert_string_equal(text_string(&events),
                        "started (absent) (absent)\nrequest POST 202\n"
                        "request GET 200\nrequest GET 404\nstopped (absent) (absent)\n");
    assert_holds(process_log(fixture_process(state)), "\"path\":\"/a%0A%22%1B%FF\"");
}

static void the_log_never_waits_for_its_reader(void **state) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    Task *task = task_child(*state);
    RequestLog *log = log_new(task, ends[1]);
    const int lines = 100000;
    for (int i = 0; i < lines; i++)
        log_event(log, "test", "padding", "some megabytes of these never fit");
    assert_in_range(log_dropped(log), 1, lines - 1);
    task_delete(task);
    close(ends[0]);
    close(ends[1]);
}

static void metrics_count_by_route(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *move =
        client_format(client, "/v1/strategies/%s/move", client_solve_case(client, "tie"));
    api_post(client, 200, move, "{'trace': []}");
    api_post(client, 200, move, "{'trace': []}");
    api_post(client, 422, move, "{}");
    const char *labels = "method=\"POST\",route=\"/v1/strategies/{id}/move\"";
    assert_true(
        api_metric(client, client_format(client, "tactus_http_requests_total{%s,status='200'}",
                                         labels)) == 2);
    assert_true(
        api_metric(client, client_format(
                               client, "tactus_http_request_duration_seconds_bucket{%s,le='+Inf'}",
                               labels)) == 3);
    assert_true(api_metric(client, "tactus_store_records{collection=\"strategies\"}") == 1);
    api_await_metric(client, "tactus_jobs_ended_total{status=\"succeeded\"}", 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(bad_settings_stop_the_start),
        cmocka_unit_test(only_loopback_goes_without_a_token_or_a_flag),
        SERVER_TEST(a_port_in_use_is_named),
        SERVER_TEST(the_token_guards_all_under_v1),
        SERVER_TEST(pages_from_elsewhere_cannot_drive_the_server),
        SERVER_TEST(an_admitted_origin_gets_cors_headers),
        SERVER_TEST(https_serves_a_whole_job),
        SERVER_TEST(each_request_and_job_has_a_line_of_json),
        TASK_TEST(the_log_never_waits_for_its_reader),
        SERVER_TEST(metrics_count_by_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
