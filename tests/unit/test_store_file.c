/* The database as a file: files that are refused, migrations, a full disk, and backups. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "server/store/sqlite/migrations.h"
#include "tests/unit/store_fixture.h"

static void open_and_close(void *path) {
    store_close(store_open(&(StoreOptions){.path = path}));
}

static void assert_refused(Task *task, const char *path, const char *words) {
    uint64_t before = file_hash(task, path);
    assert_raises(open_and_close, task_string(task, path), FAILURE_INPUT, words);
    assert_int_equal(file_hash(task, path), before);
}

static void other_files_are_refused_untouched(void **state) {
    const size_t lengths[] = {1, 100, 10000};
    for (size_t at = 0; at < COUNT_OF(lengths); at++) {
        const char *path = database_path(*state);
        FILE *file = fopen(path, "w");
        fputs(long_text(*state, lengths[at]), file);
        fclose(file);
        assert_refused(*state, path, "is not a Tactus database");
    }
    const char *path = database_path(*state);
    database_sql(*state, path, "CREATE TABLE accounts (name); PRAGMA user_version = 1");
    assert_refused(*state, path, "another program");
    assert_raises(open_and_close, task_format(*state, "%s.d/missing.db", path), FAILURE_INPUT,
                  "No such file or directory");
}

static void a_newer_database_is_refused_untouched(void **state) {
    Fixture *fixture = fixture_new(*state);
    add_document(fixture, COLLECTION_PURPOSES, "x");
    fixture_close(fixture);
    fixture_sql(fixture,
                task_format(*state, "PRAGMA user_version = %u", store_migrations.count + 1));
    assert_refused(*state, fixture->options.path, "newer version");
}

static void a_second_server_is_refused_by_any_name(void **state) {
    Fixture *fixture = fixture_new(*state);
    char *alias = task_format(*state, "%s.link", fixture->options.path);
    assert_int_equal(symlink(fixture->options.path, alias), 0);
    assert_raises(open_and_close, alias, FAILURE_INPUT, "in use by another server");
    Id id = add_document(fixture, COLLECTION_PURPOSES, "x");
    fixture_close(fixture);
    fixture->options.path = alias;
    fixture_reopen(fixture);
    assert_true(has_record(fixture, COLLECTION_PURPOSES, id));
}

typedef struct {
    Task *task;
    const char *path;
    Migrations migrations;
} Upgrade;

static void upgrade(void *context) {
    const Upgrade *wanted = context;
    Connection *connection = connection_open(wanted->task, wanted->path, true);
    schema_migrate(connection, schema_version(connection, wanted->path, wanted->migrations.count),
                   wanted->migrations);
}

static void migrations_keep_the_data_and_apply_all_or_none(void **state) {
    Fixture *fixture = fixture_new(*state);
    add_document(fixture, COLLECTION_PURPOSES, "x");
    fixture_close(fixture);
    uint32_t now = store_migrations.count;
    Migration *steps = NEW_ARRAY(*state, Migration, now + 2);
    memcpy(steps, store_migrations.items, now * sizeof *steps);
    steps[now].scripts = (const char *[]){"ALTER TABLE documents ADD COLUMN owner DEFAULT 7", NULL};
    steps[now + 1].scripts = (const char *[]){"UPDATE nowhere SET owner = 8", NULL};
    Upgrade wanted = {task_child(*state), fixture->options.path, {steps, now + 2}};
    assert_raises(upgrade, &wanted, FAILURE_SYSTEM, "nowhere");
    task_delete(wanted.task);
    assert_string_equal(fixture_sql(fixture, "PRAGMA user_version"),
                        task_format(*state, "%u", now));

    steps[now + 1].scripts = (const char *[]){"UPDATE documents SET owner = owner + 1", NULL};
    wanted.task = task_child(*state);
    upgrade(&wanted);
    upgrade(&wanted);
    task_delete(wanted.task);
    assert_string_equal(fixture_sql(fixture, "SELECT owner FROM documents"), "8");
    assert_refused(*state, fixture->options.path, "newer version");
}

static void add_large_document(void *context) {
    Fixture *fixture = context;
    add_document(fixture, COLLECTION_PURPOSES, long_text(fixture->task, 3000000));
}

static void a_full_disk_refuses_writes_and_loses_nothing(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id kept = add_document(fixture, COLLECTION_PURPOSES, "kept");
    RunRecord run = add_run(fixture, add_strategy(fixture, "bytes", NULL));
    limit_file_size(1 << 20);
    assert_raises(add_large_document, fixture, FAILURE_SYSTEM, "disk is full");
    limit_file_size(1);
    PendingStep step;
    step_begin(&step, fixture->store, run.key, 0, (Step){1, "lost"});
    StepOutcome outcome = step_await(&step);
    bool readable = has_record(fixture, COLLECTION_PURPOSES, kept);
    limit_file_size(0);
    assert_true(outcome == STEP_FAILED && strstr(step.cause, "disk is full") && readable);

    assert_int_equal(add_step(fixture->store, run.key, 0, (Step){2, "kept"}), STEP_STORED);
    fixture_reopen(fixture);
    assert_int_equal(store_counts(*state, fixture->store).records[COLLECTION_PURPOSES], 1);
    AWAIT(strcmp(fixture_sql(fixture, "SELECT count(*) FROM blobs WHERE holders = 0"), "0") == 0);
    assert_database_sound(*state, fixture->options.path);
}

static void an_upload_that_a_crash_cut_short_is_swept(void **state) {
    Fixture *fixture = fixture_new(*state);
    fixture_close(fixture);
    fixture_sql(fixture, "INSERT INTO blobs (key, size, staged) VALUES (9, 100, 1);"
                         "INSERT INTO chunks VALUES (9, 0, x'00')");
    fixture_reopen(fixture);
    AWAIT(strcmp(fixture_sql(fixture, "SELECT count(*) FROM blobs"), "0") == 0);
}

typedef struct {
    Task *task;
    Store *store;
    Id id;
} Lookup;

static void get_purpose(void *context) {
    const Lookup *lookup = context;
    store_get(lookup->task, lookup->store, COLLECTION_PURPOSES, lookup->id.text, &(Record){0});
}

static void get_run(void *context) {
    const Lookup *lookup = context;
    store_get_run(lookup->task, lookup->store, lookup->id.text, &(RunRecord){0}, &(Trace){0});
}

static void records_with_parts_missing_are_reported(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id document = add_document(fixture, COLLECTION_PURPOSES, long_text(*state, 600000));
    RunRecord run = add_run(fixture, add_strategy(fixture, "bytes", NULL));
    for (uint32_t step = 0; step < 3; step++)
        add_step(fixture->store, run.key, step, (Step){step, "go"});
    fixture_sql(fixture,
                "DELETE FROM chunks WHERE start = 262144; DELETE FROM steps WHERE step = 1");
    Task *reading = task_child(*state);
    assert_raises(get_purpose, &(Lookup){reading, fixture->store, document}, FAILURE_SYSTEM,
                  "damaged");
    assert_raises(get_run, &(Lookup){reading, fixture->store, run.id}, FAILURE_SYSTEM, "damaged");
    task_delete(reading);
    assert_int_equal(store_delete(*state, fixture->store, COLLECTION_PURPOSES, document.text),
                     DELETION_DONE);
}

typedef struct {
    Task *task;
    const char *path, *target;
    bool replace;
} Backup;

static void back_up(void *context) {
    const Backup *backup = context;
    store_backup(backup->task, backup->path, backup->target, backup->replace);
}

static void a_backup_of_an_open_database_is_whole(void **state) {
    Fixture *fixture = fixture_new(*state);
    Id strategy = add_strategy(fixture, long_text(*state, 700000), NULL);
    Backup backup = {*state, fixture->options.path, database_path(*state), false};
    back_up(&backup);
    RunRecord run = add_run(fixture, strategy);
    uint64_t first = file_hash(*state, backup.target);
    assert_raises(back_up, &backup, FAILURE_INPUT, "--force");
    backup.replace = true;
    limit_file_size(100000);
    Failure failure;
    failure_catch(back_up, &backup, &failure);
    limit_file_size(0);
    assert_non_null(strstr(failure.message, "disk is full"));
    assert_int_equal(file_hash(*state, backup.target), first);
    back_up(&backup);
    assert_raises(back_up, &(Backup){*state, backup.path, backup.path, true}, FAILURE_INPUT,
                  "the database itself");
    assert_raises(back_up, &(Backup){*state, database_path(*state), backup.target, true},
                  FAILURE_INPUT, "No such file");

    fixture->options.path = backup.target;
    fixture_reopen(fixture);
    assert_true(has_record(fixture, COLLECTION_RUNS, run.id));
    assert_database_sound(*state, backup.target);
    assert_raises(back_up, &backup, FAILURE_INPUT, "in use");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(other_files_are_refused_untouched),
        TASK_TEST(a_newer_database_is_refused_untouched),
        TASK_TEST(a_second_server_is_refused_by_any_name),
        TASK_TEST(migrations_keep_the_data_and_apply_all_or_none),
        TASK_TEST(a_full_disk_refuses_writes_and_loses_nothing),
        TASK_TEST(an_upload_that_a_crash_cut_short_is_swept),
        TASK_TEST(records_with_parts_missing_are_reported),
        TASK_TEST(a_backup_of_an_open_database_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
