/* What commands and threads do about signals. */
#ifndef TACTUS_BASE_SIGNALS_H
#define TACTUS_BASE_SIGNALS_H

#include <signal.h>

#include "core/base/task.h"

/* SIGTERM, SIGINT and SIGHUP, without those that are ignored, as under nohup. */
sigset_t stop_signals(void);

/* Puts those off in this thread until `task` has ended, and with it all that is deferred later.
 * So a half-written file is removed first, and the process still dies of the signal. */
void stop_signals_hold(Task *task);
bool stop_signal_is_held(void);

/* Gives this thread a stack on which a handler can run once its own has overflowed, unless it has
 * one. Only the first call does anything. */
void signal_stack_provide(void);

#endif
