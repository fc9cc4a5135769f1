/* The strategies in use, decoded and ready to play.
 *
 * Design. One mutex guards a hash table and the order of use, and is held for a few pointer moves
 * at a time, never while reading or freeing. A pin keeps its strategy in memory, and the strategy
 * is immutable, so its users take no lock. Of the threads that want one cold strategy, one loads it
 * and the others wait. Whenever the cache is over its size, or the budget above it runs short, the
 * strategies that have been unpinned for longest go. Any thread may call any function. */
#ifndef TACTUS_STORE_CACHE_H
#define TACTUS_STORE_CACHE_H

#include "server/store/store.h"

typedef struct Cache Cache;
typedef struct Pin Pin;

/* Strategies are charged to `budget`, which from now on evicts before it refuses. `size` is in
 * bytes; pinned strategies and the one used last may exceed it. */
Cache *cache_new(Store *store, Budget *budget, size_t size);
/* Every pin must have been released. Accepts NULL. */
void cache_delete(Cache *cache);

typedef enum {
    CACHE_LISTED,  /* a deleted strategy is not found */
    CACHE_FOR_RUN, /* it is, as long as it has runs */
} CacheScope;

/* Never blocks. NULL if the strategy is not in memory. */
Pin *cache_find(Cache *cache, const char *id, CacheScope scope);
/* Reads it from the store if need be, with scratch space in `task`. NULL if there is no such
 * strategy. Raises FAILURE_SYSTEM if it is damaged, and FAILURE_MEMORY if it does not fit. */
Pin *cache_load(Task *task, Cache *cache, const char *id, CacheScope scope);

/* Takes over a strategy that is about to be stored under a new id, with the task that holds it.
 * If there is no room, the task stays as it was. */
void cache_offer(Cache *cache, const char *id, Task *holder, const Strategy *strategy);
/* For a strategy that was offered and then not stored. Those that the store deletes go by
 * themselves. */
void cache_withdraw(Cache *cache, const char *id);

const Strategy *pin_strategy(const Pin *pin);
/* Accepts NULL. */
void pin_release(Pin *pin);

typedef struct {
    uint64_t strategies, bytes;
    uint64_t hits, loads, evictions;
    uint64_t shortages; /* how often the budget ran short with nothing left to evict */
} CacheCounts;

CacheCounts cache_counts(Cache *cache);

#endif
