/* The command that repeats a fail of `tactus run`, as one line for a POSIX shell. */
#ifndef TACTUS_CLI_REPEAT_H
#define TACTUS_CLI_REPEAT_H

#include "server/cli/options.h"

/* Replays `saved`, a file or JSON, against the same adapter. */
const char *repeat_by_replay(Task *task, const Arguments *arguments, const char *saved);

/* Runs the same test again, and leaves the reports alone. `test` names one of a suite, or is NULL.
 */
const char *repeat_by_rerun(Task *task, const Arguments *arguments, const char *test);

#endif
