/* SQLite starts the log anew at the first commit that finds all of it copied, and no reader in it.
 * Under writes that never pause, a pass beside them cannot bring that about; hence the writer's own
 * last pass.
 *
 * A pass is only asked for while the log holds pages that no pass has copied. So the log cannot
 * start anew at the moment when a pass begins. SQLite 3.40 does not guard against that: the pass
 * would count pages of the new log as copied. */
#include "server/store/sqlite/checkpointer.h"

#include <stdio.h>

#include "core/base/duration.h"
#include "core/base/thread.h"
#include "server/limits.h"
#include "server/store/sqlite/migrations.h"

enum {
    /* What the writer may copy itself: about a millisecond's work. */
    SHORT_REST_PAGES = 128,
    MOST_PASSES = 8,
    /* If readers kept the log from starting anew, the next try comes after this many pages. */
    RETRY_PAGES = 512,
    /* How long the last pass waits for readers: as a rule, and once the log is overlong. */
    PATIENCE_MILLISECONDS = 3,
    OVERLONG_PATIENCE_MILLISECONDS = 250,
};
#define SYNC_INTERVAL (DURATION_SECOND / 2)

typedef enum { PASS_NONE, PASS_WANTED, PASS_DONE } PassState;

struct Checkpointer {
    pthread_t thread;
    Connection *own; /* the thread's */
    void (*wake)(void *context);
    void *context;
    atomic_bool unsynced; /* the log has changed since it was last put on the disk */

    pthread_mutex_t mutex;
    pthread_cond_t changed;
    /* Under the mutex. */
    PassState pass;
    int pass_copied; /* how far the log was copied after it; negative if it failed */
    bool stopping;

    /* The writer's. All count the log's pages. */
    Connection *writing;
    int length, copied, due;
    int copied_before; /* when the present checkpoint began */
    int passes;        /* of that checkpoint; 0 if there is none */
};

static void sync_file(const Connection *connection, int which) {
    sqlite3_file *file = NULL;
    sqlite3_file_control(connection->database, "main", which, (void *)&file);
    if (file && file->pMethods)
        file->pMethods->xSync(file, SQLITE_SYNC_NORMAL);
}

/* SQLite syncs the database only after a pass that reached the log's end. The last pass would then
 * wait for all that the earlier ones wrote. */
static int copy_beside_writer(const Connection *connection) {
    int copied = -1;
    sqlite3_wal_checkpoint_v2(connection->database, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, &copied);
    sync_file(connection, SQLITE_FCNTL_FILE_POINTER);
    return copied;
}

static void run_pass(Checkpointer *checkpointer) {
    int copied = copy_beside_writer(checkpointer->own);
    pthread_mutex_lock(&checkpointer->mutex);
    checkpointer->pass = PASS_DONE;
    checkpointer->pass_copied = copied;
    pthread_cond_broadcast(&checkpointer->changed);
    pthread_mutex_unlock(&checkpointer->mutex);
    checkpointer->wake(checkpointer->context);
}

static void *checkpointer_main(void *context) {
    Checkpointer *checkpointer = context;
    for (bool stopping = false; !stopping;) {
        pthread_mutex_lock(&checkpointer->mutex);
        if (checkpointer->pass != PASS_WANTED && !checkpointer->stopping)
            thread_wait_until(&checkpointer->changed, &checkpointer->mutex,
                              clock_nanoseconds() + SYNC_INTERVAL);
        bool is_wanted = checkpointer->pass == PASS_WANTED;
        stopping = checkpointer->stopping;
        pthread_mutex_unlock(&checkpointer->mutex);
        if (is_wanted)
            run_pass(checkpointer);
        else if (atomic_exchange(&checkpointer->unsynced, false))
            sync_file(checkpointer->own, SQLITE_FCNTL_JOURNAL_POINTER);
    }
    return NULL;
}

static int note_commit(void *context, sqlite3 *database, const char *name, int length) {
    (void)database, (void)name;
    Checkpointer *checkpointer = context;
    if (length <= checkpointer->length) {
        checkpointer->copied = 0;
        checkpointer->due = LIMIT_LOG_PAGES;
    }
    checkpointer->length = length;
    atomic_store_explicit(&checkpointer->unsynced, true, memory_order_relaxed);
    return SQLITE_OK;
}

static void begin_pass(Checkpointer *checkpointer) {
    checkpointer->passes++;
    pthread_mutex_lock(&checkpointer->mutex);
    checkpointer->pass = PASS_WANTED;
    pthread_cond_broadcast(&checkpointer->changed);
    pthread_mutex_unlock(&checkpointer->mutex);
}

/* False if the pass is still under way. */
static bool collect_pass(Checkpointer *checkpointer, bool waits, int *copied) {
    pthread_mutex_lock(&checkpointer->mutex);
    while (waits && checkpointer->pass == PASS_WANTED)
        pthread_cond_wait(&checkpointer->changed, &checkpointer->mutex);
    bool is_over = checkpointer->pass != PASS_WANTED;
    if (is_over)
        checkpointer->pass = PASS_NONE;
    *copied = checkpointer->pass_copied;
    pthread_mutex_unlock(&checkpointer->mutex);
    return is_over;
}

/* Returns whether the next commit will start the log anew. */
static bool run_last_pass(Checkpointer *checkpointer) {
    sqlite3 *database = checkpointer->writing->database;
    sqlite3_busy_timeout(database, checkpointer->length < LIMIT_OVERLONG_LOG_PAGES
                                       ? PATIENCE_MILLISECONDS
                                       : OVERLONG_PATIENCE_MILLISECONDS);
    int copied = -1;
    int code = sqlite3_wal_checkpoint_v2(database, NULL, SQLITE_CHECKPOINT_RESTART, NULL, &copied);
    sqlite3_busy_timeout(database, CONNECTION_BUSY_MILLISECONDS);
    if (copied > checkpointer->copied)
        checkpointer->copied = copied;
    return code == SQLITE_OK;
}

/* That commit waits for the disk. One that changes nothing spares the next step this. */
static void start_log_anew(const Checkpointer *checkpointer) {
    char stamp[48];
    snprintf(stamp, sizeof stamp, "PRAGMA user_version = %u", store_migrations.count);
    sqlite3_exec(checkpointer->writing->database, stamp, NULL, NULL, NULL);
}

static void end_checkpoint(Checkpointer *checkpointer) {
    int retry = checkpointer->length + RETRY_PAGES;
    checkpointer->due = retry > LIMIT_LOG_PAGES ? retry : LIMIT_LOG_PAGES;
    checkpointer->passes = 0;
}

/* A pass gains nothing while a reader stays where it is. Readers that come and go are worth waiting
 * for once the log is overlong; one that stays through a whole checkpoint is a backup. */
static void follow_pass(Checkpointer *checkpointer, int copied) {
    bool gained = copied > checkpointer->copied;
    if (gained)
        checkpointer->copied = copied;
    bool is_short = checkpointer->length - checkpointer->copied <= SHORT_REST_PAGES;
    if (gained && !is_short && checkpointer->passes < MOST_PASSES) {
        begin_pass(checkpointer);
        return;
    }
    bool must_outwait_readers = checkpointer->length >= LIMIT_OVERLONG_LOG_PAGES &&
                                checkpointer->copied > checkpointer->copied_before;
    if ((gained || must_outwait_readers) && run_last_pass(checkpointer))
        start_log_anew(checkpointer);
    end_checkpoint(checkpointer);
}

bool checkpointer_advance(Checkpointer *checkpointer) {
    int copied = 0;
    if (checkpointer->passes == 0 && checkpointer->length >= checkpointer->due) {
        checkpointer->copied_before = checkpointer->copied;
        begin_pass(checkpointer);
    } else if (checkpointer->passes > 0 && collect_pass(checkpointer, false, &copied)) {
        bool has_started_anew = checkpointer->length < LIMIT_LOG_PAGES;
        if (has_started_anew)
            end_checkpoint(checkpointer);
        else
            follow_pass(checkpointer, copied);
    }
    return checkpointer->passes > 0;
}

void checkpointer_empty_log(Checkpointer *checkpointer) {
    int copied = 0;
    collect_pass(checkpointer, true, &copied);
    run_last_pass(checkpointer);
    end_checkpoint(checkpointer);
}

static void checkpointer_stop(void *resource) {
    Checkpointer *checkpointer = resource;
    pthread_mutex_lock(&checkpointer->mutex);
    checkpointer->stopping = true;
    pthread_cond_broadcast(&checkpointer->changed);
    pthread_mutex_unlock(&checkpointer->mutex);
    pthread_join(checkpointer->thread, NULL);
}

Checkpointer *checkpointer_start(Task *task, Connection *connection, void (*wake)(void *context),
                                 void *context) {
    const char *path = sqlite3_db_filename(connection->database, "main");
    Checkpointer *checkpointer = NEW(task, Checkpointer);
    *checkpointer = (Checkpointer){.own = connection_open(task_child(task), path, true),
                                   .wake = wake,
                                   .context = context,
                                   .unsynced = true,
                                   .mutex = PTHREAD_MUTEX_INITIALIZER,
                                   .changed = PTHREAD_COND_INITIALIZER,
                                   .writing = connection,
                                   .due = LIMIT_LOG_PAGES};
    /* A connection opens the log at its first read. */
    sql_script(checkpointer->own, "PRAGMA synchronous = NORMAL; PRAGMA schema_version");
    /* This also turns SQLite's own checkpoints off. */
    sqlite3_wal_hook(connection->database, note_commit, checkpointer);
    checkpointer->thread = thread_start("checkpoints", checkpointer_main, checkpointer);
    task_defer(task, checkpointer_stop, checkpointer);
    return checkpointer;
}
