/* Databases that released versions wrote must open, and give the answers that they gave then. An
 * answer may gain members. tests/fixtures/record.py makes the files. Exported tests must play. */
#include <glob.h>
#include <stdlib.h>

#include "server/store/sqlite/migrations.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"
#include "tests/support/databases.h"

static bool is_within(json_t *expected, json_t *actual) {
    bool within = actual && json_typeof(expected) == json_typeof(actual);
    if (json_is_object(expected)) {
        const char *key = NULL;
        json_t *member = NULL;
        json_object_foreach(expected, key, member) {
            within = within && is_within(member, json_object_get(actual, key));
        }
        return within;
    }
    if (!json_is_array(expected))
        return json_equal(expected, actual);
    within = within && json_array_size(expected) == json_array_size(actual);
    for (size_t at = 0; within && at < json_array_size(expected); at++)
        within = is_within(json_array_get(expected, at), json_array_get(actual, at));
    return within;
}

static const char *dump(Task *task, const json_t *json) {
    char *text = json_dumps(json, JSON_COMPACT | JSON_REAL_PRECISION(15));
    task_defer(task, free, text);
    return text;
}

static void replay(Client *client, json_t *exchange) {
    const char *method = NULL, *path = NULL;
    int status = 0;
    json_t *body = NULL, *expected = NULL;
    assert_int_equal(json_unpack(exchange, "{s:s, s:s, s:o, s:i, s:o}", "method", &method, "path",
                                 &path, "body", &body, "status", &status, "answer", &expected),
                     0);
    Answer answer = client_expect(client, status, method, path,
                                  json_is_null(body) ? NULL : dump(client->task, body));
    if (!is_within(expected, answer.json))
        fail_msg("%s %s gave %s\nand not %s", method, path, answer.body,
                 dump(client->task, expected));
}

/* Returns the schema version that the database had. */
static long open_fixture(Task *task, const char *answers) {
    Shell shell = shell_new(task);
    TestProcess *server = shell.server;
    int stem = (int)(strlen(answers) - strlen(".json"));
    shell_expect(&shell, 0, "", task_format(task, "cat '%.*s.sqlite' > tactus.db", stem, answers));
    long version = strtol(database_sql(task, server->database, "PRAGMA user_version"), NULL, 10);
    process_start(server, NULL);
    Client *client = client_new(task, server);
    json_t *exchanges = json_load_file(answers, 0, NULL);
    assert_true(json_array_size(exchanges) > 0);
    for (size_t at = 0; at < json_array_size(exchanges); at++)
        replay(client, json_array_get(exchanges, at));
    json_decref(exchanges);
    process_stop(server);
    assert_database_sound(task, server->database);
    return version;
}

static void every_fixture_opens_whole_and_one_has_the_present_schema(void **state) {
    glob_t fixtures;
    assert_int_equal(glob(TACTUS_SOURCE_DIR "/tests/fixtures/*.json", 0, NULL, &fixtures), 0);
    bool has_present = false;
    for (size_t at = 0; at < fixtures.gl_pathc; at++)
        has_present |= open_fixture(*state, fixtures.gl_pathv[at]) == store_migrations.count;
    globfree(&fixtures);
    assert_true(has_present);
}

/* The doors come from the file's own specification, so the example is free to change. */
static void every_export_of_the_door_tells_a_slow_door_from_a_correct_one(void **state) {
    glob_t exports;
    assert_int_equal(
        glob(TACTUS_SOURCE_DIR "/tests/fixtures/exports/door-*.json", 0, NULL, &exports), 0);
    Shell shell = shell_new(*state);
    for (size_t at = 0; at < exports.gl_pathc; at++) {
        const char *script = task_format(
            *state,
            "jq .specification '%s' > door.json; sed 's/x <= 4/x <= 6/' door.json > slow.json; "
            "$T run '%s' --virtual-time -- $T simulate --manner late",
            exports.gl_pathv[at], exports.gl_pathv[at]);
        shell_expect(&shell, 0, "pass", task_format(*state, "%s door.json", script));
        shell_expect(&shell, 1, "fail", task_format(*state, "%s slow.json", script));
    }
    globfree(&exports);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_fixture_opens_whole_and_one_has_the_present_schema),
        TASK_TEST(every_export_of_the_door_tells_a_slow_door_from_a_correct_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
