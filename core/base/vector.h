/* Growable arrays. A zeroed VECTOR is empty. Every call on one vector names the same task, and
 * growth moves the items. */
#ifndef TACTUS_BASE_VECTOR_H
#define TACTUS_BASE_VECTOR_H

#include "core/base/task.h"

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

/* Makes room for `wanted` items in all. */
#define VECTOR_RESERVE(task, vector, wanted)                                                       \
    ((size_t)(wanted) > (vector).capacity                                                          \
         ? (void)((vector).items = vector_grow(task, (vector).items, &(vector).capacity, wanted,   \
                                               sizeof *(vector).items))                            \
         : (void)0)

/* The item is evaluated once, after any growth, and must not push to the same vector. */
#define VECTOR_PUSH(task, vector, ...)                                                             \
    (VECTOR_RESERVE(task, vector, (size_t)(vector).count + 1),                                     \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

#define VECTOR_FREE(task, vector)                                                                  \
    (task_free(task, (vector).items), (vector).items = NULL,                                       \
     (void)((vector).count = (vector).capacity = 0))

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* No item: the index that no vector or interner ever reaches. */
#define NO_INDEX UINT32_MAX

typedef VECTOR(uint32_t) Indices;
typedef VECTOR(const char *) Strings;

void *vector_grow(Task *task, void *items, uint32_t *capacity, size_t wanted, size_t size);

#endif
