/* Open addressing with linear probing, in a table that is at most five eighths full. A bucket holds
 * its key's hash, so growing reads no key, and a lookup seldom reads a wrong one. */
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
        if (!bucket->start)
            return bucket;
        const uint32_t *known = interner->words.items + bucket->start;
        if (bucket->hash == hash && known[-1] == size &&
            (size == 0 || memcmp(known, key, size) == 0))
            return bucket;
    }
}

static uint32_t number_in(const Interner *interner, const InternerBucket *bucket) {
    return bucket->start ? interner->words.items[bucket->start - 2] : NO_INDEX;
}

static void grow(Task *task, Interner *interner) {
    if (interner->bucket_count > UINT32_MAX / 2)
        failure_raise(FAILURE_MEMORY, "a hash table outgrew its largest size");
    uint32_t count = interner->bucket_count ? 2 * interner->bucket_count : 16;
    InternerBucket *buckets = task_resize(task, NULL, count, sizeof *buckets);
    memset(buckets, 0, count * sizeof *buckets);
    for (uint32_t old = 0; old < interner->bucket_count; old++) {
        if (!interner->buckets[old].start)
            continue;
        uint32_t at = interner->buckets[old].hash & (count - 1);
        while (buckets[at].start)
            at = (at + 1) & (count - 1);
        buckets[at] = interner->buckets[old];
    }
    task_free(task, interner->buckets);
    interner->buckets = buckets;
    interner->bucket_count = count;
}

uint32_t interner_add(Task *task, Interner *interner, const void *key, size_t size) {
    if (interner->starts.count >= interner->bucket_count / 8 * 5)
        grow(task, interner);
    uint32_t hash = (uint32_t)hash_bytes(key, size);
    InternerBucket *bucket = probe(interner, key, size, hash);
    if (bucket->start)
        return number_in(interner, bucket);
    size_t start = (size_t)interner->words.count + 2, end = start + (size + 3) / 4;
    VECTOR_RESERVE(task, interner->words, end);
    VECTOR_PUSH(task, interner->starts, (uint32_t)start);
    interner->words.items[start - 2] = interner->starts.count - 1;
    interner->words.items[start - 1] = (uint32_t)size;
    if (size)
        memcpy(interner->words.items + start, key, size);
    interner->words.count = (uint32_t)end;
    *bucket = (InternerBucket){hash, (uint32_t)start};
    return number_in(interner, bucket);
}

uint32_t interner_find(const Interner *interner, const void *key, size_t size) {
    if (!interner->bucket_count)
        return NO_INDEX;
    return number_in(interner, probe(interner, key, size, (uint32_t)hash_bytes(key, size)));
}

void interner_prefetch(const Interner *interner, const void *key, size_t size) {
    if (interner->bucket_count)
        __builtin_prefetch(
            &interner->buckets[hash_bytes(key, size) & (interner->bucket_count - 1)]);
}

uint32_t interner_add_string(Task *task, Interner *interner, const char *key) {
    return interner_add(task, interner, key, strlen(key) + 1);
}

uint32_t interner_find_string(const Interner *interner, const char *key) {
    return interner_find(interner, key, strlen(key) + 1);
}

void interner_free(Task *task, Interner *interner) {
    task_free(task, interner->buckets);
    VECTOR_FREE(task, interner->starts);
    VECTOR_FREE(task, interner->words);
    *interner = (Interner){0};
}
