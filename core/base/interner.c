#include "core/base/interner.h"

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

uint64_t hash_bytes(const void *bytes, size_t size) {
    const unsigned char *at = bytes;
    uint64_t hash = size, word = 0;
    for (; size >= sizeof word; size -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | *at++;
    return mix(mix(hash, word), 0);
}

/* The bucket that holds the key, or the free one where it belongs. */
static InternerBucket *probe(const Interner *interner, const void *key, size_t size,
                             uint32_t hash) {
    uint32_t mask = interner->bucket_count - 1;
    for (uint32_t at = hash & mask;; at = (at + 1) & mask) {
        InternerBucket *bucket = &interner->buckets[at];
        if (!bucket->id)
            return bucket;
        if (bucket->hash == hash && interner_key_size(interner, bucket->id - 1) == size &&
            (size == 0 || memcmp(interner_key(interner, bucket->id - 1), key, size) == 0))
            return bucket;
    }
}

static void grow(Task *task, Interner *interner) {
    if (interner->bucket_count > UINT32_MAX / 2)
        failure_raise(FAILURE_MEMORY, "a hash table outgrew its largest size");
    uint32_t count = interner->bucket_count ? 2 * interner->bucket_count : 16;
    InternerBucket *buckets = task_resize(task, NULL, count, sizeof *buckets);
    memset(buckets, 0, count * sizeof *buckets);
    for (uint32_t old = 0; old < interner->bucket_count; old++) {
        if (!interner->buckets[old].id)
            continue;
        uint32_t at = interner->buckets[old].hash & (count - 1);
        while (buckets[at].id)
            at = (at + 1) & (count - 1);
        buckets[at] = interner->buckets[old];
    }
    task_free(task, interner->buckets);
    interner->buckets = buckets;
    interner->bucket_count = count;
}

uint32_t interner_add(Task *task, Interner *interner, const void *key, size_t size) {
    if (interner->keys.count >= interner->bucket_count / 8 * 5)
        grow(task, interner);
    uint32_t hash = (uint32_t)hash_bytes(key, size);
    InternerBucket *bucket = probe(interner, key, size, hash);
    if (bucket->id)
        return bucket->id - 1;
    size_t words = (size + 3) / 4;
    VECTOR_RESERVE(task, interner->words, interner->words.count + words + 1);
    VECTOR_PUSH(task, interner->keys, (InternerKey){interner->words.count, (uint32_t)size});
    if (size)
        memcpy(interner->words.items + interner->words.count, key, size);
    interner->words.count += (uint32_t)words;
    *bucket = (InternerBucket){hash, interner->keys.count};
    return bucket->id - 1;
}

uint32_t interner_find(const Interner *interner, const void *key, size_t size) {
    if (!interner->bucket_count)
        return NO_INDEX;
    uint32_t id = probe(interner, key, size, (uint32_t)hash_bytes(key, size))->id;
    return id ? id - 1 : NO_INDEX;
}

uint32_t interner_add_string(Task *task, Interner *interner, const char *key) {
    return interner_add(task, interner, key, strlen(key) + 1);
}

uint32_t interner_find_string(const Interner *interner, const char *key) {
    return interner_find(interner, key, strlen(key) + 1);
}

void interner_free(Task *task, Interner *interner) {
    task_free(task, interner->buckets);
    VECTOR_FREE(task, interner->keys);
    VECTOR_FREE(task, interner->words);
    *interner = (Interner){0};
}
