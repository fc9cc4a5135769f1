/* Design. While the caller works, a second thread redraws the line from the budget's atomic fields.
 * It alone writes to the terminal until the caller posts `finished` and joins it. The handler of
 * SIGINT only sets flags. */
#include "server/cli/progress.h"

#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "core/base/thread.h"
#include "schema/trace.h"

enum { NANOSECONDS = 1000000000, REDRAW_EVERY = NANOSECONDS / 5, LONGEST_LINE = 200 };

static const char ERASE_LINE[] = "\r\033[K";

typedef struct {
    Budget *budget;
    int64_t start;
    sem_t finished;
} Display;

static _Atomic(Budget *) interruptible;
static atomic_bool interrupted;

static void on_interrupt(int signal) {
    (void)signal;
    atomic_store(&interrupted, true);
    budget_cancel(atomic_load(&interruptible));
}

/* A line that wraps cannot be erased. */
static int line_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : 79;
}

void progress_show(const char *line) {
    fprintf(stderr, "%s%.*s", ERASE_LINE, line_width(), line);
}

static void draw(const Display *display) {
    Budget *budget = display->budget;
    const char *phase = atomic_load(&budget->phase);
    char line[LONGEST_LINE];
    size_t length =
        (size_t)snprintf(line, sizeof line, "%s: %.1f s, %zu MB", phase ? phase : "working",
                         (double)(clock_nanoseconds() - display->start) / NANOSECONDS,
                         atomic_load(&budget->memory_used) >> 20);
    for (ProgressCount count = 0; count < PROGRESS_COUNTS && length < sizeof line; count++) {
        size_t value = atomic_load(&budget->counts[count]);
        if (value > 0)
            length += (size_t)snprintf(line + length, sizeof line - length, ", %s %zu",
                                       progress_count_name(count), value);
    }
    progress_show(line);
}

static void *keep_drawing(void *context) {
    Display *display = context;
    for (bool is_drawn = false;; is_drawn = true) {
        int64_t next = clock_nanoseconds() + REDRAW_EVERY;
        struct timespec until = {next / NANOSECONDS, next % NANOSECONDS};
        if (sem_clockwait(&display->finished, CLOCK_MONOTONIC, &until) == 0) {
            fputs(is_drawn ? ERASE_LINE : "", stderr);
            return NULL;
        }
        draw(display);
    }
}

static bool run_displayed(Budget *budget, void (*body)(void *context), void *context,
                          Failure *failure) {
    Display display = {.budget = budget, .start = clock_nanoseconds()};
    sem_init(&display.finished, 0, 0);
    pthread_t drawer = thread_start("progress", keep_drawing, &display);
    atomic_store(&interruptible, budget);
    /* A second Ctrl-C ends the process at once. */
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESETHAND | SA_RESTART};
    struct sigaction before;
    sigaction(SIGINT, NULL, &before);
    if (before.sa_handler != SIG_IGN)
        sigaction(SIGINT, &action, NULL);
    bool is_done = failure_catch(body, context, failure);
    sigaction(SIGINT, &before, NULL);
    sem_post(&display.finished);
    pthread_join(drawer, NULL);
    sem_destroy(&display.finished);
    /* A shell stops a loop or a script only if the command dies of the signal. */
    if (atomic_exchange(&interrupted, false))
        raise(SIGINT);
    return is_done;
}

static _Noreturn void explain(Task *task, const Failure *failure) {
    if (failure->trace) {
        JsonWriter writer = {.text = {.task = task}};
        write_trace(&writer, NULL, failure->trace);
        fprintf(stderr, "This trace leads to a fault in the model:\n%s\n", writer.text.bytes);
    }
    const char *phase = atomic_load(&task_budget(task)->phase);
    bool ran_out = failure->kind == FAILURE_TIME || failure->kind == FAILURE_MEMORY ||
                   failure->kind == FAILURE_LIMIT;
    if (ran_out && phase)
        failure_raise(failure->kind, "while %s: %s", phase, failure->message);
    failure_pass_on(failure);
}

void progress_run(Task *task, void (*body)(void *context), void *context) {
    Failure failure;
    bool is_done = isatty(STDERR_FILENO) ? run_displayed(task_budget(task), body, context, &failure)
                                         : failure_catch(body, context, &failure);
    if (!is_done)
        explain(task, &failure);
}
