#include "tests/unit/store_fixture.h"

#include <stdio.h>
#include <string.h>

#include "core/base/random.h"

void fixture_close(Fixture *fixture) {
    store_close(fixture->store);
    fixture->store = NULL;
}

static void close_with_task(void *fixture) {
    limit_file_size(0);
    fixture_close(fixture);
}

void fixture_reopen(Fixture *fixture) {
    fixture_close(fixture);
    fixture->store = store_open(&fixture->options);
}

Fixture *fixture_new(Task *task) {
    Fixture *fixture = NEW(task, Fixture);
    *fixture = (Fixture){.task = task, .options = {.path = database_path(task)}};
    task_defer(task, close_with_task, fixture);
    fixture_reopen(fixture);
    return fixture;
}

const char *fixture_sql(Fixture *fixture, const char *sql) {
    return database_sql(fixture->task, fixture->options.path, sql);
}

char *long_text(Task *task, size_t length) {
    char *text = NEW_ARRAY(task, char, length + 1);
    Random random = {length};
    for (size_t at = 0; at < length; at++)
        text[at] = (char)('a' + random_next(&random) % 16);
    return text;
}

Id add_document(Fixture *fixture, Collection collection, const char *text) {
    DocumentRecord document = {.text = text};
    store_add_document(fixture->store, collection, &document);
    return document.id;
}

JobRecord add_job(Fixture *fixture) {
    JobRecord job = {.id = id_new(), .progress = "{}"};
    assert_true(store_add_job(fixture->store, &job, (Sources){"S", "P"}));
    return job;
}

Id add_strategy(Fixture *fixture, const char *bytes, const char *fingerprint) {
    JobRecord job = add_job(fixture);
    NewStrategy strategy = {id_new(), "{}", fingerprint, bytes, strlen(bytes)};
    job.status = JOB_SUCCEEDED;
    job.strategy = strategy.id;
    assert_true(
        store_end_job(fixture->task, fixture->store, &job, (JobResults){&strategy, 1, NULL}));
    return strategy.id;
}

RunRecord add_run(Fixture *fixture, Id strategy) {
    RunRecord run = {.strategy = strategy};
    assert_true(store_add_run(fixture->store, &run));
    return run;
}

bool has_record(Fixture *fixture, Collection collection, Id id) {
    Record record;
    return store_get(fixture->task, fixture->store, collection, id.text, &record);
}

static void note_outcome(void *context, StepOutcome outcome, const char *cause) {
    PendingStep *pending = context;
    pending->outcome = outcome;
    snprintf(pending->cause, sizeof pending->cause, "%s", cause ? cause : "");
    sem_post(&pending->done);
}

void step_begin(PendingStep *pending, Store *store, int64_t run, uint32_t index, Step step) {
    sem_init(&pending->done, 0, 0);
    store_append_step(store,
                      &(StepWrite){run, index, step, VERDICT_RUNNING, note_outcome, pending});
}

StepOutcome step_await(PendingStep *pending) {
    while (sem_wait(&pending->done) != 0)
        continue;
    sem_destroy(&pending->done);
    return pending->outcome;
}

StepOutcome add_step(Store *store, int64_t run, uint32_t index, Step step) {
    PendingStep pending;
    step_begin(&pending, store, run, index, step);
    return step_await(&pending);
}
