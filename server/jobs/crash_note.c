#include "server/jobs/crash_note.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "core/base/signals.h"
#include "core/base/vector.h"

static const int fatal_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};

static struct sigaction earlier_actions[COUNT_OF(fatal_signals)];
static const char *note_path;

bool crash_note_exists(const char *path) {
    return access(path, F_OK) == 0;
}

static void restore_actions(void *unused) {
    (void)unused;
    for (size_t at = 0; at < COUNT_OF(fatal_signals); at++)
        sigaction(fatal_signals[at], &earlier_actions[at], NULL);
}

/* A fault comes again as soon as this returns, at the same instruction. A signal that was sent has
 * to be sent again. */
static void leave_note(int signal, siginfo_t *information, void *machine) {
    (void)machine;
    int note = open(note_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    if (note >= 0)
        close(note);
    restore_actions(NULL);
    if (information->si_code <= 0)
        raise(signal);
}

void crash_note_arm(Task *task, const char *path) {
    unlink(path);
    signal_stack_provide();
    note_path = task_string(task, path);
    struct sigaction action = {.sa_sigaction = leave_note, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t at = 0; at < COUNT_OF(fatal_signals); at++)
        sigaction(fatal_signals[at], &action, &earlier_actions[at]);
    task_defer(task, restore_actions, NULL);
}
