#include "server/cli/serve_defaults.h"

#include "server/limits.h"

/* What a machine with memory to spare gets. */
enum {
    MOST_HTTP_THREADS = 8,
    USUAL_BODY_MB = 32,
    BODIES_UNDER_WAY = 8,
    USUAL_CONNECTIONS = 4096,
    USUAL_RUN_CACHE_MB = 128,
    USUAL_REQUEST_MB = 1024,
};

/* What each connection may hold outside the other budgets. */
#define CONNECTION_BYTES (LIMIT_CONNECTION_BYTES + LIMIT_SMALL_BODY_BYTES)

static int64_t least(int64_t left, int64_t right) {
    return left < right ? left : right;
}

static int64_t greatest(int64_t left, int64_t right) {
    return left > right ? left : right;
}

static void default_to(int64_t *setting, int64_t value) {
    if (*setting == 0)
        *setting = greatest(value, 1);
}

void serve_defaults_apply(ServerSettings *settings, int64_t megabytes, int64_t cores) {
    default_to(&settings->workers, cores);
    default_to(&settings->http_threads, least(cores, MOST_HTTP_THREADS));

    default_to(&settings->memory_mb, megabytes / 2);
    default_to(&settings->job_memory_mb, settings->memory_mb * 3 / 4);
    default_to(&settings->cache_mb, settings->memory_mb / 4);

    default_to(&settings->max_body_mb, least(USUAL_BODY_MB, megabytes / 16));
    default_to(&settings->max_uploads_mb,
               greatest(settings->max_body_mb,
                        least(BODIES_UNDER_WAY * settings->max_body_mb, megabytes / 16)));
    default_to(&settings->run_cache_mb, least(USUAL_RUN_CACHE_MB, megabytes / 32));
    default_to(&settings->max_connections,
               least(USUAL_CONNECTIONS, (megabytes << 20) / 12 / CONNECTION_BYTES));

    int64_t left = megabytes * 7 / 8 - settings->memory_mb - settings->max_uploads_mb -
                   settings->run_cache_mb - (settings->max_connections * CONNECTION_BYTES >> 20);
    default_to(&settings->request_memory_mb,
               least(USUAL_REQUEST_MB, greatest(left / LIMIT_LONG_THREADS, megabytes / 16)));
}
