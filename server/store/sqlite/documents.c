/* Specifications and purposes. */
#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/database.h"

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

bool store_get_sources(Task *task, Store *store, Collection collection, const char *id,
                       Sources *sources) {
    Reading reading = reading_begin(task, store);
    Rows rows = sql_query(reading.connection,
                          collection == COLLECTION_JOBS
                              ? "SELECT specification_text, purpose_text FROM jobs WHERE id = ?"
                              : "SELECT specification_text, purpose_text FROM strategies "
                                "WHERE id = ?",
                          VALUES(sql_text(id)));
    bool found = rows_next(&rows);
    if (found) {
        sources->specification = blob_read(task, reading.connection, rows_integer(&rows), NULL);
        sources->purpose = blob_read(task, reading.connection, rows_integer(&rows), NULL);
    }
    reading_end(reading);
    return found;
}
