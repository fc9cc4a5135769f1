#include "server/cli/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/signals.h"
#include "core/base/text.h"
#include "server/limits.h"

enum { PIECE = 1 << 16 };

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *file_title(const char *path) {
    return is_standard(path) ? "standard input" : path;
}

static void close_stream(void *stream) {
    fclose(stream);
}

FILE *file_open(Task *task, const char *path) {
    FILE *stream = is_standard(path) ? stdin : fopen(path, "rbe");
    if (!stream)
        failure_raise(FAILURE_INPUT, "cannot read %s: %s", path, strerror(errno));
    if (stream != stdin)
        task_defer(task, close_stream, stream);
    return stream;
}

/* What file_peek took from a file that may be a pipe. */
static struct {
    const char *path;
    Bytes contents;
} peeked;

static void forget_peeked(void *unused) {
    (void)unused;
    peeked.path = NULL;
}

Bytes file_peek(Task *task, const char *path) {
    Bytes contents = file_read(task, path);
    task_defer(task, forget_peeked, NULL);
    peeked.path = path;
    peeked.contents = contents;
    return contents;
}

Bytes file_read(Task *task, const char *path) {
    if (peeked.path && strcmp(peeked.path, path) == 0)
        return peeked.contents;
    Task *holder = task_child(task);
    FILE *stream = file_open(holder, path);
    Text text = {.task = task};
    for (size_t length = PIECE; length == PIECE; text.length += length) {
        if (text.length > LIMIT_FILE_BYTES)
            failure_raise(FAILURE_LIMIT, "%s is larger than the limit of %d MiB", file_title(path),
                          LIMIT_FILE_BYTES >> 20);
        text_reserve(&text, PIECE);
        length = fread(text.bytes + text.length, 1, PIECE, stream);
    }
    if (ferror(stream))
        failure_raise(FAILURE_INPUT, "cannot read %s: %s", file_title(path), strerror(errno));
    task_delete(holder);
    text.bytes[text.length] = '\0';
    return (Bytes){text.bytes, text.length};
}

/* Returns 0, or the cause of the failure. Closes the stream, which may be NULL. */
static int write_and_close(FILE *stream, const void *bytes, size_t size) {
    if (!stream)
        return errno;
    /* Pipes and terminals cannot be synchronized, and need not be. */
    bool is_written = fwrite(bytes, 1, size, stream) == size && fflush(stream) == 0 &&
                      (fsync(fileno(stream)) == 0 || errno == EINVAL);
    int cause = is_written ? 0 : errno;
    return fclose(stream) == 0 || cause ? cause : errno;
}

/* `old` describes the file that is there, or is NULL. */
static int replace_file(Task *task, const char *path, const struct stat *old, const void *bytes,
                        size_t size) {
    const char *draft = task_format(task, "%s.%ld.tmp", path, (long)getpid());
    Task *drafting = task_child(task);
    stop_signals_hold(drafting);
    FILE *stream = fopen(draft, "wbxe");
    bool is_created = stream != NULL;
    if (stream && old)
        fchmod(fileno(stream), old->st_mode & ACCESSPERMS);
    int cause = write_and_close(stream, bytes, size);
    if (!cause && rename(draft, path) != 0)
        cause = errno;
    if (cause && is_created)
        unlink(draft);
    task_delete(drafting);
    return cause;
}

void file_write(Task *task, const char *path, const void *bytes, size_t size) {
    struct stat old;
    int cause = 0;
    if (is_standard(path))
        cause = fwrite(bytes, 1, size, stdout) == size ? 0 : errno;
    else if (lstat(path, &old) != 0)
        cause = replace_file(task, path, NULL, bytes, size);
    else if (S_ISREG(old.st_mode))
        cause = replace_file(task, path, &old, bytes, size);
    else
        cause = write_and_close(fopen(path, "wbe"), bytes, size);
    if (cause)
        failure_raise(FAILURE_SYSTEM, "cannot write %s: %s",
                      is_standard(path) ? "to standard output" : path, strerror(cause));
}

bool file_can_be_read_back(const char *path) {
    struct stat status;
    return !is_standard(path) && (lstat(path, &status) != 0 || S_ISREG(status.st_mode));
}

const char *file_path_with(Task *task, const char *path, const char *tag) {
    const char *slash = strrchr(path, '/'), *dot = strrchr(slash ? slash : path, '.');
    int stem = dot ? (int)(dot - path) : (int)strlen(path);
    return task_format(task, "%.*s-%s%s", stem, path, tag, path + stem);
}
