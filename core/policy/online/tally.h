/* Tallies: how often each key was counted, in bounded memory.
 *
 * The table grows up to LIMIT_ONLINE_COUNTS entries. From then on a new key takes the place of one
 * that was counted seldom, and when a count would overflow, all are halved. Keys are hashes, the
 * same on every machine, and two that collide share a count. */
#ifndef TACTUS_POLICY_ONLINE_TALLY_H
#define TACTUS_POLICY_ONLINE_TALLY_H

#include "core/base/task.h"

typedef uint32_t TallyKey;

static inline TallyKey key_join(TallyKey left, uint32_t right) {
    uint64_t mixed = ((uint64_t)left << 32 | right) * 0x9E3779B97F4A7C15U + 0xBF58476D1CE4E5B9U;
    return (TallyKey)(((mixed ^ mixed >> 29) * 0x94D049BB133111EBU) >> 32);
}

typedef struct {
    TallyKey key;
    uint16_t count; /* 0 in a free entry */
    uint16_t hits;  /* how many of those were counted as hits */
} TallyEntry;

typedef struct {
    Task *task;
    TallyEntry *entries;
    uint32_t size, used;
} Tally;

Tally tally_new(Task *task);
/* All zero for a key that was never counted. */
TallyEntry tally_find(const Tally *tally, TallyKey key);
void tally_add(Tally *tally, TallyKey key, bool is_hit);

#endif
