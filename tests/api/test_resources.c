/* Documents, jobs, strategies and suites, and the conventions that all routes share. */
#include <ctype.h>

#include "schema/export.h"
#include "server/http/routes.h"
#include "tests/api/fixture.h"
#include "tests/support/models.h"

#define CROSSING_INTERFACE "?inputs=approach,leave&outputs=lowered&outputs=raised&environment=Train"

static const char *crossing_file(Client *client) {
    return testing_read_file(client->task, "examples/level-crossing/model.xml");
}

static const char *conveyor(Client *client) {
    return models_case(client->task, "conveyor").specification;
}

static size_t count_of(Answer answer, const char *path) {
    return json_array_size(answer_find(answer, path));
}

/* A line for each operation: "GET /healthz". The document's layout is regular enough for this. */
static const char *documented_routes(Task *task, uint32_t *count) {
    Text found = {.task = task};
    const char *path = NULL;
    char *rest = strstr(testing_read_file(task, "openapi.yaml"), "\npaths:");
    for (char *line = NULL; (line = strsep(&rest, "\n")) && strcmp(line, "components:") != 0;) {
        size_t indent = strspn(line, " ");
        char *key = task_substring(task, line + indent, strcspn(line + indent, ":"));
        if (indent == 2)
            path = key;
        if (indent != 4 || strcmp(key, "parameters") == 0)
            continue;
        for (char *at = key; *at; at++)
            *at = (char)toupper((unsigned char)*at);
        text_add_format(&found, "%s %s\n", key, path);
        ++*count;
    }
    return text_string(&found);
}

static void the_route_table_is_that_of_the_document(void **state) {
    uint32_t count = 0;
    const char *documented = documented_routes(*state, &count);
    for (uint32_t i = 0; i < route_count; i++)
        assert_holds(documented, task_format(*state, "%s %s\n", routes[i].method, routes[i].path));
    assert_int_equal(count, route_count);
}

static void wrong_paths_and_methods_are_told_apart(void **state) {
    Client *client = fixture_start(state, NULL);
    assert_problem(client_send(client, "GET", "/v1/nothing", NULL), 404, "/v1/nothing");
    assert_problem(client_send(client, "GET", "/console/../tactus.db", NULL), 404, "no route");
    assert_problem(client_send(client, "GET", "/v1/jobs/%FF%22", NULL), 404, "no job");
    Answer wrong = client_send(client, "PUT", "/v1/jobs", "{}");
    assert_problem(wrong, 405, "PUT");
    assert_string_equal(answer_header(wrong, "Allow"), "POST, GET, HEAD");
    assert_int_equal(client_expect(client, 200, "HEAD", "/healthz", NULL).length, 0);
    for (const Route *route = routes; route < routes + route_count; route++) {
        const char *parameter = strchr(route->path, '{');
        if (!parameter)
            continue;
        const char *path =
            client_format(client, "%.*saaaaaaaaaaaaaaaaaaaa%s", (int)(parameter - route->path),
                          route->path, strchr(parameter, '}') + 1);
        assert_problem(client_send(client, route->method, path, "{}"), 404, "aaaaaaaaaaaaaaaaaaaa");
    }
}

static void documents_are_stored_read_and_deleted(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *collections[] = {"/v1/specifications", "/v1/purposes"};
    const char *texts[] = {conveyor(client), "{\"name\":\"<é>'; --\",\"sequence\":[\"a\"]}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const char *path = api_create(client, collections[i], texts[i]);
        Answer posted = answer_of_text(client->task, texts[i]), read = api_get(client, path);
        assert_true(json_equal(answer_find(read, "document"), posted.json));
        assert_text(api_get(client, collections[i]), "items/0/name", answer_text(posted, "name"));
        client_expect(client, 204, "DELETE", path, NULL);
        assert_problem(client_send(client, "GET", path, NULL), 404, "there is no");
        assert_text(api_get(client, collections[i]), "items", "[]");
    }
}

static void every_fault_of_a_document_is_reported(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer broken = api_try_post(client, "/v1/specifications", "{\n  'inputs': [,]\n}");
    assert_problem(broken, 400, "line 2");
    assert_text(broken, "line", "2");
    assert_text(broken, "column", "14");
    Answer wrong = api_try_post(client, "/v1/specifications",
                                "{'inputs': ['go'], 'outputs': [], 'clocks': ['x'], 'automata': "
                                "[{'name': 'M', 'initial': 'A',"
                                "'locations': [{'name': 'A', 'invariant': 'x <= '}],"
                                "'edges': [{'from': 'A', 'to': 'A', 'gaurd': 'x > 1'}]}]}");
    assert_problem(wrong, 422, "2 faults");
    assert_holds(answer_text(wrong, "errors"), "/automata/0/edges/0/gaurd");
    assert_holds(answer_text(wrong, "errors"), "/automata/0/locations/0/invariant");
    assert_problem(api_try_post(client, "/v1/purposes", "{'reach': 'a', 'reach': 'b'}"), 422,
                   "/reach");
    assert_problem(api_try_post(client, "/v1/specifications",
                                "{'format': 'uppaal', 'source_file': 'model.xml'}"),
                   422, "source_file");
    assert_text(api_get(client, "/v1/specifications"), "items", "[]");
}

static void lists_are_paged_in_both_orders(void **state) {
    Client *client = fixture_start(state, NULL);
    for (int i = 0; i < 5; i++)
        api_create(client, "/v1/purposes",
                   client_format(client, "{'name': '%d', 'reach': 'a'}", i));
    const char *orders[] = {"oldest", "newest"}, *expected[] = {"01|23|4|", "43|21|0|"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        Text names = {.task = client->task};
        for (const char *cursor = ""; strcmp(cursor, "null") != 0; text_add_char(&names, '|')) {
            Answer page =
                api_get(client, client_format(client, "/v1/purposes?limit=2&order=%s&cursor=%s",
                                              orders[i], cursor));
            for (size_t item = 0; item < count_of(page, "items"); item++)
                text_add(&names, answer_text(page, client_format(client, "items/%zu/name", item)));
            cursor = answer_text(page, "next");
        }
        assert_string_equal(text_string(&names), expected[i]);
    }
    assert_int_equal(count_of(api_get(client, "/v1/purposes?limit=&cursor=&order"), "items"), 5);
    const char *const *query = WORDS("limit=0", "limit=x", "limit=1.5", "cursor=x", "order=up");
    for (; *query; query++)
        assert_problem(client_send(client, "GET", path_join(client, "/v1/purposes?", *query), NULL),
                       400, "parameter");
}

static void a_uppaal_file_is_posted_raw_and_read_back_as_json(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer created =
        client_expect(client, 201, "POST", "/v1/specifications" CROSSING_INTERFACE "&name=a%20b",
                      crossing_file(client));
    assert_text(created, "name", "a b");
    const char *path = answer_header(created, "Location");
    assert_text(api_get(client, path), "document/outputs", "[\"lowered\",\"raised\"]");
    Answer instantiated = api_get(client, path_join(client, path, "?form=instantiated"));
    assert_text(instantiated, "document/automata/1/name", "Train(1)");
    assert_text(instantiated, "document/automata/1/locations/1/layout/x", "272");

    const char *forms[] = {client_format(client, "'%s'", answer_text(created, "id")),
                           answer_text(instantiated, "document")};
    const char *ranks[2];
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Answer job = client_finish_job(
            client,
            client_format(client, "{'specification': %s, 'purpose': {'sequence': ['raised']}}",
                          forms[i]));
        ranks[i] = answer_text(
            api_get(client, path_join(client, "/v1/strategies/", answer_text(job, "strategy"))),
            "initial_rank");
    }
    assert_holds(ranks[0], "losses");
    assert_string_equal(ranks[0], ranks[1]);
}

static void faults_in_a_raw_post_are_named(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *file = crossing_file(client);
    assert_problem(client_send(client, "POST", "/v1/specifications?inptus=leave", file), 400,
                   "did you mean");
    assert_problem(client_send(client, "POST", "/v1/specifications?inputs=leav", file), 422,
                   "/inputs/0");
    Answer cut = client_send(client, "POST", "/v1/specifications", "<nta>\n<template></nta>");
    assert_problem(cut, 400, "cannot be read");
    assert_text(cut, "line", "2");
    assert_holds(client_expect(client, 200, "POST", "/v1/outline", file).body, "\"approach\"");
}

static void validation_stores_nothing(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *request = "{'specification': %s, 'purpose': {'reach': '%s'}}";
    Answer good = api_post(client, 200, "/v1/validate",
                           client_format(client, request, conveyor(client), "Belt.Waste"));
    assert_text(good, "valid", "true");
    Answer bad = api_post(client, 200, "/v1/validate?form=instantiated",
                          client_format(client, request, conveyor(client), "x < 1 && Belt.Wast"));
    assert_text(bad, "valid", "false");
    assert_text(bad, "errors/0/pointer", "/purpose/reach");
    assert_text(bad, "specification/automata/0/name", "Belt");
    assert_text(api_post(client, 200, "/v1/validate?form=instantiated", "{'specification': 7}"),
                "specification", "null");
    assert_text(api_get(client, "/v1/specifications"), "items", "[]");
}

static void every_example_can_be_posted(void **state) {
    Client *client = fixture_start(state, NULL);
    size_t count = 0;
    for (const char *cursor = ""; strcmp(cursor, "null") != 0; count++) {
        Answer page = api_get(client, path_join(client, "/v1/examples?limit=1&cursor=", cursor));
        Answer example =
            api_get(client, path_join(client, "/v1/examples/", answer_text(page, "items/0/id")));
        Answer job =
            client_finish_job(client, client_format(client, "{'specification': %s, 'purpose': %s}",
                                                    answer_text(example, "specification"),
                                                    answer_text(example, "purpose")));
        assert_text(job, "status", "succeeded");
        cursor = answer_text(page, "next");
    }
    assert_true(count >= 5);
    assert_int_equal(count_of(api_get(client, "/v1/examples"), "items"), count);
}

static void listed_jobs_and_strategies_carry_their_documents_names(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *model = "{'name': 'lamp', 'automata': [{'name': 'A', 'initial': 'L', "
                        "'locations': [{'name': 'L'}], 'edges': []}]}";
    const char *id = answer_text(api_post(client, 201, "/v1/specifications", model), "id");
    /* The cut falls within the accented letter. */
    const char *kept = client_format(client, "%0199d", 0);
    client_finish_job(
        client,
        client_format(client,
                      "{'specification': '%s', 'purpose': {'name': '%s\u00e9', 'reach': 'A.L'}}",
                      id, kept));
    for (const char *const *list = WORDS("/v1/jobs", "/v1/strategies"); *list; list++) {
        Answer page = api_get(client, *list);
        assert_text(page, "items/0/names/specification", "lamp");
        assert_text(page, "items/0/names/purpose", kept);
    }
}

static void faulty_jobs_are_refused_at_once(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *id =
        answer_text(api_post(client, 201, "/v1/specifications", conveyor(client)), "id");
    static const char *const faults[][2] = {
        {"'purpose': {'reach': 'Belt.Nowhere'}", "/purpose/reach"},
        {"'purpose': 'none'", "no purpose with the id"},
        {"'check': false", "exactly one"},
        {"'check': true, 'cover': 'edges'", "exactly one"},
        {"'cover': 'paths'", "/cover"},
        {"'check': true, 'limits': {'seconds': 0}", "/limits/seconds"},
        {"'check': true, 'limts': {}", "did you mean"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *request = client_format(client, "{'specification': '%s', %s}", id,
                                            models_json(client->task, faults[i][0]));
        assert_problem(api_try_post(client, "/v1/jobs", request), 422, faults[i][1]);
    }
    assert_problem(
        api_try_post(client, "/v1/jobs", "{'specification': {'inputs': 1}, 'check': true}"), 422,
        "/specification/inputs");
    assert_problem(api_try_post(client, "/v1/jobs", "{'specification': 'none', 'check': true}"),
                   422, "no specification");
    assert_text(api_get(client, "/v1/jobs"), "items", "[]");
}

static void a_job_keeps_its_documents_and_a_repeat_reuses_it(void **state) {
    Client *client = fixture_start(state, WORDS("--job-seconds", "100"));
    const char *path = api_create(client, "/v1/specifications", conveyor(client));
    const char *request =
        "{'specification': %s, 'purpose': {'reach': 'Belt.Dest1'}, 'limits': {'seconds': 1e9}}";
    Answer first = client_finish_job(
        client,
        client_format(client, request, client_format(client, "'%s'", strrchr(path, '/') + 1)));
    assert_text(first, "limits/seconds", "100");
    client_expect(client, 204, "DELETE", path, NULL);
    Answer second = client_finish_job(client, client_format(client, request, conveyor(client)));
    assert_text(second, "reused", "true");
    assert_text(second, "strategy", answer_text(first, "strategy"));

    const char *job = path_join(client, "/v1/jobs/", answer_text(first, "id"));
    assert_text(api_get(client, path_join(client, job, "/sources")), "specification/name",
                "conveyor");
    assert_text(api_post(client, 200, path_join(client, job, "/cancel"), ""), "status",
                "succeeded");
    client_expect(client, 204, "DELETE", job, NULL);
    assert_int_equal(count_of(api_get(client, "/v1/jobs?status=succeeded"), "items"), 1);
    assert_int_equal(count_of(api_get(client, "/v1/jobs?status=failed"), "items"), 0);
    assert_text(api_get(client, "/v1/strategies"), "items/0/id", answer_text(first, "strategy"));
}

static void a_check_job_has_findings_and_a_broken_model_a_trace(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *request =
        "{'specification': {'inputs': ['go'], 'outputs': [], 'clocks': ['x'], 'declarations': "
        "'int[0,1] n;',"
        "'automata': [{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'x <= "
        "1'}],"
        "'edges': [{'from': 'A', 'to': 'A', 'action': 'go', 'update': '%s'}]}]}, %s}";
    Answer check = client_finish_job(client, client_format(client, request, "", "\"check\": true"));
    assert_text(check, "status", "succeeded");
    assert_holds(answer_text(check, "findings"), "\"timelock\"");
    Answer broken =
        client_finish_job(client, client_format(client, request, "n = n + 1",
                                                "\"purpose\": {\"reach\": \"n == 1 && x > 1\"}"));
    assert_text(broken, "status", "failed");
    assert_text(broken, "error/code", "model_error");
    assert_int_equal(count_of(broken, "error/trace"), 2);
}

static void views_are_paged_and_drawn(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *path = path_join(client, "/v1/strategies/", client_solve_case(client, "conveyor"));
    for (const char *const *view = WORDS("/product", "/tester"); *view; view++) {
        const char *whole = path_join(client, path, *view);
        assert_true(count_of(api_get(client, whole), "locations") > 2);
        const char *next =
            answer_text(api_get(client, path_join(client, whole, "?limit=1")), "next");
        Answer page = api_get(client, client_format(client, "%s?limit=1&cursor=%s", whole, next));
        assert_int_equal(count_of(page, "locations"), 1);
        Answer dot = api_get(client, path_join(client, whole, "?format=dot"));
        assert_holds(dot.body, "digraph");
        assert_holds(answer_header(dot, "Content-Type"), "text/vnd.graphviz");
        assert_problem(client_send(client, "GET", path_join(client, whole, "?format=png"), NULL),
                       400, "json or dot");
        assert_problem(client_send(client, "GET", path_join(client, whole, "?around=x"), NULL), 400,
                       "location");
    }
    for (const char *const *view = WORDS("/ranks?limit=1", "/rules?limit=1"); *view; view++) {
        Answer page = api_get(client, path_join(client, path, *view));
        assert_int_equal(count_of(page, "items"), 1);
        Answer next = api_get(client, client_format(client, "%s%s&cursor=%s", path, *view,
                                                    answer_text(page, "next")));
        assert_string_not_equal(answer_text(next, "items/0"), answer_text(page, "items/0"));
    }
}

static Exported export_of(Client *client, const char *path) {
    Answer file = api_get(client, path_join(client, path, "/export"));
    assert_holds(answer_header(file, "Content-Disposition"), "attachment");
    return export_read(client->task, file.body, file.length);
}

static void a_suite_is_exported_and_deleted_whole(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer job = client_finish_job(
        client, client_format(client, "{'specification': %s, 'cover': 'edges'}", conveyor(client)));
    const char *path = path_join(client, "/v1/suites/", answer_text(job, "suite"));
    Answer suite = api_get(client, path);
    assert_text(suite, "coverage", "{\"covered\":9,\"total\":9,\"unreachable\":[]}");
    assert_int_equal(export_of(client, path).suite.tests.count, count_of(suite, "strategies"));
    assert_holds(suite.body, "\"seconds\":{\"exploring\"");
    Answer usual = api_get(client, path_join(client, path, "/export"));
    assert_text(usual, "version", "1");
    assert_null(strstr(usual.body, "\"seconds\""));
    Answer packed = api_get(client, path_join(client, path, "/export?version=2"));
    assert_text(packed, "version", "2");
    assert_int_equal(export_read(client->task, packed.body, packed.length).suite.tests.count,
                     count_of(suite, "strategies"));
    assert_problem(client_send(client, "GET", path_join(client, path, "/export?version=3"), NULL),
                   400, "1 or 2");

    const char *strategy = path_join(client, "/v1/strategies/", answer_text(suite, "strategies/0"));
    assert_string_equal(export_of(client, strategy).name, "conveyor");
    assert_problem(client_send(client, "DELETE", strategy, NULL), 409, "suite");
    client_expect(client, 204, "DELETE", path, NULL);
    assert_problem(client_send(client, "GET", strategy, NULL), 404, "no strategy");
}

static void embedded_files_are_served_safely(void **state) {
    Client *client = fixture_start(state, NULL);
    assert_string_equal(api_get(client, "/openapi.yaml").body,
                        testing_read_file(client->task, "openapi.yaml"));
    assert_string_equal(api_get(client, "/schema/purpose.schema.json").body,
                        testing_read_file(client->task, "schema/purpose.schema.json"));
    Answer page = api_get(client, "/");
    assert_holds(answer_header(page, "Content-Type"), "text/html");
    assert_holds(answer_header(page, "Content-Security-Policy"), "default-src 'none'");
    assert_string_equal(answer_header(page, "X-Content-Type-Options"), "nosniff");
    client->headers = WORDS(path_join(client, "If-None-Match: ", answer_header(page, "ETag")));
    assert_int_equal(client_expect(client, 304, "GET", "/", NULL).length, 0);
    api_get(client, "/openapi.yaml");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_route_table_is_that_of_the_document),
        SERVER_TEST(wrong_paths_and_methods_are_told_apart),
        SERVER_TEST(documents_are_stored_read_and_deleted),
        SERVER_TEST(every_fault_of_a_document_is_reported),
        SERVER_TEST(lists_are_paged_in_both_orders),
        SERVER_TEST(a_uppaal_file_is_posted_raw_and_read_back_as_json),
        SERVER_TEST(faults_in_a_raw_post_are_named),
        SERVER_TEST(validation_stores_nothing),
        SERVER_TEST(every_example_can_be_posted),
        SERVER_TEST(listed_jobs_and_strategies_carry_their_documents_names),
        SERVER_TEST(faulty_jobs_are_refused_at_once),
        SERVER_TEST(a_job_keeps_its_documents_and_a_repeat_reuses_it),
        SERVER_TEST(a_check_job_has_findings_and_a_broken_model_a_trace),
        SERVER_TEST(views_are_paged_and_drawn),
        SERVER_TEST(a_suite_is_exported_and_deleted_whole),
        SERVER_TEST(embedded_files_are_served_safely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
