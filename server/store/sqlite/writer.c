#include "server/store/sqlite/writer.h"

#include <semaphore.h>

#include "core/base/thread.h"
#include "server/store/sqlite/checkpointer.h"

typedef struct {
    Write *first, *last;
} WriteQueue;

struct Writer {
    pthread_t thread;
    pthread_mutex_t mutex;
    pthread_cond_t wake;
    /* Under the mutex. */
    WriteQueue prompt, bulk;
    bool stopping, checkpointer_waits;
    int64_t upkeep_due;
    /* The thread's own. */
    Connection *connection;
    Checkpointer *checkpointer;
    bool is_checkpointing;
    Upkeep upkeep;
    bool upkeep_left;

    atomic_uint_fast64_t writes, commits, failed_writes;
};

static void enqueue(WriteQueue *queue, Write *write) {
    write->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = write;
    queue->last = write;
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
    checkpointer_empty_log(writer->checkpointer);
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

static void bring_upkeep_forward(Writer *writer, int64_t time) {
    pthread_mutex_lock(&writer->mutex);
    writer->upkeep_due = time < writer->upkeep_due ? time : writer->upkeep_due;
    pthread_mutex_unlock(&writer->mutex);
}

/* It rests for as long as it has worked, since the system puts a thread that never rests last. */
static void keep_up(Writer *writer) {
    int64_t start = clock_nanoseconds();
    Failure failure;
    if (commit_alone(writer, &(Write){.apply = apply_upkeep, .context = writer}, &failure) &&
        writer->upkeep_left)
        bring_upkeep_forward(writer, 2 * clock_nanoseconds() - start);
}

/* What the thread does between two looks at its queues. */
typedef struct {
    Write *writes;
    bool keeps_up, is_last;
} Round;

/* Needs the mutex. */
static void await_work(Writer *writer) {
    while (!writer->prompt.first && !writer->stopping && !writer->checkpointer_waits) {
        if (writer->is_checkpointing)
            pthread_cond_wait(&writer->wake, &writer->mutex);
        else if (writer->bulk.first ||
                 !thread_wait_until(&writer->wake, &writer->mutex, writer->upkeep_due))
            return;
    }
}

static Round next_round(Writer *writer) {
    pthread_mutex_lock(&writer->mutex);
    await_work(writer);
    Write *bulk = writer->is_checkpointing ? NULL : writer->bulk.first;
    if (bulk) {
        writer->bulk.first = bulk->next;
        enqueue(&writer->prompt, bulk);
    }
    int64_t now = clock_nanoseconds();
    Round round = {.writes = writer->prompt.first,
                   .keeps_up = !writer->is_checkpointing && now >= writer->upkeep_due,
                   .is_last = writer->stopping};
    if (round.keeps_up)
        writer->upkeep_due = now + (int64_t)(writer->upkeep.interval * 1e9);
    writer->prompt.first = NULL;
    writer->checkpointer_waits = false;
    pthread_mutex_unlock(&writer->mutex);
    return round;
}

static void *writer_main(void *context) {
    Writer *writer = context;
    for (Round round = {0}; !round.is_last;) {
        round = next_round(writer);
        if (round.writes)
            commit_and_complete(writer, round.writes);
        if (round.keeps_up)
            keep_up(writer);
        writer->is_checkpointing = checkpointer_advance(writer->checkpointer);
    }
    return NULL;
}

static void wake_for_checkpointer(void *context) {
    Writer *writer = context;
    pthread_mutex_lock(&writer->mutex);
    writer->checkpointer_waits = true;
    pthread_mutex_unlock(&writer->mutex);
    pthread_cond_signal(&writer->wake);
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
                       .connection = connection,
                       .upkeep = upkeep};
    writer->checkpointer = checkpointer_start(task, connection, wake_for_checkpointer, writer);
    writer->thread = thread_start("store", writer_main, writer);
    task_defer(task, writer_stop, writer);
    return writer;
}

static void submit(Writer *writer, WriteQueue *queue, Write *write) {
    pthread_mutex_lock(&writer->mutex);
    bool was_empty = !queue->first;
    enqueue(queue, write);
    pthread_mutex_unlock(&writer->mutex);
    if (was_empty)
        pthread_cond_signal(&writer->wake);
}

void writer_submit(Writer *writer, Write *write) {
    submit(writer, &writer->prompt, write);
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

static void submit_and_wait(Writer *writer, WriteQueue *queue, WriteBody *apply, void *context) {
    Waiter waiter = {.apply = apply, .context = context};
    sem_init(&waiter.done, 0, 0);
    Write write = {.apply = apply_for_waiter, .complete = wake_waiter, .context = &waiter};
    submit(writer, queue, &write);
    while (sem_wait(&waiter.done) != 0)
        continue;
    sem_destroy(&waiter.done);
    if (waiter.failure.kind != FAILURE_NONE)
        failure_pass_on(&waiter.failure);
}

void writer_run(Writer *writer, WriteBody *apply, void *context) {
    submit_and_wait(writer, &writer->prompt, apply, context);
}

void writer_run_bulk(Writer *writer, WriteBody *apply, void *context) {
    submit_and_wait(writer, &writer->bulk, apply, context);
}

void writer_request_upkeep(Writer *writer) {
    bring_upkeep_forward(writer, 0);
    pthread_cond_signal(&writer->wake);
}

WriterCounts writer_counts(Writer *writer) {
    return (WriterCounts){writer->writes, writer->commits, writer->failed_writes};
}
