/* tactus serve: the HTTP API and the console. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/thread_pool.h"
#include "server/cli/command.h"
#include "server/cli/options.h"
#include "server/http/server.h"

#define MOST_MEGABYTES 1e7

static const Usage usage = {
    .description =
        "Serves the HTTP API and the web console until SIGTERM or SIGINT. Prints its URL on "
        "standard output, and logs to standard error.\n\n"
        "If TACTUS_TOKEN is set, every request under /v1 needs the header \"Authorization: Bearer "
        "TOKEN\". Each option can also be set by the environment variable shown with it.",
};

static const Option general_options[] = {
    {"host", OPTION_TEXT(ServerSettings, host), .value_name = "ADDRESS", .initial = "127.0.0.1",
     .help = "The address to listen on. Any but loopback needs TACTUS_TOKEN or --allow-anonymous."},
    {"port", OPTION_INTEGER(ServerSettings, port), .initial = "8080", .greatest = 65535,
     .help = "The port to listen on; 0 takes any that is free."},
    {"db", OPTION_TEXT(ServerSettings, database), .value_name = "FILE", .initial = "tactus.db",
     .help = "The database, which is created if need be."},
    {"workers", OPTION_INTEGER(ServerSettings, workers), .least = 1, .greatest = 1024,
     .help = "Jobs that run at once. Default: one for each processor."},
    {"http-threads", OPTION_INTEGER(ServerSettings, http_threads), .least = 1, .greatest = 64,
     .help = "Threads that serve connections. Default: one for each processor, at most 8."},
    {"durability", OPTION_CHOICE(ServerSettings, durability), .value_name = "process|power",
     .initial = "process",
     .help = "What an acknowledged write outlives: a killed process, or also a power cut."},
    {"retention", OPTION_DURATION(ServerSettings, retention), .initial = "0",
     .help = "How long ended jobs and idle runs are kept, such as 30d; 0 is for ever."},
    {"quiet", OPTION_FLAG(ServerSettings, quiet), .help = "Logs no line for each request."},
    {0},
};

static const Option access_options[] = {
    {"allow-anonymous", OPTION_FLAG(AccessSettings, allow_anonymous),
     .help = "Listens beyond loopback without a token."},
    {"allowed-host", OPTION_LIST(AccessSettings, allowed_hosts), .value_name = "NAME,...",
     .help = "Names by which a server without a token may be reached, besides its addresses, "
             "localhost and the machine's own name."},
    {"cors-origin", OPTION_LIST(AccessSettings, cors_origins), .value_name = "URL,...",
     .help = "Origins whose web pages may use the API, such as https://tests.example."},
    {"tls-cert", OPTION_TEXT(AccessSettings, tls_certificate), .value_name = "FILE",
     .help = "Serves HTTPS with this certificate chain, in PEM."},
    {"tls-key", OPTION_TEXT(AccessSettings, tls_key), .value_name = "FILE",
     .help = "The certificate's private key, in PEM."},
    {0},
};

static const Option job_options[] = {
    {"max-queue", OPTION_INTEGER(ServerSettings, max_queue), .initial = "256", .least = 1,
     .greatest = 1e6, .help = "Jobs that may wait for a worker."},
    {"job-seconds", OPTION_DURATION(ServerSettings, job_seconds), .initial = "600", .least = 0.001,
     .greatest = 1e8, .help = "The most time that a job gets."},
    {"job-memory-mb", OPTION_INTEGER(ServerSettings, job_memory_mb), .least = 1,
     .greatest = MOST_MEGABYTES,
     .help = "The most memory that a job gets. Default: three quarters of --memory-mb."},
    {"memory-mb", OPTION_INTEGER(ServerSettings, memory_mb), .least = 1, .greatest = MOST_MEGABYTES,
     .help = "Memory for all running jobs and cached strategies together. Default: half of what "
             "the machine or container has."},
    {"cache-mb", OPTION_INTEGER(ServerSettings, cache_mb), .least = 1, .greatest = MOST_MEGABYTES,
     .help = "The part of it that idle strategies may keep. Default: a quarter."},
    {0},
};

static const Option request_options[] = {
    {"max-body-mb", OPTION_INTEGER(ServerSettings, max_body_mb), .initial = "32", .least = 1,
     .greatest = 900, .help = "The largest body, in MiB."},
    {"max-uploads-mb", OPTION_INTEGER(ServerSettings, max_uploads_mb), .least = 1,
     .greatest = MOST_MEGABYTES,
     .help = "All bodies under way together. Default: eight times --max-body-mb."},
    {"max-connections", OPTION_INTEGER(ServerSettings, max_connections), .initial = "4096",
     .least = 1, .greatest = 1e6, .help = "Open connections, as far as `ulimit -Hn` allows."},
    {"idle-timeout", OPTION_DURATION(ServerSettings, idle_timeout), .initial = "60s", .least = 0.1,
     .greatest = 86400,
     .help = "How long a client may stay silent, or take over its headers. A body or an answer "
             "may fall this far behind 16 KiB a second."},
    {"request-seconds", OPTION_DURATION(ServerSettings, request_seconds), .initial = "20",
     .least = 0.1, .greatest = 86400,
     .help = "The most time that a trace, a view or checking a document may take."},
    {"request-memory-mb", OPTION_INTEGER(ServerSettings, request_memory_mb), .least = 1,
     .greatest = MOST_MEGABYTES,
     .help = "The most memory for one such request. Default: a sixth of what the machine or "
             "container has, at most 1024."},
    {"run-cache-mb", OPTION_INTEGER(ServerSettings, run_cache_mb), .initial = "128", .least = 1,
     .greatest = 1e5, .help = "Memory for the states of runs between their steps."},
    {0},
};

static int64_t least(int64_t left, int64_t right) {
    return left < right ? left : right;
}

/* INT64_MAX if the file is absent or says "max". */
static int64_t limit_in_file(const char *path) {
    char line[32] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return INT64_MAX;
    int64_t limit = fgets(line, sizeof line, file) ? strtoll(line, NULL, 10) : 0;
    fclose(file);
    return limit > 0 ? limit : INT64_MAX;
}

static int64_t available_megabytes(void) {
    int64_t bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    bytes = least(bytes, limit_in_file("/sys/fs/cgroup/memory.max"));
    bytes = least(bytes, limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < (rlim_t)bytes)
        bytes = (int64_t)limit.rlim_cur;
    return bytes >> 20;
}

static void default_to(int64_t *setting, int64_t value) {
    if (*setting == 0)
        *setting = value > 0 ? value : 1;
}

static void complete(ServerSettings *settings) {
    default_to(&settings->workers, cores_available());
    default_to(&settings->http_threads, least(cores_available(), 8));
    default_to(&settings->memory_mb, available_megabytes() / 2);
    default_to(&settings->job_memory_mb, settings->memory_mb * 3 / 4);
    default_to(&settings->cache_mb, settings->memory_mb / 4);
    default_to(&settings->request_memory_mb, least(available_megabytes() / 6, 1024));
    default_to(&settings->max_uploads_mb, 8 * settings->max_body_mb);
    if (settings->max_uploads_mb < settings->max_body_mb)
        failure_raise(FAILURE_INPUT, "--max-uploads-mb must be at least --max-body-mb");
    const char *token = getenv("TACTUS_TOKEN");
    settings->access.token = token && *token ? token : NULL;
}

static ExitCode serve(Task *task, int argc, char **argv) {
    ServerSettings settings = {0};
    const OptionGroup groups[] = {
        {general_options, &settings, NULL, .from_environment = true},
        {access_options, &settings.access, "Access", .from_environment = true},
        {job_options, &settings, "Limits on jobs", .from_environment = true},
        {request_options, &settings, "Limits on requests", .from_environment = true},
        {0},
    };
    options_parse(task, &usage, groups, argc, argv);
    complete(&settings);

    /* Threads inherit the mask, so the signals wait for the loop below. */
    sigset_t stop_signals;
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGTERM);
    sigaddset(&stop_signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);

    Server *server = server_start(task, &settings);
    printf("Tactus is listening on %s\n", server_url(server));
    fflush(stdout);
    while (sigtimedwait(&stop_signals, NULL, &(struct timespec){0}) < 0)
        server_tend(server);
    server_stop(server);
    return EXIT_DONE;
}

const Command command_serve = {"serve", "Serves the HTTP API and the web console", serve};
