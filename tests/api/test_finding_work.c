/* What a console needs of the API: names and searches, imported tests, and a model's wiring. */
#include "server/limits.h"
#include "tests/api/fixture.h"
#include "tests/support/models.h"

static const char *lamp(Client *client, const char *name) {
    return client_format(
        client,
        "{'name': '%s', 'inputs': ['push'], 'automata': [{'name': 'A', 'initial': 'L', "
        "'locations': [{'name': 'L'}, {'name': 'M'}], "
        "'edges': [{'from': 'L', 'to': 'M', 'action': 'push'}]}]}",
        name);
}

/* The values at `path` of all that a list gives, between commas. It is read one item to a page. */
static const char *found(Client *client, const char *list, const char *path) {
    Text all = {.task = client->task};
    for (const char *cursor = ""; strcmp(cursor, "null") != 0;) {
        Answer page =
            api_get(client, client_format(client, "/v1/%s&limit=1&cursor=%s", list, cursor));
        if (answer_find(page, "items/0"))
            text_add_format(&all, "%s%s", all.length ? "," : "",
                            answer_text(page, path_join(client, "items/0/", path)));
        cursor = answer_text(page, "next");
    }
    return text_string(&all);
}

static void a_search_ignores_case_and_knows_no_wildcards(void **state) {
    Client *client = fixture_start(state, NULL);
    for (const char *const *name = WORDS("Tür", "100%", "a_b", "axb", "ΟΔΟΣ", "Straße", "Дверь",
                                         "TÜRME", "back\\\\slash");
         *name; name++)
        api_post(client, 201, "/v1/specifications", lamp(client, *name));
    static const char *const searches[][2] = {
        {"t%C3%BCr", "Tür,TÜRME"},
        {"T%C3%9CR&order=newest", "TÜRME,Tür"},
        {"%25", "100%"},
        {"A_B", "a_b"},
        {"%CE%B4%CE%BF%CF%82", "ΟΔΟΣ"},
        {"STRASSE", "Straße"},
        {"%D0%B4%D0%92", "Дверь"},
        {"%5C", "back\\slash"},
        {"%27%20OR%201--", ""},
        {"%FF%F4%C3", ""},
    };
    for (size_t i = 0; i < COUNT_OF(searches); i++)
        assert_string_equal(
            found(client, path_join(client, "specifications?q=", searches[i][0]), "name"),
            searches[i][1]);
    assert_string_equal(found(client, "examples?q=CAR%20al", "id"), "car-alarm");
}

static void every_list_has_names_and_is_searched_by_them(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = NULL, *strategy = NULL;
    for (const char *const *name = WORDS("Torch", "Lamp"); *name; name++) {
        const char *model = lamp(client, *name);
        const char *purpose = client_format(client, "{'name': '%s lit', 'reach': 'A.M'}", *name);
        api_post(client, 201, "/v1/purposes", purpose);
        Answer job = client_finish_job(
            client, client_format(client, "{'specification': %s, 'purpose': %s}", model, purpose));
        strategy = answer_text(job, "strategy");
        run = answer_text(api_post(client, 201, "/v1/runs",
                                   client_format(client, "{'strategy': '%s'}", strategy)),
                          "id");
        job = client_finish_job(
            client, client_format(client, "{'specification': %s, 'cover': 'edges'}", model));
        client_expect(client, 204, "DELETE", path_join(client, "/v1/jobs/", answer_text(job, "id")),
                      NULL);
    }
    assert_string_equal(found(client, "purposes?q=torch", "name"), "Torch lit");
    assert_string_equal(found(client, "suites?q=lAMP", "names/specification"), "Lamp");
    assert_string_equal(found(client, "strategies?q=torch", "names/purpose"), "Torch lit,null");
    assert_string_equal(found(client, "jobs?q=P%20LIT&status=succeeded", "names/purpose"),
                        "Lamp lit");
    assert_string_equal(found(client, "jobs?q=lamp&status=failed", "id"), "");
    client_expect(client, 204, "DELETE", path_join(client, "/v1/strategies/", strategy), NULL);
    assert_string_equal(found(client, "runs?q=LIT", "names/specification"), "Torch,Lamp");
    assert_string_equal(found(client, path_join(client, "runs?q=lit&strategy=", strategy), "id"),
                        run);
    assert_text(api_get(client, path_join(client, "/v1/runs/", run)), "names/purpose", "Lamp lit");
}

static const char *imported(Client *client, const char *path, const char *kind) {
    const char *file = api_get(client, path_join(client, path, "/export")).body;
    Answer answer = client_expect(client, 201, "POST", "/v1/imports", file);
    const char *location = answer_header(answer, "Location");
    assert_holds(location, answer_text(answer, kind));
    return location;
}

static void an_exported_strategy_is_imported_and_judges_alike(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *own = path_join(client, "/v1/strategies/", client_solve_case(client, "conveyor"));
    const char *copy = imported(client, own, "strategy");
    assert_string_not_equal(copy, own);
    assert_text(api_get(client, copy), "job", "null");
    for (const char *const *trace = WORDS("[]", "[{'delay': 2, 'action': 'past'}]"); *trace;
         trace++)
        assert_string_equal(api_post(client, 200, path_join(client, copy, "/move"), *trace).body,
                            api_post(client, 200, path_join(client, own, "/move"), *trace).body);
    assert_problem(api_try_post(client, "/v1/imports", "{'format': 'uppaal'}"), 422,
                   "not an exported");
    assert_problem(api_try_post(client, "/v1/imports", "{'format': 'tactus-tests', 'version': 99}"),
                   422, "version 99");
}

static void an_exported_suite_is_imported_whole(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *model = models_case(client->task, "conveyor").specification;
    for (const char *const *cover = WORDS("edges", "faults"); *cover; cover++) {
        Answer job = client_finish_job(
            client, client_format(client, "{'specification': %s, 'cover': '%s'}", model, *cover));
        const char *own = path_join(client, "/v1/suites/", answer_text(job, "suite"));
        const char *path = imported(client, own, "suite");
        Answer original = api_get(client, own), copy = api_get(client, path);
        for (const char *const *key = WORDS("coverage", "goals", "mutants", "names", "tolerance",
                                            "tests/0/name", "tests/0/title", "tests/0/goals");
             *key; key++)
            assert_text(copy, *key, answer_text(original, *key));
        const char *test = path_join(client, "/v1/strategies/", answer_text(copy, "strategies/0"));
        assert_text(api_post(client, 200, path_join(client, test, "/move"), "[]"), "verdict",
                    "running");
        client_expect(client, 204, "DELETE", path, NULL);
        client_expect(client, 404, "GET", test, NULL);
    }
}

static void an_imported_strategy_answers_no_job(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *own = path_join(client, "/v1/strategies/", client_solve_case(client, "conveyor"));
    imported(client, own, "strategy");
    client_expect(client, 204, "DELETE", own, NULL);
    assert_text(client_finish_job(client, client_case_request(client, "conveyor")), "reused",
                "false");
}

static const char *repeated(Client *client, const char *item, const char *between, size_t count) {
    Text text = {.task = client->task};
    for (size_t at = 0; at < count; at++) {
        text_add(&text, at ? between : "");
        text_add(&text, item);
    }
    return text_string(&text);
}

/* Imports a suite that has one test of the lamp so many times, each described as `test`. */
static Answer import_copies(Client *client, const char *test, size_t count) {
    const char *model = lamp(client, "Lamp");
    Answer job = client_finish_job(
        client, client_format(client, "{'specification': %s, 'cover': 'edges'}", model));
    Answer file =
        api_get(client, client_format(client, "/v1/suites/%s/export", answer_text(job, "suite")));
    const char *strategy = client_format(client, "'%s'", answer_text(file, "strategies/0"));
    return api_try_post(
        client, "/v1/imports",
        client_format(client,
                      "{'format': 'tactus-tests', 'version': 1, 'specification': %s, 'strategies': "
                      "[%s], 'suite': {'cover': 'edges', 'goals': ['push'], 'tests': [%s]}}",
                      model, repeated(client, strategy, ",", count),
                      repeated(client, test, ",", count)));
}

static void an_import_that_would_hold_up_the_database_is_refused(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *test = client_format(client, "{'name': 'push', 'goals': [0]}");
    assert_int_equal(import_copies(client, test, 2).status, 201);
    assert_problem(import_copies(client, test, LIMIT_IMPORTED_TESTS + 1), 422, "imports at most");
    const char *title =
        repeated(client, repeated(client, "a", "", 1024), "", LIMIT_IMPORTED_TEXT_BYTES / 1024);
    assert_problem(
        import_copies(client, client_format(client, "{'name': '%s', 'goals': []}", title), 1), 422,
        "summaries");
}

/* Naming a test reads its title once for each of its goals. */
static void an_import_keeps_to_the_time_of_a_request(void **state) {
    Client *client = fixture_start(state, WORDS("--request-seconds", "0.5"));
    const char *test =
        client_format(client, "{'name': '%s', 'goals': [%s]}",
                      repeated(client, "a", ", then ", 50000), repeated(client, "0", ",", 50000));
    assert_problem(import_copies(client, test, 1), 422, "0.5 s");
}

#define LOOP(labels) "<transition><source ref='a'/><target ref='a'/>" labels "</transition>"
#define LABEL(kind, text) "<label kind='" kind "'>" text "</label>"
#define SYNC(text) LABEL("synchronisation", text)

static void wiring_follows_channel_parameters(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *loops = LOOP(SYNC("push?")) LOOP(SYNC("to!")) LOOP("");
    const char *choice = LOOP(LABEL("select", "i : int[0,1]") SYNC("glow[i]!"));
    const char *file = task_format(
        client->task,
        "<nta><declaration>chan push, link, glow[2];</declaration><template><name>Relay</name>"
        "<parameter>chan &amp;push, chan &amp;to</parameter><declaration>clock x;</declaration>"
        "<location id='a'/><init ref='a'/>%s%s</template><system>first = Relay(push, link); "
        "second = Relay(link, glow[1]); system first, second;</system></nta>",
        loops, choice);
    Answer stored = client_expect(client, 201, "POST",
                                  "/v1/specifications?inputs=push&outputs=glow%5B1%5D", file);
    Answer answer =
        api_post(client, 200, "/v1/validate?form=instantiated",
                 client_format(client, "{'specification': '%s'}", answer_text(stored, "id")));
    static const char *const edges[][3] = {
        {"0/edges/0", "input", "push"},    {"0/edges/1", "internal", "link"},
        {"0/edges/2", "internal", "null"}, {"0/edges/3", "output", "glow"},
        {"1/edges/0", "internal", "link"}, {"1/edges/1", "output", "glow[1]"},
    };
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        const char *edge = path_join(client, "wiring/processes/", edges[i][0]);
        assert_text(answer, path_join(client, edge, "/kind"), edges[i][1]);
        assert_text(answer, path_join(client, edge, "/channel"), edges[i][2]);
    }
    assert_holds(answer_text(answer, "wiring/processes/1/declared"), "\"x\"");
}

static void a_verdict_can_give_the_steps_that_it_read(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *path =
        client_format(client, "/v1/strategies/%s/verdict", client_solve_case(client, "conveyor"));
    const char *log = "time,event\n1,waste\n2.5,past\n";
    assert_text(api_post(client, 200, path, log), "trace", "(absent)");
    Answer answer = api_post(client, 200, path_join(client, path, "?with_trace=true"), log);
    assert_text(answer, "trace/0/action", "waste");
    assert_text(answer, "trace/1/delay", "1.5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(a_search_ignores_case_and_knows_no_wildcards),
        SERVER_TEST(every_list_has_names_and_is_searched_by_them),
        SERVER_TEST(an_exported_strategy_is_imported_and_judges_alike),
        SERVER_TEST(an_exported_suite_is_imported_whole),
        SERVER_TEST(an_imported_strategy_answers_no_job),
        SERVER_TEST(an_import_that_would_hold_up_the_database_is_refused),
        SERVER_TEST(an_import_keeps_to_the_time_of_a_request),
        SERVER_TEST(wiring_follows_channel_parameters),
        SERVER_TEST(a_verdict_can_give_the_steps_that_it_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
