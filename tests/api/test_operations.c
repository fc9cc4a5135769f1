/* What an operator meets: backups, refused databases, a full disk and damage, from the outside. */
#include "tests/api/counter_run.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"
#include "tests/support/databases.h"

static const char *solve_counter(Client *client, int goal) {
    const char *request = workload_request(client->task, counter_workload(client->task, goal));
    return answer_text(client_finish_job(client, request), "strategy");
}

static void advance(Client *client, CounterRun *run, const char *strategy, int times) {
    for (int turn = 0; turn < times; turn++)
        assert_int_equal(counter_run_advance(client, run, strategy), PLAY_RIGHT);
}

static void a_backup_of_a_running_server_can_be_served(void **state) {
    Shell shell = shell_new(*state);
    TestProcess *server = shell.server;
    process_start(server, WORDS("--durability", "power"));
    Client *client = client_new(*state, server);
    const char *strategy = solve_counter(client, 3);
    CounterRun run = {.goal = 3};
    advance(client, &run, strategy, 3);
    shell_expect(&shell, 0, "Copied", "$T backup copy.db");
    shell_expect(&shell, 2, "--force", "$T backup copy.db");
    shell_expect(&shell, 0, "Copied", "$T backup --force copy.db");
    shell_expect(&shell, 2, "missing.db", "TACTUS_DB=missing.db $T backup other.db");
    shell_expect(&shell, 2, "cannot write", "$T backup nowhere/copy.db");
    shell_expect(&shell, 2, "in use by another server", "$T serve --port 0");
    process_stop(server);
    server->database = task_format(*state, "%s/copy.db", server->directory);
    process_start(server, NULL);
    assert_int_equal(counter_run_verify(client, &run), PLAY_RIGHT);
    advance(client, &run, strategy, 4);
    assert_true(counter_run_is_over(&run));
    process_stop(server);
}

static void a_full_disk_is_named_and_loses_nothing(void **state) {
    TestProcess *server = process_new(*state);
    server->file_size_limit = 400000;
    process_start(server, WORDS("--quiet"));
    Client *client = client_new(*state, server);
    const char *strategy = solve_counter(client, 3);
    CounterRun run = {.goal = 3};
    advance(client, &run, strategy, 2);
    Answer job =
        client_finish_job(client, workload_request(*state, counter_workload(*state, 30000)));
    assert_holds(answer_text(job, "error/detail"), "disk is full");
    assert_text(job, "error/phase", "storing");
    const char *large = client_format(client, "{'reach':'true','description':'%0900000d'}", 0);
    assert_problem(client_send(client, "POST", "/v1/purposes", large), 500, "disk is full");
    assert_int_equal(counter_strategy_verify(client, strategy, 3), PLAY_RIGHT);
    process_kill(server);

    process_start(server, WORDS("--quiet"));
    assert_int_equal(counter_run_verify(client, &run), PLAY_RIGHT);
    process_stop(server);
    server->file_size_limit = 0;
    process_start(server, NULL);
    advance(client, &run, strategy, 5);
    assert_text(api_get(client, "/v1/purposes"), "items", "[]");
    process_stop(server);
    assert_database_sound(*state, server->database);
}

static void a_damaged_strategy_is_named_and_can_be_replaced(void **state) {
    TestProcess *server = process_new(*state);
    process_start(server, NULL);
    Client *client = client_new(*state, server);
    const char *path = client_format(client, "/v1/strategies/%s", solve_counter(client, 3));
    process_stop(server);
    database_sql(*state, server->database,
                 "UPDATE chunks SET bytes = CAST(replace(bytes, 'Busy', 'Lazy') AS BLOB) "
                 "WHERE blob IN (SELECT data FROM strategies)");
    process_start(server, NULL);
    assert_problem(api_try_post(client, path_join(client, path, "/move"), "{'trace':[]}"), 500,
                   "damaged");
    assert_int_equal(counter_strategy_verify(client, solve_counter(client, 3), 3), PLAY_RIGHT);
    client_expect(client, 204, "DELETE", path, NULL);
    process_stop(server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_backup_of_a_running_server_can_be_served),
        TASK_TEST(a_full_disk_is_named_and_loses_nothing),
        TASK_TEST(a_damaged_strategy_is_named_and_can_be_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
