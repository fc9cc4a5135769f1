#include "server/store/sqlite/database.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/store/sqlite/blobs.h"
#include "server/store/sqlite/migrations.h"

/* A server that was just killed takes a moment to let go of the file. */
enum { LOCK_ATTEMPTS = 50, LOCK_PAUSE_MICROSECONDS = 20000 };
enum { SMALLEST_DATABASE_BYTES = 512 };

const char *path_resolve(Task *task, const char *path) {
    char *resolved = realpath(path, NULL);
    if (!resolved)
        failure_raise(FAILURE_INPUT, "cannot open %s: %s", path, strerror(errno));
    task_defer(task, free, resolved);
    return resolved;
}

/* flock is apart from the record locks that SQLite takes, so backups can still read. */
static void lock_file(Store *store, const char *path) {
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    struct stat status;
    if (store->lock < 0 && errno == EACCES && stat(path, &status) == 0 &&
        status.st_uid != geteuid())
        failure_raise(FAILURE_INPUT,
                      "cannot open the database %s: it belongs to the user %u, and the server runs "
                      "as %u; `tactus restore` puts a backup in place with the right owner",
                      path, status.st_uid, geteuid());
    if (store->lock < 0 || fstat(store->lock, &status) != 0)
        failure_raise(FAILURE_INPUT, "cannot open the database %s: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode) ||
        (status.st_size > 0 && status.st_size < SMALLEST_DATABASE_BYTES))
        failure_raise(FAILURE_INPUT, "%s is not a Tactus database", path);
    for (int attempt = 1; flock(store->lock, LOCK_EX | LOCK_NB) != 0; attempt++) {
        if (errno != EWOULDBLOCK)
            failure_raise(FAILURE_SYSTEM, "cannot lock the database %s: %s", path, strerror(errno));
        if (attempt == LOCK_ATTEMPTS)
            failure_raise(FAILURE_INPUT,
                          "the database %s is in use by another server; stop that one, or name "
                          "another database with --db",
                          path);
        usleep(LOCK_PAUSE_MICROSECONDS);
    }
}

static bool expire(Connection *connection, double retention) {
    Values before = VALUES(sql_real((double)clock_epoch_milliseconds() - retention * 1000));
    int jobs = sql_run(
        connection,
        "DELETE FROM jobs WHERE key IN (SELECT key FROM jobs WHERE finished < ? LIMIT 16)", before);
    int runs = sql_run(connection,
                       "UPDATE runs SET deleted = 1 WHERE key IN "
                       "(SELECT key FROM runs WHERE created < ?1 AND updated < ?1 LIMIT 16)",
                       before);
    return jobs + runs > 0;
}

static bool keep_up(Connection *connection, void *context) {
    const Store *store = context;
    bool removed =
        runs_sweep(connection) || (store->retention > 0 && expire(connection, store->retention));
    return blobs_sweep(connection) || removed;
}

static double upkeep_interval(double retention) {
    const double shortest = 0.05, longest = 60;
    double interval = retention / 4;
    return retention <= 0 || interval > longest ? longest
           : interval < shortest                ? shortest
                                                : interval;
}

typedef struct {
    Store *store;
    const StoreOptions *options;
} Opening;

static void open_store(void *context) {
    const Opening *opening = context;
    const StoreOptions *options = opening->options;
    Store *store = opening->store;
    lock_file(store, options->path);
    store->path = path_resolve(store->task, options->path);
    Connection *connection = connection_open(task_child(store->task), store->path, true);
    uint32_t version = schema_version(connection, options->path, store_migrations.count);
    sql_script(connection, "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 67108864;"
                           "PRAGMA foreign_keys = ON; PRAGMA secure_delete = FAST;"
                           "PRAGMA temp_store = MEMORY");
    sql_script(connection, options->durability == DURABILITY_POWER ? "PRAGMA synchronous = FULL"
                                                                   : "PRAGMA synchronous = NORMAL");
    schema_migrate(connection, version, store_migrations);
    blobs_recover(connection);
    store->writer = writer_start(store->task, connection,
                                 (Upkeep){keep_up, store, upkeep_interval(store->retention)});
}

Store *store_open(const StoreOptions *options) {
    Store *store = malloc(sizeof *store);
    Task *task = store ? task_new(NULL) : NULL;
    if (!task) {
        free(store);
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    }
    *store = (Store){.task = task,
                     .lock = -1,
                     .retention = options->retention,
                     .mutex = PTHREAD_MUTEX_INITIALIZER};
    Failure failure;
    if (!failure_catch(open_store, &(Opening){store, options}, &failure)) {
        store_close(store);
        failure_pass_on(&failure);
    }
    return store;
}

/* The writer's connection closes last, so that it folds the log into the file. */
void store_close(Store *store) {
    if (!store)
        return;
    for (Connection *reader = store->idle_readers, *next = NULL; reader; reader = next) {
        next = reader->next_idle;
        task_delete(reader->task);
    }
    task_delete(store->task);
    if (store->lock >= 0)
        close(store->lock);
    free(store);
}

static void return_reader(void *resource) {
    const Reading *reading = resource;
    Connection *reader = reading->connection;
    if (!reader)
        return;
    connection_settle(reader);
    pthread_mutex_lock(&reading->store->mutex);
    reader->next_idle = reading->store->idle_readers;
    reading->store->idle_readers = reader;
    pthread_mutex_unlock(&reading->store->mutex);
}

/* A reader has a task of its own, which passes from thread to thread with it. */
static Connection *open_reader(Task *scope, const Store *store) {
    Task *own = task_child(scope);
    Connection *reader = connection_open(own, store->path, false);
    sql_script(reader, "PRAGMA cache_size = -512");
    task_move(own, NULL, NULL);
    return reader;
}

Reading reading_begin(Task *task, Store *store) {
    Task *scope = task_child(task);
    Reading *reading = NEW(scope, Reading);
    *reading = (Reading){.scope = scope, .store = store};
    task_defer(scope, return_reader, reading);
    pthread_mutex_lock(&store->mutex);
    reading->connection = store->idle_readers;
    if (reading->connection)
        store->idle_readers = reading->connection->next_idle;
    pthread_mutex_unlock(&store->mutex);
    if (!reading->connection)
        reading->connection = open_reader(scope, store);
    sql_run(reading->connection, "BEGIN", NO_VALUES);
    return *reading;
}

void reading_end(Reading reading) {
    task_delete(reading.scope);
}
