/* Long work on the command line: a progress line, Ctrl-C, and failures that say where they came. */
#ifndef TACTUS_CLI_PROGRESS_H
#define TACTUS_CLI_PROGRESS_H

#include "core/base/task.h"

/* Runs body(context), which works under the budget of `task`. Meanwhile, if standard error is a
 * terminal, one line there shows that budget's phase and counts, and Ctrl-C cancels the budget.
 *
 * A failure is passed on with the line erased. A limit's message gains the phase, and the
 * trace that leads to a model's fault is printed. Calls do not nest. */
void progress_run(Task *task, void (*body)(void *context), void *context);

/* For work that draws its own: replaces the line on standard error, which is a terminal. */
void progress_show(const char *line);

#endif
