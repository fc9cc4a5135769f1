#include "server/http/live_runs.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/interner.h"

/* A run takes some kilobytes, so this keeps the chains short. */
enum { BYTES_PER_BUCKET = 4096 };

typedef struct Entry {
    LiveRun run; /* first, so that a run leads to its entry */
    LiveRuns *owner;
    Id id; /* "" while it is not in the table */
    struct Entry *next_in_bucket;
    bool claimed;
    Exchange *waiting;
    /* While it is not claimed. */
    struct Entry *older, *newer;
    int64_t idle_since;
    size_t size;
} Entry;

struct LiveRuns {
    pthread_mutex_t lock;
    Entry **buckets;
    size_t bucket_count;
    Entry *oldest, *newest;
    size_t count, idle_size, size;
};

/* The link that holds the entry with this id, or that would. */
static Entry **find_link(LiveRuns *runs, Id id) {
    Entry **link = &runs->buckets[hash_bytes(id.text, ID_LENGTH) % runs->bucket_count];
    while (*link && memcmp((*link)->id.text, id.text, ID_LENGTH) != 0)
        link = &(*link)->next_in_bucket;
    return link;
}

static void insert(Entry **link, Entry *entry, Id id) {
    entry->id = id;
    *link = entry;
    entry->owner->count++;
}

static void erase(LiveRuns *runs, Entry *entry) {
    *find_link(runs, entry->id) = entry->next_in_bucket;
    runs->count--;
}

static void begin_idling(LiveRuns *runs, Entry *entry) {
    entry->claimed = false;
    entry->idle_since = clock_nanoseconds();
    entry->size = sizeof *entry + (entry->run.task ? task_size(entry->run.task) : 0);
    entry->older = runs->newest;
    entry->newer = NULL;
    *(runs->newest ? &runs->newest->newer : &runs->oldest) = entry;
    runs->newest = entry;
    runs->idle_size += entry->size;
}

static void end_idling(LiveRuns *runs, Entry *entry) {
    entry->claimed = true;
    *(entry->older ? &entry->older->newer : &runs->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &runs->newest) = entry->older;
    runs->idle_size -= entry->size;
}

static void delete_entry(Entry *entry) {
    task_delete(entry->run.task);
    free(entry);
}

/* The newest stays whatever its size, or each step of a large run would rebuild it. */
static Entry *take_stale(LiveRuns *runs, int64_t time) {
    pthread_mutex_lock(&runs->lock);
    Entry *entry = runs->oldest;
    if (entry &&
        (entry->idle_since < time || (runs->idle_size > runs->size && entry != runs->newest))) {
        end_idling(runs, entry);
        erase(runs, entry);
    } else {
        entry = NULL;
    }
    pthread_mutex_unlock(&runs->lock);
    return entry;
}

void live_runs_drop_idle(LiveRuns *runs, int64_t time) {
    for (Entry *entry = take_stale(runs, time); entry; entry = take_stale(runs, time))
        delete_entry(entry);
}

static void drop_all(void *runs) {
    live_runs_drop_idle(runs, INT64_MAX);
}

LiveRuns *live_runs_new(Task *task, size_t size) {
    LiveRuns *runs = NEW(task, LiveRuns);
    *runs = (LiveRuns){.lock = PTHREAD_MUTEX_INITIALIZER,
                       .bucket_count = size / BYTES_PER_BUCKET + 1,
                       .size = size};
    runs->buckets = NEW_ARRAY(task, Entry *, runs->bucket_count);
    task_defer(task, drop_all, runs);
    return runs;
}

/* Whether the entry is worth keeping, and if so, sees that it is in the table. Without a session it
 * may still tell that the run's steps are slow. */
static bool keep(LiveRuns *runs, Entry *entry) {
    if (entry->id.text[0])
        return entry->run.session || entry->run.is_slow;
    Entry **link = find_link(runs, entry->run.record.id);
    if (!entry->run.session || *link)
        return false;
    insert(link, entry, entry->run.record.id);
    return true;
}

void live_runs_release(Claim *claim) {
    Entry *entry = (Entry *)claim->run;
    if (!entry)
        return;
    claim->run = NULL;
    LiveRuns *runs = entry->owner;
    if (!entry->run.matches_store) {
        task_delete(entry->run.task);
        entry->run = (LiveRun){.is_slow = entry->run.is_slow};
    }
    pthread_mutex_lock(&runs->lock);
    Exchange *waiting = entry->waiting;
    entry->waiting = NULL;
    bool kept = keep(runs, entry);
    if (kept)
        begin_idling(runs, entry);
    else if (entry->id.text[0])
        erase(runs, entry);
    bool is_full = runs->idle_size > runs->size;
    pthread_mutex_unlock(&runs->lock);
    if (!kept)
        delete_entry(entry);
    if (is_full)
        live_runs_drop_idle(runs, INT64_MIN);
    exchange_wake_all(waiting);
}

static void release_claim(void *claim) {
    live_runs_release(claim);
}

static Claim *new_claim(Exchange *exchange) {
    Claim *claim = NEW(exchange->task, Claim);
    task_defer(exchange->task, release_claim, claim);
    return claim;
}

static Entry *new_entry(LiveRuns *runs) {
    Entry *entry = malloc(sizeof *entry);
    if (entry)
        *entry = (Entry){.owner = runs, .claimed = true};
    return entry;
}

static Claim *grant(Claim *claim, Entry *entry) {
    if (!entry)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    claim->run = &entry->run;
    return claim;
}

Claim *live_runs_claim_new(LiveRuns *runs, Exchange *exchange) {
    Claim *claim = new_claim(exchange);
    return grant(claim, new_entry(runs));
}

Claim *live_runs_claim(LiveRuns *runs, Exchange *exchange, Id id) {
    Claim *claim = new_claim(exchange);
    pthread_mutex_lock(&runs->lock);
    Entry **link = find_link(runs, id), *entry = *link;
    bool must_wait = entry && entry->claimed;
    if (must_wait) {
        exchange_park(exchange);
        exchange->next_waiting = entry->waiting;
        entry->waiting = exchange;
    } else if (entry) {
        end_idling(runs, entry);
    } else {
        entry = new_entry(runs);
        if (entry)
            insert(link, entry, id);
    }
    pthread_mutex_unlock(&runs->lock);
    return must_wait ? NULL : grant(claim, entry);
}

size_t live_runs_count(LiveRuns *runs) {
    pthread_mutex_lock(&runs->lock);
    size_t count = runs->count;
    pthread_mutex_unlock(&runs->lock);
    return count;
}
