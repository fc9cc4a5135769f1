/* Columns: which of a table's headings, or of a record's keys, hold the time and the action. */
#ifndef TACTUS_SCHEMA_LOG_COLUMNS_H
#define TACTUS_SCHEMA_LOG_COLUMNS_H

#include "schema/log/log.h"

typedef enum {
    COLUMN_TIME,
    COLUMN_DELAY,
    COLUMN_ACTION,
    COLUMN_DATE, /* which a time of day may need */
    COLUMN_SKIPPED,
} ColumnRole;

enum { COLUMN_ROLES = COLUMN_SKIPPED };

typedef struct {
    const char *name; /* NULL where no column has the role */
    uint32_t position;
    ColumnRole role;
    bool is_weak;  /* such as "message": it counts only if no better one is there */
    Duration unit; /* that the name states, as "time (ms)" does; or 0 */
} Column;

/* The role of a column that is named so. `position` counts from 0, or is NO_INDEX for a key. */
Column column_named(const LogOptions *options, const char *name, uint32_t position);

/* The unit that a word such as "ms" or "(seconds)" names, or 0. */
Duration column_unit(const char *word);

/* The position that an option gives as a number, or NO_INDEX. */
uint32_t column_position(const char *option);

/* The best column so far for each role. A zeroed value has none. */
typedef struct {
    Column chosen[COLUMN_ROLES];
    const char *rivals[COLUMN_ROLES]; /* the name of another that is as good, or NULL */
} Columns;

/* Returns whether the column is now the chosen one of its role. */
bool columns_offer(Columns *columns, const Column *column);

/* Call it after the last offer: a weak time yields to a delay. */
void columns_settle(Columns *columns);

static inline bool columns_have(const Columns *columns, ColumnRole role) {
    return columns->chosen[role].name != NULL;
}

#endif
