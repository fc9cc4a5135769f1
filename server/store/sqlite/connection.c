#include "server/store/sqlite/connection.h"

#include <errno.h>
#include <string.h>

static int last_code(const Connection *connection) {
    return sqlite3_errcode(connection->database) & 0xFF;
}

static int system_cause(const Connection *connection) {
    return last_code(connection) == SQLITE_IOERR ? sqlite3_system_errno(connection->database) : 0;
}

bool connection_found_disk_full(const Connection *connection) {
    int cause = system_cause(connection);
    return last_code(connection) == SQLITE_FULL || cause == ENOSPC || cause == EDQUOT ||
           cause == EFBIG;
}

static _Noreturn void raise_refusal(const Connection *connection) {
    int code = last_code(connection), cause = system_cause(connection);
    const char *message = sqlite3_errmsg(connection->database);
    if (connection_found_disk_full(connection))
        failure_raise(FAILURE_SYSTEM, "the database's disk is full, so nothing was changed; free "
                                      "some space and try again");
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        failure_raise(FAILURE_SYSTEM, "the database is damaged (%s); restore it from a backup",
                      message);
    failure_raise(FAILURE_SYSTEM, "the database refused: %s%s%s", message, cause ? ": " : "",
                  cause ? strerror(cause) : "");
}

static void check(const Connection *connection, int code) {
    if (code != SQLITE_OK)
        raise_refusal(connection);
}

static void connection_close(void *resource) {
    Connection *connection = resource;
    for (uint32_t at = 0; at < connection->prepared.count; at++)
        sqlite3_finalize(connection->prepared.items[at].statement);
    sqlite3_close(connection->database);
}

Connection *connection_open(Task *task, const char *path, bool writable) {
    Connection *connection = NEW(task, Connection);
    connection->task = task;
    task_defer(task, connection_close, connection);
    int flags = SQLITE_OPEN_NOMUTEX | (writable ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY);
    check(connection, sqlite3_open_v2(path, &connection->database, flags, NULL));
    check(connection, sqlite3_busy_timeout(connection->database, CONNECTION_BUSY_MILLISECONDS));
    return connection;
}

void connection_settle(Connection *connection) {
    for (uint32_t at = 0; at < connection->prepared.count; at++)
        if (sqlite3_stmt_busy(connection->prepared.items[at].statement))
            sqlite3_reset(connection->prepared.items[at].statement);
    if (!sqlite3_get_autocommit(connection->database))
        sqlite3_exec(connection->database, "ROLLBACK", NULL, NULL, NULL);
}

SqlValue sql_integer(int64_t integer) {
    return (SqlValue){.type = SQLITE_INTEGER, .integer = integer};
}

SqlValue sql_real(double real) {
    return (SqlValue){.type = SQLITE_FLOAT, .real = real};
}

SqlValue sql_bytes(const char *bytes, size_t size) {
    return (SqlValue){.type = SQLITE_BLOB, .bytes = bytes, .size = size};
}

SqlValue sql_text(const char *text) {
    return text ? (SqlValue){.type = SQLITE_TEXT, .bytes = text, .size = strlen(text)}
                : (SqlValue){.type = SQLITE_NULL};
}

SqlValue sql_id(const Id *id) {
    return sql_text(id->text[0] ? id->text : NULL);
}

SqlValue sql_key(int64_t key) {
    return key ? sql_integer(key) : (SqlValue){.type = SQLITE_NULL};
}

static int bind_value(sqlite3_stmt *statement, int place, const SqlValue *value) {
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text64(statement, place, value->bytes, value->size, SQLITE_STATIC,
                                   SQLITE_UTF8);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, place, value->bytes, value->size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, place);
    }
}

static sqlite3_stmt *prepare(Connection *connection, const char *sql) {
    for (uint32_t at = 0; at < connection->prepared.count; at++)
        if (connection->prepared.items[at].sql == sql)
            return connection->prepared.items[at].statement;
    VECTOR_RESERVE(connection->task, connection->prepared, connection->prepared.count + 1);
    sqlite3_stmt *statement = NULL;
    check(connection, sqlite3_prepare_v3(connection->database, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                         &statement, NULL));
    VECTOR_PUSH(connection->task, connection->prepared, (Prepared){sql, statement});
    return statement;
}

Rows sql_query(Connection *connection, const char *sql, Values values) {
    sqlite3_stmt *statement = prepare(connection, sql);
    sqlite3_reset(statement);
    for (int at = 0; at < values.count; at++)
        check(connection, bind_value(statement, at + 1, &values.items[at]));
    return (Rows){connection, statement, 0};
}

bool rows_next(Rows *rows) {
    int code = sqlite3_step(rows->statement);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        raise_refusal(rows->connection);
    rows->column = 0;
    return code == SQLITE_ROW;
}

int64_t rows_integer(Rows *rows) {
    return sqlite3_column_int64(rows->statement, rows->column++);
}

double rows_real(Rows *rows) {
    return sqlite3_column_double(rows->statement, rows->column++);
}

Id rows_id(Rows *rows) {
    return id_from((const char *)sqlite3_column_text(rows->statement, rows->column++));
}

const char *rows_bytes(Rows *rows, size_t *size) {
    const char *bytes = sqlite3_column_blob(rows->statement, rows->column);
    *size = bytes ? (size_t)sqlite3_column_bytes(rows->statement, rows->column) : 0;
    rows->column++;
    return bytes;
}

const char *rows_text(Rows *rows, Task *task) {
    const char *text = (const char *)sqlite3_column_text(rows->statement, rows->column++);
    return text ? task_string(task, text) : NULL;
}

void sql_script(Connection *connection, const char *sql) {
    check(connection, sqlite3_exec(connection->database, sql, NULL, NULL, NULL));
}

int sql_run(Connection *connection, const char *sql, Values values) {
    Rows rows = sql_query(connection, sql, values);
    while (rows_next(&rows))
        continue;
    return sqlite3_changes(connection->database);
}

int64_t sql_insert(Connection *connection, const char *sql, Values values) {
    return sql_run(connection, sql, values) ? sqlite3_last_insert_rowid(connection->database) : 0;
}

int64_t sql_number(Connection *connection, const char *sql, Values values) {
    Rows rows = sql_query(connection, sql, values);
    int64_t number = rows_next(&rows) ? rows_integer(&rows) : 0;
    sqlite3_reset(rows.statement);
    return number;
}
