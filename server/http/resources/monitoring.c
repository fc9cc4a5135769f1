/* /healthz and /metrics. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/http/resources/common.h"

void health_read(Exchange *exchange) {
    static const char body[] = "{\"status\":\"ok\",\"version\":\"" TACTUS_VERSION "\"}\n";
    exchange_reply(exchange, STATUS_OK, "application/json", body, strlen(body));
}

static void write_labelled(Text *text, const char *name, const char *label, const char *value,
                           uint64_t count) {
    text_add_format(text, "%s{%s=\"%s\"} %" PRIu64 "\n", name, label, value, count);
}

static void write_http(Text *text, Service *service) {
    metrics_write_requests(text, service->metrics);
    metrics_write_value(text, "tactus_http_connections", "Open connections.",
                        connections_count(service->connections));
    metrics_write_value(text, "tactus_http_long_polls", "Requests that wait for a job's end.",
                        polls_count(service->polls));
    const char *name = "tactus_http_waiting_requests";
    metrics_write_family(text, name, "Requests that wait for a thread beside the connections'.");
    for (Lane lane = LANE_BRIEF; lane < LANE_COUNT; lane++)
        write_labelled(text, name, "lane", lane_name(lane),
                       lanes_load(service->lanes, lane).waiting);
    name = "tactus_http_working_requests";
    metrics_write_family(text, name, "Requests that have such a thread.");
    for (Lane lane = LANE_BRIEF; lane < LANE_COUNT; lane++)
        write_labelled(text, name, "lane", lane_name(lane),
                       lanes_load(service->lanes, lane).working);
    metrics_write_value(text, "tactus_live_runs", "Runs whose state is in memory.",
                        (double)live_runs_count(service->runs));
    metrics_write_value(text, "tactus_log_dropped_lines_total",
                        "Lines that the log's reader was too slow for.",
                        (double)log_dropped(service->log));
}

static void write_jobs(Text *text, JobCounts counts) {
    metrics_write_value(text, "tactus_jobs_queued", "Jobs that wait.", (double)counts.queued);
    metrics_write_value(text, "tactus_jobs_running", "Jobs that run.", (double)counts.running);
    const char *name = "tactus_jobs_ended_total";
    metrics_write_family(text, name, "Jobs that have ended.");
    for (JobStatus status = JOB_SUCCEEDED; status < JOB_STATUS_COUNT; status++)
        write_labelled(text, name, "status", job_status_name(status), counts.ended[status]);
    metrics_write_value(text, "tactus_jobs_reused_total", "Jobs that took a stored strategy.",
                        (double)counts.reused);
    metrics_write_value(text, "tactus_job_seconds_total", "Time that workers spent on jobs.",
                        counts.seconds);
}

static void write_cache(Text *text, CacheCounts counts) {
    metrics_write_value(text, "tactus_cache_strategies", "Strategies in memory.",
                        (double)counts.strategies);
    metrics_write_value(text, "tactus_cache_bytes", "Their size.", (double)counts.bytes);
    metrics_write_value(text, "tactus_cache_hits_total", "Uses of a strategy that was in memory.",
                        (double)counts.hits);
    metrics_write_value(text, "tactus_cache_loads_total", "Strategies read from the database.",
                        (double)counts.loads);
    metrics_write_value(text, "tactus_cache_evictions_total", "Strategies dropped to make room.",
                        (double)counts.evictions);
}

static void write_store(Text *text, StoreCounts counts) {
    const char *name = "tactus_store_records";
    metrics_write_family(text, name, "Items in the database.");
    for (Collection collection = 0; collection < COLLECTION_COUNT; collection++)
        write_labelled(text, name, "collection", collection_name(collection),
                       counts.records[collection]);
    metrics_write_value(text, "tactus_store_bytes", "The database's size.", (double)counts.bytes);
    metrics_write_value(text, "tactus_store_writes_total", "Writes.", (double)counts.writes);
    metrics_write_value(text, "tactus_store_commits_total", "Commits, which writes share.",
                        (double)counts.commits);
    metrics_write_value(text, "tactus_store_failed_writes_total",
                        "Writes that the disk or the database refused.",
                        (double)counts.failed_writes);
}

static void write_budgets(Text *text, Service *service) {
    const char *const uses[] = {"solving", "requests", "uploads"};
    const Budget *const budgets[] = {&service->solving, &service->requests, &service->uploads};
    const char *name = "tactus_memory_used_bytes";
    metrics_write_family(text, name, "Memory charged to each budget.");
    for (size_t i = 0; i < COUNT_OF(budgets); i++)
        write_labelled(text, name, "budget", uses[i], atomic_load(&budgets[i]->memory_used));
    name = "tactus_memory_limit_bytes";
    metrics_write_family(text, name, "The size of each budget.");
    for (size_t i = 0; i < COUNT_OF(budgets); i++)
        write_labelled(text, name, "budget", uses[i], budgets[i]->memory_limit);
}

static double resident_bytes(void) {
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    const char *second = file && fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    if (file)
        fclose(file);
    return second ? strtod(second, NULL) * (double)sysconf(_SC_PAGESIZE) : 0;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void write_process(Text *text) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    metrics_write_family(text, "tactus_build_info", "The version.");
    write_labelled(text, "tactus_build_info", "version", TACTUS_VERSION, 1);
    metrics_write_value(text, "process_cpu_seconds_total", "User and system time.",
                        seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
    metrics_write_value(text, "process_resident_memory_bytes", "Resident memory.",
                        resident_bytes());
}

void metrics_read(Exchange *exchange) {
    Service *service = exchange->service;
    Text text = {.task = exchange->task};
    write_store(&text, store_counts(exchange->task, use_store(exchange)));
    write_jobs(&text, jobs_counts(service->jobs));
    write_cache(&text, cache_counts(service->cache));
    write_http(&text, service);
    write_budgets(&text, service);
    write_process(&text);
    exchange_reply(exchange, STATUS_OK, "text/plain; version=0.0.4; charset=utf-8", text.bytes,
                   text.length);
}
