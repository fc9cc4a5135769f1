/* What the files of the job pool share. jobs.h has the design. */
#ifndef TACTUS_JOBS_POOL_H
#define TACTUS_JOBS_POOL_H

#include <pthread.h>

#include "server/jobs/jobs.h"
#include "server/jobs/texts.h"

typedef enum {
    STAGE_ARRIVING, /* it has its place in the queue, and is being written to the store */
    STAGE_WAITING,
    STAGE_WORKING,
    /* It failed, and the store refused even to say so. It shows as failed, and a worker tries again
     * from time to time. If the process ends first, the next one runs it again. */
    STAGE_UNRECORDED,
} Stage;

/* All of it is under the pool's mutex. Only whoever moved it to ARRIVING or WORKING moves it on. */
typedef struct LiveJob {
    Id id;
    JobKind kind;
    JobLimits limits;
    int64_t created;
    uint32_t interruptions;
    Stage stage;
    bool over;        /* it has ended for all who ask, though its worker may not have stopped yet */
    bool alone;       /* no other job may run beside it */
    bool had_company; /* in this attempt, another did */
    Budget budget;    /* from its start on; any thread may read its progress or cancel it */
    Failure unrecorded;   /* of no kind, unless the store refused the job's end */
    Precompiled models;   /* until its first start */
    uint64_t fingerprint; /* a hash of it; 0 if there is none */
    bool is_repeat;       /* a job with that fingerprint has succeeded meanwhile */
    struct LiveJob *next;
} LiveJob;

struct Jobs {
    Task *task;
    JobsOptions options;
    VECTOR(pthread_t) workers;
    Cores cores;
    Budget waiting; /* the models of jobs that wait for a worker */
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    /* Under the mutex. */
    LiveJob *first; /* in the order of arrival */
    bool stopping;
    JobCounts counts; /* without `queued` and `running` */
};

/* Each limit is that of `server` where it is higher or left open. */
JobLimits job_limits_within(JobLimits wanted, JobLimits server);

void job_reset_to_queued(JobRecord *job);

/* Appends the job, in this stage. NULL if `bounded` and the queue is full. */
LiveJob *pool_add(Jobs *jobs, const JobRecord *job, Stage stage, bool bounded);
/* These need the mutex. */
LiveJob *pool_find(Jobs *jobs, const char *id);
void pool_remove(Jobs *jobs, LiveJob *live);

/* Keeps the failure of a job whose end the store refused. Never raises. */
void pool_keep_unrecorded(Jobs *jobs, LiveJob *live, const Failure *failure);

/* Counts and logs a job that has just ended, and tells those who wait for it. Never raises. */
void pool_announce(Jobs *jobs, const JobRecord *job, const JobCost *cost);

/* Queues, or fails, the jobs that the last process left unfinished. */
void pool_recover(Jobs *jobs);

void *worker_main(void *context);

#endif
