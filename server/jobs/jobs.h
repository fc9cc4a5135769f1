/* Jobs: a bounded queue, and the workers that empty it.
 *
 * Design. The store holds every job; those that are queued or running are also live, in memory,
 * under one mutex that is never held while solving, reading or writing. Jobs start in the order of
 * their arrival, but one that repeats a finished job waits for none. Workers run at a lower
 * priority than the thread that started them, and a job's loops spread over the cores that are
 * idle. Each change of status is committed before anyone can see it, except a failure that the
 * store refuses to take. Between jobs_start and jobs_stop, any thread may call any function. */
#ifndef TACTUS_JOBS_JOBS_H
#define TACTUS_JOBS_JOBS_H

#include "server/jobs/precompiled.h"
#include "server/store/cache.h"

typedef struct Jobs Jobs;

typedef struct {
    Store *store;
    Cache *cache;
    Budget *budget; /* over all running jobs; the cache's own */
    uint32_t workers;
    uint32_t queue_length; /* the jobs that may wait */
    JobLimits limits;      /* the most that a job gets, and its default; 0 for no limit */
    /* A file in which the process notes a fatal signal for the next start, or NULL. */
    const char *crash_note;
    /* Each may be NULL, and is called on any thread, with no lock held. `ended` comes when a job
     * has ceased to be live; `log` gets one JSON object for each job that ends. */
    void (*ended)(void *context, const char *id);
    void (*log)(void *context, const char *line);
    void *context;
} JobsOptions;

/* First queues the jobs that the last process left unfinished. */
Jobs *jobs_start(const JobsOptions *options);
/* Interrupts the running jobs, which stay queued in the store, and waits for the workers. No other
 * call may be under way. Accepts NULL. */
void jobs_stop(Jobs *jobs);

typedef enum { SUBMISSION_QUEUED, SUBMISSION_QUEUE_FULL, SUBMISSION_NOT_FOUND } Submission;

/* `job` and `sources` are as for store_add_job, but `id` and `progress` are set here, and the
 * limits are cut to the server's. The caller has checked that the models compile; the job may take
 * the task of `models` away from its parent. A job that repeats an earlier one has ended when this
 * returns, and the record's strings then live in `task`. */
Submission jobs_submit(Task *task, Jobs *jobs, JobRecord *job, Sources sources, Precompiled models);

/* Whether the job is queued or running. If so, `ended` is yet to come for it. Never blocks. */
bool jobs_is_live(Jobs *jobs, const char *id);

/* As store_get and store_list, with the progress that running jobs have made. */
bool jobs_get(Task *task, Jobs *jobs, const char *id, JobRecord *job);
Page jobs_list(Task *task, Jobs *jobs, PageRequest request);

/* Commits the status `cancelled`, unless the job has ended, and gives the job as it then is. Its
 * worker stops soon after. False if there is no such job. */
bool jobs_cancel(Task *task, Jobs *jobs, const char *id, JobRecord *job);
/* Cancels the job, and then deletes it. */
Deletion jobs_delete(Task *task, Jobs *jobs, const char *id);

typedef struct {
    uint64_t queued, running;
    /* Since the start. */
    uint64_t ended[JOB_STATUS_COUNT];
    uint64_t reused;
    double seconds; /* that workers spent on jobs */
} JobCounts;

JobCounts jobs_counts(Jobs *jobs);

#endif
