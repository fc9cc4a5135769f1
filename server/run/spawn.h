/* Starting a process, and the last that is done to one. */
#ifndef TACTUS_RUN_SPAWN_H
#define TACTUS_RUN_SPAWN_H

#include <sys/types.h>

typedef struct {
    int input, output;
    const char *terminal; /* or NULL; in place of both, and the terminal of a session of its own */
    pid_t group;          /* to join, or 0 for one of its own */
} SpawnOptions;

/* Returns an error number, and then leaves `id` 0. The process inherits none of the signals that
 * this program ignores or blocks. */
int spawn_command(pid_t *id, char *const *command, SpawnOptions options);

/* Kills the process and waits for it. */
void spawn_reap(pid_t id);

#endif
