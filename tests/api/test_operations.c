/* What an operator meets: backups, refused databases, a full disk and damage, from the outside. */
#include <signal.h>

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

static void a_restored_backup_belongs_to_the_servers_user(void **state) {
    Shell shell = shell_new(*state);
    process_start(shell.server, NULL);
    Client *client = client_new(*state, shell.server);
    shell_expect(&shell, 0, "Copied", "$T backup early.db");
    const char *strategy = solve_counter(client, 3);
    shell_expect(&shell, 2, "stop that first", "$T restore early.db");
    process_kill(shell.server);
    shell_expect(&shell, 2, "not a Tactus database", "seq 999 > other; $T restore other");
    shell_expect(&shell, 4, "cut.db is damaged or cut short, so ",
                 "head -c 30000 early.db > cut.db; $T restore cut.db");
    shell_expect(&shell, 2, "the database itself", "$T restore tactus.db");
    shell_expect(&shell, 0, "is now", "$T restore early.db");
    process_start(shell.server, NULL);
    assert_text(api_get(client, "/v1/strategies"), "items", "[]");
    process_stop(shell.server);

    /* The replaced one had the strategy only in its log. */
    shell_expect(&shell, 0, "Restored", "$T restore tactus.db.replaced-????????");
    process_start(shell.server, NULL);
    assert_int_equal(counter_strategy_verify(client, strategy, 3), PLAY_RIGHT);
    process_stop(shell.server);
    if (geteuid() == 0)
        shell_expect(&shell, 0, "61234:61235 600",
                     "chmod 600 early.db; install -d -o 61234 -g 61235 unit; "
                     "$T restore --db unit/new.db early.db; stat -c '%u:%g %a' unit/new.db; "
                     "rm -r unit");
}

static void a_backup_that_does_not_end_leaves_nothing(void **state) {
    Shell shell = shell_new(*state);
    process_start(shell.server, NULL);
    process_stop(shell.server);
    database_sql(*state, shell.server->database,
                 "CREATE TABLE ballast AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 "
                 "FROM n LIMIT 300) SELECT zeroblob(100000) FROM n");
    shell_expect(&shell, 4, "cannot write copy.db: its disk is full",
                 "ulimit -f 1000; $T backup copy.db");
    /* On a busy machine the backup may end before its signal comes. */
    const char *interrupt = "rm -f copy.db; $T backup copy.db & "
                            "until set -- copy.db*; [ -e \"$1\" ]; do :; done; kill -%s $!; wait; ";
    const char *left = "echo left: $(ls | grep partial).";
    shell_expect(&shell, 0, "left: .",
                 task_format(*state, "%s%s", task_format(*state, interrupt, "TERM"), left));
    shell_expect(&shell, 0, "left: notes.partial.",
                 task_format(*state, "%s touch notes.partial; $T backup other.db; %s",
                             task_format(*state, interrupt, "KILL"), left));
}

static void a_hang_up_stops_the_server_cleanly(void **state) {
    Shell shell = shell_new(*state);
    signal(SIGHUP, SIG_DFL);
    shell_expect(&shell, 0, "exit 0, log gone",
                 "mkfifo up; $T serve --port 0 > up & read line < up; kill -HUP $!; wait $!; "
                 "echo exit $?, log $([ -e tactus.db-wal ] || echo gone)");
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
        TASK_TEST(a_restored_backup_belongs_to_the_servers_user),
        TASK_TEST(a_backup_that_does_not_end_leaves_nothing),
        TASK_TEST(a_hang_up_stops_the_server_cleanly),
        TASK_TEST(a_full_disk_is_named_and_loses_nothing),
        TASK_TEST(a_damaged_strategy_is_named_and_can_be_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
