#include "server/http/resources/collections.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "schema/edition.h"
#include "server/limits.h"

static void write_whole(JsonWriter *writer, RecordWriter *write_record, const Record *record) {
    write_object(writer, NULL);
    write_record(writer, record);
    write_object_end(writer);
}

JsonWriter record_json(Exchange *exchange, RecordWriter *write_record, const Record *record) {
    JsonWriter writer = exchange_writer(exchange);
    write_whole(&writer, write_record, record);
    return writer;
}

Record addressed_record(Exchange *exchange) {
    Record record;
    if (!store_get(exchange->task, use_store(exchange), exchange->route->collection, exchange->id,
                   &record))
        refuse_missing(exchange);
    return record;
}

void reply_record(Exchange *exchange, RecordWriter *write_record, const Record *record) {
    JsonWriter writer = record_json(exchange, write_record, record);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

static int64_t query_cursor(Exchange *exchange) {
    const char *text = exchange_query(exchange, "cursor");
    if (!text)
        return 0;
    char *end = NULL;
    errno = 0;
    int64_t cursor = strtoll(text, &end, 10);
    if (*end || errno || cursor <= 0)
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "the parameter \"cursor\" must be the \"next\" of the page before");
    return cursor;
}

PageRequest page_request(Exchange *exchange) {
    static const char *const orders[] = {"oldest", "newest", NULL};
    return (PageRequest){
        .limit = query_count(exchange, "limit", LIMIT_PAGE_ITEMS_DEFAULT, 1, LIMIT_PAGE_ITEMS),
        .cursor = query_cursor(exchange),
        .newest_first = exchange_query_choice(exchange, "order", orders) == 1,
        .search = exchange_query(exchange, "q"),
    };
}

void write_page_end(JsonWriter *writer, int64_t next) {
    write_array_end(writer);
    write_string(writer, "next", next ? task_format(writer->text.task, "%" PRId64, next) : NULL);
    write_object_end(writer);
}

void reply_page(Exchange *exchange, RecordWriter *write_record, Page page) {
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_array(&writer, "items");
    for (uint32_t i = 0; i < page.records.count; i++)
        write_whole(&writer, write_record, &page.records.items[i]);
    write_page_end(&writer, page.next);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

void reply_list(Exchange *exchange, RecordWriter *write_record, const char *filter) {
    PageRequest request = page_request(exchange);
    request.filter = filter;
    reply_page(
        exchange, write_record,
        store_list(exchange->task, use_store(exchange), exchange->route->collection, request));
}

void reply_deletion(Exchange *exchange, Deletion deletion) {
    if (deletion == DELETION_NOT_FOUND)
        refuse_missing(exchange);
    if (deletion == DELETION_IN_USE)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "the strategy belongs to a suite, and goes when that is deleted");
    exchange_reply(exchange, STATUS_NO_CONTENT, NULL, "", 0);
}

void collection_delete(Exchange *exchange) {
    Store *store = use_store(exchange);
    exchange_settle(exchange);
    reply_deletion(exchange,
                   store_delete(exchange->task, store, exchange->route->collection, exchange->id));
}

/* Also notes its edition in `editions`, unless that is the latest. */
static void write_source(JsonWriter *writer, JsonWriter *editions, const char *key,
                         const char *marked) {
    Unmarked posted = edition_unmark(writer->text.task, marked);
    write_raw(writer, key, marked ? posted.text : "null");
    if (posted.edition != EDITION_LATEST)
        write_integer(editions, key, posted.edition);
}

Sources addressed_sources(Exchange *exchange, const Record *record) {
    Collection collection = exchange->route->collection;
    bool has_strategy = collection == COLLECTION_RUNS && record->run.strategy.text[0];
    Sources sources;
    if (!store_get_sources(exchange->task, use_store(exchange),
                           has_strategy ? COLLECTION_STRATEGIES : collection,
                           has_strategy ? record->run.strategy.text : exchange->id, &sources))
        refuse_missing(exchange);
    return sources;
}

void sources_read(Exchange *exchange) {
    /* The store keeps the sources of a deleted strategy for its runs, but it has no record. */
    Record record = addressed_record(exchange);
    Sources sources = addressed_sources(exchange, &record);
    JsonWriter writer = exchange_writer(exchange), editions = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_object(&editions, NULL);
    write_source(&writer, &editions, "specification", sources.specification);
    bool has_model =
        exchange->route->collection == COLLECTION_JOBS && record.job.kind == JOB_CONFORMANCE;
    write_source(&writer, &editions, "purpose", has_model ? NULL : sources.purpose);
    if (has_model)
        write_source(&writer, &editions, "model", sources.purpose);
    write_object_end(&editions);
    if (editions.text.length > strlen("{}"))
        write_raw(&writer, "editions", editions.text.bytes);
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}
