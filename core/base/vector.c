#include "core/base/vector.h"

void *vector_grow(Task *task, void *items, uint32_t *capacity, size_t wanted, size_t size) {
    if (wanted >= NO_INDEX)
        failure_raise(FAILURE_MEMORY, "a table outgrew the limit of %u entries", NO_INDEX);
    size_t grown = (size_t)*capacity + *capacity / 2 + 4;
    if (grown < wanted || grown >= NO_INDEX)
        grown = wanted;
    items = task_resize(task, items, grown, size);
    *capacity = (uint32_t)grown;
    return items;
}
