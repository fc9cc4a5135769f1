/* The store through its interface: records, pages, deletion, steps and retention. */
#include <string.h>

#include "core/base/thread.h"
#include "tests/unit/store_fixture.h"

static void documents_come_back_as_they_were(void **state) {
    Fixture *fixture = fixture_new(*state);
    const size_t chunk = 256 << 10, lengths[] = {1, chunk - 1, chunk, chunk + 1, 3 * chunk};
    DocumentRecord documents[COUNT_OF(lengths)];
    for (size_t at = 0; at < COUNT_OF(lengths); at++) {
        documents[at] = (DocumentRecord){.name = "Prüfung'); DROP TABLE documents; --",
                                         .warnings = "[]",
                                         .text = long_text(*state, lengths[at])};
        store_add_document(fixture->store, COLLECTION_SPECIFICATIONS, &documents[at]);
    }
    fixture_reopen(fixture);
    for (size_t at = 0; at < COUNT_OF(lengths); at++) {
        Record record;
        const char *id = documents[at].id.text;
        assert_false(store_get(*state, fixture->store, COLLECTION_PURPOSES, id, &record));
        assert_true(store_get(*state, fixture->store, COLLECTION_SPECIFICATIONS, id, &record));
        assert_string_equal(record.document.name, documents[at].name);
        assert_string_equal(record.document.warnings, "[]");
        assert_int_equal(record.document.created, documents[at].created);
        assert_int_equal(strcmp(record.document.text, documents[at].text), 0);
    }
    assert_database_sound(*state, fixture->options.path);
}

static void unknown_ids_are_not_found(void **state) {
    Fixture *fixture = fixture_new(*state);
    add_run(fixture, add_strategy(fixture, "bytes", NULL));
    const char *const ids[] = {"", "%", "' OR 1=1 --", "1", "00000000000000000000"};
    for (Collection collection = 0; collection < COLLECTION_COUNT; collection++)
        for (size_t at = 0; at < COUNT_OF(ids); at++) {
            Record record;
            assert_false(store_get(*state, fixture->store, collection, ids[at], &record));
            assert_int_equal(store_delete(*state, fixture->store, collection, ids[at]),
                             DELETION_NOT_FOUND);
        }
}

static void pages_miss_nothing_while_records_come_and_go(void **state) {
    for (int newest_first = 0; newest_first <= 1; newest_first++) {
        Fixture *fixture = fixture_new(*state);
        enum { COUNT = 9 };
        Id ids[COUNT];
        for (int at = 0; at < COUNT; at++)
            ids[newest_first ? COUNT - 1 - at : at] =
                add_document(fixture, COLLECTION_PURPOSES, "x");
        PageRequest request = {.limit = 3, .newest_first = newest_first};
        for (int first = 0; first < COUNT; first += 3) {
            Page page = store_list(*state, fixture->store, COLLECTION_PURPOSES, request);
            assert_int_equal(page.records.count, 3);
            for (int at = 0; at < 3; at++)
                assert_string_equal(page.records.items[at].document.id.text, ids[first + at].text);
            assert_int_equal(page.next != 0, first + 3 < COUNT);
            request.cursor = page.next;
            store_delete(*state, fixture->store, COLLECTION_PURPOSES, ids[first + 2].text);
            add_document(fixture, newest_first ? COLLECTION_PURPOSES : COLLECTION_SPECIFICATIONS,
                         "y");
        }
    }
}

static void lists_are_filtered(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, "one", NULL);
    JobRecord job = add_job(fixture);
    add_run(fixture, add_strategy(fixture, "two", NULL));
    RunRecord run = add_run(fixture, strategy);
    Page page = store_list(*state, fixture->store, COLLECTION_JOBS,
                           (PageRequest){.limit = 9, .filter = "queued"});
    assert_int_equal(page.records.count, 1);
    assert_string_equal(page.records.items[0].job.id.text, job.id.text);
    page = store_list(*state, fixture->store, COLLECTION_RUNS,
                      (PageRequest){.limit = 9, .newest_first = true, .filter = strategy.text});
    assert_int_equal(page.records.count, 1);
    assert_string_equal(page.records.items[0].run.id.text, run.id.text);
    StoreCounts counts = store_counts(*state, fixture->store);
    const uint64_t expected[COLLECTION_COUNT] = {0, 0, 3, 2, 0, 2};
    assert_memory_equal(counts.records, expected, sizeof expected);
}

static void await_no_blobs(Fixture *fixture) {
    AWAIT(strcmp(fixture_sql(fixture, "SELECT (SELECT count(*) FROM blobs) + count(*) FROM chunks"),
                 "0") == 0);
}

static void deleting_breaks_nothing_else_and_frees_all_in_the_end(void **state) {
    Fixture *fixture = fixture_new(*state);
    Store *store = fixture->store;
    const char *text = long_text(*state, 1500000);
    JobRecord job = {.id = id_new(),
                     .specification = add_document(fixture, COLLECTION_SPECIFICATIONS, text),
                     .progress = "{}"};
    assert_true(store_add_job(store, &job, (Sources){.purpose = "inline"}));
    assert_int_equal(store_delete(*state, store, COLLECTION_SPECIFICATIONS, job.specification.text),
                     DELETION_DONE);
    JobRecord late = {.id = id_new(), .specification = job.specification, .progress = "{}"};
    assert_false(store_add_job(store, &late, (Sources){.purpose = text}));

    NewStrategy strategy = {id_new(), "{}", "print", text, strlen(text)};
    job.status = JOB_SUCCEEDED;
    assert_true(store_end_job(*state, store, &job, (JobResults){&strategy, 1, NULL}));
    const char *id = strategy.id.text;
    assert_string_equal(store_find_strategy(*state, store, "print").text, id);
    RunRecord run = add_run(fixture, strategy.id);
    assert_int_equal(store_delete(*state, store, COLLECTION_JOBS, job.id.text), DELETION_DONE);
    assert_int_equal(store_delete(*state, store, COLLECTION_STRATEGIES, id), DELETION_DONE);

    assert_int_equal(store_delete(*state, store, COLLECTION_STRATEGIES, id), DELETION_NOT_FOUND);
    assert_false(has_record(fixture, COLLECTION_STRATEGIES, strategy.id));
    assert_string_equal(store_find_strategy(*state, store, "print").text, "");
    assert_false(store_add_run(store, &(RunRecord){.strategy = strategy.id}));
    assert_int_equal(add_step(store, run.key, 0, (Step){1, "go"}), STEP_STORED);
    StrategyBytes bytes;
    Sources sources;
    assert_true(store_get_strategy_bytes(*state, store, id, &bytes) && bytes.deleted);
    assert_true(bytes.size == strlen(text) && memcmp(bytes.bytes, text, bytes.size) == 0);
    assert_true(store_get_sources(*state, store, COLLECTION_STRATEGIES, id, &sources));
    assert_true(strcmp(sources.specification, text) == 0 && strcmp(sources.purpose, "inline") == 0);
    assert_database_sound(*state, fixture->options.path);

    assert_int_equal(store_delete(*state, store, COLLECTION_RUNS, run.id.text), DELETION_DONE);
    assert_false(store_get_strategy_bytes(*state, store, id, &bytes));
    assert_string_equal(fixture_sql(fixture, "SELECT count(*) FROM steps"), "0");
    await_no_blobs(fixture);
}

static void count_deletion(void *count, const char *id) {
    *(int *)count += strlen(id) == ID_LENGTH;
}

static void a_suite_owns_its_strategies(void **state) {
    Fixture *fixture = fixture_new(*state);
    Store *store = fixture->store;
    int deleted = 0;
    store_watch_strategies(store, count_deletion, &deleted);
    JobRecord job = add_job(fixture);
    job.status = JOB_SUCCEEDED;
    job.suite = id_new();
    NewStrategy members[] = {{id_new(), "{}", NULL, "a", 1}, {id_new(), "{}", NULL, "b", 1}};
    assert_true(store_end_job(*state, store, &job, (JobResults){members, 2, "{\"suite\":1}"}));
    Record record;
    assert_true(store_get(*state, store, COLLECTION_SUITES, job.suite.text, &record));
    assert_string_equal(record.suite.text, "{\"suite\":1}");
    assert_int_equal(store_delete(*state, store, COLLECTION_STRATEGIES, members[0].id.text),
                     DELETION_IN_USE);
    assert_true(has_record(fixture, COLLECTION_STRATEGIES, members[0].id));
    add_run(fixture, members[1].id);
    assert_int_equal(store_delete(*state, store, COLLECTION_SUITES, job.suite.text), DELETION_DONE);
    assert_int_equal(deleted, 2);
    StrategyBytes bytes;
    assert_false(store_get_strategy_bytes(*state, store, members[0].id.text, &bytes));
    assert_true(store_get_strategy_bytes(*state, store, members[1].id.text, &bytes));
    assert_false(has_record(fixture, COLLECTION_STRATEGIES, members[1].id));
}

static void a_job_ends_once(void **state) {
    Fixture *fixture = fixture_new(*state);
    JobRecord job = add_job(fixture);
    job.status = JOB_CANCELLED;
    assert_true(store_end_job(*state, fixture->store, &job, (JobResults){0}));
    job.status = JOB_RUNNING;
    assert_false(store_update_job(fixture->store, &job));
    job.status = JOB_SUCCEEDED;
    NewStrategy strategy = {id_new(), "{}", NULL, long_text(*state, 600000), 600000};
    assert_false(store_end_job(*state, fixture->store, &job, (JobResults){&strategy, 1, NULL}));
    assert_false(has_record(fixture, COLLECTION_STRATEGIES, strategy.id));
    Record record;
    assert_true(store_get(*state, fixture->store, COLLECTION_JOBS, job.id.text, &record));
    assert_int_equal(record.job.status, JOB_CANCELLED);
    store_delete(*state, fixture->store, COLLECTION_JOBS, job.id.text);
    await_no_blobs(fixture);
}

static void a_step_must_be_the_next_of_a_run_that_exists(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, "bytes", NULL);
    RunRecord run = add_run(fixture, strategy);
    assert_int_equal(add_step(fixture->store, run.key, 1, (Step){0}), STEP_GONE);
    assert_int_equal(add_step(fixture->store, run.key, 0, (Step){TICKS_LONGEST, NULL}),
                     STEP_STORED);
    assert_int_equal(add_step(fixture->store, run.key, 0, (Step){5, "other"}), STEP_GONE);
    Trace trace;
    assert_true(store_get_run(*state, fixture->store, run.id.text, &run, &trace));
    assert_true(trace.steps.count == 1 && trace.steps.items[0].delay == TICKS_LONGEST);
    assert_null(trace.steps.items[0].action);
    store_delete(*state, fixture->store, COLLECTION_RUNS, run.id.text);
    assert_int_not_equal(add_run(fixture, strategy).key, run.key);
    assert_int_equal(add_step(fixture->store, run.key, 1, (Step){0}), STEP_GONE);
}

enum { PLAYERS = 8, PLAYED_STEPS = 100 };

typedef struct {
    Store *store;
    RunRecord run;
    int faults;
} Player;

static void *play(void *context) {
    Player *player = context;
    for (uint32_t step = 0; step < PLAYED_STEPS; step++) {
        Ticks delay = player->run.key * 1000 + step;
        player->faults +=
            add_step(player->store, player->run.key, step, (Step){delay, "go"}) != STEP_STORED;
        Task *task = task_new(NULL);
        Trace trace = {0};
        store_get_run(task, player->store, player->run.id.text, &player->run, &trace);
        player->faults += trace.steps.count != step + 1 || trace.steps.items[step].delay != delay;
        task_delete(task);
    }
    return NULL;
}

static void every_thread_reads_what_it_has_written(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, "bytes", NULL);
    Player players[PLAYERS];
    pthread_t threads[PLAYERS];
    for (int at = 0; at < PLAYERS; at++) {
        players[at] = (Player){fixture->store, add_run(fixture, strategy), 0};
        threads[at] = thread_start("player", play, &players[at]);
    }
    for (int round = 0; round < 3; round++)
        store_delete(*state, fixture->store, COLLECTION_STRATEGIES,
                     add_strategy(fixture, long_text(*state, 1000000), NULL).text);
    for (int at = 0; at < PLAYERS; at++)
        pthread_join(threads[at], NULL);
    for (int at = 0; at < PLAYERS; at++)
        assert_int_equal(players[at].faults, 0);
    assert_database_sound(*state, fixture->options.path);
}

typedef struct {
    sem_t reached, released;
} Gate;

static void hold_the_writer(void *context, StepOutcome outcome, const char *cause) {
    (void)outcome, (void)cause;
    Gate *gate = context;
    sem_post(&gate->reached);
    sem_wait(&gate->released);
}

static void waiting_writes_share_a_commit_and_reads_go_on(void **state) {
    Fixture *fixture = fixture_new(*state);
    RunRecord run = add_run(fixture, add_strategy(fixture, "bytes", NULL));
    Gate gate;
    sem_init(&gate.reached, 0, 0);
    sem_init(&gate.released, 0, 0);
    store_append_step(fixture->store,
                      &(StepWrite){.run = run.key, .done = hold_the_writer, .context = &gate});
    sem_wait(&gate.reached);
    StoreCounts before = store_counts(*state, fixture->store);
    PendingStep steps[50];
    for (uint32_t at = 0; at < COUNT_OF(steps); at++)
        step_begin(&steps[at], fixture->store, run.key, at + 1, (Step){at, "go"});
    sem_post(&gate.released);
    for (uint32_t at = 0; at < COUNT_OF(steps); at++)
        assert_int_equal(step_await(&steps[at]), STEP_STORED);
    StoreCounts after = store_counts(*state, fixture->store);
    assert_int_equal(after.writes - before.writes, COUNT_OF(steps));
    assert_int_equal(after.commits - before.commits, 1);
}

static void retention_removes_only_old_jobs_and_runs(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id document = add_document(fixture, COLLECTION_PURPOSES, "x");
    Id strategy = add_strategy(fixture, "bytes", NULL);
    JobRecord queued = add_job(fixture);
    RunRecord idle = add_run(fixture, strategy), active = add_run(fixture, strategy);
    fixture_sql(fixture, "UPDATE jobs SET created = 1, finished = finished - 7200000;"
                         "UPDATE runs SET created = 1, updated = updated - 7200000;"
                         "UPDATE documents SET created = 1; UPDATE strategies SET created = 1");
    add_step(fixture->store, active.key, 0, (Step){0});
    add_strategy(fixture, "of a recent job", NULL);
    fixture->options.retention = 3600;
    fixture_reopen(fixture);
    AWAIT(!has_record(fixture, COLLECTION_RUNS, idle.id));
    assert_int_equal(store_counts(*state, fixture->store).records[COLLECTION_JOBS], 2);
    assert_true(has_record(fixture, COLLECTION_JOBS, queued.id));
    assert_true(has_record(fixture, COLLECTION_RUNS, active.id));
    assert_true(has_record(fixture, COLLECTION_STRATEGIES, strategy));
    assert_true(has_record(fixture, COLLECTION_PURPOSES, document));

    fixture->options.retention = 0.2;
    fixture_reopen(fixture);
    RunRecord fresh = add_run(fixture, strategy);
    AWAIT(!has_record(fixture, COLLECTION_RUNS, fresh.id));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(documents_come_back_as_they_were),
        TASK_TEST(unknown_ids_are_not_found),
        TASK_TEST(pages_miss_nothing_while_records_come_and_go),
        TASK_TEST(lists_are_filtered),
        TASK_TEST(deleting_breaks_nothing_else_and_frees_all_in_the_end),
        TASK_TEST(a_suite_owns_its_strategies),
        TASK_TEST(a_job_ends_once),
        TASK_TEST(a_step_must_be_the_next_of_a_run_that_exists),
        TASK_TEST(every_thread_reads_what_it_has_written),
        TASK_TEST(waiting_writes_share_a_commit_and_reads_go_on),
        TASK_TEST(retention_removes_only_old_jobs_and_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
