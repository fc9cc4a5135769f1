/* The writer: the one thread that changes the database.
 *
 * Design. Writes queue under a mutex. The thread takes all that are waiting, applies them in their
 * order in one transaction, commits, and then completes each. So a lone write waits for no timer,
 * and under load many share one commit. If any write of a group raises, the group is rolled back
 * and each is tried alone: a write's `apply` must be fit to run again.
 *
 * Nothing long may stand before a step. So a group takes at most one bulk write, and the upkeep is
 * done in small pieces between groups. Both pause during a checkpoint (checkpointer.h). */
#ifndef TACTUS_STORE_SQLITE_WRITER_H
#define TACTUS_STORE_SQLITE_WRITER_H

#include "server/store/sqlite/connection.h"

typedef struct Writer Writer;

typedef void WriteBody(Connection *connection, void *context);

typedef struct Write {
    WriteBody *apply;
    /* `failure` is NULL if the write is committed. The writer does not touch the write again. */
    void (*complete)(void *context, const Failure *failure);
    void *context;
    struct Write *next;
} Write;

typedef struct {
    /* Runs in a transaction of its own. Returns whether more is left to do. */
    bool (*step)(Connection *connection, void *context);
    void *context;
    double interval; /* in seconds */
} Upkeep;

/* Takes over the connection. When `task` ends, the writer completes what is queued and stops. */
Writer *writer_start(Task *task, Connection *connection, Upkeep upkeep);

/* Returns at once. */
void writer_submit(Writer *writer, Write *write);
/* Waits for the commit, or raises the write's failure. `apply` may use the caller's task. */
void writer_run(Writer *writer, WriteBody *apply, void *context);
/* The same for one of many pieces of something large. Other writes may overtake it. */
void writer_run_bulk(Writer *writer, WriteBody *apply, void *context);

/* Brings the next upkeep forward. */
void writer_request_upkeep(Writer *writer);

typedef struct {
    uint64_t writes, commits, failed_writes;
} WriterCounts;

WriterCounts writer_counts(Writer *writer);

#endif
