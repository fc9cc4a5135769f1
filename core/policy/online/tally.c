#include "core/policy/online/tally.h"

#include <string.h>

#include "core/base/limits.h"

/* A key may stand in any entry of one bucket, which is a cache line. Those in use come first. */
enum { BUCKET = 8, FIRST_SIZE = 1024 };

static Tally tally_of_size(Task *task, uint32_t size) {
    TallyEntry *entries = task_resize(task, NULL, size, sizeof *entries);
    return (Tally){task, memset(entries, 0, size * sizeof *entries), size, 0};
}

Tally tally_new(Task *task) {
    return tally_of_size(task, FIRST_SIZE);
}

/* The key's entry, or else the one that it would take. */
static TallyEntry *entry_for(const Tally *tally, TallyKey key) {
    TallyEntry *entry = tally->entries + (key & (tally->size - BUCKET)), *rarest = entry;
    for (const TallyEntry *end = entry + BUCKET; entry < end; entry++) {
        if (entry->key == key || entry->count == 0)
            return entry;
        rarest = entry->count < rarest->count ? entry : rarest;
    }
    return rarest;
}

TallyEntry tally_find(const Tally *tally, TallyKey key) {
    const TallyEntry *entry = entry_for(tally, key);
    return entry->key == key ? *entry : (TallyEntry){0};
}

static void grow(Tally *tally) {
    Tally grown = tally_of_size(tally->task, 2 * tally->size);
    for (uint32_t at = 0; at < tally->size; at++)
        if (tally->entries[at].count > 0)
            *entry_for(&grown, tally->entries[at].key) = tally->entries[at];
    grown.used = tally->used;
    task_free(tally->task, tally->entries);
    *tally = grown;
}

/* Rounds up, so that no entry falls free. */
static void halve(Tally *tally) {
    for (TallyEntry *entry = tally->entries; entry < tally->entries + tally->size; entry++) {
        entry->count -= entry->count / 2;
        entry->hits -= entry->hits / 2;
    }
}

void tally_add(Tally *tally, TallyKey key, bool is_hit) {
    if (tally->used > tally->size / 4 && tally->size < LIMIT_ONLINE_COUNTS)
        grow(tally);
    TallyEntry *entry = entry_for(tally, key);
    tally->used += entry->count == 0;
    if (entry->key != key)
        *entry = (TallyEntry){.key = key};
    if (entry->count == UINT16_MAX)
        halve(tally);
    entry->count++;
    entry->hits += is_hit;
}
