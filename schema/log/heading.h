/* Headings: what an object holds beside its "trace". */
#ifndef TACTUS_SCHEMA_LOG_HEADING_H
#define TACTUS_SCHEMA_LOG_HEADING_H

#include "schema/log/scanner.h"

typedef enum {
    OBJECT_IS_RECORD, /* the first of JSON Lines */
    OBJECT_WITH_STEPS,
    OBJECT_WITHOUT_STEPS,
} FirstObject;

/* Reads the object with which a text begins, to its end, since a tolerance may follow the steps
 * that it is for. Fills the heading, unless the object is a record. */
FirstObject heading_read(JsonScanner *scanner, LogHeading *heading);

#endif
