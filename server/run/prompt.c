/* A terminal signals a whole group: SIGTTIN or SIGTTOU when a member wants it, and SIGINT, SIGQUIT
 * or SIGTSTP for the keys. The command may catch or ignore any of them, so its fate tells nothing.
 * A sentinel does: an idle `cat` that joins the group, and stops or dies of each. One thread for
 * each group waits for its sentinel, and lends the terminal or passes the key on.
 *
 * `terminal_lock` guards who has the terminal, and every change of its foreground group. */
#include "server/run/prompt.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "core/base/thread.h"
#include "server/run/spawn.h"

/* How often a command that waits for the terminal looks whether it is free. */
#define TURN_NANOSECONDS 20000000

struct Prompter {
    pid_t group, sentinel;
    int terminal;
    int lifeline; /* the sentinel's input, so that it never outlives the tester */
    pthread_t thread;
    struct termios modes; /* from before the prompt */
    _Atomic(int64_t) since;
    atomic_bool is_ending;
};

static pthread_mutex_t terminal_lock = PTHREAD_MUTEX_INITIALIZER;
static const Prompter *borrower;

/* A tester that is itself in the background has nothing to lend, and no prompt to wait for. */
static bool try_to_lend(Prompter *prompter) {
    pthread_mutex_lock(&terminal_lock);
    bool is_free = !borrower && tcgetpgrp(prompter->terminal) == getpgrp() &&
                   tcgetattr(prompter->terminal, &prompter->modes) == 0;
    if (is_free && tcsetpgrp(prompter->terminal, prompter->group) == 0)
        borrower = prompter;
    bool is_lent = borrower == prompter;
    prompter->since = borrower ? clock_nanoseconds() : 0;
    pthread_mutex_unlock(&terminal_lock);
    return is_lent;
}

/* Returns whether the group had it. With SIGTTOU blocked, the background may change a terminal. */
static bool reclaim(Prompter *prompter, bool undoes_modes) {
    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGTTOU);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    pthread_mutex_lock(&terminal_lock);
    bool was_lent = borrower == prompter;
    if (was_lent) {
        tcsetpgrp(prompter->terminal, getpgrp());
        if (undoes_modes)
            tcsetattr(prompter->terminal, TCSANOW, &prompter->modes);
        borrower = NULL;
        prompter->since = 0;
    }
    pthread_mutex_unlock(&terminal_lock);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return was_lent;
}

/* The group goes on afterwards; after Ctrl-Z that is once the tester does, and it then asks again.
 */
static void answer_stop(Prompter *prompter, int signal_number) {
    if (signal_number == SIGTTIN || signal_number == SIGTTOU) {
        while (!prompter->is_ending && !try_to_lend(prompter))
            nanosleep(&(struct timespec){.tv_nsec = TURN_NANOSECONDS}, NULL);
    } else if (signal_number == SIGTSTP && reclaim(prompter, false)) {
        kill(0, SIGTSTP);
    } else {
        return;
    }
    kill(-prompter->group, SIGCONT);
}

/* Leaves the sentinel a zombie, so that its id cannot pass to another before prompter_end. */
static void *watch_sentinel(void *context) {
    Prompter *prompter = context;
    for (siginfo_t event;;) {
        if (waitid(P_PID, (id_t)prompter->sentinel, &event, WEXITED | WSTOPPED | WNOWAIT) < 0) {
            if (errno == EINTR)
                continue;
            return NULL;
        }
        if (event.si_code == CLD_STOPPED) {
            waitid(P_PID, (id_t)prompter->sentinel, &(siginfo_t){0}, WSTOPPED | WNOHANG);
            answer_stop(prompter, event.si_status);
            continue;
        }
        bool is_key = event.si_code != CLD_EXITED &&
                      (event.si_status == SIGINT || event.si_status == SIGQUIT);
        if (is_key && reclaim(prompter, true))
            kill(0, event.si_status);
        return NULL;
    }
}

static bool start_sentinel(Prompter *prompter) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return false;
    SpawnOptions options = {.input = ends[0], .output = ends[0], .group = prompter->group};
    int error = spawn_command(&prompter->sentinel, (char *[]){"/bin/cat", NULL}, options);
    if (error)
        error = spawn_command(&prompter->sentinel, (char *[]){"cat", NULL}, options);
    close(ends[0]);
    prompter->lifeline = ends[1];
    return error == 0;
}

static void release(Prompter *prompter) {
    if (prompter->sentinel > 0)
        spawn_reap(prompter->sentinel);
    if (prompter->lifeline >= 0)
        close(prompter->lifeline);
    close(prompter->terminal);
}

Prompter *prompter_start(Task *task, pid_t group) {
    Prompter *prompter = NEW(task, Prompter);
    prompter->group = group;
    prompter->lifeline = -1;
    prompter->terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
    if (prompter->terminal < 0)
        return NULL;
    if (!start_sentinel(prompter) ||
        thread_try_start(&prompter->thread, watch_sentinel, prompter) != 0) {
        release(prompter);
        return NULL;
    }
    /* A command that asked before the sentinel was there asks again. */
    kill(-group, SIGCONT);
    return prompter;
}

int64_t prompter_since(const Prompter *prompter) {
    return prompter ? prompter->since : 0;
}

void prompter_take_back(Prompter *prompter) {
    if (prompter_since(prompter) != 0)
        reclaim(prompter, false);
}

void prompter_end(Prompter *prompter) {
    if (!prompter)
        return;
    prompter->is_ending = true;
    pthread_join(prompter->thread, NULL);
    reclaim(prompter, true);
    release(prompter);
}
