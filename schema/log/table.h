/* Tables: CSV, TSV and their kin, as loggers and spreadsheets save them. */
#ifndef TACTUS_SCHEMA_LOG_TABLE_H
#define TACTUS_SCHEMA_LOG_TABLE_H

#include "schema/log/row.h"
#include "schema/log/stream.h"

typedef struct Table Table;

/* Reads up to the header, and chooses the row's columns. NULL, with an error, if there is none. */
Table *table_open(TextStream *stream, Row *row);

/* Fills the row with the next one that has a time or an action. Returns false at the end. A row
 * that comes with an error has no meaning. */
bool table_next(Table *table);

char table_separator(const Table *table);

#endif
