/* The specification and the purpose of a new job or run: each a stored document, or a text. */
#ifndef TACTUS_STORE_SQLITE_DOCUMENTS_H
#define TACTUS_STORE_SQLITE_DOCUMENTS_H

#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/database.h"

typedef struct {
    Id ids[2];
    Upload uploads[2];
    Collection second_collection; /* the purposes, unless the caller changes it */
} GivenTexts;

/* Where an id is "", the text comes from `sources`. */
GivenTexts given_texts(Id specification, Id purpose, Sources sources);
/* As uploads_write. */
void given_texts_write(Store *store, GivenTexts *texts, WriteBody *apply, void *context);
/* Within that write, gives the keys of their blobs, or 0 for none. False if an id names no
 * document.
 */
bool given_texts_find(Connection *connection, const GivenTexts *texts, int64_t *specification,
                      int64_t *purpose);

#endif
