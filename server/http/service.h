/* The parts of a running server, which all its threads share. server.c makes and ends them. */
#ifndef TACTUS_HTTP_SERVICE_H
#define TACTUS_HTTP_SERVICE_H

#include "server/http/connections.h"
#include "server/http/lanes.h"
#include "server/http/live_runs.h"
#include "server/http/log.h"
#include "server/http/metrics.h"
#include "server/http/polls.h"
#include "server/http/settings.h"
#include "server/jobs/jobs.h"

typedef struct Service {
    ServerSettings settings;
    /* These three are apart, so that no job or upload can starve a lookup. */
    Budget solving;  /* running jobs and cached strategies */
    Budget requests; /* the side lanes' work and answers, and live runs */
    Budget uploads;  /* large bodies */

    RequestLog *log;
    Metrics *metrics;
    Connections *connections;
    Lanes *lanes;
    Polls *polls;
    LiveRuns *runs;

    /* Handlers reach these through resources/common.h, which keeps waiting out of LANE_INLINE. */
    Store *store;
    Cache *cache;
    Jobs *jobs;
} Service;

#endif
