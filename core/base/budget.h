/* Budgets: how much time and memory a piece of work may use, whether it is still wanted, and how
 * far it has come.
 *
 * Budgets nest. Memory is charged to a budget and to all above it, and work stops when any of them
 * says so. After budget_init, any thread may call any function. A budget must outlive the tasks
 * and budgets below it. */
#ifndef TACTUS_BASE_BUDGET_H
#define TACTUS_BASE_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/failure.h"

typedef enum {
    PROGRESS_LOCATIONS,
    PROGRESS_ZONES,
    PROGRESS_LOSSES,
    PROGRESS_STEPS,
    PROGRESS_GOALS,
    PROGRESS_COUNTS,
} ProgressCount;

typedef struct Budget {
    struct Budget *parent;
    size_t memory_limit; /* in bytes; 0 for none */
    double seconds;      /* 0 for no limit */
    int64_t deadline;    /* on clock_nanoseconds' scale */
    atomic_size_t memory_used;
    atomic_size_t memory_peak;
    atomic_bool cancelled;
    _Atomic(const char *) phase; /* a string literal; after a failure, the phase that failed */
    atomic_size_t counts[PROGRESS_COUNTS];
    /* Or NULL. Called on any thread before this budget refuses memory, which it does only once
     * this has returned false: nothing more could be freed. Set it before others use the budget. */
    bool (*reclaim)(void *context);
    void *reclaim_context;
    /* For tests: if positive, the allocation that counts this down to zero fails. */
    atomic_long allocations_left;
} Budget;

/* Starts the clock. `parent` may be NULL, and a limit of 0 is no limit. */
void budget_init(Budget *budget, Budget *parent, double seconds, size_t memory_limit);

void budget_cancel(Budget *budget);

/* Raises FAILURE_CANCELLED or FAILURE_TIME if the work should stop. */
void budget_check(Budget *budget);

/* Raises FAILURE_TIME or FAILURE_MEMORY in the name of the budget that ran out. */
_Noreturn void budget_refuse(const Budget *refuser, FailureKind kind);

/* What is left under the tightest limit at or above `budget`; 0 if there is no limit. */
double budget_seconds_left(const Budget *budget);

/* Under the nearest limit alone, or 0 if there is none. Those above it are shared with other jobs,
 * whose load must not decide a result. */
size_t budget_memory_left(const Budget *budget);

/* Returns NULL on success. Otherwise charges nothing, and returns the budget that refused. */
const Budget *budget_charge(Budget *budget, size_t bytes);
void budget_refund(Budget *budget, size_t bytes);

/* Progress shows in `budget` and in all above it. Entering a phase keeps the counts. */
void budget_enter(Budget *budget, const char *phase);
void budget_report(Budget *budget, ProgressCount count, size_t value);
const char *progress_count_name(ProgressCount count);

/* The monotonic clock. */
int64_t clock_nanoseconds(void);

#endif
