/* A worker: takes the next job that may start, and sees that its end is recorded whatever happens.
 */
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/duration.h"
#include "core/base/thread.h"
#include "server/jobs/pool.h"
#include "server/jobs/work.h"

/* Added to a worker's nice value, which its helpers inherit, so that lookups go first. */
enum { NICENESS = 10 };
enum { RECORDING_RETRY_SECONDS = 1 };

/* The functions from here to take_job need the mutex. */

static LiveJob *first_in_stage(Jobs *jobs, Stage stage) {
    LiveJob *live = jobs->first;
    while (live && live->stage != stage)
        live = live->next;
    return live;
}

static LiveJob *next_to_start(Jobs *jobs) {
    LiveJob *next = jobs->first;
    while (next && !(next->stage == STAGE_WAITING && next->is_repeat))
        next = next->next;
    next = next ? next : first_in_stage(jobs, STAGE_WAITING);
    for (const LiveJob *live = jobs->first; next && live; live = live->next)
        if (live->stage == STAGE_WORKING && (live->alone || next->alone))
            return NULL;
    return next;
}

static void start_job(Jobs *jobs, LiveJob *started) {
    started->had_company = false;
    for (LiveJob *live = jobs->first; live; live = live->next)
        if (live->stage == STAGE_WORKING)
            live->had_company = started->had_company = true;
    started->stage = STAGE_WORKING;
    /* The server's limits may have been lowered since the job was submitted. */
    started->limits = job_limits_within(started->limits, jobs->options.limits);
    double bytes = started->limits.memory_mb * (1 << 20), most = (double)(SIZE_MAX / 2);
    budget_init(&started->budget, jobs->options.budget, started->limits.seconds,
                bytes <= 0 || bytes > most ? 0 : (size_t)(bytes < 1 ? 1 : bytes));
}

/* Waits for a change. Gives a job whose failure should now be written again, or NULL. */
static LiveJob *await_change(Jobs *jobs) {
    if (!first_in_stage(jobs, STAGE_UNRECORDED)) {
        pthread_cond_wait(&jobs->changed, &jobs->mutex);
        return NULL;
    }
    bool woken = thread_wait_until(&jobs->changed, &jobs->mutex,
                                   clock_nanoseconds() + RECORDING_RETRY_SECONDS * DURATION_SECOND);
    return woken ? NULL : first_in_stage(jobs, STAGE_UNRECORDED);
}

/* NULL once the pool stops. */
static LiveJob *take_job(Jobs *jobs) {
    while (!jobs->stopping) {
        LiveJob *live = next_to_start(jobs);
        if (live)
            start_job(jobs, live);
        else if ((live = await_change(jobs)) != NULL)
            live->stage = STAGE_WORKING;
        if (live)
            return live;
    }
    return NULL;
}

typedef struct {
    Jobs *jobs;
    LiveJob *live;
    JobRecord job;
    Work work;
    Failure failure;
    Task *aside; /* outside every budget, for saying how the job ended */
    bool recorded;
} Attempt;

/* What is left to do for a job after an attempt. */
typedef enum { SEQUEL_NONE, SEQUEL_WAIT, SEQUEL_RECORD } Sequel;

static void run_attempt(void *context) {
    Attempt *attempt = context;
    if (!attempt->work.task)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    attempt->job.status = JOB_RUNNING;
    attempt->job.started = clock_epoch_milliseconds();
    attempt->job.progress = "{\"phase\":\"starting\"}";
    if (store_update_job(attempt->work.store, &attempt->job))
        work_do(&attempt->work);
}

static void record_failure(void *context) {
    Attempt *attempt = context;
    if (!attempt->aside)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    Progress progress = progress_of(&attempt->live->budget);
    JobRecord *job = &attempt->job;
    job->progress = progress_text(attempt->aside, &progress);
    job->error = job_problem(attempt->aside, job->kind, &attempt->failure, progress.phase,
                             &attempt->work.diagnostics.errors);
    attempt->recorded = store_end_job(attempt->aside, attempt->work.store, job, (JobResults){0});
}

static void record_return_to_queue(void *context) {
    Attempt *attempt = context;
    job_reset_to_queued(&attempt->job);
    store_update_job(attempt->work.store, &attempt->job);
}

static void announce(Attempt *attempt) {
    const Budget *budget = &attempt->live->budget;
    bool failed = attempt->job.status == JOB_FAILED;
    pool_announce(attempt->jobs, &attempt->job,
                  &(JobCost){.memory_peak = budget->memory_peak,
                             .phase = failed ? budget->phase : NULL,
                             .failure = failed ? &attempt->failure : NULL});
}

/* Returns false if the store refused. */
static bool write_failure(Attempt *attempt) {
    JobRecord *job = &attempt->job;
    *job = (JobRecord){.id = job->id,
                       .created = job->created,
                       .started = job->started,
                       .finished = clock_epoch_milliseconds(),
                       .kind = job->kind,
                       .status = JOB_FAILED,
                       .interruptions = job->interruptions};
    attempt->aside = task_new(NULL);
    Failure refusal;
    bool written = failure_catch(record_failure, attempt, &refusal);
    task_delete(attempt->aside);
    job->progress = job->error = NULL;
    return written;
}

/* Whether the job ran short of memory that other jobs held, and deserves a turn by itself. */
static bool was_crowded_out(Attempt *attempt, uint64_t earlier_shortages) {
    Jobs *jobs = attempt->jobs;
    if (attempt->failure.kind != FAILURE_MEMORY ||
        cache_counts(jobs->options.cache).shortages == earlier_shortages)
        return false;
    pthread_mutex_lock(&jobs->mutex);
    bool crowded = attempt->live->had_company && !attempt->live->alone;
    attempt->live->alone |= crowded;
    pthread_mutex_unlock(&jobs->mutex);
    return crowded;
}

/* A job that a user cancelled meanwhile has been announced already. */
static Sequel attempt_job(Attempt *attempt) {
    uint64_t shortages = cache_counts(attempt->jobs->options.cache).shortages;
    if (failure_catch(run_attempt, attempt, &attempt->failure)) {
        if (attempt->work.stored)
            announce(attempt);
        return SEQUEL_NONE;
    }
    if (attempt->failure.kind == FAILURE_CANCELLED || was_crowded_out(attempt, shortages)) {
        Failure refusal;
        failure_catch(record_return_to_queue, attempt, &refusal);
        return SEQUEL_WAIT;
    }
    bool written = write_failure(attempt);
    if (!written)
        pool_keep_unrecorded(attempt->jobs, attempt->live, &attempt->failure);
    if (attempt->recorded || !written)
        announce(attempt);
    return written ? SEQUEL_NONE : SEQUEL_RECORD;
}

static Sequel record_again(Attempt *attempt) {
    attempt->failure = attempt->live->unrecorded;
    return write_failure(attempt) ? SEQUEL_NONE : SEQUEL_RECORD;
}

/* Models that do not fit the job's memory are compiled again, to fail in the usual way. */
static Precompiled take_models(LiveJob *live, Task *task) {
    Precompiled models = live->models;
    live->models = (Precompiled){0};
    if (models.task && task && task_move(models.task, task, &live->budget))
        return models;
    task_delete(models.task);
    return (Precompiled){0};
}

static void serve_job(Jobs *jobs, LiveJob *live) {
    int64_t start = clock_nanoseconds();
    Task *task = task_new(&live->budget);
    Attempt attempt = {.jobs = jobs,
                       .live = live,
                       .job = {.id = live->id,
                               .created = live->created,
                               .kind = live->kind,
                               .limits = live->limits,
                               .interruptions = live->interruptions},
                       .work = {task, jobs->options.store, jobs->options.cache, &jobs->cores,
                                &attempt.job, .models = take_models(live, task),
                                .diagnostics = {.task = task}}};
    jobs->cores.idle--;
    Sequel sequel =
        live->unrecorded.kind == FAILURE_NONE ? attempt_job(&attempt) : record_again(&attempt);
    task_delete(task);
    jobs->cores.idle++;

    pthread_mutex_lock(&jobs->mutex);
    jobs->counts.seconds += (double)(clock_nanoseconds() - start) / 1e9;
    live->stage = sequel == SEQUEL_RECORD ? STAGE_UNRECORDED : STAGE_WAITING;
    if (sequel == SEQUEL_NONE || (sequel == SEQUEL_WAIT && live->over))
        pool_remove(jobs, live);
    pthread_cond_broadcast(&jobs->changed);
    pthread_mutex_unlock(&jobs->mutex);
}

void *worker_main(void *context) {
    Jobs *jobs = context;
    id_t thread = (id_t)gettid();
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + NICENESS);
    for (;;) {
        pthread_mutex_lock(&jobs->mutex);
        LiveJob *live = take_job(jobs);
        pthread_mutex_unlock(&jobs->mutex);
        if (!live)
            return NULL;
        serve_job(jobs, live);
    }
}
