#include "server/http/metrics.h"

#include <inttypes.h>
#include <string.h>

/* The upper ends of the histogram's buckets, in microseconds. One more bucket has no end. */
static const int64_t bucket_ends[] = {100,   250,   500,    1000,   2500,    5000,    10000,
                                      25000, 50000, 100000, 250000, 1000000, 10000000};

enum { BUCKETS = COUNT_OF(bucket_ends) + 1, FIRST_STATUS = 200, STATUSES = 400 };

typedef struct {
    _Atomic uint64_t by_status[STATUSES];
    _Atomic uint64_t by_duration[BUCKETS];
    _Atomic uint64_t nanoseconds;
} RouteCounts;

struct Metrics {
    RouteCounts *routes; /* one for each route, and a last for no route */
};

Metrics *metrics_new(Task *task) {
    Metrics *metrics = NEW(task, Metrics);
    metrics->routes = NEW_ARRAY(task, RouteCounts, route_count + 1);
    return metrics;
}

void metrics_count_request(Metrics *metrics, const Route *route, Status status,
                           int64_t nanoseconds) {
    RouteCounts *counts = &metrics->routes[route ? route - routes : route_count];
    size_t bucket = 0;
    while (bucket < COUNT_OF(bucket_ends) && nanoseconds > bucket_ends[bucket] * 1000)
        bucket++;
    atomic_fetch_add_explicit(&counts->by_status[status - FIRST_STATUS], 1, memory_order_relaxed);
    atomic_fetch_add_explicit(&counts->by_duration[bucket], 1, memory_order_relaxed);
    atomic_fetch_add_explicit(&counts->nanoseconds, (uint64_t)nanoseconds, memory_order_relaxed);
}

static void write_family(Text *text, const char *name, const char *help, const char *type) {
    text_add_format(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metrics_write_family(Text *text, const char *name, const char *help) {
    write_family(text, name, help, strcmp(strrchr(name, '_'), "_total") == 0 ? "counter" : "gauge");
}

void metrics_write_value(Text *text, const char *name, const char *help, double value) {
    metrics_write_family(text, name, help);
    text_add_format(text, "%s %.15g\n", name, value);
}

/* Labels come from the route table alone, so no client can add a series. */
static const char *route_labels(Task *task, uint32_t route) {
    if (route == route_count)
        return "method=\"other\",route=\"other\"";
    return task_format(task, "method=\"%s\",route=\"%s\"", routes[route].method,
                       routes[route].path);
}

static void write_statuses(Text *text, const char *name, const char *labels, RouteCounts *counts) {
    for (int i = 0; i < STATUSES; i++) {
        uint64_t count = atomic_load_explicit(&counts->by_status[i], memory_order_relaxed);
        if (count > 0)
            text_add_format(text, "%s{%s,status=\"%d\"} %" PRIu64 "\n", name, labels,
                            FIRST_STATUS + i, count);
    }
}

static void write_histogram(Text *text, const char *name, const char *labels, RouteCounts *counts) {
    uint64_t nanoseconds = atomic_load(&counts->nanoseconds), total = 0;
    if (nanoseconds == 0)
        return;
    for (size_t i = 0; i < BUCKETS; i++) {
        total += atomic_load(&counts->by_duration[i]);
        const char *end = i < COUNT_OF(bucket_ends)
                              ? task_format(text->task, "%g", (double)bucket_ends[i] / 1e6)
                              : "+Inf";
        text_add_format(text, "%s_bucket{%s,le=\"%s\"} %" PRIu64 "\n", name, labels, end, total);
    }
    text_add_format(text, "%s_sum{%s} %.6f\n", name, labels, (double)nanoseconds / 1e9);
    text_add_format(text, "%s_count{%s} %" PRIu64 "\n", name, labels, total);
}

void metrics_write_requests(Text *text, Metrics *metrics) {
    const char *name = "tactus_http_requests_total";
    metrics_write_family(text, name, "Requests answered.");
    for (uint32_t i = 0; i <= route_count; i++)
        write_statuses(text, name, route_labels(text->task, i), &metrics->routes[i]);
    name = "tactus_http_request_duration_seconds";
    write_family(text, name, "From a request's headers until its answer was ready.", "histogram");
    for (uint32_t i = 0; i <= route_count; i++)
        write_histogram(text, name, route_labels(text->task, i), &metrics->routes[i]);
}
