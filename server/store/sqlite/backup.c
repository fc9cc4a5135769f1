/* Backups. The copy is made under another name, and takes its own once it is on the disk. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/text.h"
#include "server/store/sqlite/database.h"
#include "server/store/sqlite/migrations.h"

static void remove_file(void *path) {
    unlink(path);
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
    int file = open(path, O_RDONLY | O_CLOEXEC);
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

void store_backup(Task *task, const char *path, const char *target, bool replace) {
    Task *scope = task_child(task);
    const char *source = path_resolve(scope, path);
    check_target(scope, source, target, replace);
    Connection *connection = connection_open(scope, source, false);
    if (schema_version(connection, path, store_migrations.count) == 0)
        failure_raise(FAILURE_INPUT, "%s is not a Tactus database: it is empty", path);

    char *partial = task_format(scope, "%s.%s.partial", target, id_new().text);
    struct stat status;
    mode_t mode = stat(source, &status) == 0 ? (status.st_mode & 0666) | 0600 : 0600;
    int file = open(partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0)
        raise_unwritable(FAILURE_INPUT, target);
    close(file);
    task_defer(scope, remove_file, partial);

    sql_run(connection, "VACUUM INTO ?", VALUES(sql_text(path_resolve(scope, partial))));
    sync_path(partial, target);
    if (rename(partial, target) != 0)
        raise_unwritable(FAILURE_SYSTEM, target);
    sync_path(dirname(task_string(scope, target)), target);
    task_delete(scope);
}
