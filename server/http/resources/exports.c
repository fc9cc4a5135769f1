/* A strategy or a suite as the file that `tactus run` plays. */
#include "schema/export.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"

static Encoded encoded_strategy(Exchange *exchange, const char *id) {
    StrategyBytes stored;
    if (!store_get_strategy_bytes(exchange->task, use_store(exchange), id, &stored) ||
        stored.deleted)
        refuse_missing(exchange);
    return (Encoded){stored.bytes, stored.size};
}

/* NULL if there is no such job or strategy. */
static const char *specification_of(Exchange *exchange, Collection collection, const char *id) {
    Sources sources;
    bool found = store_get_sources(exchange->task, use_store(exchange), collection, id, &sources);
    return found ? sources.specification : NULL;
}

/* The path's id has been found in the store, so it is fit for a header. */
static void reply_file(Exchange *exchange, const Text *file) {
    exchange_add_header(
        exchange, "Content-Disposition",
        task_format(exchange->task, "attachment; filename=\"%s.tactus.json\"", exchange->id));
    exchange_reply(exchange, STATUS_OK, "application/json", file->bytes, file->length);
}

void strategy_export(Exchange *exchange) {
    const char *specification = specification_of(exchange, COLLECTION_STRATEGIES, exchange->id);
    if (!specification)
        refuse_missing(exchange);
    Encoded strategy = encoded_strategy(exchange, exchange->id);
    Text file = {.task = exchange->task};
    export_encoded(&file, specification, NULL, &strategy, 1);
    reply_file(exchange, &file);
}

void suite_export(Exchange *exchange) {
    SuiteRecord suite = addressed_record(exchange).suite;
    Node ids = node_member(parse_own_text(exchange, suite.text, "", new_diagnostics(exchange)),
                           "strategies");
    uint32_t count = node_count(&ids);
    Encoded *strategies = NEW_ARRAY(exchange->task, Encoded, count);
    const char *id = "";
    for (uint32_t i = 0; i < count; i++) {
        Node item = node_item(&ids, i);
        node_string(&item, &id);
        strategies[i] = encoded_strategy(exchange, id);
    }
    const char *specification = count > 0
                                    ? specification_of(exchange, COLLECTION_STRATEGIES, id)
                                    : specification_of(exchange, COLLECTION_JOBS, suite.job.text);
    if (!specification)
        exchange_refuse(exchange, STATUS_CONFLICT, "the suite has no tests to export");
    Text file = {.task = exchange->task};
    export_encoded(&file, specification, suite.text, strategies, count);
    reply_file(exchange, &file);
}
