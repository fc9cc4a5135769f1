#include "server/store/sqlite/writer.h"

#include <semaphore.h>
#include <time.h>

#include "core/base/thread.h"

/* A checkpoint waits for the disk, and every write waits with it. So a busy writer puts it off
 * until the log is this long, and if readers kept it from finishing, for that many more pages. */
enum { LONG_LOG_PAGES = 8192, RETRY_PAGES = 512 };
/* Writes have paused after this long. */
#define PAUSE_NANOSECONDS INT64_C(500000000)

struct Writer {
    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t wake;
    /* Under the mutex. */
    Write *first, **last;
    bool stopping;
    int64_t upkeep_due;
    /* The thread's own. */
    Connection *connection;
    Upkeep upkeep;
    bool upkeep_left;
    int log_pages, checkpointed_pages;
    int64_t last_commit;

    atomic_uint_fast64_t writes, commits, failed_writes;
};

static int note_log_length(void *context, sqlite3 *database, const char *name, int pages) {
    (void)database, (void)name;
    Writer *writer = context;
    if (pages <= writer->log_pages)
        writer->checkpointed_pages = 0;
    writer->log_pages = pages;
    writer->last_commit = clock_nanoseconds();
    return SQLITE_OK;
}

/* If this fails, the log still holds everything. */
static void checkpoint(Writer *writer) {
    sqlite3_wal_checkpoint_v2(writer->connection->database, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL,
                              NULL);
    writer->checkpointed_pages = writer->log_pages;
}

static int64_t checkpoint_due(const Writer *writer) {
    int fresh = writer->log_pages - writer->checkpointed_pages;
    if (writer->log_pages >= LONG_LOG_PAGES && fresh >= RETRY_PAGES)
        return 0;
    return fresh > 0 ? writer->last_commit + PAUSE_NANOSECONDS : INT64_MAX;
}

typedef struct {
    Connection *connection;
    const Write *first, *end;
} Group;

static void apply_group(void *context) {
    const Group *group = context;
    sql_run(group->connection, "BEGIN IMMEDIATE", NO_VALUES);
    for (const Write *write = group->first; write != group->end; write = write->next)
        write->apply(group->connection, write->context);
    sql_run(group->connection, "COMMIT", NO_VALUES);
}

static bool commit(Writer *writer, const Write *first, const Write *end, Failure *failure) {
    bool committed = failure_catch(apply_group, &(Group){writer->connection, first, end}, failure);
    connection_settle(writer->connection);
    return committed;
}

static bool commit_alone(Writer *writer, const Write *write, Failure *failure) {
    if (commit(writer, write, write->next, failure))
        return true;
    /* On a full disk, an emptied log may be all the room that the write needs. */
    checkpoint(writer);
    return commit(writer, write, write->next, failure);
}

static void commit_and_complete(Writer *writer, Write *first) {
    Failure failure;
    bool together = commit(writer, first, NULL, &failure);
    writer->commits += together;
    for (Write *write = first, *next = NULL; write; write = next) {
        next = write->next;
        bool committed = together || commit_alone(writer, write, &failure);
        writer->commits += committed && !together;
        atomic_fetch_add(committed ? &writer->writes : &writer->failed_writes, 1);
        write->complete(write->context, committed ? NULL : &failure);
    }
}

static void apply_upkeep(Connection *connection, void *context) {
    Writer *writer = context;
    writer->upkeep_left = writer->upkeep.step(connection, writer->upkeep.context);
}

static void keep_up(Writer *writer) {
    Failure failure;
    if (!commit(writer, &(Write){.apply = apply_upkeep, .context = writer}, NULL, &failure))
        writer->upkeep_left = false;
}

/* Needs the mutex. */
static void await_work(Writer *writer) {
    while (!writer->first && !writer->stopping && !writer->upkeep_left) {
        int64_t due = checkpoint_due(writer);
        due = due < writer->upkeep_due ? due : writer->upkeep_due;
        if (clock_nanoseconds() >= due)
            return;
        struct timespec until = {due / 1000000000, due % 1000000000};
        pthread_cond_clockwait(&writer->wake, &writer->mutex, CLOCK_MONOTONIC, &until);
    }
}

static void *writer_main(void *context) {
    Writer *writer = context;
    for (bool stopping = false; !stopping;) {
        pthread_mutex_lock(&writer->mutex);
        await_work(writer);
        Write *first = writer->first;
        writer->first = NULL;
        writer->last = &writer->first;
        stopping = writer->stopping;
        int64_t now = clock_nanoseconds();
        if (now >= writer->upkeep_due) {
            writer->upkeep_left = true;
            writer->upkeep_due = now + (int64_t)(writer->upkeep.interval * 1e9);
        }
        pthread_mutex_unlock(&writer->mutex);
        if (first)
            commit_and_complete(writer, first);
        if (writer->upkeep_left)
            keep_up(writer);
        if (now >= checkpoint_due(writer))
            checkpoint(writer);
    }
    return NULL;
}

static void writer_stop(void *resource) {
    Writer *writer = resource;
    pthread_mutex_lock(&writer->mutex);
    writer->stopping = true;
    pthread_cond_signal(&writer->wake);
    pthread_mutex_unlock(&writer->mutex);
    pthread_join(writer->thread, NULL);
}

Writer *writer_start(Task *task, Connection *connection, Upkeep upkeep) {
    Writer *writer = NEW(task, Writer);
    *writer = (Writer){.mutex = PTHREAD_MUTEX_INITIALIZER,
                       .wake = PTHREAD_COND_INITIALIZER,
                       .last = &writer->first,
                       .connection = connection,
                       .upkeep = upkeep};
    /* This also turns SQLite's own checkpoints off. */
    sqlite3_wal_hook(connection->database, note_log_length, writer);
    writer->thread = thread_start("store", writer_main, writer);
    task_defer(task, writer_stop, writer);
    return writer;
}

void writer_submit(Writer *writer, Write *write) {
    write->next = NULL;
    pthread_mutex_lock(&writer->mutex);
    bool was_empty = !writer->first;
    *writer->last = write;
    writer->last = &write->next;
    pthread_mutex_unlock(&writer->mutex);
    if (was_empty)
        pthread_cond_signal(&writer->wake);
}

typedef struct {
    WriteBody *apply;
    void *context;
    sem_t done;
    Failure failure;
} Waiter;

static void apply_for_waiter(Connection *connection, void *context) {
    Waiter *waiter = context;
    waiter->apply(connection, waiter->context);
}

static void wake_waiter(void *context, const Failure *failure) {
    Waiter *waiter = context;
    if (failure)
        waiter->failure = *failure;
    sem_post(&waiter->done);
}

void writer_run(Writer *writer, WriteBody *apply, void *context) {
    Waiter waiter = {.apply = apply, .context = context};
    sem_init(&waiter.done, 0, 0);
    Write write = {.apply = apply_for_waiter, .complete = wake_waiter, .context = &waiter};
    writer_submit(writer, &write);
    while (sem_wait(&waiter.done) != 0)
        continue;
    sem_destroy(&waiter.done);
    if (waiter.failure.kind != FAILURE_NONE)
        failure_pass_on(&waiter.failure);
}

void writer_request_upkeep(Writer *writer) {
    pthread_mutex_lock(&writer->mutex);
    writer->upkeep_due = 0;
    pthread_mutex_unlock(&writer->mutex);
    pthread_cond_signal(&writer->wake);
}

WriterCounts writer_counts(Writer *writer) {
    return (WriterCounts){writer->writes, writer->commits, writer->failed_writes};
}
