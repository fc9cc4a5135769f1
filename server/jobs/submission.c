/* A job's way into the queue, or past it if it repeats an earlier one. */
#include <string.h>

#include "server/jobs/pool.h"
#include "server/jobs/reuse.h"

typedef struct {
    Task *task;
    Jobs *jobs;
    JobRecord *job;
    Sources sources;
    uint64_t fingerprint;
    Id reusable;
    bool added;
} Arrival;

static void find_earlier_job(void *context) {
    Arrival *arrival = context;
    const JobsOptions *options = &arrival->jobs->options;
    Sources texts;
    if (!job_texts(arrival->task, options->store, arrival->job, arrival->sources, &texts))
        return;
    const char *fingerprint = job_fingerprint(arrival->task, texts, arrival->job->limits);
    arrival->fingerprint = hash_bytes(fingerprint, strlen(fingerprint));
    arrival->reusable =
        find_reusable(arrival->task, options->store, options->cache, fingerprint, texts);
}

/* If this fails, the job is queued, and its worker looks again. */
static void look_for_repetition(Arrival *arrival) {
    Task *task = arrival->task;
    arrival->task = task_child(task);
    Failure left_to_the_worker;
    failure_catch(find_earlier_job, arrival, &left_to_the_worker);
    task_delete(arrival->task);
    arrival->task = task;
}

static void add_to_store(void *context) {
    Arrival *arrival = context;
    arrival->added = store_add_job(arrival->jobs->options.store, arrival->job, arrival->sources);
}

static void end_as_reused(void *context) {
    Arrival *arrival = context;
    JobRecord ended = *arrival->job;
    ended.status = JOB_SUCCEEDED;
    ended.started = ended.created;
    ended.strategy = arrival->reusable;
    ended.reused = true;
    ended.progress = progress_text(arrival->task, &(Progress){.phase = "done"});
    if (store_end_job(arrival->task, arrival->jobs->options.store, &ended, (JobResults){0})) {
        *arrival->job = ended;
        pool_announce(arrival->jobs, &ended, &(JobCost){0});
    }
}

/* Needs the mutex. Models that have to wait take no memory from the jobs that run. */
static void keep_models(Jobs *jobs, LiveJob *live, Precompiled models) {
    uint32_t count = 0;
    for (const LiveJob *other = jobs->first; other; other = other->next)
        count++;
    Budget *budget = count <= jobs->options.workers ? jobs->options.budget : &jobs->waiting;
    if (models.task && task_move(models.task, NULL, budget))
        live->models = models;
}

static void finish_arrival(const Arrival *arrival, LiveJob *live, Precompiled models) {
    Jobs *jobs = arrival->jobs;
    pthread_mutex_lock(&jobs->mutex);
    if (arrival->added && !live->over) {
        live->created = arrival->job->created;
        live->fingerprint = arrival->fingerprint;
        live->stage = STAGE_WAITING;
        keep_models(jobs, live, models);
        pthread_cond_broadcast(&jobs->changed);
    } else {
        pool_remove(jobs, live);
    }
    pthread_mutex_unlock(&jobs->mutex);
}

Submission jobs_submit(Task *task, Jobs *jobs, JobRecord *job, Sources sources,
                       Precompiled models) {
    job->id = id_new();
    job->interruptions = 0;
    job->progress = PROGRESS_QUEUED;
    job->limits = job_limits_within(job->limits, jobs->options.limits);
    Arrival arrival = {.task = task, .jobs = jobs, .job = job, .sources = sources};
    if (job->kind == JOB_SYNTHESIZE)
        look_for_repetition(&arrival);
    bool is_repeat = arrival.reusable.text[0] != '\0';
    LiveJob *live = pool_add(jobs, job, STAGE_ARRIVING, !is_repeat);
    if (!live)
        return SUBMISSION_QUEUE_FULL;
    Failure failure, left_to_the_worker;
    bool sound = failure_catch(add_to_store, &arrival, &failure);
    if (arrival.added && is_repeat)
        failure_catch(end_as_reused, &arrival, &left_to_the_worker);
    finish_arrival(&arrival, live, models);
    if (!sound)
        failure_pass_on(&failure);
    return arrival.added ? SUBMISSION_QUEUED : SUBMISSION_NOT_FOUND;
}
