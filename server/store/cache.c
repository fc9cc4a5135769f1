#include "server/store/cache.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "server/store/load.h"

enum { BUCKETS = 4096 };

/* A cached strategy. Every pin on it is a pointer to this. */
struct Pin {
    Cache *cache;
    Id id;
    Task *holder;
    const Strategy *strategy; /* NULL while it is being loaded */
    size_t size;
    uint32_t pins;
    bool deleted;
    Pin *next;          /* in its bucket; once removed, among those to be freed */
    Pin *older, *newer; /* while it is unpinned */
};

struct Cache {
    Store *store;
    Budget *budget;
    size_t size;
    pthread_mutex_t mutex;
    pthread_cond_t loaded;
    Pin *oldest, *newest;
    Pin *removed; /* unlock frees these */
    CacheCounts counts;
    Pin *buckets[BUCKETS];
};

static void lock(Cache *cache) {
    pthread_mutex_lock(&cache->mutex);
}

static void unlock(Cache *cache) {
    Pin *entry = cache->removed;
    cache->removed = NULL;
    pthread_mutex_unlock(&cache->mutex);
    while (entry) {
        Pin *next = entry->next;
        task_delete(entry->holder);
        free(entry);
        entry = next;
    }
}

/* The functions from here to `settle` need the mutex. */

/* The link that points to the entry, or else the end of its bucket. */
static Pin **link_to(Cache *cache, const Id *id) {
    Pin **link = &cache->buckets[hash_bytes(id->text, ID_LENGTH) % BUCKETS];
    while (*link && memcmp((*link)->id.text, id->text, ID_LENGTH) != 0)
        link = &(*link)->next;
    return link;
}

static void leave_order(Cache *cache, Pin *entry) {
    *(entry->older ? &entry->older->newer : &cache->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &cache->newest) = entry->older;
}

static void join_order(Cache *cache, Pin *entry) {
    entry->older = cache->newest;
    entry->newer = NULL;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = entry;
    cache->newest = entry;
}

static void remove_entry(Cache *cache, Pin *entry) {
    *link_to(cache, &entry->id) = entry->next;
    entry->next = cache->removed;
    cache->removed = entry;
    cache->counts.strategies -= entry->strategy != NULL;
    cache->counts.bytes -= entry->size;
}

static void evict_oldest(Cache *cache) {
    Pin *entry = cache->oldest;
    leave_order(cache, entry);
    remove_entry(cache, entry);
    cache->counts.evictions++;
}

static Pin *pin_entry(Cache *cache, Pin *entry, CacheScope scope) {
    if (!entry || !entry->strategy || (entry->deleted && scope == CACHE_LISTED))
        return NULL;
    if (entry->pins++ == 0)
        leave_order(cache, entry);
    cache->counts.hits++;
    return entry;
}

static void unpin_entry(Cache *cache, Pin *entry) {
    if (--entry->pins > 0)
        return;
    if (entry->deleted || !entry->strategy)
        remove_entry(cache, entry);
    else
        join_order(cache, entry);
    while (cache->counts.bytes > cache->size && cache->oldest != cache->newest)
        evict_oldest(cache);
}

/* Pinned and empty; or NULL if memory is out. */
static Pin *add_entry(Cache *cache, const Id *id) {
    Pin *entry = malloc(sizeof *entry);
    if (entry) {
        *entry = (Pin){.cache = cache, .id = *id, .pins = 1};
        *link_to(cache, id) = entry;
    }
    return entry;
}

static void settle(Cache *cache, Pin *entry, Task *holder, const Strategy *strategy) {
    entry->holder = holder;
    entry->strategy = strategy;
    entry->size = task_size(holder);
    cache->counts.strategies++;
    cache->counts.bytes += entry->size;
    while (cache->counts.bytes > cache->size && cache->oldest)
        evict_oldest(cache);
}

static bool reclaim(void *context) {
    Cache *cache = context;
    lock(cache);
    bool evicted = cache->oldest != NULL;
    if (evicted)
        evict_oldest(cache);
    else
        cache->counts.shortages++;
    unlock(cache);
    return evicted;
}

void cache_withdraw(Cache *cache, const char *id) {
    Id key = id_from(id);
    lock(cache);
    Pin *entry = *link_to(cache, &key);
    if (entry)
        entry->deleted = true;
    if (entry && entry->pins == 0) {
        leave_order(cache, entry);
        remove_entry(cache, entry);
    }
    unlock(cache);
}

static void note_deletion(void *context, const char *id) {
    cache_withdraw(context, id);
}

Cache *cache_new(Store *store, Budget *budget, size_t size) {
    Cache *cache = malloc(sizeof *cache);
    if (!cache)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    *cache = (Cache){.store = store,
                     .budget = budget,
                     .size = size,
                     .mutex = PTHREAD_MUTEX_INITIALIZER,
                     .loaded = PTHREAD_COND_INITIALIZER};
    budget->reclaim = reclaim;
    budget->reclaim_context = cache;
    store_watch_strategies(store, note_deletion, cache);
    return cache;
}

void cache_delete(Cache *cache) {
    if (!cache)
        return;
    store_watch_strategies(cache->store, NULL, NULL);
    cache->budget->reclaim = NULL;
    while (reclaim(cache))
        continue;
    assert(cache->counts.strategies == 0);
    free(cache);
}

Pin *cache_find(Cache *cache, const char *id, CacheScope scope) {
    Id key = id_from(id);
    lock(cache);
    Pin *pin = pin_entry(cache, *link_to(cache, &key), scope);
    unlock(cache);
    return pin;
}

typedef struct {
    Task *task;
    Cache *cache;
    const char *id;
    CacheScope scope;
    Task *holder;
    const Strategy *strategy;
    bool deleted;
} Load;

static void load_strategy(void *context) {
    Load *load = context;
    Store *store = load->cache->store;
    Task *scratch = task_child(load->task);
    StrategyBytes stored;
    if (store_get_strategy_bytes(scratch, store, load->id, &stored) &&
        (!stored.deleted || load->scope == CACHE_FOR_RUN)) {
        load->deleted = stored.deleted;
        load->holder = task_new(load->cache->budget);
        if (!load->holder)
            failure_raise(FAILURE_MEMORY, "the system has no memory left");
        load->strategy = strategy_load(load->holder, store, load->id, &stored);
    }
    task_delete(scratch);
}

/* The entry is in the table before the store is read, so a deletion meanwhile is not missed. */
static Pin *fill_entry(Task *task, Pin *entry, CacheScope scope) {
    Cache *cache = entry->cache;
    Load load = {.task = task, .cache = cache, .id = entry->id.text, .scope = scope};
    Failure failure;
    bool sound = failure_catch(load_strategy, &load, &failure);
    lock(cache);
    entry->holder = load.holder;
    entry->deleted |= load.deleted;
    if (load.strategy) {
        settle(cache, entry, load.holder, load.strategy);
        cache->counts.loads++;
    } else {
        unpin_entry(cache, entry);
    }
    pthread_cond_broadcast(&cache->loaded);
    unlock(cache);
    if (!sound)
        failure_pass_on(&failure);
    return load.strategy ? entry : NULL;
}

Pin *cache_load(Task *task, Cache *cache, const char *id, CacheScope scope) {
    Id key = id_from(id);
    lock(cache);
    Pin *entry = NULL;
    while ((entry = *link_to(cache, &key)) != NULL && !entry->strategy)
        pthread_cond_wait(&cache->loaded, &cache->mutex);
    Pin *pin = entry ? pin_entry(cache, entry, scope) : add_entry(cache, &key);
    unlock(cache);
    if (entry)
        return pin;
    if (!pin)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    return fill_entry(task, pin, scope);
}

void cache_offer(Cache *cache, const char *id, Task *holder, const Strategy *strategy) {
    Id key = id_from(id);
    lock(cache);
    Pin *entry = add_entry(cache, &key);
    if (entry && task_move(holder, NULL, cache->budget))
        settle(cache, entry, holder, strategy);
    if (entry)
        unpin_entry(cache, entry);
    unlock(cache);
}

const Strategy *pin_strategy(const Pin *pin) {
    return pin->strategy;
}

void pin_release(Pin *pin) {
    if (!pin)
        return;
    Cache *cache = pin->cache;
    lock(cache);
    unpin_entry(cache, pin);
    unlock(cache);
}

CacheCounts cache_counts(Cache *cache) {
    lock(cache);
    CacheCounts counts = cache->counts;
    unlock(cache);
    return counts;
}
