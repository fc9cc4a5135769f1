/* What the store does between writes: removing long runs, and checkpoints. */
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/base/thread.h"
#include "server/limits.h"
#include "tests/unit/store_fixture.h"

enum { LONG_RUN = 20000, PAGE_BYTES = 4096, DOCUMENT_BYTES = 4 << 20 };

/* Step i has the delay i. */
static RunRecord add_long_run(Fixture *fixture, Id strategy) {
    RunRecord run = add_run(fixture, strategy);
    fixture_sql(fixture, task_format(fixture->task,
                                     "WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 "
                                     "FROM n WHERE i + 1 < %d) INSERT INTO steps SELECT %ld, i, i, "
                                     "'go' FROM n; UPDATE runs SET steps = %d WHERE key = %ld",
                                     LONG_RUN, (long)run.key, LONG_RUN, (long)run.key));
    run.steps = LONG_RUN;
    return run;
}

static long count_of(Fixture *fixture, const char *table) {
    const char *query = task_format(fixture->task, "SELECT count(*) FROM %s", table);
    return strtol(fixture_sql(fixture, query), NULL, 10);
}

static void a_long_run_is_read_in_order(void **state) {
    Fixture *fixture = fixture_new(*state);
    RunRecord run = add_long_run(fixture, add_strategy(fixture, "bytes", NULL));
    Trace trace;
    assert_true(store_get_run(*state, fixture->store, run.id.text, &run, &trace));
    assert_int_equal(trace.steps.count, LONG_RUN);
    for (uint32_t at = 0; at < LONG_RUN; at++)
        assert_int_equal(trace.steps.items[at].delay, at);
}

/* The trigger refuses to remove any but the first steps, as if the process had died there. */
static void a_long_run_is_gone_at_once_and_removed_in_pieces(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, "bytes", NULL);
    RunRecord run = add_long_run(fixture, strategy), other = add_run(fixture, strategy);
    fixture_sql(fixture, "CREATE TRIGGER halt BEFORE DELETE ON steps WHEN old.step >= 2000 "
                         "BEGIN SELECT raise(ABORT, 'halted'); END");
    Store *store = fixture->store;
    assert_int_equal(store_delete(*state, store, COLLECTION_RUNS, run.id.text), DELETION_DONE);
    assert_false(has_record(fixture, COLLECTION_RUNS, run.id));
    assert_false(store_get_steps(*state, store, &run, LONG_RUN - 1, &(Trace){0}));
    assert_int_equal(store_delete(*state, store, COLLECTION_RUNS, run.id.text), DELETION_NOT_FOUND);
    assert_int_equal(add_step(store, run.key, LONG_RUN, (Step){0}), STEP_GONE);
    assert_int_equal(store_counts(*state, store).records[COLLECTION_RUNS], 1);
    PageRequest of_strategy = {.limit = 9, .filter = strategy.text};
    assert_int_equal(store_list(*state, store, COLLECTION_RUNS, of_strategy).records.count, 1);
    assert_int_equal(add_step(store, other.key, 0, (Step){0}), STEP_STORED);

    fixture_close(fixture);
    assert_in_range(count_of(fixture, "steps"), LONG_RUN - 2000, LONG_RUN);
    fixture_sql(fixture, "DROP TRIGGER halt");
    fixture_reopen(fixture);
    AWAIT(count_of(fixture, "runs") == 1);
    assert_int_equal(count_of(fixture, "steps"), 1);
    assert_database_sound(*state, fixture->options.path);
}

static void retention_removes_a_long_run_and_then_its_deleted_strategy(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, "bytes", NULL);
    add_long_run(fixture, strategy);
    store_delete(*state, fixture->store, COLLECTION_STRATEGIES, strategy.text);
    fixture->options.retention = 0.001;
    fixture_reopen(fixture);
    AWAIT(count_of(fixture, "blobs") == 0);
    assert_int_equal(count_of(fixture, "steps") + count_of(fixture, "strategies"), 0);
}

typedef struct {
    Store *store;
    RunRecord run;
    atomic_bool stop;
    int faults;
} Stepper;

static void *step_and_read(void *context) {
    Stepper *stepper = context;
    for (RunRecord *run = &stepper->run; !stepper->stop;) {
        uint32_t index = run->steps++;
        stepper->faults +=
            add_step(stepper->store, run->key, index, (Step){index, NULL}) != STEP_STORED;
        Task *task = task_new(NULL);
        Trace trace = {0};
        stepper->faults += !store_get_steps(task, stepper->store, run, index, &trace) ||
                           trace.steps.items[0].delay != index;
        task_delete(task);
        usleep(500);
    }
    return NULL;
}

static long log_pages(const Fixture *fixture) {
    struct stat status;
    assert_int_equal(stat(task_format(fixture->task, "%s-wal", fixture->options.path), &status), 0);
    return status.st_size / PAGE_BYTES;
}

/* Returns the greatest length that the log had meanwhile. */
static long write_pages(Fixture *fixture, long pages) {
    const char *text = long_text(fixture->task, DOCUMENT_BYTES);
    long longest = 0;
    for (; pages > 0; pages -= DOCUMENT_BYTES / PAGE_BYTES) {
        Id id = add_document(fixture, COLLECTION_PURPOSES, text);
        store_delete(fixture->task, fixture->store, COLLECTION_PURPOSES, id.text);
        longest = log_pages(fixture) > longest ? log_pages(fixture) : longest;
    }
    return longest;
}

static void the_log_stays_bounded_under_writes_that_never_pause(void **state) {
    Fixture *fixture = fixture_new(*state);
    Stepper stepper = {.store = fixture->store,
                       .run = add_run(fixture, add_strategy(fixture, "bytes", NULL))};
    pthread_t thread = thread_start("stepper", step_and_read, &stepper);
    long longest = write_pages(fixture, 5 * LIMIT_LOG_PAGES);
    stepper.stop = true;
    pthread_join(thread, NULL);
    assert_int_equal(stepper.faults, 0);
    assert_in_range(longest, LIMIT_LOG_PAGES, LIMIT_OVERLONG_LOG_PAGES + LIMIT_LOG_PAGES);

    fixture_reopen(fixture);
    RunRecord stored;
    assert_true(store_get_run(*state, fixture->store, stepper.run.id.text, &stored, &(Trace){0}));
    assert_int_equal(stored.steps, stepper.run.steps);
    assert_database_sound(*state, fixture->options.path);
}

static void a_reader_that_stays_holds_the_log_but_no_write(void **state) {
    Fixture *fixture = fixture_new(*state);
    add_document(fixture, COLLECTION_PURPOSES, "x");
    sqlite3 *backup = NULL;
    assert_int_equal(sqlite3_open(fixture->options.path, &backup), SQLITE_OK);
    assert_int_equal(sqlite3_exec(backup, "BEGIN; SELECT * FROM documents", NULL, NULL, NULL), 0);
    long held = write_pages(fixture, LIMIT_LOG_PAGES + 2048);
    assert_true(held >= LIMIT_LOG_PAGES + 2048);
    sqlite3_close(backup);
    assert_in_range(write_pages(fixture, LIMIT_LOG_PAGES), 0, held + LIMIT_LOG_PAGES / 2);
    assert_database_sound(*state, fixture->options.path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_long_run_is_read_in_order),
        TASK_TEST(a_long_run_is_gone_at_once_and_removed_in_pieces),
        TASK_TEST(retention_removes_a_long_run_and_then_its_deleted_strategy),
        TASK_TEST(the_log_stays_bounded_under_writes_that_never_pause),
        TASK_TEST(a_reader_that_stays_holds_the_log_but_no_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
