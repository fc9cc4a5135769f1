/* An online test against adapters: round after round, each with a fresh process or connection,
 * until a fault shows, the purpose is met, or a bound ends it. */
#ifndef TACTUS_RUN_ONLINE_H
#define TACTUS_RUN_ONLINE_H

#include "server/run/runner.h"

typedef struct {
    const char *name;
    Specification specification;
    bool has_purpose;
    uint64_t seed;
    /* These bound the whole test, as the adapter's `test_seconds` do. */
    uint64_t max_steps; /* UINT64_MAX for no bound */
    Ticks max_time;     /* TICKS_NEVER for none */
    /* Or NULL. Called after each step, with a report that is up to date but for its result. */
    void (*on_step)(void *context, const Report *report);
    void *context;
} OnlineRunOptions;

/* Gives the report its result, its coverage and its `online` part, in `task`. The test runs in
 * `work`, and cancelling that is one more bound. Whatever else goes wrong is the result's error.
 * The result has the trace of the last round: all of it after a fail or an error, and else its
 * first LIMIT_REPORTED_STEPS. Of `run`, it reads the adapter and the watch. */
void run_online(Task *task, Task *work, const OnlineRunOptions *options, const RunOptions *run,
                Report *report);

#endif
