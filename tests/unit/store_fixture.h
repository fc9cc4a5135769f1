/* A store for one test, and short ways to fill it. Its strategies are mere bytes. */
#ifndef TACTUS_TESTS_STORE_FIXTURE_H
#define TACTUS_TESTS_STORE_FIXTURE_H

#include <semaphore.h>

#include "tests/support/databases.h"

typedef struct {
    Task *task;
    StoreOptions options;
    Store *store; /* closed with the task */
} Fixture;

Fixture *fixture_new(Task *task);
void fixture_close(Fixture *fixture);
/* With the options as they are now. */
void fixture_reopen(Fixture *fixture);
const char *fixture_sql(Fixture *fixture, const char *sql);

/* Of this length, and different at every place. */
char *long_text(Task *task, size_t length);

Id add_document(Fixture *fixture, Collection collection, const char *text);
/* Queued, on the texts "S" and "P". */
JobRecord add_job(Fixture *fixture);
Id add_strategy(Fixture *fixture, const char *bytes, const char *fingerprint);
RunRecord add_run(Fixture *fixture, Id strategy);
bool has_record(Fixture *fixture, Collection collection, Id id);

typedef struct {
    sem_t done;
    StepOutcome outcome;
    char cause[256];
} PendingStep;

void step_begin(PendingStep *pending, Store *store, int64_t run, uint32_t index, Step step);
StepOutcome step_await(PendingStep *pending);
/* Both of those. */
StepOutcome add_step(Store *store, int64_t run, uint32_t index, Step step);

#endif
