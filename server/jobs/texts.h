/* The JSON that jobs leave behind: progress, problems and log lines. */
#ifndef TACTUS_JOBS_TEXTS_H
#define TACTUS_JOBS_TEXTS_H

#include "server/store/records.h"

#define PROGRESS_QUEUED "{\"phase\":\"queued\"}"

typedef struct {
    const char *phase;
    size_t counts[PROGRESS_COUNTS];
} Progress;

Progress progress_of(const Budget *budget);
const char *progress_text(Task *task, const Progress *progress);

/* The problem of a job that failed in `phase`, which is NULL if unknown. `errors` is NULL, or the
 * faults of a model that no longer compiles. */
const char *job_problem(Task *task, JobKind kind, const Failure *failure, const char *phase,
                        const DiagnosticList *errors);

/* What an attempt at a job took, and why it failed, as far as that is known. */
typedef struct {
    size_t memory_peak;
    const char *phase;
    const Failure *failure;
} JobCost;

const char *job_log_line(Task *task, const JobRecord *job, const JobCost *cost);

#endif
