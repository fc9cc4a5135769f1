#include "tests/api/process.h"

#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/text.h"
#include "core/base/vector.h"
#include "server/cli/files.h"

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void await_exit(TestProcess *process) {
    int status = 0;
    waitpid(process->pid, &status, 0);
    process->exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    process->pid = 0;
}

void process_kill(TestProcess *process) {
    if (process->pid == 0)
        return;
    kill(process->pid, SIGKILL);
    await_exit(process);
}

static void clean_up(void *context) {
    TestProcess *process = context;
    process_kill(process);
    nftw(process->directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

TestProcess *process_new(Task *task) {
    const char *parent = getenv("TMPDIR");
    TestProcess *process = NEW(task, TestProcess);
    process->task = task;
    process->directory = mkdtemp(task_format(task, "%s/tactus-XXXXXX", parent ? parent : "/tmp"));
    assert_non_null(process->directory);
    process->database = task_format(task, "%s/tactus.db", process->directory);
    task_defer(task, clean_up, process);
    return process;
}

static const char *log_path(const TestProcess *process) {
    return task_format(process->task, "%s/log", process->directory);
}

static char **join_words(Task *task, Strings first, const char *const *rest) {
    for (; rest && *rest; rest++)
        VECTOR_PUSH(task, first, *rest);
    VECTOR_PUSH(task, first, NULL);
    return (char **)first.items;
}

static char **child_environment(const TestProcess *process) {
    Strings inherited = {0};
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "TACTUS_", strlen("TACTUS_")) != 0)
            VECTOR_PUSH(process->task, inherited, *variable);
    return join_words(process->task, inherited, process->environment);
}

static void spawn(TestProcess *process, const char *const *options, int output) {
    const char *const command[] = {TACTUS_PROGRAM, "serve",          "--port", "0",
                                   "--db",         process->database};
    Strings words = {0};
    for (size_t i = 0; i < COUNT_OF(command); i++)
        VECTOR_PUSH(process->task, words, command[i]);
    char **arguments = join_words(process->task, words, options);
    char **environment = child_environment(process);
    int log = open(log_path(process), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    process->pid = fork();
    assert_true(process->pid >= 0);
    if (process->pid == 0) {
        /* A test that crashes or times out leaves no server behind. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (process->file_size_limit)
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){process->file_size_limit, RLIM_INFINITY});
        if (process->address_space_limit)
            setrlimit(RLIMIT_AS, &(struct rlimit){process->address_space_limit, RLIM_INFINITY});
        dup2(output, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execve(arguments[0], arguments, environment);
        _exit(127);
    }
    close(log);
}

bool process_try_start(TestProcess *process, const char *const *options) {
    assert_int_equal(process->pid, 0);
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    spawn(process, options, ends[1]);
    close(ends[1]);
    FILE *output = fdopen(ends[0], "r");
    bool listens = fscanf(output, "Tactus is listening on %63s", process->url) == 1;
    fclose(output);
    if (listens)
        process->port = (int)strtol(strrchr(process->url, ':') + 1, NULL, 10);
    else
        await_exit(process);
    return listens;
}

static void show_end_of_log(TestProcess *process) {
    const size_t shown = 8000;
    const char *log = process_log(process);
    fputs(log + (strlen(log) > shown ? strlen(log) - shown : 0), stderr);
}

void process_start(TestProcess *process, const char *const *options) {
    if (process_try_start(process, options))
        return;
    show_end_of_log(process);
    fail_msg("the server did not start: exit code %d", process->exit_code);
}

void process_stop(TestProcess *process) {
    assert_true(process->pid > 0);
    kill(process->pid, SIGTERM);
    await_exit(process);
    if (process->exit_code != 0)
        show_end_of_log(process);
    assert_int_equal(process->exit_code, 0);
}

const char *process_log(TestProcess *process) {
    return file_read(process->task, log_path(process)).start;
}

long process_kilobytes(TestProcess *process, const char *figure) {
    const char *path = task_format(process->task, "/proc/%d/status", process->pid);
    const char *line = strstr(file_read(process->task, path).start, figure);
    assert_non_null(line);
    return strtol(line + strlen(figure) + 1, NULL, 10);
}
