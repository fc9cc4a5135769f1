/* A store, a cache and a job pool for one test. */
#ifndef TACTUS_TESTS_POOL_FIXTURE_H
#define TACTUS_TESTS_POOL_FIXTURE_H

#include <pthread.h>

#include "server/jobs/jobs.h"
#include "tests/api/fixture.h"
#include "tests/support/workloads.h"
#include "tests/unit/store_fixture.h"

typedef struct {
    Task *task;
    Fixture *files;
    /* For the next start. */
    JobsOptions options;
    size_t memory, cache_size;
    /* While it runs. */
    Budget budget;
    Cache *cache;
    Jobs *jobs;
    pthread_mutex_t mutex;
    char last_line[2048]; /* of the log, under the mutex */
    atomic_int endings;
} Pool;

/* Not started. It stops with the task. */
Pool *pool_fixture_new(Task *task, uint32_t workers);
void pool_fixture_start(Pool *pool);
/* Asserts that all memory has come back. */
void pool_fixture_stop(Pool *pool);

Id submit_job(Pool *pool, JobKind kind, Sources sources, JobLimits limits);
JobRecord get_job(Pool *pool, Id id);
JobRecord await_job(Pool *pool, Id id);
/* Until it is exploring. */
void await_running(Pool *pool, Id id);
/* Asserts success. */
JobRecord solve(Pool *pool, Sources sources);

#endif
