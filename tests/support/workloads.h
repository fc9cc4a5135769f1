/* Specifications of a chosen cost, with purposes, as JSON text. */
#ifndef TACTUS_TESTS_WORKLOADS_H
#define TACTUS_TESTS_WORKLOADS_H

#include "server/store/records.h"

/* Counts the input `go`, each answered by the output `ok` after 1 to 2 time units, until the
 * purpose is met at `goal`. It has 2 * goal + 1 locations or so. */
Sources counter_workload(Task *task, int goal);

/* Takes hours to explore, and its memory grows only slowly. */
Sources endless_workload(void);

/* A UPPAAL file with an environment. The input `press` is answered by `light` within 2 time units,
 * which meets the purpose; the environment presses only after 1. */
Sources uppaal_workload(void);

/* The body of POST /v1/jobs. */
const char *workload_request(Task *task, Sources sources);

#endif
