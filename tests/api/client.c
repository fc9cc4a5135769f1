#include "tests/api/client.h"

#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>

enum { PATIENCE_SECONDS = 120 };

static void release_curl(void *curl) {
    curl_easy_cleanup(curl);
}

static void release_json(void *json) {
    json_decref(json);
}

Client *client_new(Task *task, const TestProcess *process) {
    Client *client = NEW(task, Client);
    *client = (Client){.task = task, .url = process->url, .curl = curl_easy_init()};
    task_defer(task, release_curl, client->curl);
    return client;
}

Answer answer_of_text(Task *task, const char *text) {
    Answer answer = {.task = task, .body = text, .length = strlen(text), .headers = ""};
    answer.json = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    task_defer(task, release_json, answer.json);
    return answer;
}

static size_t gather(char *bytes, size_t size, size_t count, void *text) {
    text_add_bytes(text, bytes, size * count);
    return size * count;
}

static void set_request(Client *client, const char *method, const char *path, const char *body,
                        size_t length) {
    CURL *curl = client->curl;
    curl_easy_reset(curl);
    curl_easy_setopt(curl, CURLOPT_URL, task_format(client->task, "%s%s", client->url, path));
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)PATIENCE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);
    curl_easy_setopt(curl, CURLOPT_NOBODY, (long)(strcmp(method, "HEAD") == 0));
    if (client->trusted_certificate)
        curl_easy_setopt(curl, CURLOPT_CAINFO, client->trusted_certificate);
    if (body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)length);
    }
}

Answer client_send_bytes(Client *client, const char *method, const char *path, const char *body,
                         size_t length) {
    set_request(client, method, path, body, length);
    struct curl_slist *headers = NULL;
    for (const char *const *header = client->headers; header && *header; header++)
        headers = curl_slist_append(headers, *header);
    Text content = {.task = client->task}, head = {.task = client->task};
    curl_easy_setopt(client->curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(client->curl, CURLOPT_WRITEFUNCTION, gather);
    curl_easy_setopt(client->curl, CURLOPT_WRITEDATA, &content);
    curl_easy_setopt(client->curl, CURLOPT_HEADERFUNCTION, gather);
    curl_easy_setopt(client->curl, CURLOPT_HEADERDATA, &head);
    CURLcode result = curl_easy_perform(client->curl);
    curl_slist_free_all(headers);

    Answer answer = {.task = client->task, .body = curl_easy_strerror(result), .headers = ""};
    if (result != CURLE_OK)
        return answer;
    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &answer.status);
    answer.body = text_string(&content);
    answer.length = content.length;
    answer.headers = text_string(&head);
    answer.json = answer_of_text(client->task, answer.body).json;
    return answer;
}

Answer client_send(Client *client, const char *method, const char *path, const char *body) {
    return client_send_bytes(client, method, path, body, body ? strlen(body) : 0);
}

const char *client_format(Client *client, const char *format, ...) {
    char *quoted = task_string(client->task, format);
    for (char *at = strchr(quoted, '\''); at; at = strchr(at, '\''))
        *at = '"';
    Text text = {.task = client->task};
    va_list arguments;
    va_start(arguments, format);
    text_add_format_list(&text, quoted, arguments);
    va_end(arguments);
    return text_string(&text);
}

const char *answer_header(Answer answer, const char *name) {
    const char *start = task_format(answer.task, "\n%s: ", name);
    const char *value = strcasestr(answer.headers, start);
    if (!value)
        return NULL;
    value += strlen(start);
    return task_substring(answer.task, value, strcspn(value, "\r\n"));
}

json_t *answer_find(Answer answer, const char *path) {
    json_t *value = answer.json;
    while (*path) {
        size_t length = strcspn(path, "/");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, length);
        path += length + (path[length] == '/');
    }
    return value;
}

const char *answer_text(Answer answer, const char *path) {
    json_t *value = answer_find(answer, path);
    if (!value || json_is_string(value))
        return value ? json_string_value(value) : "(absent)";
    const size_t flags = JSON_ENCODE_ANY | JSON_COMPACT | JSON_SORT_KEYS | JSON_REAL_PRECISION(15);
    size_t length = json_dumpb(value, NULL, 0, flags);
    char *text = NEW_ARRAY(answer.task, char, length + 1);
    json_dumpb(value, text, length, flags);
    return text;
}

Answer client_expect(Client *client, long status, const char *method, const char *path,
                     const char *body) {
    Answer answer = client_send(client, method, path, body);
    if (answer.status != status)
        fail_msg("%s %s gave %ld, not %ld: %.600s", method, path, answer.status, status,
                 answer.body);
    return answer;
}

void assert_problem(Answer answer, long status, const char *words) {
    if (answer.status != status || !strstr(answer.body, words))
        fail_msg("wanted %ld with \"%s\", but got %ld: %.600s", status, words, answer.status,
                 answer.body);
    assert_string_equal(answer_header(answer, "Content-Type"), "application/problem+json");
    assert_int_equal(json_integer_value(answer_find(answer, "status")), status);
    assert_true(json_is_string(answer_find(answer, "detail")));
}

Answer client_finish_job(Client *client, const char *request) {
    Answer job = client_expect(client, 202, "POST", "/v1/jobs", request);
    const char *path = client_format(client, "/v1/jobs/%s?wait=60", answer_text(job, "id"));
    return client_expect(client, 200, "GET", path, NULL);
}

const char *client_case_request(Client *client, const char *name) {
    const char *path = client_format(client, "tests/cases/%s.json", name);
    Answer file = answer_of_text(client->task, testing_read_file(client->task, path));
    return client_format(client, "{'specification': %s, 'purpose': %s}",
                         answer_text(file, "specification"), answer_text(file, "purpose"));
}

const char *client_solve_case(Client *client, const char *name) {
    Answer job = client_finish_job(client, client_case_request(client, name));
    if (strcmp(answer_text(job, "status"), "succeeded") != 0)
        fail_msg("the job for %s did not succeed: %s", name, job.body);
    return answer_text(job, "strategy");
}
