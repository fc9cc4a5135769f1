/* What `tactus run --online` does differently from any other run. */
#ifndef TACTUS_CLI_ONLINE_H
#define TACTUS_CLI_ONLINE_H

#include "server/cli/inputs.h"
#include "server/run/online.h"

/* Reads SPEC and PURPOSE, with unaccepted inputs avoided unless they say otherwise. */
Inputs online_load(Task *task, const InputSettings *settings, Strings operands);

/* As run_online, with the name, the specification and the purpose of `inputs`. If standard error is
 * a terminal, one line there shows the steps and the coverage as they grow. */
void online_run(Task *task, Task *work, const Inputs *inputs, OnlineRunOptions options,
                const RunOptions *run, Report *report);

/* Writes the result with all steps of its last round, which need not fit in memory. */
void online_write_trace(Task *task, const Report *report, const char *path);

#endif
