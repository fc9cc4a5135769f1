/* A task keeps its blocks in a list, and packs small items into chunks that grow as the task does.
 * Deleting it walks that list, so nothing else has to be freed. Small items that can be resized
 * come from the chunks too, in a few fixed sizes, and are used again once freed.
 *
 * Threads share budgets. So a task charges its budget somewhat ahead of its use, and most
 * allocations touch no shared counter. */
#include "core/base/task.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Under AddressSanitizer each allocation is a block of its own, so that overruns show. */
#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
#define LARGEST_PACKED 0
#else
#define LARGEST_PACKED 2048
#endif

enum {
    FIRST_CHUNK = 960,
    USUAL_CHUNK = 64 << 10,
    HUGE_PAGE = 2 << 20,
    HUGE_CHUNK = 4 * HUGE_PAGE, /* for a task that holds this much already */
    LARGEST_CREDIT = 256 << 10,
    CHECK_EVERY = 64,
    CLASS_STEP = 64,
    SIZE_CLASSES = 32,
};

_Static_assert(LARGEST_PACKED <= CLASS_STEP * SIZE_CLASSES, "a class for each size");

/* One within a chunk is not in the list, and is told by its size of at most LARGEST_PACKED. */
typedef struct Block {
    alignas(max_align_t) struct Block *previous;
    struct Block *next;
    size_t size; /* this header included */
} Block;

typedef struct Deferred {
    void (*release)(void *resource);
    void *resource;
    struct Deferred *earlier;
} Deferred;

struct Task {
    Budget *budget;
    Budget *own_budget; /* that of task_child_limited */
    Task *parent, *first_child, *previous, *next;
    Block *blocks;
    Block *spare[SIZE_CLASSES]; /* freed ones within chunks */
    Deferred *deferred;
    char *chunk; /* where task_alloc packs small items */
    size_t chunk_left, chunk_size;
    /* Threads share a budget, so a task charges ahead of its use and seldom touches it. */
    size_t used, charged;
    unsigned checks;
};

static _Noreturn void raise_exhausted(const Budget *refuser) {
    if (!refuser)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    budget_refuse(refuser, FAILURE_MEMORY);
}

static void count_allocation(Budget *budget) {
    for (; budget; budget = budget->parent)
        if (atomic_load_explicit(&budget->allocations_left, memory_order_relaxed) > 0 &&
            atomic_fetch_sub(&budget->allocations_left, 1) == 1)
            raise_exhausted(NULL);
}

static size_t credit_for(size_t used) {
    size_t credit = used / 4 + 4096;
    return credit < LARGEST_CREDIT ? credit : LARGEST_CREDIT;
}

static void make_room(Task *task, size_t bytes) {
    count_allocation(task->budget);
    if (task->used + bytes <= task->charged)
        return;
    size_t more = task->used + bytes - task->charged + credit_for(task->used);
    const Budget *refuser = budget_charge(task->budget, more);
    if (refuser)
        raise_exhausted(refuser);
    task->charged += more;
}

static void return_spare_credit(Task *task) {
    size_t spare = task->charged - task->used;
    if (spare > 2 * (size_t)LARGEST_CREDIT) {
        budget_refund(task->budget, spare);
        task->charged = task->used;
    }
}

static size_t total_size(size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        raise_exhausted(NULL);
    return bytes;
}

/* Large tables are read at random. Huge pages spare most of their page faults and TLB misses. */
static void ask_for_huge_pages(Block *block) {
#ifdef MADV_HUGEPAGE
    size_t offset = (uintptr_t)block % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - offset, block->size + offset, MADV_HUGEPAGE);
#else
    (void)block;
#endif
}

static void link_block(Task *task, Block *block) {
    if (block->size > HUGE_PAGE)
        ask_for_huge_pages(block);
    *(block->previous ? &block->previous->next : &task->blocks) = block;
    if (block->next)
        block->next->previous = block;
}

static void *new_block(Task *task, size_t bytes, bool zeroed) {
    size_t size = sizeof(Block) + bytes;
    make_room(task, size);
    Block *block = zeroed ? calloc(1, size) : malloc(size);
    if (!block)
        raise_exhausted(NULL);
    *block = (Block){.next = task->blocks, .size = size};
    link_block(task, block);
    task->used += size;
    return block + 1;
}

static size_t next_chunk_size(const Task *task) {
    if (task->chunk_size < USUAL_CHUNK)
        return task->chunk_size ? 2 * task->chunk_size : FIRST_CHUNK;
    size_t left = budget_memory_left(task->budget);
    bool has_room = left == 0 || left > (size_t)8 * HUGE_CHUNK;
    return task->used >= HUGE_CHUNK && has_room ? HUGE_CHUNK : USUAL_CHUNK;
}

static bool is_packed(size_t bytes) {
    return bytes < LARGEST_PACKED + (size_t)1 && bytes > 0;
}

static void *pack(Task *task, size_t bytes) {
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (bytes > task->chunk_left) {
        size_t wanted = next_chunk_size(task);
        wanted = wanted > bytes ? wanted : 2 * bytes;
        task->chunk = new_block(task, wanted, false);
        task->chunk_left = task->chunk_size = wanted;
    }
    task->chunk += bytes;
    task->chunk_left -= bytes;
    return task->chunk - bytes;
}

void *task_alloc(Task *task, size_t count, size_t size) {
    size_t bytes = total_size(count, size);
    return is_packed(bytes) ? memset(pack(task, bytes), 0, bytes) : new_block(task, bytes, true);
}

static unsigned size_class(size_t size) {
    return (unsigned)(size - 1) / CLASS_STEP;
}

static void *new_resizable(Task *task, size_t bytes) {
    if (!is_packed(sizeof(Block) + bytes))
        return new_block(task, bytes, false);
    unsigned class = size_class(sizeof(Block) + bytes);
    size_t size = (size_t)CLASS_STEP * (class + 1);
    Block *block = task->spare[class];
    if (block)
        task->spare[class] = block->next;
    else
        block = pack(task, size);
    block->size = size;
    return block + 1;
}

static void *reallocate(Task *task, Block *header, size_t new_size) {
    size_t old_size = header->size;
    if (new_size > old_size)
        make_room(task, new_size - old_size);
    header = realloc(header, new_size);
    if (!header)
        raise_exhausted(NULL);
    header->size = new_size;
    link_block(task, header);
    task->used = task->used - old_size + new_size;
    return_spare_credit(task);
    return header + 1;
}

void *task_resize(Task *task, void *block, size_t count, size_t size) {
    size_t bytes = total_size(count, size), new_size = sizeof(Block) + bytes;
    if (!block)
        return new_resizable(task, bytes);
    Block *header = (Block *)block - 1;
    if (!is_packed(header->size) && !is_packed(new_size))
        return reallocate(task, header, new_size);
    if (is_packed(header->size) && new_size <= header->size)
        return block;
    size_t kept = (new_size < header->size ? new_size : header->size) - sizeof(Block);
    void *moved = memcpy(new_resizable(task, bytes), block, kept);
    task_free(task, block);
    return moved;
}

void task_free(Task *task, void *block) {
    if (!block)
        return;
    Block *header = (Block *)block - 1;
    if (is_packed(header->size)) {
        Block **spare = &task->spare[size_class(header->size)];
        header->next = *spare;
        *spare = header;
        return;
    }
    *(header->previous ? &header->previous->next : &task->blocks) = header->next;
    if (header->next)
        header->next->previous = header->previous;
    task->used -= header->size;
    free(header);
    return_spare_credit(task);
}

void *task_copy(Task *task, const void *items, size_t count, size_t size) {
    void *copy = task_alloc(task, count ? count : 1, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *task_substring(Task *task, const char *start, size_t length) {
    char *copy = task_alloc(task, length + 1, 1);
    return length ? memcpy(copy, start, length) : copy;
}

char *task_string(Task *task, const char *string) {
    return task_substring(task, string, strlen(string));
}

static void attach(Task *task, Task *parent) {
    task->parent = parent;
    task->previous = NULL;
    task->next = parent ? parent->first_child : NULL;
    if (task->next)
        task->next->previous = task;
    if (parent)
        parent->first_child = task;
}

static void detach(Task *task) {
    if (task->parent)
        *(task->previous ? &task->previous->next : &task->parent->first_child) = task->next;
    if (task->next)
        task->next->previous = task->previous;
}

Task *task_new(Budget *budget) {
    Task *task = malloc(sizeof *task);
    if (task)
        *task = (Task){.budget = budget};
    return task;
}

Task *task_child(Task *parent) {
    count_allocation(parent->budget);
    Task *task = task_new(parent->budget);
    if (!task)
        raise_exhausted(NULL);
    attach(task, parent);
    return task;
}

Task *task_child_limited(Task *parent, double seconds, size_t memory_limit) {
    Task *task = task_child(parent);
    task->own_budget = malloc(sizeof(Budget));
    if (!task->own_budget)
        raise_exhausted(NULL);
    budget_init(task->own_budget, parent->budget, seconds, memory_limit);
    task->budget = task->own_budget;
    return task;
}

void task_delete(Task *task) {
    if (!task)
        return;
    for (Deferred *deferred = task->deferred; deferred; deferred = deferred->earlier)
        deferred->release(deferred->resource);
    while (task->first_child)
        task_delete(task->first_child);
    for (Block *block = task->blocks, *next = NULL; block; block = next) {
        next = block->next;
        free(block);
    }
    if (task->charged)
        budget_refund(task->budget, task->charged);
    detach(task);
    free(task->own_budget);
    free(task);
}

size_t task_size(const Task *task) {
    size_t size = task->charged;
    for (const Task *child = task->first_child; child; child = child->next)
        size += task_size(child);
    return size;
}

static void refund_tree(Task *task) {
    budget_refund(task->budget, task->charged);
    for (Task *child = task->first_child; child; child = child->next)
        refund_tree(child);
}

static void set_tree_budget(Task *task, Budget *budget) {
    task->budget = budget;
    for (Task *child = task->first_child; child; child = child->next)
        set_tree_budget(child, budget);
}

static Budget *common_budget(Budget *left, Budget *right) {
    for (; left; left = left->parent)
        for (Budget *level = right; level; level = level->parent)
            if (level == left)
                return left;
    return NULL;
}

bool task_move(Task *task, Task *parent, Budget *budget) {
    size_t size = task_size(task);
    /* Budgets above both the old and the new one hold these bytes already, and cannot refuse. */
    Budget *common = common_budget(task->budget, budget);
    for (Budget *level = budget; level != common; level = level->parent)
        if (level->memory_limit && atomic_load(&level->memory_used) + size > level->memory_limit)
            return false;
    for (Budget *level = budget; level; level = level->parent)
        atomic_fetch_add(&level->memory_used, size);
    refund_tree(task);
    set_tree_budget(task, budget);
    detach(task);
    attach(task, parent);
    return true;
}

Task *task_child_within(Task *parent, double share) {
    size_t memory = budget_memory_left(parent->budget);
    return task_child_limited(parent, budget_seconds_left(parent->budget) * share,
                              memory ? (size_t)((double)memory * share) + 1 : 0);
}

bool task_owns_failure(const Task *task, const Failure *failure) {
    return failure->kind == FAILURE_LIMIT || failure->kind == FAILURE_MODEL ||
           (failure->refuser && failure->refuser == task->own_budget);
}

Budget *task_budget(const Task *task) {
    return task->budget;
}

void task_check(Task *task) {
    if (++task->checks % CHECK_EVERY == 0)
        budget_check(task->budget);
}

typedef struct {
    Task *task;
    Deferred *record;
} Deferral;

static void allocate_record(void *context) {
    Deferral *deferral = context;
    deferral->record = NEW(deferral->task, Deferred);
}

void task_defer(Task *task, void (*release)(void *resource), void *resource) {
    Deferral deferral = {.task = task};
    Failure failure;
    if (!failure_catch(allocate_record, &deferral, &failure)) {
        release(resource);
        failure_pass_on(&failure);
    }
    *deferral.record = (Deferred){release, resource, task->deferred};
    task->deferred = deferral.record;
}
