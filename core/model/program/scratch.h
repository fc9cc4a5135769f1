/* Scratch: memory that is handed out in order and taken back all at once. Nothing in it moves.
 * Start with `{.task = task}`. */
#ifndef TACTUS_MODEL_PROGRAM_SCRATCH_H
#define TACTUS_MODEL_PROGRAM_SCRATCH_H

#include "core/base/task.h"

typedef struct {
    Task *task;
    char *block;
    size_t used, size;
} Scratch;

/* The bytes are not zeroed. */
static inline void *scratch_take(Scratch *scratch, size_t count, size_t size) {
    size_t bytes = (count * size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (bytes >= scratch->size - scratch->used) {
        /* The old block stays with the task. Sizes double, so that wastes half at most. */
        size_t larger = 2 * (scratch->size + bytes) + 1024;
        *scratch = (Scratch){scratch->task, task_alloc(scratch->task, larger, 1), 0, larger};
    }
    scratch->used += bytes;
    return scratch->block + scratch->used - bytes;
}

#define SCRATCH_ARRAY(scratch, Type, count) ((Type *)scratch_take(scratch, count, sizeof(Type)))

/* Takes back all that was handed out since `earlier` was copied from the scratch. */
static inline void scratch_rewind(Scratch *scratch, const Scratch *earlier) {
    scratch->used = scratch->block == earlier->block ? earlier->used : 0;
}

#endif
