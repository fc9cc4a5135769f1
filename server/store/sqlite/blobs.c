#include "server/store/sqlite/blobs.h"

#include <string.h>

#include "schema/edition.h"

/* What one commit writes ahead: well under a millisecond's work. */
enum { CHUNK_BYTES = 256 << 10 };

Upload upload_of_text(const char *text) {
    return (Upload){.bytes = text, .size = text ? strlen(text) : 0};
}

static int64_t add_blob(Connection *connection, size_t size, bool staged) {
    return sql_insert(
        connection, "INSERT INTO blobs (size, staged, edition) VALUES (?, ?, ?)",
        VALUES(sql_integer((int64_t)size), sql_integer(staged), sql_integer(EDITION_LATEST)));
}

static void add_chunk(Connection *connection, int64_t key, const Upload *upload, size_t size) {
    if (size > 0)
        sql_run(connection, "INSERT INTO chunks (blob, start, bytes) VALUES (?, ?, ?)",
                VALUES(sql_integer(key), sql_integer((int64_t)upload->sent),
                       sql_bytes(upload->bytes + upload->sent, size)));
}

typedef struct {
    const Upload *upload;
    size_t size;
    int64_t key;
} Chunk;

static void apply_chunk(Connection *connection, void *context) {
    Chunk *chunk = context;
    const Upload *upload = chunk->upload;
    chunk->key = upload->key ? upload->key : add_blob(connection, upload->size, true);
    add_chunk(connection, chunk->key, upload, chunk->size);
}

static void send_ahead(Writer *writer, Upload *upload) {
    while (upload->sent < upload->size) {
        size_t left = upload->size - upload->sent;
        Chunk chunk = {.upload = upload, .size = left < CHUNK_BYTES ? left : CHUNK_BYTES};
        writer_run_bulk(writer, apply_chunk, &chunk);
        upload->key = chunk.key;
        upload->sent += chunk.size;
    }
}

int64_t upload_finish(Connection *connection, const Upload *upload) {
    if (!upload->bytes || upload->key)
        return upload->key;
    int64_t key = add_blob(connection, upload->size, false);
    add_chunk(connection, key, upload, upload->size);
    return key;
}

typedef struct {
    Writer *writer;
    Upload *uploads;
    uint32_t count;
    WriteBody *apply;
    void *context;
    bool staged;
} Delivery;

static void unstage(Connection *connection, void *context) {
    const Delivery *delivery = context;
    for (uint32_t at = 0; at < delivery->count; at++)
        if (delivery->uploads[at].key)
            sql_run(connection, "UPDATE blobs SET staged = 0 WHERE key = ?",
                    VALUES(sql_integer(delivery->uploads[at].key)));
}

static void apply_delivery(Connection *connection, void *context) {
    const Delivery *delivery = context;
    delivery->apply(connection, delivery->context);
    unstage(connection, context);
}

static void deliver(void *context) {
    Delivery *delivery = context;
    size_t room = CHUNK_BYTES;
    for (uint32_t at = 0; at < delivery->count; at++) {
        if (delivery->uploads[at].size <= room) {
            room -= delivery->uploads[at].size;
        } else {
            delivery->staged = true;
            send_ahead(delivery->writer, &delivery->uploads[at]);
        }
    }
    writer_run(delivery->writer, apply_delivery, delivery);
}

static void abandon(void *context) {
    const Delivery *delivery = context;
    writer_run(delivery->writer, unstage, context);
    writer_request_upkeep(delivery->writer);
}

void uploads_write(Writer *writer, Upload *uploads, uint32_t count, WriteBody *apply,
                   void *context) {
    Delivery delivery = {writer, uploads, count, apply, context, false};
    Failure failure, left_to_the_next_start;
    if (failure_catch(deliver, &delivery, &failure))
        return;
    if (delivery.staged)
        failure_catch(abandon, &delivery, &left_to_the_next_start);
    failure_pass_on(&failure);
}

static _Noreturn void raise_incomplete(void) {
    failure_raise(FAILURE_SYSTEM, "the database is damaged: a part of this record is missing; "
                                  "delete the record, or restore a backup");
}

const char *blob_read(Task *task, Connection *connection, int64_t key, size_t *size) {
    if (!key)
        return NULL;
    Values blob = VALUES(sql_integer(key));
    int64_t total = sql_number(connection, "SELECT size FROM blobs WHERE key = ?", blob);
    if (total !=
        sql_number(connection, "SELECT sum(length(bytes)) FROM chunks WHERE blob = ?", blob))
        raise_incomplete();
    char *bytes = task_resize(task, NULL, (size_t)total + 1, 1);
    size_t filled = 0;
    Rows rows =
        sql_query(connection, "SELECT bytes FROM chunks WHERE blob = ? ORDER BY start", blob);
    while (rows_next(&rows)) {
        size_t length = 0;
        const char *chunk = rows_bytes(&rows, &length);
        if (!chunk || length > (size_t)total - filled)
            raise_incomplete();
        memcpy(bytes + filled, chunk, length);
        filled += length;
    }
    bytes[filled] = '\0';
    if (size)
        *size = filled;
    return bytes;
}

const char *blob_read_document(Task *task, Connection *connection, int64_t key) {
    const char *text = blob_read(task, connection, key, NULL);
    if (!text)
        return NULL;
    int64_t edition =
        sql_number(connection, "SELECT edition FROM blobs WHERE key = ?", VALUES(sql_integer(key)));
    return edition_mark(task, text, (Edition)edition);
}

void blobs_recover(Connection *connection) {
    sql_run(connection, "UPDATE blobs SET staged = 0 WHERE holders = 0 AND staged = 1", NO_VALUES);
}

bool blobs_sweep(Connection *connection) {
    int64_t key =
        sql_number(connection, "SELECT key FROM blobs WHERE holders = 0 AND staged = 0", NO_VALUES);
    if (!key)
        return false;
    Values blob = VALUES(sql_integer(key));
    sql_run(connection,
            "DELETE FROM chunks WHERE rowid IN (SELECT rowid FROM chunks WHERE blob = ? LIMIT 1)",
            blob);
    sql_run(
        connection,
        "DELETE FROM blobs WHERE key = ?1 AND NOT EXISTS (SELECT 1 FROM chunks WHERE blob = ?1)",
        blob);
    return true;
}
