/* Subcommands. Each command_NAME.c defines `const Command command_NAME`, and the build lists them.
 */
#ifndef TACTUS_CLI_COMMAND_H
#define TACTUS_CLI_COMMAND_H

#include "core/base/task.h"

typedef enum {
    EXIT_DONE = 0, /* also the verdict pass */
    EXIT_FAIL = 1,
    EXIT_USAGE = 2, /* or bad input */
    EXIT_INCONCLUSIVE = 3,
    EXIT_TROUBLE = 4, /* a limit, or an internal fault */
} ExitCode;

typedef struct {
    const char *name;
    const char *summary; /* one line for `tactus --help` */
    /* argv[0] is the command's name. A failure that it raises is printed, and sets the exit code.
     */
    ExitCode (*run)(Task *task, int argc, char **argv);
} Command;

#endif
