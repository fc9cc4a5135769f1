/* What runs without a strategy add to /v1/runs. */
#ifndef TACTUS_HTTP_RESOURCES_ONLINE_RUNS_H
#define TACTUS_HTTP_RESOURCES_ONLINE_RUNS_H

#include "server/http/resources/common.h"

typedef struct {
    Node specification, purpose, seed;
} OnlineRequest;

/* Fills the run's record, and compiles its documents into its task; or refuses with their faults.
 * Returns the texts of those that stand inline. */
Sources online_run_read(Exchange *exchange, const OnlineRequest *request, LiveRun *run);
/* Compiles those of a stored run. Returns false if it was deleted meanwhile. */
bool online_run_load(Exchange *exchange, LiveRun *run);

/* After either, gives the run its session. */
void online_run_open(LiveRun *run);

/* These add members to an open object: the documents and the seed; the coverage; and the names of
 * the inputs and outputs, with the values that are in sight. */
void write_online_heading(JsonWriter *writer, const RunRecord *record);
void write_online_coverage(JsonWriter *writer, const LiveRun *run);
void write_online_actions(JsonWriter *writer, const LiveRun *run);

#endif
