#include "server/cli/interrupts.h"

#include <signal.h>

#include "core/base/vector.h"

static _Atomic(Budget *) running_tests;

static void cancel_tests(int signal_number) {
    (void)signal_number;
    Budget *budget = running_tests;
    if (budget)
        budget_cancel(budget);
}

static void forget_tests(void *unused) {
    (void)unused;
    running_tests = NULL;
}

Task *interruptible_task(Task *parent) {
    Task *task = task_child_limited(parent, 0, 0);
    task_defer(task, forget_tests, NULL);
    running_tests = task_budget(task);
    const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t at = 0; at < COUNT_OF(signals); at++) {
        struct sigaction before;
        if (sigaction(signals[at], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(signals[at], &(struct sigaction){.sa_handler = cancel_tests}, NULL);
    }
    return task;
}
