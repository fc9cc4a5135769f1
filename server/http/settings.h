/* What `tactus serve` can be told. cli/command_serve.c gives the defaults and describes each. */
#ifndef TACTUS_HTTP_SETTINGS_H
#define TACTUS_HTTP_SETTINGS_H

#include "core/base/vector.h"

#define MEGABYTES(count) ((size_t)(count) << 20)

typedef struct {
    const char *token; /* or NULL */
    bool allow_anonymous;
    Strings cors_origins, allowed_hosts;
    const char *tls_certificate, *tls_key; /* paths, or NULL */
} AccessSettings;

typedef struct {
    const char *host;
    int64_t port;
    const char *database;
    int64_t workers, http_threads;
    int durability; /* a Durability */
    double retention;
    bool quiet;

    AccessSettings access;

    int64_t max_queue;
    double job_seconds;
    int64_t job_memory_mb, memory_mb, cache_mb;

    int64_t max_body_mb, max_uploads_mb, max_connections;
    double idle_timeout, request_seconds;
    int64_t request_memory_mb, run_cache_mb;
} ServerSettings;

#endif
