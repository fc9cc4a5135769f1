#include "core/explore/keys.h"

#include <string.h>

/* A key is a sequence of counted arrays. */
static inline void key_add(Task *task, Indices *key, const void *items, uint32_t count,
                           size_t size) {
    size_t words = (count * size + 3) / 4;
    VECTOR_RESERVE(task, *key, key->count + words + 1);
    key->items[key->count++] = count;
    if (count > 0) {
        key->items[key->count + words - 1] = 0;
        memcpy(key->items + key->count, items, count * size);
        key->count += (uint32_t)words;
    }
}

static void key_add_condition(Task *task, Indices *key, Condition condition) {
    VECTOR_PUSH(task, *key, condition.count);
    for (uint32_t at = 0; at < condition.count; at++)
        key_add(task, key, condition.items[at].items, condition.items[at].count,
                sizeof(Constraint));
}

void shape_key(Task *task, Indices *key, const Shape *shape) {
    key->count = 0;
    VECTOR_PUSH(task, *key, shape->urgent);
    key_add(task, key, shape->clocks.items, shape->clocks.count, sizeof(Clock));
    key_add_condition(task, key, shape->invariant);
    key_add_condition(task, key, shape->accepting);
    for (uint32_t at = 0; at < shape->refusals.count; at++) {
        VECTOR_PUSH(task, *key, shape->refusals.items[at].action);
        key_add_condition(task, key, shape->refusals.items[at].where);
    }
}

void label_key(Task *task, Indices *key, const Label *label) {
    key->count = 0;
    VECTOR_PUSH(task, *key, label->action);
    key_add(task, key, label->guard.items, label->guard.count, sizeof(Constraint));
    key_add(task, key, label->update.items, label->update.count, sizeof(Assignment));
    key_add(task, key, label->parts, label->part_count, sizeof *label->parts);
    if (label->fault)
        key_add(task, key, label->fault, (uint32_t)strlen(label->fault), 1);
}
