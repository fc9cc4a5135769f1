/* The server dies at random moments under mixed load. All that it acknowledged must be there. */
#include <signal.h>
#include <string.h>

#include "core/base/random.h"
#include "core/base/thread.h"
#include "tests/api/counter_run.h"
#include "tests/support/databases.h"

enum { KILLS = 100, USERS = 4, RUN_GOAL = 15 };
/* A server lives for a random number of answers, whatever the machine's speed, and a moment more.
 */
enum { MOST_ANSWERS = 60, LONGEST_MOMENT_MICROSECONDS = 5000 };

typedef enum { DOCUMENT_KEPT, DOCUMENT_DELETED, DOCUMENT_IN_DOUBT } Fate;

typedef struct {
    Id id;
    int length; /* of its description */
    Fate fate;
} Document;

typedef struct {
    Id id, strategy; /* the strategy, once an answer has named it */
    int goal;
} Job;

/* One thread's requests, and what was acknowledged. */
typedef struct {
    Task *task;
    Client *client;
    Random random;
    const char *strategy;
    VECTOR(Document) documents;
    VECTOR(Job) jobs;
    VECTOR(CounterRun) runs;
    atomic_int *answers; /* to all users, in all */
    int wrong;
} User;

static Play post_document(User *user) {
    Client *client = user->client;
    /* Some are long enough to be stored in several commits. */
    int length = random_below(&user->random, 8) ? 10 : 300000;
    Answer answer =
        client_send(client, "POST", "/v1/purposes",
                    client_format(client, "{'reach':'true','description':'%0*d'}", length, 7));
    if (answer.status == 201)
        VECTOR_PUSH(user->task, user->documents,
                    (Document){id_from(answer_text(answer, "id")), length, DOCUMENT_KEPT});
    return judge_answer(answer, answer.status == 201);
}

static Play delete_document(User *user) {
    if (user->documents.count == 0)
        return PLAY_RIGHT;
    Document *document = &user->documents.items[random_below(&user->random, user->documents.count)];
    if (document->fate != DOCUMENT_KEPT)
        return PLAY_RIGHT;
    Answer answer =
        client_send(user->client, "DELETE",
                    client_format(user->client, "/v1/purposes/%s", document->id.text), NULL);
    document->fate = answer.status == 204 ? DOCUMENT_DELETED : DOCUMENT_IN_DOUBT;
    return judge_answer(answer, answer.status == 204);
}

static Play submit_job(User *user) {
    Client *client = user->client;
    int goal = 1 + (int)random_below(&user->random, 100);
    Answer answer =
        client_send(client, "POST", "/v1/jobs",
                    workload_request(client->task, counter_workload(client->task, goal)));
    if (answer.status != 202)
        return judge_answer(answer, answer.status == 503);
    VECTOR_PUSH(user->task, user->jobs,
                (Job){.id = id_from(answer_text(answer, "id")), .goal = goal});
    Job *job = &user->jobs.items[user->jobs.count - 1];
    answer = client_send(client, "GET",
                         client_format(client, "/v1/jobs/%s?wait=0.02", job->id.text), NULL);
    job->strategy = id_from(answer_text(answer, "strategy"));
    return judge_answer(answer, answer.status == 200);
}

static Play take_step(User *user) {
    if (user->runs.count == 0 || counter_run_is_over(&user->runs.items[user->runs.count - 1]))
        VECTOR_PUSH(user->task, user->runs, (CounterRun){.goal = RUN_GOAL});
    return counter_run_advance(user->client, &user->runs.items[user->runs.count - 1],
                               user->strategy);
}

static void *work_until_the_kill(void *context) {
    User *user = context;
    for (Play play = PLAY_RIGHT; play != PLAY_UNANSWERED; ++*user->answers) {
        user->client->task = task_child(user->task);
        uint64_t choice = random_below(&user->random, 16);
        play = choice < 2    ? post_document(user)
               : choice == 2 ? delete_document(user)
               : choice == 3 ? submit_job(user)
                             : take_step(user);
        user->wrong += play == PLAY_WRONG;
        task_delete(user->client->task);
    }
    return NULL;
}

static void verify_document(Client *client, const Document *document) {
    Answer answer = client_send(client, "GET",
                                client_format(client, "/v1/purposes/%s", document->id.text), NULL);
    bool kept = document->fate == DOCUMENT_IN_DOUBT ? answer.status == 200
                                                    : document->fate == DOCUMENT_KEPT;
    assert_int_equal(answer.status, kept ? 200 : 404);
    if (kept)
        assert_non_null(strstr(answer.body, client_format(client, "'%0*d'", document->length, 7)));
}

/* Returns whether the job was given up, as one that kills keep hitting may be. */
static bool verify_job(Client *client, const Job *job) {
    Answer answer = client_expect(client, 200, "GET",
                                  client_format(client, "/v1/jobs/%s?wait=60", job->id.text), NULL);
    if (!job->strategy.text[0] && strstr(answer.body, "not started again"))
        return true;
    assert_string_equal(answer_text(answer, "status"), "succeeded");
    if (job->strategy.text[0])
        assert_string_equal(answer_text(answer, "strategy"), job->strategy.text);
    assert_int_equal(counter_strategy_verify(client, answer_text(answer, "strategy"), job->goal),
                     PLAY_RIGHT);
    return false;
}

typedef struct {
    uint32_t documents, jobs, given_up, steps;
} Tally;

static void verify_user(User *user, Tally *tally) {
    Client *client = user->client;
    client->task = user->task;
    assert_int_equal(user->wrong, 0);
    for (uint32_t at = 0; at < user->documents.count; at++)
        verify_document(client, &user->documents.items[at]);
    for (uint32_t at = 0; at < user->jobs.count; at++)
        tally->given_up += verify_job(client, &user->jobs.items[at]);
    for (uint32_t at = 0; at < user->runs.count; at++) {
        if (user->runs.items[at].id.text[0])
            assert_int_equal(counter_run_verify(client, &user->runs.items[at]), PLAY_RIGHT);
        tally->steps += (uint32_t)user->runs.items[at].steps;
    }
    tally->documents += user->documents.count;
    tally->jobs += user->jobs.count;
}

static void nothing_acknowledged_is_lost(void **state) {
    TestProcess *server = process_new(*state);
    process_start(server, NULL);
    Answer job = client_finish_job(client_new(*state, server),
                                   workload_request(*state, counter_workload(*state, RUN_GOAL)));
    User users[USERS];
    atomic_int answers = 0;
    for (int at = 0; at < USERS; at++) {
        Task *task = task_child(*state);
        users[at] = (User){task,
                           client_new(task, server),
                           {(uint64_t)at},
                           .strategy = answer_text(job, "strategy"),
                           .answers = &answers};
    }
    Random random = {0};
    for (uint32_t kill = 1; kill <= testing_seeds(KILLS); kill++) {
        int wanted = answers + (int)random_below(&random, MOST_ANSWERS);
        pthread_t threads[USERS];
        for (int at = 0; at < USERS; at++)
            threads[at] = thread_start("user", work_until_the_kill, &users[at]);
        AWAIT(atomic_load(&answers) >= wanted);
        usleep((useconds_t)random_below(&random, LONGEST_MOMENT_MICROSECONDS));
        process_kill(server);
        for (int at = 0; at < USERS; at++)
            pthread_join(threads[at], NULL);
        assert_int_equal(server->exit_code, 128 + SIGKILL);
        /* Most often it is the server that meets the log as the kill left it. */
        if (kill % 25 == 0)
            assert_database_sound(*state, server->database);
        process_start(server, NULL);
    }
    Tally tally = {0};
    for (int at = 0; at < USERS; at++)
        verify_user(&users[at], &tally);
    print_message("%u documents, %u jobs (%u given up) and %u steps were acknowledged\n",
                  tally.documents, tally.jobs, tally.given_up, tally.steps);
    assert_true(tally.documents > 0 && tally.jobs > tally.given_up && tally.steps > 0);
    process_stop(server);
    assert_database_sound(*state, server->database);
}

static Answer get_job(Client *client, const char *id) {
    return client_expect(client, 200, "GET", client_format(client, "/v1/jobs/%s", id), NULL);
}

static const char *submit_endless(Client *client) {
    const char *request = workload_request(client->task, endless_workload());
    return answer_text(client_expect(client, 202, "POST", "/v1/jobs", request), "id");
}

/* `busy` has the server take another job meanwhile. */
static void end_while_running(TestProcess *server, Client *client, const char *id, int signal,
                              bool busy) {
    AWAIT(strcmp(answer_text(get_job(client, id), "status"), "queued") != 0);
    assert_string_equal(answer_text(get_job(client, id), "status"), "running");
    usleep(2000);
    if (busy)
        client_expect(client, 200, "POST",
                      client_format(client, "/v1/jobs/%s/cancel", submit_endless(client)), NULL);
    kill(server->pid, signal);
    AWAIT(client_send(client, "GET", "/healthz", NULL).status == 0);
    process_kill(server);
    process_start(server, NULL);
}

static void a_job_that_ends_the_server_twice_is_given_up(void **state) {
    TestProcess *server = process_new(*state);
    process_start(server, NULL);
    Client *client = client_new(*state, server);
    const int signals[] = {SIGKILL, SIGABRT};
    for (size_t at = 0; at < COUNT_OF(signals); at++) {
        const char *id = submit_endless(client);
        end_while_running(server, client, id, SIGKILL, false);
        if (signals[at] == SIGABRT)
            end_while_running(server, client, id, SIGKILL, true);
        end_while_running(server, client, id, signals[at], signals[at] == SIGABRT);
        Answer job = get_job(client, id);
        assert_string_equal(answer_text(job, "status"), "failed");
        assert_non_null(strstr(answer_text(job, "error/detail"), "not started again"));
    }
    process_stop(server);
}

int main(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    const struct CMUnitTest tests[] = {
        TASK_TEST(nothing_acknowledged_is_lost),
        TASK_TEST(a_job_that_ends_the_server_twice_is_given_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
