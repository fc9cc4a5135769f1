/* A loop is a shared counter, from which each member takes the next batch. Member 0 offers a number
 * of places, works along, and then waits only for the helpers that took one: whoever finishes first
 * withdraws the rest, so a helper that wakes late delays nobody. */
#include "core/base/thread_pool.h"

#include <pthread.h>
#include <sched.h>

#include "core/base/machine.h"
#include "core/base/thread.h"

/* Waking a thread costs about as much as this many batches save. */
enum { FEWEST_SHARED_BATCHES = 4 };

typedef struct {
    ThreadPool *pool;
    uint32_t number;
    pthread_t thread;
} Member;

struct ThreadPool {
    Cores *cores;
    Member *members;
    uint32_t size, started;

    /* The loop under way. Member 0 writes it only while no helper is working. */
    LoopBody *body;
    void *context;
    uint32_t count, batch;
    atomic_size_t next;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t called, finished;
    uint32_t places; /* helpers that may still join the loop */
    uint32_t working;
    bool dismissed;
    Failure failure; /* the loop's first */
};

static void take_batches(void *context) {
    const Member *member = context;
    ThreadPool *pool = member->pool;
    for (size_t first; (first = atomic_fetch_add(&pool->next, pool->batch)) < pool->count;) {
        size_t end = first + pool->batch < pool->count ? first + pool->batch : pool->count;
        for (size_t index = first; index < end; index++)
            pool->body(pool->context, member->number, (uint32_t)index);
    }
}

/* Called without the lock, and returns with it. */
static void work(Member *member) {
    ThreadPool *pool = member->pool;
    Failure failure;
    if (!failure_catch(take_batches, member, &failure))
        atomic_store(&pool->next, pool->count);
    pthread_mutex_lock(&pool->lock);
    if (failure.kind != FAILURE_NONE && pool->failure.kind == FAILURE_NONE)
        pool->failure = failure;
}

static void *help(void *context) {
    Member *member = context;
    ThreadPool *pool = member->pool;
    pthread_mutex_lock(&pool->lock);
    while (!pool->dismissed) {
        if (pool->places == 0) {
            pthread_cond_wait(&pool->called, &pool->lock);
            continue;
        }
        pool->places--;
        pool->working++;
        pthread_mutex_unlock(&pool->lock);
        work(member);
        pool->places = 0;
        if (--pool->working == 0)
            pthread_cond_signal(&pool->finished);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void dismiss(void *resource) {
    ThreadPool *pool = resource;
    pthread_mutex_lock(&pool->lock);
    pool->dismissed = true;
    pthread_cond_broadcast(&pool->called);
    pthread_mutex_unlock(&pool->lock);
    for (uint32_t number = 1; number < pool->started; number++)
        pthread_join(pool->members[number].thread, NULL);
    pthread_cond_destroy(&pool->called);
    pthread_cond_destroy(&pool->finished);
    pthread_mutex_destroy(&pool->lock);
}

ThreadPool *thread_pool_new(Task *task, uint32_t size, Cores *cores) {
    if (size < 2)
        return NULL;
    ThreadPool *pool = NEW(task, ThreadPool);
    *pool = (ThreadPool){
        .cores = cores, .members = NEW_ARRAY(task, Member, size), .size = size, .started = 1};
    for (uint32_t number = 0; number < size; number++)
        pool->members[number] = (Member){.pool = pool, .number = number};
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->called, NULL);
    pthread_cond_init(&pool->finished, NULL);
    task_defer(task, dismiss, pool);
    return pool;
}

uint32_t thread_pool_size(const ThreadPool *pool) {
    return pool ? pool->size : 1;
}

static uint32_t claim_cores(Cores *cores, uint32_t wanted) {
    if (!cores)
        return wanted;
    int idle = atomic_load(&cores->idle), claimed = 0;
    do
        claimed = idle < 0 ? 0 : idle < (int)wanted ? idle : (int)wanted;
    while (claimed > 0 && !atomic_compare_exchange_weak(&cores->idle, &idle, idle - claimed));
    return (uint32_t)claimed;
}

/* If the system refuses a thread, those that exist do its share. */
static void start_helpers(ThreadPool *pool, uint32_t wanted) {
    for (; pool->started <= wanted; pool->started++) {
        Member *member = &pool->members[pool->started];
        if (thread_try_start(&member->thread, help, member) != 0)
            break;
    }
}

static void share_loop(ThreadPool *pool, uint32_t helpers) {
    start_helpers(pool, helpers);
    atomic_store(&pool->next, 0);
    pthread_mutex_lock(&pool->lock);
    pool->failure.kind = FAILURE_NONE;
    pool->places = helpers;
    pthread_cond_broadcast(&pool->called);
    pthread_mutex_unlock(&pool->lock);
    work(&pool->members[0]);
    pool->places = 0;
    while (pool->working > 0)
        pthread_cond_wait(&pool->finished, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

void thread_pool_run(ThreadPool *pool, uint32_t count, uint32_t batch, LoopBody *body,
                     void *context) {
    uint32_t wanted = count / batch / FEWEST_SHARED_BATCHES;
    wanted = wanted < thread_pool_size(pool) ? wanted : thread_pool_size(pool) - 1;
    uint32_t helpers = pool && wanted ? claim_cores(pool->cores, wanted) : 0;
    if (helpers == 0) {
        for (uint32_t index = 0; index < count; index++)
            body(context, 0, index);
        return;
    }
    pool->body = body;
    pool->context = context;
    pool->count = count;
    pool->batch = batch;
    share_loop(pool, helpers);
    if (pool->cores)
        atomic_fetch_add(&pool->cores->idle, (int)helpers);
    if (pool->failure.kind != FAILURE_NONE)
        failure_pass_on(&pool->failure);
}

uint32_t cores_available(void) {
    cpu_set_t set;
    int64_t cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
    int64_t quota = group_limits_read("").cores;
    return (uint32_t)(quota < cores ? quota : cores);
}
