/* The work of one job, from its stored texts to its stored results. */
#ifndef TACTUS_JOBS_WORK_H
#define TACTUS_JOBS_WORK_H

#include "server/jobs/precompiled.h"
#include "server/store/cache.h"

typedef struct {
    Task *task; /* under the job's budget */
    Store *store;
    Cache *cache;
    Cores *cores;
    JobRecord *job;
    Precompiled models; /* within `task` */
    Diagnostics diagnostics;
    bool stored; /* the job has succeeded, and this work has committed that */
} Work;

/* Fills in the job's results and commits them, unless it was cancelled or deleted meanwhile. Raises
 * whatever makes the job fail. */
void work_do(Work *work);

#endif
