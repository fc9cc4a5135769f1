#include "core/base/budget.h"

#include <stdio.h>
#include <time.h>

int64_t clock_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void budget_init(Budget *budget, Budget *parent, double seconds, size_t memory_limit) {
    const double for_ever = 1e9;
    *budget = (Budget){.parent = parent, .memory_limit = memory_limit, .phase = "starting"};
    if (seconds > 0 && seconds < for_ever) {
        budget->seconds = seconds;
        budget->deadline = clock_nanoseconds() + (int64_t)(seconds * 1e9);
    }
}

void budget_cancel(Budget *budget) {
    atomic_store(&budget->cancelled, true);
}

void budget_refuse(const Budget *refuser, FailureKind kind) {
    Failure failure = {.kind = kind, .refuser = refuser};
    if (kind == FAILURE_TIME)
        snprintf(failure.message, sizeof failure.message, "the time limit of %g seconds ran out",
                 refuser->seconds);
    else
        snprintf(failure.message, sizeof failure.message, "the memory limit of %g MB ran out",
                 (double)refuser->memory_limit / (1 << 20));
    failure_pass_on(&failure);
}

void budget_check(Budget *budget) {
    for (Budget *level = budget; level; level = level->parent) {
        if (atomic_load_explicit(&level->cancelled, memory_order_relaxed))
            failure_raise(FAILURE_CANCELLED, "the work was cancelled");
        if (level->deadline && clock_nanoseconds() > level->deadline)
            budget_refuse(level, FAILURE_TIME);
    }
}

double budget_seconds_left(const Budget *budget) {
    int64_t deadline = 0;
    for (; budget; budget = budget->parent)
        if (budget->deadline && (!deadline || budget->deadline < deadline))
            deadline = budget->deadline;
    if (!deadline)
        return 0;
    int64_t left = deadline - clock_nanoseconds();
    return (double)(left > 0 ? left : 1) / 1e9;
}

size_t budget_memory_left(const Budget *budget) {
    while (budget && !budget->memory_limit)
        budget = budget->parent;
    if (!budget)
        return 0;
    size_t used = atomic_load(&budget->memory_used);
    return used < budget->memory_limit ? budget->memory_limit - used : 1;
}

const Budget *budget_charge(Budget *budget, size_t bytes) {
    if (!budget)
        return NULL;
    size_t used = atomic_fetch_add(&budget->memory_used, bytes) + bytes;
    bool over = budget->memory_limit && used > budget->memory_limit;
    while (over && budget->reclaim && budget->reclaim(budget->reclaim_context)) {
        used = atomic_load(&budget->memory_used);
        over = used > budget->memory_limit;
    }
    const Budget *refuser = over ? budget : budget_charge(budget->parent, bytes);
    if (refuser)
        atomic_fetch_sub(&budget->memory_used, bytes);
    else if (used > atomic_load_explicit(&budget->memory_peak, memory_order_relaxed))
        atomic_store_explicit(&budget->memory_peak, used, memory_order_relaxed);
    return refuser;
}

void budget_refund(Budget *budget, size_t bytes) {
    for (; budget; budget = budget->parent)
        atomic_fetch_sub(&budget->memory_used, bytes);
}

void budget_enter(Budget *budget, const char *phase) {
    for (; budget; budget = budget->parent)
        atomic_store(&budget->phase, phase);
}

void budget_report(Budget *budget, ProgressCount count, size_t value) {
    for (; budget; budget = budget->parent)
        atomic_store_explicit(&budget->counts[count], value, memory_order_relaxed);
}

const char *progress_count_name(ProgressCount count) {
    static const char *const names[PROGRESS_COUNTS] = {"locations", "zones", "losses", "steps",
                                                       "goals"};
    return names[count];
}
