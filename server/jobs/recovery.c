/* What becomes of the jobs that a process left unfinished.
 *
 * A clean stop leaves none marked as running, so one that is was there when the process died. That
 * makes it a suspect, and a suspect runs alone, so that it cannot take another job with it. If the
 * process dies again, the suspect is guilty when a fatal signal was the cause, or when the server
 * was doing nothing else. A kill from outside that finds the server busy says little, and it takes
 * many of those. */
#include "server/jobs/crash_note.h"
#include "server/jobs/pool.h"
#include "server/limits.h"

enum { PAGE_LENGTH = 256 };

typedef struct {
    Task *task;
    Jobs *jobs;
    JobRecord *job;
    bool crashed;
} Inquiry;

static bool is_guilty(const Inquiry *inquiry) {
    const JobRecord *job = inquiry->job;
    if (job->interruptions < 2)
        return false;
    return inquiry->crashed || job->interruptions >= LIMIT_JOB_INTERRUPTIONS ||
           !store_was_active_since(inquiry->task, inquiry->jobs->options.store, job->started);
}

static const Failure given_up = {
    .kind = FAILURE_INTERNAL,
    .message =
        "the server crashed or was killed twice or more while this job was running, so it is "
        "not started again; if the job was not the cause, submit it anew"};

static void judge(void *context) {
    const Inquiry *inquiry = context;
    Store *store = inquiry->jobs->options.store;
    JobRecord *job = inquiry->job;
    job->interruptions++;
    if (is_guilty(inquiry)) {
        job->status = JOB_FAILED;
        job->error = job_problem(inquiry->task, job->kind, &given_up, NULL, NULL);
        store_end_job(inquiry->task, store, job, (JobResults){0});
    } else {
        job_reset_to_queued(job);
        store_update_job(store, job);
    }
}

/* A store that refuses writes must not keep the server from starting: it can still answer. */
static void recover_job(Inquiry *inquiry) {
    Jobs *jobs = inquiry->jobs;
    const JobRecord *job = inquiry->job;
    Failure refusal;
    bool recorded = job->status != JOB_RUNNING || failure_catch(judge, inquiry, &refusal);
    if (job->status != JOB_FAILED) {
        if (!pool_find(jobs, job->id.text))
            pool_add(jobs, job, STAGE_WAITING, false);
        return;
    }
    if (!recorded)
        pool_keep_unrecorded(jobs, pool_add(jobs, job, STAGE_UNRECORDED, false), &given_up);
    pool_announce(jobs, job, &(JobCost){.failure = &given_up});
}

static void recover_jobs(Jobs *jobs, JobStatus status, bool crashed) {
    PageRequest request = {.limit = PAGE_LENGTH, .filter = job_status_name(status)};
    do {
        Task *scratch = task_child(jobs->task);
        Page page = store_list(scratch, jobs->options.store, COLLECTION_JOBS, request);
        for (uint32_t at = 0; at < page.records.count; at++)
            recover_job(&(Inquiry){scratch, jobs, &page.records.items[at].job, crashed});
        request.cursor = page.next;
        task_delete(scratch);
    } while (request.cursor);
}

void pool_recover(Jobs *jobs) {
    bool crashed = jobs->options.crash_note && crash_note_exists(jobs->options.crash_note);
    recover_jobs(jobs, JOB_RUNNING, crashed);
    recover_jobs(jobs, JOB_QUEUED, crashed);
}
