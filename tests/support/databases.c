#include "tests/support/databases.h"

#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "tests/api/process.h"

const char *database_path(Task *task) {
    return process_new(task)->database;
}

static int keep_first_value(void *context, int count, char **values, char **names) {
    (void)count, (void)names;
    text_clear(context);
    text_add(context, values[0] ? values[0] : "");
    return 0;
}

const char *database_sql(Task *task, const char *path, const char *sql) {
    sqlite3 *database = NULL;
    Text value = {.task = task};
    assert_int_equal(sqlite3_open(path, &database), SQLITE_OK);
    sqlite3_busy_timeout(database, 60000);
    if (sqlite3_exec(database, sql, keep_first_value, &value, NULL) != SQLITE_OK)
        fail_msg("%s: %s", sql, sqlite3_errmsg(database));
    sqlite3_close(database);
    return text_string(&value);
}

void assert_database_sound(Task *task, const char *path) {
    assert_string_equal(database_sql(task, path, "PRAGMA integrity_check"), "ok");
    assert_string_equal(database_sql(task, path, "PRAGMA foreign_key_check"), "");
    const char *wrong_blobs =
        "WITH holds (blob) AS ("
        "  SELECT text FROM documents UNION ALL"
        "  SELECT specification_text FROM jobs UNION ALL SELECT purpose_text FROM jobs UNION ALL"
        "  SELECT data FROM strategies UNION ALL SELECT specification_text FROM strategies"
        "  UNION ALL SELECT purpose_text FROM strategies UNION ALL"
        "  SELECT specification_text FROM runs UNION ALL SELECT purpose_text FROM runs),"
        "counted AS (SELECT blob, count(*) AS n FROM holds WHERE blob NOT NULL GROUP BY blob) "
        "SELECT (SELECT count(*) FROM counted LEFT JOIN blobs ON key = blob WHERE holders IS NOT n"
        "  OR size IS NOT (SELECT sum(length(bytes)) FROM chunks WHERE chunks.blob = key))"
        "+ (SELECT count(*) FROM blobs WHERE holders <> 0 AND key NOT IN (SELECT blob FROM "
        "counted))";
    assert_string_equal(database_sql(task, path, wrong_blobs), "0");
}

uint64_t file_hash(Task *task, const char *path) {
    Text bytes = {.task = task};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    char block[4096];
    for (size_t length = 0; (length = fread(block, 1, sizeof block, file)) > 0;)
        text_add_bytes(&bytes, block, length);
    fclose(file);
    return hash_bytes(text_string(&bytes), bytes.length);
}

void limit_file_size(size_t bytes) {
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = bytes ? bytes : limit.rlim_max;
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

void assert_raises(void (*body)(void *context), void *context, FailureKind kind,
                   const char *words) {
    Failure failure;
    assert_false(failure_catch(body, context, &failure));
    if (failure.kind != kind || !strstr(failure.message, words))
        fail_msg("expected \"%s\" of kind %d, got \"%s\" of kind %d", words, kind, failure.message,
                 failure.kind);
}
