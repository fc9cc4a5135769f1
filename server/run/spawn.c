#include "server/run/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static int add_streams(posix_spawn_file_actions_t *actions, SpawnOptions options) {
    int error =
        options.terminal
            ? posix_spawn_file_actions_addopen(actions, STDIN_FILENO, options.terminal, O_RDWR, 0)
            : posix_spawn_file_actions_adddup2(actions, options.input, STDIN_FILENO);
    return error ? error
                 : posix_spawn_file_actions_adddup2(
                       actions, options.terminal ? STDIN_FILENO : options.output, STDOUT_FILENO);
}

int spawn_command(pid_t *id, char *const *command, SpawnOptions options) {
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes,
                             (options.terminal ? POSIX_SPAWN_SETSID : POSIX_SPAWN_SETPGROUP) |
                                 POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setpgroup(&attributes, options.group);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = add_streams(&actions, options);
    if (!error)
        error = posix_spawnp(id, command[0], &actions, &attributes, command, environ);
    *id = error ? 0 : *id;
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

void spawn_reap(pid_t id) {
    kill(id, SIGKILL);
    while (waitpid(id, NULL, 0) < 0 && errno == EINTR) {
    }
}
