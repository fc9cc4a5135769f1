/* Notes: how the members of a thread pool hand their findings to the one thread that enters them.
 *
 * Each member appends words to notes of its own. That includes keys for an interner, which nobody
 * may change meanwhile: the member looks each up, so that only new ones are left to be added. */
#ifndef TACTUS_BASE_NOTES_H
#define TACTUS_BASE_NOTES_H

#include <string.h>

#include "core/base/interner.h"

/* Start with `{.task = task}`. Sizes are in bytes, and are multiples of a word. */
typedef struct {
    Task *task;
    Indices words;
} Notes;

static inline void notes_add(Notes *notes, const void *words, size_t size) {
    if (size == 0)
        return;
    VECTOR_RESERVE(notes->task, notes->words, notes->words.count + size / sizeof(uint32_t));
    memcpy(notes->words.items + notes->words.count, words, size);
    notes->words.count += (uint32_t)(size / sizeof(uint32_t));
}

/* Appends the key's number, or NO_INDEX and the key if it has none yet. */
static inline void notes_add_key(Notes *notes, const Interner *interner, const void *key,
                                 size_t size) {
    uint32_t id = interner_find(interner, key, size);
    VECTOR_PUSH(notes->task, notes->words, id);
    if (id == NO_INDEX)
        notes_add(notes, key, size);
}

/* The number of the key that was noted at `*words`, which moves on. `task` is the interner's. */
static inline uint32_t notes_take_key(Task *task, Interner *interner, const uint32_t **words,
                                      size_t size) {
    uint32_t id = *(*words)++;
    if (id != NO_INDEX)
        return id;
    id = interner_add(task, interner, *words, size);
    *words += size / sizeof(uint32_t);
    return id;
}

#endif
