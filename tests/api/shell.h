/* The command line, as a user's shell runs it. */
#ifndef TACTUS_TESTS_API_SHELL_H
#define TACTUS_TESTS_API_SHELL_H

#include "tests/api/process.h"

/* A directory of the test's own, in which $T is the program and $E the examples. */
typedef struct {
    Task *task;
    TestProcess *server; /* not started; it owns the directory */
    const char *output;  /* of the last script, its errors included */
} Shell;

Shell shell_new(Task *task);

/* The script's exit code, or -1 if a signal ended it. */
int shell_run(Shell *shell, const char *script);

/* Fails the test unless the script exits with `code` and prints `words`. */
void shell_expect(Shell *shell, int code, const char *words, const char *script);

#endif
