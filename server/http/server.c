#include "server/http/server.h"

#include <unistd.h>

#include "server/http/access.h"
#include "server/http/daemon.h"
#include "server/http/dispatch.h"
#include "server/limits.h"

enum {
    TEND_MILLISECONDS = 50,
    /* At a stop, requests get the first of these to finish, and the second to answer with 503. */
    TO_FINISH_MILLISECONDS = 1500,
    TO_GIVE_UP_MILLISECONDS = 500,
};

struct Server {
    Service service;
    Task *workings; /* all that may wake an exchange, and so must end before the daemon */
    Daemon *daemon;
    const char *url;
    uint64_t shortages;
};

static void announce_job_end(void *context, const char *id) {
    polls_announce_end(((Service *)context)->polls, id);
}

static void log_job(void *context, const char *line) {
    log_object(((Service *)context)->log, line);
}

static void close_store(void *store) {
    store_close(store);
}

static void delete_cache(void *cache) {
    cache_delete(cache);
}

static void stop_jobs(void *jobs) {
    jobs_stop(jobs);
}

static void start_storage(Task *task, Service *service) {
    const ServerSettings *settings = &service->settings;
    service->store = store_open(&(StoreOptions){.path = settings->database,
                                                .durability = (Durability)settings->durability,
                                                .retention = settings->retention});
    task_defer(task, close_store, service->store);
    service->cache = cache_new(service->store, &service->solving, MEGABYTES(settings->cache_mb));
    task_defer(task, delete_cache, service->cache);
    service->runs = live_runs_new(task, MEGABYTES(settings->run_cache_mb));
}

static void start_jobs(Task *task, Service *service) {
    const ServerSettings *settings = &service->settings;
    service->jobs = jobs_start(&(JobsOptions){
        .store = service->store,
        .cache = service->cache,
        .budget = &service->solving,
        .workers = (uint32_t)settings->workers,
        .queue_length = (uint32_t)settings->max_queue,
        .limits = {.seconds = settings->job_seconds, .memory_mb = (double)settings->job_memory_mb},
        .crash_note = task_format(task, "%s-crash", settings->database),
        .ended = announce_job_end,
        .log = log_job,
        .context = service,
    });
    task_defer(task, stop_jobs, service->jobs);
}

static void set_budgets(Service *service) {
    const ServerSettings *settings = &service->settings;
    budget_init(&service->solving, NULL, 0, MEGABYTES(settings->memory_mb));
    budget_init(
        &service->requests, NULL, 0,
        MEGABYTES(LIMIT_LONG_THREADS * settings->request_memory_mb + settings->run_cache_mb));
    /* A task charges a little ahead of its use. */
    budget_init(&service->uploads, NULL, 0, MEGABYTES(settings->max_uploads_mb + 1));
}

static void end_workings(void *context) {
    Server *server = context;
    task_delete(server->workings);
    server->workings = NULL;
}

Server *server_start(Task *task, const ServerSettings *settings) {
    Server *server = NEW(task, Server);
    Service *service = &server->service;
    service->settings = *settings;
    service->settings.max_connections = daemon_make_room(settings->max_connections);
    settings = &service->settings;
    set_budgets(service);

    /* A server that may not listen must not touch the database. */
    Address address = address_resolve(settings->host, (uint16_t)settings->port);
    access_check_settings(&settings->access, &address);
    const Listener *listener = listener_open(task, &address);
    server->url = task_format(task, "%s://%s", settings->access.tls_certificate ? "https" : "http",
                              listener->authority);
    service->log = log_new(task, STDERR_FILENO);
    service->metrics = metrics_new(task);
    service->connections = connections_new(task, (uint32_t)settings->max_connections);
    service->polls = polls_new(task);

    server->workings = task_child(task);
    task_defer(task, end_workings, server);
    start_storage(server->workings, service);
    start_jobs(server->workings, service);
    service->lanes = lanes_new(server->workings, settings, &service->requests);
    server->daemon = daemon_start(task, service, listener);
    log_event(service->log, "started", "url", server->url);
    return server;
}

const char *server_url(const Server *server) {
    return server->url;
}

/* Idle runs pin their strategies, so they go when the cache finds nothing else to evict. That costs
 * each a replay, which jobs may not ask for as long as one of full size fits beside them. */
static bool runs_crowd_jobs(Server *server) {
    const ServerSettings *settings = &server->service.settings;
    CacheCounts counts = cache_counts(server->service.cache);
    bool ran_short = counts.shortages != server->shortages;
    server->shortages = counts.shortages;
    return ran_short &&
           counts.bytes + MEGABYTES(settings->job_memory_mb) > MEGABYTES(settings->memory_mb);
}

void server_tend(Server *server) {
    Service *service = &server->service;
    connections_tend(service->connections, TEND_MILLISECONDS);
    polls_expire(service->polls);
    dispatch_drop(lanes_tend(service->lanes));
    live_runs_drop_idle(service->runs,
                        clock_nanoseconds() -
                            (runs_crowd_jobs(server) ? 0 : LIMIT_RUN_IDLE_NANOSECONDS));
}

void server_stop(Server *server) {
    Service *service = &server->service;
    daemon_stop_accepting(server->daemon);
    polls_close(service->polls);
    connections_drain(service->connections, TO_FINISH_MILLISECONDS);
    budget_cancel(&service->requests);
    connections_drain(service->connections, TO_GIVE_UP_MILLISECONDS);
    connections_cut_all(service->connections);
    end_workings(server);
    log_event(service->log, "stopped", "url", server->url);
}
