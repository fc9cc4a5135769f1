#include "server/http/side_pool.h"

#include <sys/resource.h>
#include <unistd.h>

#include "core/base/thread.h"

struct SidePool {
    SidePoolSettings settings;
    int priority;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    /* Under the lock. */
    pthread_t *threads;
    SidePoolItem *first, *last;
    uint32_t started, busy, waiting;
    bool stopping;
};

/* Returns NULL when the pool stops. */
static SidePoolItem *take_item(SidePool *pool, bool was_busy) {
    pthread_mutex_lock(&pool->lock);
    pool->busy -= was_busy;
    while (!pool->first && !pool->stopping)
        pthread_cond_wait(&pool->changed, &pool->lock);
    SidePoolItem *item = pool->first;
    if (item) {
        pool->first = item->next;
        pool->waiting--;
        pool->busy++;
    }
    pthread_mutex_unlock(&pool->lock);
    return item;
}

static void *run_thread(void *context) {
    SidePool *pool = context;
    pthread_setname_np(pthread_self(), pool->settings.name);
    setpriority(PRIO_PROCESS, (id_t)gettid(), pool->priority);
    for (SidePoolItem *item = take_item(pool, false); item; item = take_item(pool, true))
        item->run(item->context);
    return NULL;
}

static void stop_pool(void *context) {
    SidePool *pool = context;
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
    for (uint32_t i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i], NULL);
}

SidePool *side_pool_new(Task *task, SidePoolSettings settings) {
    SidePool *pool = NEW(task, SidePool);
    *pool = (SidePool){.settings = settings,
                       .priority = getpriority(PRIO_PROCESS, (id_t)gettid()) + settings.niceness,
                       .threads = NEW_ARRAY(task, pthread_t, settings.threads),
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    task_defer(task, stop_pool, pool);
    pool->threads[0] = thread_start(settings.name, run_thread, pool);
    pool->started = 1;
    return pool;
}

/* Needs the lock. If the system refuses, the threads that there are do the work. */
static void grow(SidePool *pool) {
    if (pool->busy + pool->waiting > pool->started && pool->started < pool->settings.threads)
        pool->started += thread_try_start(&pool->threads[pool->started], run_thread, pool) == 0;
}

bool side_pool_submit(SidePool *pool, SidePoolItem *item) {
    pthread_mutex_lock(&pool->lock);
    bool is_queued = pool->waiting < pool->settings.queue_length;
    if (is_queued) {
        item->next = NULL;
        *(pool->first ? &pool->last->next : &pool->first) = item;
        pool->last = item;
        pool->waiting++;
        pthread_cond_signal(&pool->changed);
        grow(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    return is_queued;
}

bool side_pool_withdraw(SidePool *pool, SidePoolItem *item) {
    pthread_mutex_lock(&pool->lock);
    SidePoolItem *before = NULL, *found = pool->first;
    for (; found && found != item; found = found->next)
        before = found;
    if (found) {
        *(before ? &before->next : &pool->first) = item->next;
        pool->last = pool->last == item ? before : pool->last;
        pool->waiting--;
    }
    pthread_mutex_unlock(&pool->lock);
    return found != NULL;
}

SidePoolLoad side_pool_load(SidePool *pool) {
    pthread_mutex_lock(&pool->lock);
    SidePoolLoad load = {pool->busy, pool->waiting};
    pthread_mutex_unlock(&pool->lock);
    return load;
}
