/* tactus serve: the HTTP API and the console. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "core/base/machine.h"
#include "core/base/signals.h"
#include "core/base/thread_pool.h"
#include "server/cli/command.h"
#include "server/cli/options.h"
#include "server/cli/serve_defaults.h"
#include "server/http/server.h"

#define MOST_MEGABYTES 1e7

static const Usage usage = {
    .description =
        "Serves the HTTP API and the web console until SIGTERM, SIGINT or SIGHUP. Prints its URL "
        "on standard output, and logs to standard error.\n\n"
        "If TACTUS_TOKEN is set, every request under /v1 needs the header \"Authorization: Bearer "
        "TOKEN\". Each option can also be set by the environment variable shown with it.\n\n"
        "Defaults fit the memory and the processors that the machine, the container or the systemd "
        "unit allows.",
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
     .help = "Memory for all running jobs and cached strategies together. Default: half of the "
             "memory."},
    {"cache-mb", OPTION_INTEGER(ServerSettings, cache_mb), .least = 1, .greatest = MOST_MEGABYTES,
     .help = "The part of it that idle strategies may keep. Default: a quarter."},
    {0},
};

static const Option request_options[] = {
    {"max-body-mb", OPTION_INTEGER(ServerSettings, max_body_mb), .least = 1, .greatest = 900,
     .help =
         "The largest body, in MiB. Default: 32, or a sixteenth of the memory if that is less."},
    {"max-uploads-mb", OPTION_INTEGER(ServerSettings, max_uploads_mb), .least = 1,
     .greatest = MOST_MEGABYTES,
     .help = "All bodies under way together. Default: eight times --max-body-mb, or a sixteenth of "
             "the memory if that is less."},
    {"max-connections", OPTION_INTEGER(ServerSettings, max_connections), .least = 1,
     .greatest = 1e6,
     .help = "Open connections, as far as `ulimit -Hn` allows. Default: 4096, or as many as fit "
             "into a twelfth of the memory."},
    {"idle-timeout", OPTION_DURATION(ServerSettings, idle_timeout), .initial = "60s", .least = 0.1,
     .greatest = 86400,
     .help = "How long a client may stay silent, or take over its headers. A body or an answer "
             "may fall this far behind 16 KiB a second."},
    {"request-seconds", OPTION_DURATION(ServerSettings, request_seconds), .initial = "20",
     .least = 0.1, .greatest = 86400,
     .help = "The most time that a trace, a view or checking a document may take."},
    {"request-memory-mb", OPTION_INTEGER(ServerSettings, request_memory_mb), .least = 1,
     .greatest = MOST_MEGABYTES,
     .help = "The most memory for one such request. Default: half of what the other "
             "limits leave, at most 1024."},
    {"run-cache-mb", OPTION_INTEGER(ServerSettings, run_cache_mb), .least = 1, .greatest = 1e5,
     .help = "Memory for the states of runs between their steps. Default: 128, or a thirty-second "
             "of the memory if that is less."},
    {0},
};

static int64_t available_megabytes(void) {
    int64_t bytes = memory_available();
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < (rlim_t)bytes)
        bytes = (int64_t)limit.rlim_cur;
    return bytes >> 20;
}

static void complete(ServerSettings *settings) {
    serve_defaults_apply(settings, available_megabytes(), cores_available());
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
    sigset_t signals = stop_signals();
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);

    Server *server = server_start(task, &settings);
    printf("Tactus is listening on %s\n", server_url(server));
    fflush(stdout);
    clearerr(stdout); /* a server needs nobody to read that */
    while (sigtimedwait(&signals, NULL, &(struct timespec){0}) < 0)
        server_tend(server);
    server_stop(server);
    return EXIT_DONE;
}

const Command command_serve = {"serve", "Serves the HTTP API and the web console", serve};
