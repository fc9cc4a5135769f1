#include "server/http/side_pool.h"

#include <sys/resource.h>
#include <unistd.h>

#include "core/base/thread.h"

struct SidePool {
    SidePoolSettings settings;
    pthread_t *threads;
    uint32_t started;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    SidePoolItem *first, *last;
    uint32_t waiting;
    bool stopping;
};

/* Returns NULL when the pool stops. */
static SidePoolItem *take_item(SidePool *pool) {
    pthread_mutex_lock(&pool->lock);
    while (!pool->first && !pool->stopping)
        pthread_cond_wait(&pool->changed, &pool->lock);
    SidePoolItem *item = pool->first;
    if (item) {
        pool->first = item->next;
        pool->waiting--;
    }
    pthread_mutex_unlock(&pool->lock);
    return item;
}

static void *run_thread(void *context) {
    SidePool *pool = context;
    id_t self = (id_t)gettid();
    setpriority(PRIO_PROCESS, self, getpriority(PRIO_PROCESS, self) + pool->settings.niceness);
    for (SidePoolItem *item = take_item(pool); item; item = take_item(pool))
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
                       .threads = NEW_ARRAY(task, pthread_t, settings.threads),
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    task_defer(task, stop_pool, pool);
    for (; pool->started < settings.threads; pool->started++)
        pool->threads[pool->started] = thread_start(settings.name, run_thread, pool);
    return pool;
}

bool side_pool_submit(SidePool *pool, SidePoolItem *item) {
    pthread_mutex_lock(&pool->lock);
    bool has_room = pool->waiting < pool->settings.queue_length;
    if (has_room) {
        item->next = NULL;
        *(pool->first ? &pool->last->next : &pool->first) = item;
        pool->last = item;
        pool->waiting++;
        pthread_cond_signal(&pool->changed);
    }
    pthread_mutex_unlock(&pool->lock);
    return has_room;
}

uint32_t side_pool_waiting(SidePool *pool) {
    pthread_mutex_lock(&pool->lock);
    uint32_t waiting = pool->waiting;
    pthread_mutex_unlock(&pool->lock);
    return waiting;
}
