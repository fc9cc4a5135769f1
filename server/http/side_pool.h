/* Side pools: threads that take work from a bounded queue, in order.
 *
 * Design. One lock guards the queue. Items are linked through themselves, so submitting never
 * allocates. An item belongs to the pool from side_pool_submit until its function is called or it
 * is withdrawn. A pool starts with one thread, and gains one whenever an item finds none free. */
#ifndef TACTUS_HTTP_SIDE_POOL_H
#define TACTUS_HTTP_SIDE_POOL_H

#include "core/base/task.h"

typedef struct SidePoolItem {
    void (*run)(void *context); /* must not raise */
    void *context;
    struct SidePoolItem *next;
} SidePoolItem;

typedef struct {
    const char *name; /* of its threads */
    uint32_t threads; /* at most */
    uint32_t queue_length;
    int niceness; /* how far its threads give way to the others, from 0 to 19 */
} SidePoolSettings;

typedef struct SidePool SidePool;

/* When `task` ends, the pool finishes what is queued and stops. */
SidePool *side_pool_new(Task *task, SidePoolSettings settings);

/* Returns false if the queue is full. */
bool side_pool_submit(SidePool *pool, SidePoolItem *item);

/* Returns false if the item is not in the queue. */
bool side_pool_withdraw(SidePool *pool, SidePoolItem *item);

typedef struct {
    uint32_t working, waiting;
} SidePoolLoad;

SidePoolLoad side_pool_load(SidePool *pool);

#endif
