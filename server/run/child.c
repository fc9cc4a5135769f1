#include "server/run/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "core/base/text.h"

/* How long a process gets to leave, before each stronger request. */
#define GRACE_NANOSECONDS 1000000000

/* Leaves the process a zombie, so that its group's id cannot pass to another meanwhile. */
static bool ends_in_grace(pid_t id, siginfo_t *end) {
    int64_t deadline = clock_nanoseconds() + GRACE_NANOSECONDS;
    for (long pause = 100000;; pause += pause < 10000000 ? pause : 0) {
        end->si_pid = 0;
        if (waitid(P_PID, (id_t)id, end, WEXITED | WNOHANG | WNOWAIT) < 0 || end->si_pid != 0)
            return true;
        if (clock_nanoseconds() >= deadline)
            return false;
        nanosleep(&(struct timespec){.tv_nsec = pause}, NULL);
    }
}

static void close_end(int descriptor) {
    if (descriptor >= 0)
        close(descriptor);
}

static void finish(void *resource) {
    const Child *child = resource;
    close_end(child->to);
    close_end(child->from);
    if (child->id == 0)
        return;
    siginfo_t end;
    if (!ends_in_grace(child->id, &end)) {
        kill(-child->id, SIGTERM);
        ends_in_grace(child->id, &end);
    }
    kill(-child->id, SIGKILL);
    kill(child->id, SIGKILL); /* in case it has left its group */
    while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR) {
    }
}

/* Returns an error number. The child must not inherit the signals that this program ignores. */
static int spawn(pid_t *id, char *const *command, int input, int output) {
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!error)
        error = posix_spawnp(id, command[0], &actions, &attributes, command, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

const Child *child_start(Task *task, char *const *command) {
    Child *child = NEW(task, Child);
    *child = (Child){.to = -1, .from = -1};
    task_defer(task, finish, child);
    int inward[2] = {-1, -1}, outward[2] = {-1, -1};
    pid_t id = 0;
    int error = pipe2(inward, O_CLOEXEC) < 0 || pipe2(outward, O_CLOEXEC) < 0
                    ? errno
                    : spawn(&id, command, inward[0], outward[1]);
    close_end(inward[0]);
    close_end(outward[1]);
    *child = (Child){.id = error ? 0 : id, .to = inward[1], .from = outward[0]};
    if (error)
        failure_raise(FAILURE_SYSTEM, "cannot start \"%s\": %s", command[0], strerror(error));
    return child;
}

const char *child_fate(Task *task, const Child *child) {
    siginfo_t end;
    if (!ends_in_grace(child->id, &end) || end.si_pid == 0)
        return "closed its standard output";
    if (end.si_code == CLD_EXITED)
        return task_format(task, "exited with status %d", end.si_status);
    return task_format(task, "was ended by signal %d (%s)", end.si_status,
                       strsignal(end.si_status));
}
