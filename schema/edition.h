/* How an edition (core/model/edition.h) travels with a document.
 *
 * A document without the key "edition" is read by the latest. The database and exported files
 * record the edition beside each text, and hand the text on *marked*: with the key added, if that
 * makes a difference. So no reader in between needs to know of editions. */
#ifndef TACTUS_SCHEMA_EDITION_H
#define TACTUS_SCHEMA_EDITION_H

#include "core/model/edition.h"
#include "schema/json/node.h"

/* The value of a key "edition", or `otherwise` if it is absent. */
Edition read_edition(const Node *node, Edition otherwise);

/* `text` is an object as node_text writes it, or NULL. An edition that it states itself stays. */
const char *edition_mark(Task *task, const char *text, Edition edition);

typedef struct {
    const char *text;
    Edition edition;
} Unmarked;

/* What edition_mark was given: the document as it was posted. */
Unmarked edition_unmark(Task *task, const char *marked);

#endif
