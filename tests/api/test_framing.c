/* Requests as RFC 9112 has them: where one ends, its target and host, and the size of its head. */
#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"

#define PURPOSE "{\"reach\":\"a\"}"
#define CHUNKS "d\r\n" PURPOSE "\r\n0\r\n\r\n"
#define POST "POST /v1/purposes HTTP/1.1\r\nHost: localhost\r\n"
#define NEXT_REQUEST "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"

static const char *converse(void **state, const char *text) {
    RawSocket *raw = raw_socket_open(fixture_process(state));
    raw_socket_send(raw, text);
    const char *answers = raw_socket_read_to_end(raw);
    raw_socket_close(raw);
    return answers;
}

/* Such as "201 200". */
static const char *statuses_in(Task *task, const char *answers) {
    Text statuses = {.task = task};
    for (const char *at = answers; (at = strstr(at, "HTTP/1.1 ")); at++)
        text_add_format(&statuses, "%s%.3s", statuses.length ? " " : "", at + strlen("HTTP/1.1 "));
    return text_string(&statuses);
}

/* A second request follows each, and is answered only if the connection stays open. */
static void each_request_gets_the_answer_that_the_rfc_asks_for(void **state) {
    Client *client = fixture_start(state, NULL);
    static const struct {
        const char *request, *statuses;
    } cases[] = {
        {POST "Content-Length: 13\r\n\r\n" PURPOSE, "201 200"},
        {POST "Content-Length: 13\r\nContent-Length: 13\r\n\r\n" PURPOSE, "201 200"},
        {POST "Content-Length: 13\r\ncontent-length: 14\r\n\r\n" PURPOSE, "400"},
        {POST "Content-Length: 0\r\nContent-Length: 13\r\n\r\n" PURPOSE, "400"},
        {POST "Content-Length : 13\r\n\r\n" PURPOSE, "400"},
        {POST "Content-Length:\r\n 13\r\n\r\n" PURPOSE, "400"},
        {POST "X: a\rContent-Length: 13\r\n\r\n" PURPOSE, "400"},
        {POST "Transfer-Encoding: Chunked\r\n\r\n" CHUNKS, "201 200"},
        {POST "Content-Length: 3\r\nTransfer-Encoding: chunked\r\n\r\n" CHUNKS, "201"},
        {POST "Transfer-Encoding: gzip, chunked\r\n\r\n" CHUNKS, "501"},
        {POST "Transfer-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n\r\n" CHUNKS, "501"},
        {POST "Transfer-Encoding: chunked\r\nTransfer-Encoding: gzip\r\n\r\n" CHUNKS, "400"},
        {POST "Transfer-Encoding: identity\r\n\r\n" PURPOSE, "400"},
        {"POST /v1/purposes HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n" CHUNKS, "400"},
        {"GET /healthz HTTP/1.0\r\n\r\n", "200"},
        {"GET /healthz HTTP/1.1\r\n\r\n", "400"},
        {"GET /healthz HTTP/1.1\r\nHost: localhost\r\nHost: localhost\r\n\r\n", "400"},
        {"GET /healthz HTTP/1.1\r\nHost: local host\r\n\r\n", "400"},
        {"GET /healthz HTTP/1.1\r\nHost: [::1]:80 \r\n\r\n", "200 200"},
        {"GET HTTP://localhost:1/v1/jobs?limit=1 HTTP/1.1\r\nHost: a.test\r\n\r\n", "200 200"},
        {"GET http://localhost HTTP/1.1\r\nHost: localhost\r\n\r\n", "200 200"},
        {"GET http://a.test/v1/jobs HTTP/1.1\r\nHost: localhost\r\n\r\n", "403 200"},
        {"GET http://localhost:1@a.test/v1/jobs HTTP/1.1\r\nHost: localhost\r\n\r\n", "400"},
        {"GET http:///v1/jobs HTTP/1.1\r\nHost: localhost\r\n\r\n", "400"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *answers =
            converse(state, task_format(client->task, "%s" NEXT_REQUEST, cases[i].request));
        if (strcmp(statuses_in(client->task, answers), cases[i].statuses) != 0)
            fail_msg("%s\ngave\n%s", cases[i].request, answers);
    }
    assert_int_equal(api_metric(client, "tactus_store_records{collection=\"purposes\"}"), 4);
}

static void an_absolute_target_needs_the_token_too(void **state) {
    fixture_process(state)->environment = WORDS("TACTUS_TOKEN=secret");
    Client *client = fixture_start(state, NULL);
    const char *request = "GET http://localhost/v1/jobs HTTP/1.0\r\n\r\n";
    assert_string_equal(statuses_in(client->task, converse(state, request)), "401");
}

static const char *padded_post(Task *task, int way, int bytes) {
    Text text = {.task = task};
    text_add(&text, POST "Connection: close\r\nTransfer-Encoding: chunked\r\n");
    const char *header = task_format(task, "X: %0*d\r\n", bytes, 0);
    for (int i = 0; way == 1 && i < bytes / 100; i++)
        text_add(&text, "X: 0123456789012345678901234567890\r\n");
    text_add_format(&text, "%s\r\nd\r\n" PURPOSE "\r\n0\r\n%s\r\n", way == 0 ? header : "",
                    way == 2 ? header : "");
    return text_string(&text);
}

/* In one header, in many, and in a trailer. */
static void a_head_of_any_size_is_answered_and_stored_only_if_accepted(void **state) {
    Client *client = fixture_start(state, WORDS("--quiet"));
    int accepted = 0;
    for (int way = 0; way < 3; way++) {
        for (int bytes = 31000; bytes < 42000; bytes += 100) {
            const char *status =
                statuses_in(client->task, converse(state, padded_post(client->task, way, bytes)));
            accepted += strcmp(status, "201") == 0;
            if (strcmp(status, bytes < 32600 ? "201" : "431") != 0 &&
                (bytes < 32600 || bytes > 40000 || strcmp(status, "201") != 0))
                fail_msg("%d bytes in way %d gave \"%s\"", bytes, way, status);
        }
    }
    assert_int_equal(api_metric(client, "tactus_store_records{collection=\"purposes\"}"), accepted);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(each_request_gets_the_answer_that_the_rfc_asks_for),
        SERVER_TEST(an_absolute_target_needs_the_token_too),
        SERVER_TEST(a_head_of_any_size_is_answered_and_stored_only_if_accepted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
