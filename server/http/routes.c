#include "server/http/routes.h"

#include <string.h>

#include "server/http/resources/handlers.h"

#define NO_COLLECTION COLLECTION_COUNT

/* The search is linear, so the busiest routes come first. */
const Route routes[] = {
    {"GET", "/healthz", health_read, NO_COLLECTION},
    {"POST", "/v1/runs/{id}/steps", run_step, COLLECTION_RUNS},
    {"POST", "/v1/strategies/{id}/move", strategy_move, COLLECTION_STRATEGIES},
    {"POST", "/v1/strategies/{id}/verdict", strategy_verdict, COLLECTION_STRATEGIES},

    {"POST", "/v1/specifications", specification_create, COLLECTION_SPECIFICATIONS},
    {"GET", "/v1/specifications", document_list, COLLECTION_SPECIFICATIONS},
    {"GET", "/v1/specifications/{id}", specification_read, COLLECTION_SPECIFICATIONS},
    {"DELETE", "/v1/specifications/{id}", collection_delete, COLLECTION_SPECIFICATIONS},
    {"POST", "/v1/specifications/{id}/verdict", specification_verdict, COLLECTION_SPECIFICATIONS},

    {"POST", "/v1/purposes", purpose_create, COLLECTION_PURPOSES},
    {"GET", "/v1/purposes", document_list, COLLECTION_PURPOSES},
    {"GET", "/v1/purposes/{id}", document_read, COLLECTION_PURPOSES},
    {"DELETE", "/v1/purposes/{id}", collection_delete, COLLECTION_PURPOSES},

    {"POST", "/v1/validate", model_validate, NO_COLLECTION},
    {"POST", "/v1/outline", model_outline, NO_COLLECTION},
    {"POST", "/v1/snapshot", model_snapshot, NO_COLLECTION},
    {"GET", "/v1/examples", example_list, NO_COLLECTION},
    {"GET", "/v1/examples/{id}", example_read, NO_COLLECTION},

    {"POST", "/v1/jobs", job_create, COLLECTION_JOBS},
    {"GET", "/v1/jobs", job_list, COLLECTION_JOBS},
    {"GET", "/v1/jobs/{id}", job_read, COLLECTION_JOBS},
    {"DELETE", "/v1/jobs/{id}", job_delete, COLLECTION_JOBS},
    {"POST", "/v1/jobs/{id}/cancel", job_cancel, COLLECTION_JOBS},
    {"GET", "/v1/jobs/{id}/sources", sources_read, COLLECTION_JOBS},

    {"GET", "/v1/strategies", strategy_list, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}", strategy_read, COLLECTION_STRATEGIES},
    {"DELETE", "/v1/strategies/{id}", collection_delete, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/product", strategy_product, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/tester", strategy_tester, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/ranks", strategy_ranks, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/rules", strategy_rules, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/sources", sources_read, COLLECTION_STRATEGIES},
    {"GET", "/v1/strategies/{id}/export", strategy_export, COLLECTION_STRATEGIES},

    {"GET", "/v1/suites", suite_list, COLLECTION_SUITES},
    {"GET", "/v1/suites/{id}", suite_read, COLLECTION_SUITES},
    {"DELETE", "/v1/suites/{id}", collection_delete, COLLECTION_SUITES},
    {"GET", "/v1/suites/{id}/export", suite_export, COLLECTION_SUITES},
    {"POST", "/v1/imports", import_create, NO_COLLECTION},

    {"POST", "/v1/runs", run_create, COLLECTION_RUNS},
    {"GET", "/v1/runs", run_list, COLLECTION_RUNS},
    {"GET", "/v1/runs/{id}", run_read, COLLECTION_RUNS},
    {"DELETE", "/v1/runs/{id}", run_delete, COLLECTION_RUNS},
    {"GET", "/v1/runs/{id}/sources", sources_read, COLLECTION_RUNS},
    {"GET", "/v1/runs/{id}/snapshot", run_snapshot, COLLECTION_RUNS},
    {"GET", "/v1/runs/{id}/simulation", run_simulate, COLLECTION_RUNS},

    {"GET", "/metrics", metrics_read, NO_COLLECTION},
    {"GET", "/openapi.yaml", openapi_read, NO_COLLECTION},
    {"GET", "/schema/{file}", schema_read, NO_COLLECTION},
    {"GET", "/", console_read, NO_COLLECTION},
    {"GET", "/console/{file}", console_read, NO_COLLECTION},
};

const uint32_t route_count = COUNT_OF(routes);

typedef struct {
    const char *start;
    size_t length;
} Segment;

static bool path_matches(const char *pattern, const char *path, Segment *parameter) {
    *parameter = (Segment){"", 0};
    while (*pattern == '{' || (*pattern && *pattern == *path)) {
        if (*pattern++ != '{') {
            path++;
            continue;
        }
        *parameter = (Segment){path, strcspn(path, "/")};
        if (parameter->length == 0 || parameter->length > LONGEST_ID)
            return false;
        path += parameter->length;
        pattern = strchr(pattern, '}') + 1;
    }
    return *pattern == '\0' && *path == '\0';
}

void routes_match(Exchange *exchange) {
    const char *method = strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method;
    for (const Route *route = routes; route < routes + route_count; route++) {
        Segment parameter;
        if (strcmp(route->method, method) == 0 &&
            path_matches(route->path, exchange->path, &parameter)) {
            exchange->route = route;
            memcpy(exchange->id, parameter.start, parameter.length);
            return;
        }
    }
}

void routes_refuse(Exchange *exchange) {
    Text allowed = {.task = exchange->task};
    for (const Route *route = routes; route < routes + route_count; route++) {
        Segment parameter;
        if (path_matches(route->path, exchange->path, &parameter))
            text_add_format(&allowed, "%s%s%s", allowed.length ? ", " : "", route->method,
                            strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
    }
    if (allowed.length == 0)
        exchange_refuse(exchange, STATUS_NOT_FOUND,
                        "there is no route %.200s; /openapi.yaml lists them all", exchange->path);
    exchange->refusal.allowed_methods = allowed.bytes;
    exchange_refuse(exchange, STATUS_METHOD_NOT_ALLOWED, "%s takes %s, not %.20s", exchange->path,
                    allowed.bytes, exchange->method);
}
