#include "core/base/signals.h"

#include "core/base/vector.h"

/* Room for the largest set of registers that a kernel saves, and for a small handler. */
enum { SIGNAL_STACK_BYTES = 32 << 10 };

static const int STOP_SIGNALS[] = {SIGTERM, SIGINT, SIGHUP};

sigset_t stop_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t at = 0; at < COUNT_OF(STOP_SIGNALS); at++) {
        struct sigaction action;
        if (sigaction(STOP_SIGNALS[at], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&signals, STOP_SIGNALS[at]);
    }
    return signals;
}

static void restore_mask(void *mask) {
    pthread_sigmask(SIG_SETMASK, mask, NULL);
}

void stop_signals_hold(Task *task) {
    sigset_t held = stop_signals(), *before = NEW(task, sigset_t);
    pthread_sigmask(SIG_BLOCK, &held, before);
    task_defer(task, restore_mask, before);
}

bool stop_signal_is_held(void) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t at = 0; at < COUNT_OF(STOP_SIGNALS); at++)
        if (sigismember(&pending, STOP_SIGNALS[at]))
            return true;
    return false;
}

void signal_stack_provide(void) {
    static _Thread_local char memory[SIGNAL_STACK_BYTES];
    static _Thread_local bool is_provided;
    stack_t stack;
    if (!is_provided && sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory}, NULL);
    is_provided = true;
}
