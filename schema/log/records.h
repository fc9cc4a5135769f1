/* Records: the rows of a log in JSON, be they in a list, under "trace", or one on each line. */
#ifndef TACTUS_SCHEMA_LOG_RECORDS_H
#define TACTUS_SCHEMA_LOG_RECORDS_H

#include "schema/log/row.h"
#include "schema/log/stream.h"

typedef struct Records Records;

/* Whether the stream, which was just opened, holds JSON or an attempt at it. */
bool records_recognized(const TextStream *stream);

/* Reads up to the first record. NULL if there are none to read. */
Records *records_open(TextStream *stream, Row *row, LogHeading *heading);

/* Fills the row with the next record. Returns false at the end. A row that comes with an error has
 * no meaning. */
bool records_next(Records *records);

#endif
