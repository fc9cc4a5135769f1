/* What `tactus run` does about a fail: it shrinks the trace if asked to, and finds the command that
 * repeats it. */
#ifndef TACTUS_CLI_FAILS_H
#define TACTUS_CLI_FAILS_H

#include "server/cli/options.h"
#include "server/run/runner.h"

typedef struct {
    bool shrink;
    int64_t replays;
    double seconds;
} ShrinkSettings;

extern const Option shrink_options[];

#define SHRINK_OPTION_GROUP(shrink_settings)                                                       \
    { .options = shrink_options, .settings = (shrink_settings), .title = "Shrinking a fail" }

typedef struct {
    const ShrinkSettings *settings;
    const Arguments *arguments;
    const RunOptions *run;
    const char *specification; /* its document */
    const char *trace_path;    /* as --trace gives it, or NULL */
} FailContext;

/* Where --trace saves the result with this index. */
const char *result_path(Task *task, const Report *report, const char *trace_path, uint32_t index);

/* Fills in the `shrunk` and the `command` of that result, which is a fail. Shrinking runs in
 * `work`, and cancelling that ends it. */
void fail_follow_up(Task *task, Task *work, const FailContext *context, Report *report,
                    uint32_t index);

/* Saves each shrunk trace by itself, beside its result. */
void fails_write_shrunk(Task *task, const Report *report, const char *trace_path);

#endif
