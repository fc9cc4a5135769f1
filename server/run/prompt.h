/* Prompts: a command asks for a password on the tester's terminal, as ssh does.
 *
 * Only the terminal's foreground group may do that, and a command runs in a group of its own. So
 * the terminal is lent to that group when it tries, until the command has answered the tester or
 * has ended. One command has it at a time, and others wait their turn. Meanwhile Ctrl-C and Ctrl-Z
 * still act on the tester. */
#ifndef TACTUS_RUN_PROMPT_H
#define TACTUS_RUN_PROMPT_H

#include <sys/types.h>

#include "core/base/task.h"

/* NULL stands for a command that cannot prompt, and all of these accept it. */
typedef struct Prompter Prompter;

/* Watches over a group that has just begun. NULL if the tester has no terminal. */
Prompter *prompter_start(Task *task, pid_t group);

/* When the group began to prompt, or to wait its turn, on clock_nanoseconds' scale; else 0. */
int64_t prompter_since(const Prompter *prompter);

/* The command has answered, so any prompt is over. */
void prompter_take_back(Prompter *prompter);

/* For a group that has been killed. A prompt that it left open has its terminal settings undone. */
void prompter_end(Prompter *prompter);

#endif
