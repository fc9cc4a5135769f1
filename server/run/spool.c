/* Steps gather in memory, and go to the file a block at a time, so a short trace never needs one.
 * Each is its delay, and then its action with a terminator. */
#include "server/run/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/text.h"

enum { BLOCK_BYTES = 1 << 16 };

struct Spool {
    Task *task;
    FILE *file; /* NULL until it is needed */
    Text block;
    size_t blocks; /* in the file, each after its length */
    uint32_t count;
};

static void require(bool has_worked) {
    if (!has_worked)
        failure_raise(FAILURE_SYSTEM, "cannot keep the trace in a temporary file (set TMPDIR): %s",
                      strerror(errno));
}

static void close_file(void *file) {
    fclose(file);
}

static void open_file(Spool *spool) {
    const char *folder = getenv("TMPDIR");
    char *path = (char *)task_format(spool->task, "%s/tactus-XXXXXX", folder ? folder : "/tmp");
    int descriptor = mkostemp(path, O_CLOEXEC);
    require(descriptor >= 0);
    unlink(path);
    FILE *file = fdopen(descriptor, "w+");
    if (!file)
        close(descriptor);
    require(file);
    task_defer(spool->task, close_file, file);
    spool->file = file;
}

Spool *spool_new(Task *task) {
    Spool *spool = NEW(task, Spool);
    *spool = (Spool){.task = task, .block.task = task};
    return spool;
}

void spool_clear(Spool *spool) {
    require(spool->blocks == 0 || fseek(spool->file, 0, SEEK_SET) == 0);
    text_clear(&spool->block);
    spool->blocks = spool->count = 0;
}

void spool_add(Spool *spool, Step step) {
    Text *block = &spool->block;
    const char *action = step.action ? step.action : "";
    text_add_bytes(block, (const char *)&step.delay, sizeof step.delay);
    text_add_bytes(block, action, strlen(action) + 1);
    spool->count++;
    if (block->length < BLOCK_BYTES)
        return;
    if (!spool->file)
        open_file(spool);
    require(fwrite(&block->length, sizeof block->length, 1, spool->file) == 1 &&
            fwrite(block->bytes, block->length, 1, spool->file) == 1 && fflush(spool->file) == 0);
    spool->blocks++;
    text_clear(block);
}

uint32_t spool_count(const Spool *spool) {
    return spool->count;
}

static void read_block(const Spool *spool, off_t *position, Text *block) {
    size_t length = 0;
    require(pread(fileno(spool->file), &length, sizeof length, *position) == sizeof length);
    text_reserve(block, length);
    *position += (off_t)sizeof length;
    require(pread(fileno(spool->file), block->bytes, length, *position) == (ssize_t)length);
    *position += (off_t)length;
}

void spool_visit(Spool *spool, uint32_t count, void (*visit)(void *context, Step step),
                 void *context) {
    Text stored = {.task = task_child(spool->task)};
    off_t position = 0;
    for (size_t number = 0; number <= spool->blocks && count > 0; number++) {
        off_t start = position;
        const char *bytes = spool->block.bytes;
        size_t length = spool->block.length;
        if (number < spool->blocks) {
            read_block(spool, &position, &stored);
            bytes = stored.bytes;
            length = (size_t)(position - start) - sizeof length;
        }
        for (size_t at = 0; at < length && count > 0; count--) {
            const char *action = bytes + at + sizeof(Ticks);
            Step step = {.action = *action ? action : NULL};
            memcpy(&step.delay, bytes + at, sizeof step.delay);
            visit(context, step);
            at += sizeof step.delay + strlen(action) + 1;
        }
    }
    task_delete(stored.task);
}

typedef struct {
    Task *task;
    Trace trace;
} Unspooling;

static void keep_step(void *context, Step step) {
    Unspooling *unspooling = context;
    step.action = step.action ? task_string(unspooling->task, step.action) : NULL;
    VECTOR_PUSH(unspooling->task, unspooling->trace.steps, step);
}

Trace spool_read(Task *task, Spool *spool, uint32_t count) {
    Unspooling unspooling = {.task = task};
    spool_visit(spool, count, keep_step, &unspooling);
    return unspooling.trace;
}
