/* The body of POST /v1/jobs. */
#ifndef TACTUS_HTTP_RESOURCES_JOB_REQUEST_H
#define TACTUS_HTTP_RESOURCES_JOB_REQUEST_H

#include "server/http/resources/common.h"

/* Fills in what jobs_submit takes, or refuses the request with all its faults. */
Sources read_job_request(Exchange *exchange, JobRecord *job, Precompiled *models);

#endif
