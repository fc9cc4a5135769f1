/* Counts of requests, and Prometheus's text format. Counting takes no lock. */
#ifndef TACTUS_HTTP_METRICS_H
#define TACTUS_HTTP_METRICS_H

#include "server/http/routes.h"

typedef struct Metrics Metrics;

Metrics *metrics_new(Task *task);

/* `route` is NULL for a request that matched none. */
void metrics_count_request(Metrics *metrics, const Route *route, Status status,
                           int64_t nanoseconds);

void metrics_write_requests(Text *text, Metrics *metrics);

/* Opens a family of samples. Its type is counter if the name ends in _total, else gauge. */
void metrics_write_family(Text *text, const char *name, const char *help);
/* A family of one sample. */
void metrics_write_value(Text *text, const char *name, const char *help, double value);

#endif
