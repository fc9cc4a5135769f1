#include "server/run/child.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "core/base/text.h"
#include "server/limits.h"
#include "server/run/spawn.h"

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
    prompter_end(child->prompter);
    spawn_reap(child->id); /* which may have left its group */
}

static int spawn_on_pipes(Child *child, char *const *command) {
    int inward[2] = {-1, -1}, outward[2] = {-1, -1};
    int error = pipe2(inward, O_CLOEXEC) < 0 || pipe2(outward, O_CLOEXEC) < 0
                    ? errno
                    : spawn_command(&child->id, command,
                                    (SpawnOptions){.input = inward[0], .output = outward[1]});
    close_end(inward[0]);
    close_end(outward[1]);
    child->to = inward[1];
    child->from = outward[0];
    return error;
}

/* The terminal is raw: it echoes nothing, and no byte of a line edits it or sends a signal. */
static int spawn_on_terminal(Child *child, char *const *command) {
    char name[PATH_MAX];
    struct termios modes;
    int master = child->from = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (master < 0 || grantpt(master) < 0 || unlockpt(master) < 0 ||
        ptsname_r(master, name, sizeof name) != 0 || tcgetattr(master, &modes) < 0)
        return errno;
    cfmakeraw(&modes);
    child->to = fcntl(master, F_DUPFD_CLOEXEC, 0);
    return child->to < 0 || tcsetattr(master, TCSANOW, &modes) < 0
               ? errno
               : spawn_command(&child->id, command, (SpawnOptions){.terminal = name});
}

static Child *start(Task *task, char *const *command,
                    int (*spawn_on)(Child *child, char *const *command)) {
    Child *child = NEW(task, Child);
    *child = (Child){.to = -1, .from = -1};
    task_defer(task, finish, child);
    int error = spawn_on(child, command);
    if (error)
        failure_raise(FAILURE_SYSTEM, "cannot start \"%s\": %s", command[0], strerror(error));
    return child;
}

const Child *child_start(Task *task, char *const *command) {
    Child *child = start(task, command, spawn_on_pipes);
    child->prompter = prompter_start(task, child->id);
    return child;
}

const Child *child_start_on_terminal(Task *task, char *const *command) {
    return start(task, command, spawn_on_terminal);
}

bool child_is_prompting(const Child *child, double reply_seconds) {
    int64_t since = child ? prompter_since(child->prompter) : 0;
    return since != 0 &&
           (double)(clock_nanoseconds() - since) < LIMIT_PROMPT_REPLIES * reply_seconds * 1e9;
}

void child_note_answer(const Child *child) {
    prompter_take_back(child ? child->prompter : NULL);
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
