#include "tests/unit/pool_fixture.h"

#include <stdio.h>
#include <string.h>

static void count_ending(void *context, const char *id) {
    Pool *pool = context;
    pool->endings += strlen(id) == ID_LENGTH;
}

static void keep_line(void *context, const char *line) {
    Pool *pool = context;
    pthread_mutex_lock(&pool->mutex);
    snprintf(pool->last_line, sizeof pool->last_line, "%s", line);
    pthread_mutex_unlock(&pool->mutex);
}

static void stop(void *resource) {
    Pool *pool = resource;
    jobs_stop(pool->jobs);
    cache_delete(pool->cache);
    pool->jobs = NULL;
    pool->cache = NULL;
}

void pool_fixture_stop(Pool *pool) {
    stop(pool);
    assert_int_equal(pool->budget.memory_used, 0);
}

void pool_fixture_start(Pool *pool) {
    budget_init(&pool->budget, NULL, 0, pool->memory);
    pool->options.store = pool->files->store;
    pool->options.cache = pool->cache =
        cache_new(pool->files->store, &pool->budget, pool->cache_size);
    pool->jobs = jobs_start(&pool->options);
}

Pool *pool_fixture_new(Task *task, uint32_t workers) {
    Pool *pool = NEW(task, Pool);
    *pool = (Pool){.task = task,
                   .files = fixture_new(task),
                   .options = {.budget = &pool->budget,
                               .workers = workers,
                               .queue_length = 100,
                               .ended = count_ending,
                               .log = keep_line,
                               .context = pool},
                   .cache_size = 64 << 20,
                   .mutex = PTHREAD_MUTEX_INITIALIZER};
    task_defer(task, stop, pool);
    return pool;
}

Id submit_job(Pool *pool, JobKind kind, Sources sources, JobLimits limits) {
    JobRecord job = {.kind = kind, .limits = limits};
    assert_int_equal(jobs_submit(pool->task, pool->jobs, &job, sources, (Precompiled){0}),
                     SUBMISSION_QUEUED);
    return job.id;
}

JobRecord get_job(Pool *pool, Id id) {
    JobRecord job;
    assert_true(jobs_get(pool->task, pool->jobs, id.text, &job));
    return job;
}

JobRecord await_job(Pool *pool, Id id) {
    AWAIT(!jobs_is_live(pool->jobs, id.text));
    return get_job(pool, id);
}

void await_running(Pool *pool, Id id) {
    AWAIT(strstr(get_job(pool, id).progress, "exploring") || !jobs_is_live(pool->jobs, id.text));
    assert_int_equal(get_job(pool, id).status, JOB_RUNNING);
}

JobRecord solve(Pool *pool, Sources sources) {
    JobRecord job = await_job(pool, submit_job(pool, JOB_SYNTHESIZE, sources, (JobLimits){0}));
    if (job.status != JOB_SUCCEEDED)
        fail_msg("%s", job.error);
    return job;
}
