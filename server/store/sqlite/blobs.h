/* Blobs: long texts and strategies, kept in chunks so that no transaction is long.
 *
 * uploads_write sends the bulk of some blobs ahead, a chunk for each commit, and then runs the
 * write that refers to them. That write calls upload_finish for each blob that it keeps. Whatever
 * is left without a holder, even by a crash, is garbage for blobs_sweep. */
#ifndef TACTUS_STORE_SQLITE_BLOBS_H
#define TACTUS_STORE_SQLITE_BLOBS_H

#include "server/store/sqlite/writer.h"

/* Start with `bytes` and `size` alone. With NULL `bytes` there is no blob. */
typedef struct {
    const char *bytes;
    size_t size;
    size_t sent;
    int64_t key; /* 0 if nothing was sent ahead */
} Upload;

Upload upload_of_text(const char *text);

void uploads_write(Writer *writer, Upload *uploads, uint32_t count, WriteBody *apply,
                   void *context);
/* The blob's key, or 0 for no blob. */
int64_t upload_finish(Connection *connection, const Upload *upload);

/* The bytes and a terminator, or NULL if `key` is 0. `size` may be NULL. */
const char *blob_read(Task *task, Connection *connection, int64_t key, size_t *size);
/* The same for a specification or a purpose, marked with the edition that it was stored under. */
const char *blob_read_document(Task *task, Connection *connection, int64_t key);

/* Gives up the uploads of an earlier process. */
void blobs_recover(Connection *connection);
/* Removes a little garbage. Returns whether there was any. */
bool blobs_sweep(Connection *connection);

#endif
