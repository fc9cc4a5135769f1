/* Interners: hash tables that number distinct byte strings 0, 1, 2... in order of arrival.
 *
 * A zeroed Interner is empty. Keys are copied, four-byte aligned, and may move when another is
 * added. Adding and finding take expected constant time. To map keys to values, keep the values in
 * a vector under the same numbers. */
#ifndef TACTUS_BASE_INTERNER_H
#define TACTUS_BASE_INTERNER_H

#include "core/base/vector.h"

typedef struct {
    uint32_t hash;
    uint32_t start; /* of the key in `words`; 0 in a free bucket */
} InternerBucket;

typedef struct {
    InternerBucket *buckets;
    uint32_t bucket_count;
    Indices starts; /* by number */
    /* Each key follows its number and its size in bytes, so a lookup reads two places only. */
    Indices words;
} Interner;

/* The key's number. It is new if it equals the count before the call. */
uint32_t interner_add(Task *task, Interner *interner, const void *key, size_t size);
/* The key's number, or NO_INDEX. */
uint32_t interner_find(const Interner *interner, const void *key, size_t size);

/* Starts to load what a lookup of the key will read, for a caller with several to make. */
void interner_prefetch(const Interner *interner, const void *key, size_t size);

/* Adding and finding strings, which are kept with their terminator. */
uint32_t interner_add_string(Task *task, Interner *interner, const char *key);
uint32_t interner_find_string(const Interner *interner, const char *key);

static inline uint32_t interner_count(const Interner *interner) {
    return interner->starts.count;
}

static inline const void *interner_key(const Interner *interner, uint32_t id) {
    return interner->words.items + interner->starts.items[id];
}

static inline size_t interner_key_size(const Interner *interner, uint32_t id) {
    return interner->words.items[interner->starts.items[id] - 1];
}

void interner_free(Task *task, Interner *interner);

/* Not for security, and not the same on all machines. */
uint64_t hash_bytes(const void *bytes, size_t size);

#endif
