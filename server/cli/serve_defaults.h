/* The settings of `tactus serve` that depend on the machine. */
#ifndef TACTUS_CLI_SERVE_DEFAULTS_H
#define TACTUS_CLI_SERVE_DEFAULTS_H

#include "server/http/settings.h"

/* Fills in those that are 0. All the budgets together then leave an eighth of the memory to the
 * program, its stacks and SQLite, unless those that were given take more. */
void serve_defaults_apply(ServerSettings *settings, int64_t megabytes, int64_t cores);

#endif
