#include "server/jobs/jobs.h"

#include "core/base/thread.h"
#include "server/jobs/crash_note.h"
#include "server/jobs/pool.h"
#include "server/limits.h"

typedef struct {
    Task *task;
    const JobsOptions *options;
    Jobs *jobs;
} Start;

static void start_pool(void *context) {
    Start *start = context;
    Jobs *jobs = NEW(start->task, Jobs);
    *jobs = (Jobs){.task = start->task,
                   .options = *start->options,
                   .cores = {(int)cores_available()},
                   .mutex = PTHREAD_MUTEX_INITIALIZER,
                   .changed = PTHREAD_COND_INITIALIZER};
    budget_init(&jobs->waiting, NULL, 0, LIMIT_WAITING_MODELS_BYTES);
    start->jobs = jobs;
    pool_recover(jobs);
    if (jobs->options.crash_note)
        crash_note_arm(jobs->task, jobs->options.crash_note);
    for (uint32_t worker = 0; worker < jobs->options.workers; worker++)
        VECTOR_PUSH(jobs->task, jobs->workers, thread_start("worker", worker_main, jobs));
}

Jobs *jobs_start(const JobsOptions *options) {
    Start start = {.task = task_new(NULL), .options = options};
    if (!start.task)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    Failure failure;
    if (failure_catch(start_pool, &start, &failure))
        return start.jobs;
    if (start.jobs)
        jobs_stop(start.jobs);
    else
        task_delete(start.task);
    failure_pass_on(&failure);
}

void jobs_stop(Jobs *jobs) {
    if (!jobs)
        return;
    pthread_mutex_lock(&jobs->mutex);
    jobs->stopping = true;
    for (LiveJob *live = jobs->first; live; live = live->next)
        budget_cancel(&live->budget);
    pthread_cond_broadcast(&jobs->changed);
    pthread_mutex_unlock(&jobs->mutex);
    for (uint32_t worker = 0; worker < jobs->workers.count; worker++)
        pthread_join(jobs->workers.items[worker], NULL);
    while (jobs->first)
        pool_remove(jobs, jobs->first);
    task_delete(jobs->task);
}

bool jobs_is_live(Jobs *jobs, const char *id) {
    pthread_mutex_lock(&jobs->mutex);
    const LiveJob *live = pool_find(jobs, id);
    bool is_live = live && !live->over;
    pthread_mutex_unlock(&jobs->mutex);
    return is_live;
}

/* What memory knows of a job, beyond the store. */
typedef struct {
    Progress progress; /* without a phase if it has not started */
    Failure failure;   /* of no kind unless it is unrecorded */
} Glimpse;

static void glimpse_job(Jobs *jobs, const char *id, Glimpse *glimpse) {
    glimpse->progress.phase = NULL;
    glimpse->failure.kind = FAILURE_NONE;
    pthread_mutex_lock(&jobs->mutex);
    const LiveJob *live = pool_find(jobs, id);
    if (live && live->stage >= STAGE_WORKING)
        glimpse->progress = progress_of(&live->budget);
    if (live)
        glimpse->failure = live->unrecorded;
    pthread_mutex_unlock(&jobs->mutex);
}

static void bring_up_to_date(Task *task, JobRecord *job, const Glimpse *glimpse) {
    if (job->finished)
        return;
    if (glimpse->failure.kind != FAILURE_NONE) {
        job->status = JOB_FAILED;
        job->error = job_problem(task, job->kind, &glimpse->failure, glimpse->progress.phase, NULL);
    }
    if (job->status != JOB_QUEUED && glimpse->progress.phase)
        job->progress = progress_text(task, &glimpse->progress);
}

/* Memory is read first: whatever leaves it has reached the store by then. */
bool jobs_get(Task *task, Jobs *jobs, const char *id, JobRecord *job) {
    Glimpse glimpse;
    glimpse_job(jobs, id, &glimpse);
    Record record;
    if (!store_get(task, jobs->options.store, COLLECTION_JOBS, id, &record))
        return false;
    *job = record.job;
    bring_up_to_date(task, job, &glimpse);
    return true;
}

Page jobs_list(Task *task, Jobs *jobs, PageRequest request) {
    Page page = store_list(task, jobs->options.store, COLLECTION_JOBS, request);
    for (uint32_t at = 0; at < page.records.count; at++) {
        JobRecord *job = &page.records.items[at].job;
        if (job->finished)
            continue;
        Glimpse glimpse;
        glimpse_job(jobs, job->id.text, &glimpse);
        bring_up_to_date(task, job, &glimpse);
    }
    return page;
}

bool jobs_cancel(Task *task, Jobs *jobs, const char *id, JobRecord *job) {
    if (!jobs_get(task, jobs, id, job))
        return false;
    if (job->status != JOB_QUEUED && job->status != JOB_RUNNING)
        return true;
    job->status = JOB_CANCELLED;
    if (!store_end_job(task, jobs->options.store, job, (JobResults){0}))
        return jobs_get(task, jobs, id, job);
    pool_announce(jobs, job, &(JobCost){0});
    return true;
}

Deletion jobs_delete(Task *task, Jobs *jobs, const char *id) {
    JobRecord job;
    if (!jobs_cancel(task, jobs, id, &job))
        return DELETION_NOT_FOUND;
    return store_delete(task, jobs->options.store, COLLECTION_JOBS, id);
}

JobCounts jobs_counts(Jobs *jobs) {
    pthread_mutex_lock(&jobs->mutex);
    JobCounts counts = jobs->counts;
    for (const LiveJob *live = jobs->first; live; live = live->next) {
        counts.queued += !live->over && live->stage <= STAGE_WAITING;
        counts.running += !live->over && live->stage == STAGE_WORKING;
    }
    pthread_mutex_unlock(&jobs->mutex);
    return counts;
}
