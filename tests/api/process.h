/* The real `tactus serve` as a child process, with a database in a directory of its own.
 *
 * process_new, then any number of starts, each ended by process_stop or process_kill. Deleting the
 * task kills what still runs and removes the directory. These functions assert, so only the test's
 * own thread may call them. */
#ifndef TACTUS_TESTS_API_PROCESS_H
#define TACTUS_TESTS_API_PROCESS_H

#include <sys/resource.h>
#include <sys/types.h>

#include "tests/support/testing.h"

/* A list of strings that ends in NULL. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    Task *task;
    const char *directory;
    const char *database; /* may be changed before a start */
    /* For the next starts. */
    const char *const *environment; /* "NAME=value"; no other TACTUS_ variable is passed on */
    rlim_t file_size_limit;         /* in bytes, or 0 */
    rlim_t address_space_limit;     /* likewise; no sanitizer can run under one */
    /* While it runs. */
    pid_t pid;
    int port;
    char url[64];
    int exit_code; /* after it has ended; 128 and the number of a signal that ended it */
} TestProcess;

TestProcess *process_new(Task *task);

/* `options` may be NULL. The port is any free one, unless they name another. */
void process_start(TestProcess *process, const char *const *options);
/* Returns false if the server ended without listening. */
bool process_try_start(TestProcess *process, const char *const *options);

/* SIGTERM. Asserts exit code 0, which a sanitizer's finding would spoil. */
void process_stop(TestProcess *process);
/* SIGKILL. */
void process_kill(TestProcess *process);

/* All that the last start has written to standard error so far. */
const char *process_log(TestProcess *process);

/* A figure in kB from /proc/PID/status, such as "VmRSS". */
long process_kilobytes(TestProcess *process, const char *figure);

#endif
