/* The text of `tactus COMMAND --help`, made from the command's tables. */
#ifndef TACTUS_CLI_OPTIONS_HELP_H
#define TACTUS_CLI_OPTIONS_HELP_H

#include "server/cli/options.h"

const char *options_help(Task *task, const char *command, const Usage *usage,
                         const OptionGroup *groups);

/* The name of the option's environment variable. */
const char *option_variable(Task *task, const Option *option);

#endif
