/* Many runs at once, slow clients, and jobs that come and go, round after round: every answer must
 * be right, and the server must not grow. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/thread.h"
#include "tests/api/counter_run.h"
#include "tests/api/fixture.h"
#include "tests/api/raw_socket.h"
#include "tests/support/databases.h"

enum { PLAYERS = 8, RUNS_EACH = 25, RUN_GOAL = 4, SLOW_CLIENTS = 20, JOBS_A_ROUND = 8 };
enum { WARM_ROUNDS = 3, MEASURED_ROUNDS = 4, CACHE_BYTES = 1 << 20 };

/* SQLite's caches take many rounds to fill. AddressSanitizer's allocator seldom gives memory back,
 * but its leak check runs when the server stops. */
#ifdef __SANITIZE_ADDRESS__
enum { TOLERATED_KILOBYTES = 32000 };
#else
enum { TOLERATED_KILOBYTES = 10000 };
#endif

typedef struct {
    Task *task;
    const char *strategy;
    Client *clients[RUNS_EACH]; /* each run has its own connection */
    int faults;
} Player;

static bool is_gone(Client *client, const char *collection, const char *id) {
    Answer answer =
        client_send(client, "DELETE", client_format(client, "/v1/%s/%s", collection, id), NULL);
    return judge_answer(answer, answer.status == 204) == PLAY_RIGHT;
}

static void *play_runs(void *context) {
    Player *player = context;
    Task *scratch = task_child(player->task);
    CounterRun runs[RUNS_EACH];
    for (int at = 0; at < RUNS_EACH; at++) {
        runs[at] = (CounterRun){.goal = RUN_GOAL};
        player->clients[at]->task = scratch;
    }
    for (int turn = 0; turn <= 2 * RUN_GOAL; turn++)
        for (int at = 0; at < RUNS_EACH; at++)
            player->faults +=
                counter_run_advance(player->clients[at], &runs[at], player->strategy) != PLAY_RIGHT;
    for (int at = 0; at < RUNS_EACH; at++) {
        player->faults += counter_run_verify(player->clients[at], &runs[at]) != PLAY_RIGHT;
        player->faults += !is_gone(player->clients[at], "runs", runs[at].id.text);
    }
    task_delete(scratch);
    return NULL;
}

/* Half of the strategies stay, so that the cache has to evict. */
static void churn_jobs(Client *client, int round) {
    Answer endless = client_expect(client, 202, "POST", "/v1/jobs",
                                   workload_request(client->task, endless_workload()));
    for (int at = 0; at < JOBS_A_ROUND; at++) {
        int goal = 1000 + round * JOBS_A_ROUND + at;
        Answer job = client_finish_job(
            client, workload_request(client->task, counter_workload(client->task, goal)));
        const char *strategy = answer_text(job, "strategy");
        assert_int_equal(counter_strategy_verify(client, strategy, goal), PLAY_RIGHT);
        assert_true(is_gone(client, "jobs", answer_text(job, "id")));
        if (at % 2)
            assert_true(is_gone(client, "strategies", strategy));
        if (at == 0)
            assert_true(is_gone(client, "jobs", answer_text(endless, "id")));
    }
}

typedef struct {
    const TestProcess *server;
    const char *request;
    RawSocket *sockets[SLOW_CLIENTS];
} SlowClients;

/* Each sends a few bytes at a time, and every other one stops within its body. */
static void *dribble(void *context) {
    const SlowClients *slow = context;
    char piece[5] = "";
    for (const char *rest = slow->request; *rest; usleep(5000)) {
        snprintf(piece, sizeof piece, "%.4s", rest);
        rest += strlen(piece);
        for (int at = 0; at < SLOW_CLIENTS; at++)
            if (at % 2 || *rest)
                raw_socket_send(slow->sockets[at], piece);
    }
    return NULL;
}

static void play_round(Player *players, SlowClients *slow, Client *client, int round) {
    pthread_t threads[PLAYERS + 1];
    for (int at = 0; at < SLOW_CLIENTS; at++)
        slow->sockets[at] = raw_socket_open(slow->server);
    for (int at = 0; at < PLAYERS; at++)
        threads[at] = thread_start("player", play_runs, &players[at]);
    threads[PLAYERS] = thread_start("slow", dribble, slow);
    churn_jobs(client, round);
    for (int at = 0; at <= PLAYERS; at++)
        pthread_join(threads[at], NULL);
    for (int at = 0; at < PLAYERS; at++)
        assert_int_equal(players[at].faults, 0);
    for (int at = 0; at < SLOW_CLIENTS; at++) {
        if (at % 2)
            assert_non_null(strstr(raw_socket_read_to_end(slow->sockets[at]), "\"kind\":\"send\""));
        raw_socket_close(slow->sockets[at]);
    }
}

static int count_descriptors(const TestProcess *server) {
    DIR *directory = opendir(task_format(server->task, "/proc/%d/fd", server->pid));
    assert_non_null(directory);
    int count = 0;
    while (readdir(directory))
        count++;
    closedir(directory);
    return count;
}

static void answers_stay_right_and_memory_flat(void **state) {
    /* AddressSanitizer would otherwise hold on to all that the server frees. */
    const char *sanitizer = getenv("ASAN_OPTIONS");
    setenv("ASAN_OPTIONS",
           task_format(*state, "%s:quarantine_size_mb=1", sanitizer ? sanitizer : ""), 1);
    TestProcess *server = process_new(*state);
    process_start(server, WORDS("--workers", "2", "--cache-mb", "1", "--quiet"));
    Client *client = client_new(*state, server);
    const char *strategy = answer_text(
        client_finish_job(client, workload_request(*state, counter_workload(*state, RUN_GOAL))),
        "strategy");
    Player players[PLAYERS];
    for (int at = 0; at < PLAYERS; at++) {
        players[at] = (Player){.task = task_child(*state), .strategy = strategy};
        for (int run = 0; run < RUNS_EACH; run++)
            players[at].clients[run] = client_new(players[at].task, server);
    }
    SlowClients slow = {
        .server = server,
        .request = task_format(*state,
                               "POST /v1/strategies/%s/move HTTP/1.1\r\n"
                               "Host: 127.0.0.1\r\nContent-Type: application/json\r\n"
                               "Connection: close\r\nContent-Length: 12\r\n\r\n{\"trace\":[]}",
                               strategy)};
    int round = 0;
    while (round < WARM_ROUNDS)
        play_round(players, &slow, client, round++);
    long warm = process_kilobytes(server, "RssAnon");
    int descriptors = count_descriptors(server);
    while (round < WARM_ROUNDS + (int)testing_seeds(MEASURED_ROUNDS))
        play_round(players, &slow, client, round++);
    long last = process_kilobytes(server, "RssAnon");
    print_message("%ld kB when warm, %ld kB after %d rounds\n", warm, last, round);
    api_await_metric(client, "tactus_live_runs", 0);
    api_await_metric(client, "tactus_jobs_running", 0);
    AWAIT(api_metric(client, "tactus_memory_used_bytes{budget=\"solving\"}") ==
          api_metric(client, "tactus_cache_bytes"));
    assert_in_range(api_metric(client, "tactus_cache_bytes"), 1, CACHE_BYTES);
    assert_true(api_metric(client, "tactus_cache_evictions_total") > 0);
    assert_true(last < warm + TOLERATED_KILOBYTES);
    assert_true(count_descriptors(server) < descriptors + 2 * SLOW_CLIENTS);
    process_stop(server);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(answers_stay_right_and_memory_flat)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
