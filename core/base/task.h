/* Tasks: the owners of all memory.
 *
 * Every allocation belongs to one task and is charged to that task's budget. Deleting a task frees
 * all that it holds, its children included, so values have no destructors: a value lives as long
 * as the task it was made in, and scratch space goes in a child.
 *
 * Allocation never returns NULL; it raises FAILURE_MEMORY (failure.h). One thread at a time uses a
 * task. Making or deleting a child counts as using the parent. */
#ifndef TACTUS_BASE_TASK_H
#define TACTUS_BASE_TASK_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/budget.h"
#include "core/base/failure.h"

typedef struct Task Task;

/* A task without a parent, or NULL if memory is out. `budget` may be NULL for no limits. */
Task *task_new(Budget *budget);
Task *task_child(Task *parent);
/* A child with limits of its own, within its parent's. A limit of 0 is no limit. */
Task *task_child_limited(Task *parent, double seconds, size_t memory_limit);
/* A child that may use this share of the time and the memory that are left. */
Task *task_child_within(Task *parent, double share);
/* Accepts NULL. */
void task_delete(Task *task);

/* Makes `task` a child of `parent`, or a root if that is NULL, and charges it and all below it to
 * `budget`. This is how a result outlives the job that made it. Returns false, with nothing
 * changed, if `budget` has no room. */
bool task_move(Task *task, Task *parent, Budget *budget);

/* Whether work in the task would fail so under any caller: by a fault of the model, a fixed limit,
 * or a limit that task_child_limited gave this very task. Only such a failure may become a result.
 */
bool task_owns_failure(const Task *task, const Failure *failure);

Budget *task_budget(const Task *task);
/* The bytes that the task and its children hold. */
size_t task_size(const Task *task);

/* Every long loop calls this. It is cheap: only one call in 64 looks at the budget. */
void task_check(Task *task);

/* Calls release(resource) when the task is deleted, the latest first; or at once, if this raises.
 */
void task_defer(Task *task, void (*release)(void *resource), void *resource);

/* Zeroed memory for `count` items that stays until the task ends. The cheapest kind. */
void *task_alloc(Task *task, size_t count, size_t size);
#define NEW(task, Type) ((Type *)task_alloc(task, 1, sizeof(Type)))
#define NEW_ARRAY(task, Type, count) ((Type *)task_alloc(task, count, sizeof(Type)))

void *task_copy(Task *task, const void *items, size_t count, size_t size);
#define COPY_ARRAY(task, items, count) task_copy(task, items, count, sizeof *(items))
char *task_string(Task *task, const char *string);
char *task_substring(Task *task, const char *start, size_t length);

/* Memory that can be resized and freed early. `block` is NULL or came from task_resize on the same
 * task. New bytes are not zeroed. If this raises, `block` is unchanged. */
void *task_resize(Task *task, void *block, size_t count, size_t size);
void task_free(Task *task, void *block);

#endif
