/* The database's schema, as the steps that lead to it. A database's `user_version` counts the steps
 * that it has taken. A step that has been released never changes: add another. */
#ifndef TACTUS_STORE_SQLITE_MIGRATIONS_H
#define TACTUS_STORE_SQLITE_MIGRATIONS_H

#include "server/store/sqlite/connection.h"

typedef struct {
    const char *const *scripts; /* ends in NULL */
} Migration;

typedef struct {
    const Migration *items;
    uint32_t count;
} Migrations;

extern const Migrations store_migrations;

/* The steps that the database has taken: 0 if it is empty. Raises FAILURE_INPUT, naming `path`, if
 * it is another program's or has taken more than `known`. Writes nothing. */
uint32_t schema_version(Connection *connection, const char *path, uint32_t known);

/* Takes the steps from `version` on, all or none. */
void schema_migrate(Connection *connection, uint32_t version, Migrations migrations);

#endif
