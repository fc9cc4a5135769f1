/* Backups, and putting them back. Either way a copy is made under another name, and takes its own
 * once it is on the disk. A signal waits until that draft is removed. The draft is locked, so one
 * that a killed process left can be told from one in the making, and goes with the next copy. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/signals.h"
#include "core/base/text.h"
#include "server/store/sqlite/database.h"
#include "server/store/sqlite/migrations.h"

#define DRAFT_SUFFIX ".partial"
enum { INSTRUCTIONS_BETWEEN_LOOKS = 100 };

typedef struct {
    const char *path, *journal;
    int file;
} DraftCopy;

static void remove_draft(void *context) {
    const DraftCopy *draft = context;
    unlink(draft->journal);
    unlink(draft->path);
    if (draft->file >= 0)
        close(draft->file);
}

static const char *folder_of(Task *task, const char *path) {
    return dirname(task_string(task, path));
}

static _Noreturn void raise_unwritable(FailureKind kind, const char *target) {
    failure_raise(kind, "cannot write %s: %s", target, strerror(errno));
}

static void sync_path(const char *path, const char *target) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool synced = file >= 0 && fsync(file) == 0;
    int cause = errno;
    if (file >= 0)
        close(file);
    errno = cause;
    if (!synced)
        raise_unwritable(FAILURE_SYSTEM, target);
}

static bool is_locked(const char *path) {
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    bool locked = file >= 0 && flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (file >= 0)
        close(file);
    return locked;
}

static void check_target(Task *task, const char *source, const char *target, bool replace) {
    struct stat status;
    if (stat(target, &status) == 0) {
        if (strcmp(source, path_resolve(task, target)) == 0)
            failure_raise(FAILURE_INPUT, "%s is the database itself; name another file", target);
        if (!S_ISREG(status.st_mode))
            failure_raise(FAILURE_INPUT, "%s is not a plain file; name one", target);
        if (is_locked(target))
            failure_raise(FAILURE_INPUT, "%s is in use by a server; name another file", target);
        if (!replace)
            failure_raise(FAILURE_INPUT, "%s exists; name another file, or pass --force", target);
    }
    /* SQLite would apply that log to the copy. */
    if (stat(task_format(task, "%s-wal", target), &status) == 0 && status.st_size > 0)
        failure_raise(FAILURE_INPUT,
                      "%s-wal exists, so %s is a database that was not closed; name "
                      "another file",
                      target, target);
}

/* NAME.ID.partial */
static bool is_draft_name(const char *name) {
    size_t length = strlen(name), tail = 1 + ID_LENGTH + strlen(DRAFT_SUFFIX);
    const char *dot = length > tail ? name + length - tail : "";
    return *dot == '.' && strspn(dot + 1, "0123456789abcdefghjkmnpqrstvwxyz") == ID_LENGTH &&
           strcmp(dot + 1 + ID_LENGTH, DRAFT_SUFFIX) == 0;
}

static DraftCopy draft_at(Task *task, const char *path) {
    return (DraftCopy){path, task_format(task, "%s-journal", path), -1};
}

static void close_listing(void *listing) {
    closedir(listing);
}

static void remove_abandoned_drafts(Task *task, const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    task_defer(task, close_listing, listing);
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (!is_draft_name(entry->d_name))
            continue;
        DraftCopy draft = draft_at(task, task_format(task, "%s/%s", folder, entry->d_name));
        if (access(draft.path, R_OK) == 0 && !is_locked(draft.path))
            remove_draft(&draft);
    }
}

static const DraftCopy *create_draft(Task *task, const char *target, mode_t mode) {
    remove_abandoned_drafts(task, folder_of(task, target));
    DraftCopy *draft = NEW(task, DraftCopy);
    *draft = draft_at(task, task_format(task, "%s.%s" DRAFT_SUFFIX, target, id_new().text));
    task_defer(task, remove_draft, draft);
    draft->file = open(draft->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (draft->file < 0)
        raise_unwritable(FAILURE_INPUT, target);
    flock(draft->file, LOCK_EX | LOCK_NB);
    return draft;
}

typedef struct {
    Task *task;
    Connection *source;
    const char *path, *target;
    const DraftCopy *draft;
} Copying;

static int is_interrupted(void *unused) {
    (void)unused;
    return stop_signal_is_held();
}

static void copy_into_draft(void *context) {
    Copying *copying = context;
    if (schema_version(copying->source, copying->path, store_migrations.count) == 0)
        failure_raise(FAILURE_INPUT, "%s is not a Tactus database: it is empty", copying->path);
    struct stat status;
    mode_t mode = stat(copying->path, &status) == 0 ? (status.st_mode & 0666) | 0600 : 0600;
    copying->draft = create_draft(copying->task, copying->target, mode);
    sqlite3_progress_handler(copying->source->database, INSTRUCTIONS_BETWEEN_LOOKS, is_interrupted,
                             NULL);
    sql_run(copying->source, "VACUUM INTO ?",
            VALUES(sql_text(path_resolve(copying->task, copying->draft->path))));
}

/* The source is only read, so a disk that is full is the target's. */
static _Noreturn void raise_uncopied(const Copying *copying, const Failure *failure) {
    const char *target = copying->target;
    if (sqlite3_errcode(copying->source->database) == SQLITE_INTERRUPT)
        failure_raise(FAILURE_CANCELLED, "interrupted, so %s is as it was", target);
    if (connection_found_disk_full(copying->source))
        failure_raise(FAILURE_SYSTEM, "cannot write %s: its disk is full", target);
    if (sqlite3_errcode(copying->source->database) == SQLITE_CORRUPT)
        failure_raise(FAILURE_SYSTEM, "%s is damaged or cut short, so %s is as it was",
                      copying->path, target);
    if (!copying->draft)
        failure_pass_on(failure);
    failure_raise(failure->kind, "while copying to %s: %s", target, failure->message);
}

/* A whole copy on the disk, which goes with `task` unless it is renamed. */
static const DraftCopy *draft_copy(Task *task, const char *path, const char *target) {
    Copying copying = {.task = task,
                       .source = connection_open(task, path_resolve(task, path), false),
                       .path = path,
                       .target = target};
    Failure failure;
    if (!failure_catch(copy_into_draft, &copying, &failure))
        raise_uncopied(&copying, &failure);
    if (fsync(copying.draft->file) != 0)
        raise_unwritable(FAILURE_SYSTEM, target);
    return copying.draft;
}

static void publish(Task *task, const DraftCopy *draft, const char *target) {
    if (rename(draft->path, target) != 0)
        raise_unwritable(FAILURE_SYSTEM, target);
    sync_path(folder_of(task, target), target);
}

void store_backup(Task *task, const char *path, const char *target, bool replace) {
    Task *scope = task_child(task);
    stop_signals_hold(scope);
    check_target(scope, path_resolve(scope, path), target, replace);
    publish(scope, draft_copy(scope, path, target), target);
    task_delete(scope);
}

/* A server's user owns the database's folder, as a unit's does; or else at least the database. */
static void hand_to_server(Task *task, const DraftCopy *draft, const char *path) {
    struct stat owned;
    bool is_known =
        (stat(folder_of(task, path), &owned) == 0 && owned.st_uid != 0) || stat(path, &owned) == 0;
    if (is_known && geteuid() == 0 && fchown(draft->file, owned.st_uid, owned.st_gid) != 0)
        raise_unwritable(FAILURE_SYSTEM, path);
}

static void require_unused(const char *path) {
    if (is_locked(path))
        failure_raise(FAILURE_INPUT, "%s is in use by a server; stop that first", path);
}

/* Its log goes with it, since that may hold its latest writes, and would spoil any other. */
static void move_database(Task *task, const char *path, const char *new_path) {
    static const char *const suffixes[] = {"", "-wal", "-shm", "-journal"};
    for (size_t at = 0; at < COUNT_OF(suffixes); at++)
        if (rename(task_format(task, "%s%s", path, suffixes[at]),
                   task_format(task, "%s%s", new_path, suffixes[at])) != 0 &&
            errno != ENOENT)
            raise_unwritable(FAILURE_SYSTEM, new_path);
}

const char *store_restore(Task *task, const char *path, const char *backup) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    path = exists ? path_resolve(task, path) : path;
    if (exists && !S_ISREG(status.st_mode))
        failure_raise(FAILURE_INPUT, "%s is not a plain file; name the database with --db", path);
    if (strcmp(path, path_resolve(task, backup)) == 0)
        failure_raise(FAILURE_INPUT, "%s is the database itself; name a backup", backup);
    const char *kept = task_format(task, "%s.replaced-%.8s", path, id_new().text);
    Task *scope = task_child(task);
    stop_signals_hold(scope);
    require_unused(path);
    const DraftCopy *draft = draft_copy(scope, backup, path);
    hand_to_server(scope, draft, path);
    require_unused(path);
    move_database(scope, path, kept);
    publish(scope, draft, path);
    task_delete(scope);
    return exists ? kept : NULL;
}
