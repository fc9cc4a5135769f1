/* A command that runs as an adapter, with pipes for its standard input and output. */
#ifndef TACTUS_RUN_CHILD_H
#define TACTUS_RUN_CHILD_H

#include <sys/types.h>

#include "server/run/prompt.h"

typedef struct {
    pid_t id;
    int to, from;
    Prompter *prompter;
} Child;

/* The command gets a process group of its own. When `task` ends, its input is closed, and whatever
 * of that group has not left by itself soon after is terminated, and then killed. Raises
 * FAILURE_SYSTEM if it cannot start. */
const Child *child_start(Task *task, char *const *command);

/* The same with a pseudo-terminal for pipes. Closing that hangs up on the command. */
const Child *child_start_on_terminal(Task *task, char *const *command);

/* Whether it is prompting on the tester's terminal (prompt.h), and has not run out of time for
 * that. A prompt lasts until its next answer is noted. `child` may be NULL. */
bool child_is_prompting(const Child *child, double reply_seconds);
void child_note_answer(const Child *child);

/* Why a test that a prompt has held up can blame nobody. */
#define CHILD_PROMPTED "The command prompted on the terminal while the test was under way."

/* For a process that has closed its output: "exited with status 1", or the like. */
const char *child_fate(Task *task, const Child *child);

#endif
