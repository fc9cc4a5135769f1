#include "server/jobs/pool.h"

#include <stdlib.h>
#include <string.h>

static double within(double wanted, double most) {
    return wanted <= 0 || (most > 0 && wanted > most) ? most : wanted;
}

JobLimits job_limits_within(JobLimits wanted, JobLimits server) {
    uint32_t clocks = wanted.tester_clocks ? wanted.tester_clocks : LIMIT_TESTER_CLOCKS_DEFAULT;
    double most_clocks = within(server.tester_clocks, LIMIT_TESTER_CLOCKS);
    return (JobLimits){.seconds = within(wanted.seconds, server.seconds),
                       .memory_mb = within(wanted.memory_mb, server.memory_mb),
                       .tester_clocks = (uint32_t)within(clocks, most_clocks)};
}

void job_reset_to_queued(JobRecord *job) {
    job->status = JOB_QUEUED;
    job->started = 0;
    job->progress = PROGRESS_QUEUED;
}

LiveJob *pool_add(Jobs *jobs, const JobRecord *job, Stage stage, bool bounded) {
    LiveJob *live = malloc(sizeof *live);
    if (!live)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    *live = (LiveJob){.id = job->id,
                      .kind = job->kind,
                      .limits = job->limits,
                      .created = job->created,
                      .interruptions = job->interruptions,
                      .stage = stage,
                      .alone = job->interruptions > 0};
    budget_init(&live->budget, NULL, 0, 0);
    pthread_mutex_lock(&jobs->mutex);
    uint32_t queued = 0;
    LiveJob **end = &jobs->first;
    for (; *end; end = &(*end)->next)
        queued += (*end)->stage <= STAGE_WAITING;
    bool admitted = !bounded || queued < jobs->options.queue_length;
    if (admitted)
        *end = live;
    pthread_mutex_unlock(&jobs->mutex);
    if (admitted)
        return live;
    free(live);
    return NULL;
}

LiveJob *pool_find(Jobs *jobs, const char *id) {
    LiveJob *live = jobs->first;
    while (live && strcmp(live->id.text, id) != 0)
        live = live->next;
    return live;
}

void pool_remove(Jobs *jobs, LiveJob *live) {
    LiveJob **link = &jobs->first;
    while (*link != live)
        link = &(*link)->next;
    *link = live->next;
    task_delete(live->models.task);
    free(live);
    pthread_cond_broadcast(&jobs->changed);
}

void pool_keep_unrecorded(Jobs *jobs, LiveJob *live, const Failure *failure) {
    pthread_mutex_lock(&jobs->mutex);
    live->unrecorded = *failure;
    live->unrecorded.trace = NULL;
    pthread_mutex_unlock(&jobs->mutex);
}

typedef struct {
    Task *task;
    const JobsOptions *options;
    const JobRecord *job;
    const JobCost *cost;
} Entry;

static void write_log_entry(void *context) {
    const Entry *entry = context;
    entry->options->log(entry->options->context,
                        job_log_line(entry->task, entry->job, entry->cost));
}

static void log_job(const Jobs *jobs, const JobRecord *job, const JobCost *cost) {
    Entry entry = {task_new(NULL), &jobs->options, job, cost};
    Failure line_lost;
    if (entry.task && jobs->options.log)
        failure_catch(write_log_entry, &entry, &line_lost);
    task_delete(entry.task);
}

/* Needs the mutex. */
static void mark_repeats(Jobs *jobs, uint64_t fingerprint) {
    for (LiveJob *live = jobs->first; fingerprint && live; live = live->next)
        live->is_repeat |= live->fingerprint == fingerprint;
}

void pool_announce(Jobs *jobs, const JobRecord *job, const JobCost *cost) {
    log_job(jobs, job, cost);
    pthread_mutex_lock(&jobs->mutex);
    jobs->counts.ended[job->status]++;
    jobs->counts.reused += job->reused;
    LiveJob *live = pool_find(jobs, job->id.text);
    if (live) {
        live->over = true;
        budget_cancel(&live->budget);
    }
    if (live && job->status == JOB_SUCCEEDED)
        mark_repeats(jobs, live->fingerprint);
    if (live && live->stage == STAGE_WAITING)
        pool_remove(jobs, live);
    pthread_mutex_unlock(&jobs->mutex);
    if (jobs->options.ended)
        jobs->options.ended(jobs->options.context, job->id.text);
}
