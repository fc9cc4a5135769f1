/* A strategy or a suite as the file that `tactus run` plays. */
#include <string.h>

#include "schema/export.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"

static void add_strategy(Exchange *exchange, StrategyRow *row, const char *id) {
    Task *scratch = task_child(exchange->task);
    StrategyBytes stored;
    if (!store_get_strategy_bytes(scratch, use_store(exchange), id, &stored) || stored.deleted)
        refuse_missing(exchange);
    strategy_row_add(row, stored.bytes, stored.size);
    task_delete(scratch);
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
    StrategyRow row = {.bytes.task = exchange->task};
    add_strategy(exchange, &row, exchange->id);
    Text file = {.task = exchange->task};
    export_encoded(&file, specification, NULL, &row, EXPORT_SEPARATE);
    reply_file(exchange, &file);
}

static ExportVersion version_asked_for(Exchange *exchange, const Node *suite) {
    if (exchange_query(exchange, "version"))
        return EXPORT_SEPARATE +
               exchange_query_choice(exchange, "version", (const char *const[]){"1", "2", NULL});
    Node node = node_member(suite, "cover");
    int cover = COVER_EDGES;
    node_choice(&node, COVER_NAMES, &cover);
    return export_usual_version((Cover)cover);
}

static const char *without_seconds(Task *task, const Node *suite) {
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    for (Node member = node_first(suite); member.value; member = node_next(&member))
        if (strcmp(member.key, "seconds") != 0)
            write_node(&writer, member.key, &member);
    write_object_end(&writer);
    return text_string(&writer.text);
}

void suite_export(Exchange *exchange) {
    SuiteRecord suite = addressed_record(exchange).suite;
    const Node *members = parse_own_text(exchange, suite.text, "", new_diagnostics(exchange));
    ExportVersion version = version_asked_for(exchange, members);
    Node ids = node_member(members, "strategies");
    uint32_t count = node_count(&ids);
    StrategyRow row = {.bytes.task = exchange->task};
    const char *id = "";
    for (uint32_t i = 0; i < count; i++) {
        Node item = node_item(&ids, i);
        node_string(&item, &id);
        add_strategy(exchange, &row, id);
    }
    const char *specification = count > 0
                                    ? specification_of(exchange, COLLECTION_STRATEGIES, id)
                                    : specification_of(exchange, COLLECTION_JOBS, suite.job.text);
    if (!specification)
        exchange_refuse(exchange, STATUS_CONFLICT, "the suite has no tests to export");
    Text file = {.task = exchange->task};
    export_encoded(&file, specification, without_seconds(exchange->task, members), &row, version);
    reply_file(exchange, &file);
}
