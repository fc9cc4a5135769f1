/* Rows: what tables and JSON records have in common, and how their faults are reported. */
#ifndef TACTUS_SCHEMA_LOG_ROW_H
#define TACTUS_SCHEMA_LOG_ROW_H

#include "schema/log/columns.h"

/* The row being read. */
typedef struct {
    Task *task;
    const LogOptions *options;
    Diagnostics *diagnostics;
    bool is_unreadable; /* the text is in none of the forms */

    uint64_t line;
    const char *list; /* the pointer of the JSON list that the row is in, or NULL */
    uint64_t index;   /* in that list */

    Columns columns;
    Text cells[COLUMN_ROLES]; /* of the chosen columns */
    bool is_silence;          /* its action is an empty cell, or null */
    bool is_foreign;          /* a record about something else: it has keys, and no action */
} Row;

void row_set_cell(Row *row, ColumnRole role, Bytes text);

/* An error about the row's `key`, or about all of it if that is NULL. */
void row_error(const Row *row, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void row_warn(const Row *row, const char *format, ...) PRINTF_LIKE(2, 3);
/* An error after which nothing more can be read. `column` is 0 if it is not known. */
void row_refuse_text(Row *row, uint64_t column, const char *format, ...) PRINTF_LIKE(3, 4);

/* The option "time-column" as the user would write it. */
const char *row_option(const Row *row, const char *name);

/* Returns false, with an error, if two columns claim one role. */
bool row_check_columns(const Row *row);

#endif
