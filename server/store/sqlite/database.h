/* The store on SQLite: what its files share.
 *
 * Design. The database is in WAL mode. One connection writes (writer.h). A read borrows a read-only
 * connection from a list that grows to the number of threads that read at once. */
#ifndef TACTUS_STORE_SQLITE_DATABASE_H
#define TACTUS_STORE_SQLITE_DATABASE_H

#include <pthread.h>

#include "server/store/sqlite/writer.h"
#include "server/store/store.h"

struct Store {
    Task *task;
    const char *path; /* absolute, so that SQLite reads no special name or URI into it */
    int lock;         /* the descriptor that keeps other servers out */
    double retention;
    Writer *writer;
    pthread_mutex_t mutex;
    Connection *idle_readers; /* under the mutex */
    void (*strategy_deleted)(void *context, const char *id);
    void *watcher;
};

/* A view of the database as of one moment. It ends with reading_end, or else with `task`. */
typedef struct {
    Task *scope;
    Store *store;
    Connection *connection;
} Reading;

Reading reading_begin(Task *task, Store *store);
void reading_end(Reading reading);

/* store_get, within a reading. */
bool record_read(Task *task, Connection *connection, Collection collection, const char *id,
                 Record *record);

/* Removes a few steps of deleted runs, and those runs that have none left. Returns whether there
 * were any. */
bool runs_sweep(Connection *connection);

/* The absolute form of the path of a file that exists. */
const char *path_resolve(Task *task, const char *path);

#endif
