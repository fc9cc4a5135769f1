/* Reuse: a job that repeats an earlier one gets that one's strategy. */
#ifndef TACTUS_JOBS_REUSE_H
#define TACTUS_JOBS_REUSE_H

#include "server/store/cache.h"

/* Equal for jobs with the same texts and limits under the same version of Tactus. Limits count
 * because they decide whether a job fails, and how hard it tries for an exact tester. */
const char *job_fingerprint(Task *task, Sources sources, JobLimits limits);

/* The texts of a job that is not stored yet. False if one of its documents has been deleted. */
bool job_texts(Task *task, Store *store, const JobRecord *job, Sources given, Sources *texts);

/* A stored strategy that came from these very texts and can still be loaded, or "". */
Id find_reusable(Task *task, Store *store, Cache *cache, const char *fingerprint, Sources sources);

#endif
