/* Specifications and purposes. */
#include "server/store/sqlite/documents.h"

typedef struct {
    Collection collection;
    const DocumentRecord *document;
    Upload text;
} NewDocument;

static void apply_document(Connection *connection, void *context) {
    const NewDocument *added = context;
    const DocumentRecord *document = added->document;
    int64_t text = upload_finish(connection, &added->text);
    sql_run(connection,
            "INSERT INTO documents (id, created, collection, text, name, warnings) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            VALUES(sql_id(&document->id), sql_integer(document->created),
                   sql_text(collection_name(added->collection)), sql_key(text),
                   sql_text(document->name), sql_text(document->warnings)));
}

void store_add_document(Store *store, Collection collection, DocumentRecord *document) {
    document->id = id_new();
    document->created = clock_epoch_milliseconds();
    NewDocument added = {collection, document, upload_of_text(document->text)};
    uploads_write(store->writer, &added.text, 1, apply_document, &added);
}

GivenTexts given_texts(Id specification, Id purpose, Sources sources) {
    return (GivenTexts){{specification, purpose},
                        {upload_of_text(specification.text[0] ? NULL : sources.specification),
                         upload_of_text(purpose.text[0] ? NULL : sources.purpose)},
                        COLLECTION_PURPOSES};
}

void given_texts_write(Store *store, GivenTexts *texts, WriteBody *apply, void *context) {
    uploads_write(store->writer, texts->uploads, COUNT_OF(texts->uploads), apply, context);
}

static bool find_text(Connection *connection, Collection collection, const Id *id,
                      const Upload *inline_text, int64_t *key) {
    *key = id->text[0] ? sql_number(connection,
                                    "SELECT text FROM documents WHERE id = ? AND collection = ?",
                                    VALUES(sql_id(id), sql_text(collection_name(collection))))
                       : upload_finish(connection, inline_text);
    return *key || !id->text[0];
}

bool given_texts_find(Connection *connection, const GivenTexts *texts, int64_t *specification,
                      int64_t *purpose) {
    return find_text(connection, COLLECTION_SPECIFICATIONS, &texts->ids[0], &texts->uploads[0],
                     specification) &&
           find_text(connection, texts->second_collection, &texts->ids[1], &texts->uploads[1],
                     purpose);
}

#define SOURCES_OF(table) "SELECT specification_text, purpose_text FROM " table " WHERE id = ?"

bool store_get_sources(Task *task, Store *store, Collection collection, const char *id,
                       Sources *sources) {
    static const char *const queries[COLLECTION_COUNT] = {[COLLECTION_JOBS] = SOURCES_OF("jobs"),
                                                          [COLLECTION_STRATEGIES] =
                                                              SOURCES_OF("strategies"),
                                                          [COLLECTION_RUNS] = SOURCES_OF("runs")};
    Reading reading = reading_begin(task, store);
    Rows rows = sql_query(reading.connection, queries[collection], VALUES(sql_text(id)));
    bool found = rows_next(&rows);
    if (found) {
        sources->specification = blob_read_document(task, reading.connection, rows_integer(&rows));
        sources->purpose = blob_read_document(task, reading.connection, rows_integer(&rows));
    }
    reading_end(reading);
    return found;
}
