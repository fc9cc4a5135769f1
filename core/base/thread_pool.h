/* Thread pools: threads that share the iterations of one job's loops.
 *
 * Design. A pool belongs to the task that made it, and only that task's thread, member 0, starts
 * loops. The other members sleep between loops. In a loop, members take batches of indices in no
 * promised order, so results must be kept by index to be the same for any pool. All that members
 * wrote is visible when thread_pool_run returns. If one raises a failure, the others stop at the
 * end of their batches, and thread_pool_run raises it again.
 *
 * Jobs share the machine through `Cores`: helpers join a loop only while a core is idle. */
#ifndef TACTUS_BASE_THREAD_POOL_H
#define TACTUS_BASE_THREAD_POOL_H

#include "core/base/task.h"

/* The number of idle cores. Whoever runs a job takes one off for its own thread meanwhile, even if
 * that makes the count negative. */
typedef struct {
    atomic_int idle;
} Cores;

typedef struct ThreadPool ThreadPool;

/* At most `size` members, the caller included. With NULL `cores`, all of them always join. Threads
 * start when first needed, and end with the task. A NULL pool is the caller alone. */
ThreadPool *thread_pool_new(Task *task, uint32_t size, Cores *cores);
uint32_t thread_pool_size(const ThreadPool *pool);

/* Calls body(context, member, index) for each index below `count`. Members take `batch` indices at
 * a time, and a loop of few batches stays on the calling thread. */
typedef void LoopBody(void *context, uint32_t member, uint32_t index);
void thread_pool_run(ThreadPool *pool, uint32_t count, uint32_t batch, LoopBody *body,
                     void *context);

/* The processors that this process may run on. */
uint32_t cores_available(void);

#endif
