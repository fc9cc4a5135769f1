/* A connection to SQLite, for one thread at a time.
 *
 * Every statement is a string literal, prepared once and found again by its address, so users' text
 * can only travel as a bound value. Whatever SQLite refuses raises FAILURE_SYSTEM. */
#ifndef TACTUS_STORE_SQLITE_CONNECTION_H
#define TACTUS_STORE_SQLITE_CONNECTION_H

#include <sqlite3.h>

#include "server/store/records.h"

/* Locks are only ever contended by another program, or while a log is being recovered. */
enum { CONNECTION_BUSY_MILLISECONDS = 5000 };

typedef struct {
    const char *sql;
    sqlite3_stmt *statement;
} Prepared;

typedef struct Connection {
    Task *task;
    sqlite3 *database;
    VECTOR(Prepared) prepared;
    struct Connection *next_idle;
} Connection;

/* Closed when `task` ends. The file must exist. */
Connection *connection_open(Task *task, const char *path, bool writable);
/* Ends every query, and rolls back what is not committed. Never raises. */
void connection_settle(Connection *connection);
/* Whether that is why the last statement was refused. */
bool connection_found_disk_full(const Connection *connection);

/* Values are not copied: they must stay until their query has been read. */
typedef struct {
    int type; /* SQLITE_INTEGER and so on */
    int64_t integer;
    double real;
    const char *bytes;
    size_t size;
} SqlValue;

SqlValue sql_integer(int64_t integer);
SqlValue sql_real(double real);
SqlValue sql_bytes(const char *bytes, size_t size);
SqlValue sql_text(const char *text); /* NULL gives NULL */
SqlValue sql_id(const Id *id);       /* "" gives NULL */
SqlValue sql_key(int64_t key);       /* 0 gives NULL */

typedef struct {
    const SqlValue *items;
    int count;
} Values;

#define VALUES(...)                                                                                \
    ((Values){(const SqlValue[]){__VA_ARGS__}, (int)COUNT_OF(((const SqlValue[]){__VA_ARGS__}))})
#define NO_VALUES ((Values){0})

/* Several statements without values, which are not kept. */
void sql_script(Connection *connection, const char *sql);
/* Returns the number of rows that the statement itself changed. */
int sql_run(Connection *connection, const char *sql, Values values);
/* Returns the new row's key, or 0 if none was inserted. */
int64_t sql_insert(Connection *connection, const char *sql, Values values);
/* The first column of the first row, or 0 if there is none. */
int64_t sql_number(Connection *connection, const char *sql, Values values);

/* The rows of a query. After each rows_next, every rows_ call takes the next column. */
typedef struct {
    Connection *connection;
    sqlite3_stmt *statement;
    int column;
} Rows;

Rows sql_query(Connection *connection, const char *sql, Values values);
bool rows_next(Rows *rows);
int64_t rows_integer(Rows *rows);
double rows_real(Rows *rows);
Id rows_id(Rows *rows);
/* Valid until the next row. */
const char *rows_bytes(Rows *rows, size_t *size);
/* A copy in `task`, or NULL. */
const char *rows_text(Rows *rows, Task *task);

#endif
