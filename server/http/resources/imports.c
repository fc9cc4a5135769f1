/* /v1/imports: an exported file becomes a strategy or a suite of this server, with no solving. */
#include <string.h>

#include "schema/export.h"
#include "server/http/resources/models.h"
#include "server/limits.h"
#include "server/store/results.h"

static Import prepare_import(Task *task, const Exported *exported) {
    const DiagnosticList no_warnings = {0};
    const Compiled read = {.specification = read_or_raise(task, exported->specification)};
    Import import = {.specification = exported->specification,
                     .names = compiled_names(task, &read)};
    if (exported->is_suite) {
        import.results = prepare_suite(task, &exported->suite, &no_warnings, &import.suite);
    } else {
        NewStrategy only =
            prepare_strategy(task, exported->suite.tests.items[0].strategy, &no_warnings);
        import.results = (JobResults){COPY_ARRAY(task, &only, 1), 1, NULL};
    }
    return import;
}

static size_t described_bytes(const JobResults *results) {
    size_t bytes = results->suite_text ? strlen(results->suite_text) : 0;
    for (uint32_t at = 0; at < results->strategy_count; at++)
        bytes += strlen(results->strategies[at].summary);
    return bytes;
}

void import_create(Exchange *exchange) {
    exchange_require(exchange, LANE_LONG);
    const Text *body = exchange_body(exchange);
    Exported exported = export_read(exchange->task, text_string(body), body->length);
    if (exported.suite.tests.count == 0)
        exchange_refuse(exchange, STATUS_UNPROCESSABLE, "the suite has no tests to import");
    if (exported.suite.tests.count > LIMIT_IMPORTED_TESTS)
        exchange_refuse(exchange, STATUS_UNPROCESSABLE,
                        "the suite has %u tests, and a server imports at most %d; `tactus run` "
                        "plays the file as it is",
                        exported.suite.tests.count, LIMIT_IMPORTED_TESTS);
    Import import = prepare_import(exchange->task, &exported);
    if (described_bytes(&import.results) > LIMIT_IMPORTED_TEXT_BYTES)
        exchange_refuse(exchange, STATUS_UNPROCESSABLE,
                        "the summaries of the tests take more than the %d MiB that a server "
                        "imports; `tactus run` plays the file as it is",
                        LIMIT_IMPORTED_TEXT_BYTES >> 20);
    Store *store = use_store(exchange);
    exchange_settle(exchange);
    store_import(exchange->task, store, &import);

    Id strategy = exported.is_suite ? (Id){0} : import.results.strategies[0].id;
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_id(&writer, "strategy", strategy);
    write_id(&writer, "suite", import.suite);
    write_object_end(&writer);
    exchange_add_header(exchange, "Location",
                        exported.is_suite
                            ? task_format(exchange->task, "/v1/suites/%s", import.suite.text)
                            : task_format(exchange->task, "/v1/strategies/%s", strategy.text));
    exchange_reply_json(exchange, STATUS_CREATED, &writer);
}
