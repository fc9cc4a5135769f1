/* The program: finds the subcommand, runs it, and turns a failure into a message and an exit code.
 */
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/diagnostics.h"
#include "schema/printable.h"
#include "server/cli/command.h"

#define COMMAND(name) extern const Command name;
#include "commands.inc"
#undef COMMAND

static const Command *const commands[] = {
#define COMMAND(name) &(name),
#include "commands.inc"
#undef COMMAND
    NULL,
};

typedef struct {
    Task *task;
    int argc;
    char **argv; /* from the subcommand on */
    ExitCode code;
} Invocation;

static void print_help(FILE *stream) {
    fputs("Usage: tactus COMMAND [OPTIONS]\n\n"
          "Synthesizes and runs tests of real-time systems from timed automata.\n\n"
          "Commands:\n",
          stream);
    for (const Command *const *command = commands; *command; command++)
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    fputs("\n`tactus COMMAND --help` describes a command, and `tactus --version` prints the "
          "version.\n\n"
          "Exit codes:\n"
          "  0  done, or the verdict pass\n"
          "  1  the verdict fail\n"
          "  2  bad usage or input\n"
          "  3  the verdict inconclusive, or an unreachable purpose\n"
          "  4  a limit ran out, or an internal fault\n",
          stream);
}

static const Command *find_command(Task *task, const char *name) {
    Spelling spelling = {.wanted = name};
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0)
            return *command;
        spelling_offer(&spelling, (*command)->name);
    }
    const char *hint = spelling_hint(task, &spelling);
    failure_raise(FAILURE_INPUT, "unknown command \"%s\"%s", name,
                  *hint ? hint : "; see `tactus --help`");
}

static bool is_one_of(const char *word, const char *plain, const char *letter) {
    return strcmp(word, letter) == 0 || strcmp(word + (strncmp(word, "--", 2) ? 0 : 2), plain) == 0;
}

static void dispatch(void *context) {
    Invocation *invocation = context;
    char **argv = invocation->argv;
    if (is_one_of(argv[0], "version", "-V")) {
        puts("tactus " TACTUS_VERSION);
    } else if (!is_one_of(argv[0], "help", "-h")) {
        invocation->code =
            find_command(invocation->task, argv[0])->run(invocation->task, invocation->argc, argv);
    } else if (argv[1]) {
        char *words[] = {argv[1], "--help", NULL};
        invocation->code = find_command(invocation->task, argv[1])->run(invocation->task, 2, words);
    } else {
        print_help(stdout);
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        failure_raise(FAILURE_SYSTEM, "cannot write to standard output: %s", strerror(errno));
}

static bool synthesizes(char **argv) {
    for (char **word = argv; *word && strcmp(*word, "--") != 0; word++)
        if (strcmp(*word, "--online") == 0 || strncmp(*word, "--replay", strlen("--replay")) == 0)
            return false;
    return strcmp(*argv, command_solve.name) == 0 || strcmp(*argv, command_suite.name) == 0 ||
           strcmp(*argv, command_run.name) == 0;
}

static ExitCode report(char **argv, const Failure *failure) {
    print_line(stderr, "tactus: %s", failure->message);
    if ((failure->kind == FAILURE_TIME || failure->kind == FAILURE_MEMORY) && synthesizes(argv))
        fputs("`tactus run SPEC --online` tests a model of any size, without synthesis.\n", stderr);
    bool is_users = failure->kind == FAILURE_INPUT || failure->kind == FAILURE_MODEL;
    return is_users ? EXIT_USAGE : EXIT_TROUBLE;
}

/* glibc reserves 64 MiB of addresses for each thread that allocates. Under `ulimit -v`, a few idle
 * threads would leave nothing for the work. */
static void spare_addresses(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
}

/* The next file to be opened would take the place of a closed standard stream, and get all that is
 * written to that. Output that nobody can receive is still an error, so its stand-in takes none. */
static bool hold_standard_streams(void) {
    static const int modes[] = {
        [STDIN_FILENO] = O_RDONLY, [STDOUT_FILENO] = O_RDONLY, [STDERR_FILENO] = O_WRONLY};
    for (int stream = 0; stream < (int)COUNT_OF(modes); stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", modes[stream]) < 0 &&
            open("/", O_RDONLY) < 0)
            return false;
    return true;
}

int main(int argc, char **argv) {
    if (!hold_standard_streams())
        return EXIT_TROUBLE;
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    spare_addresses();
    json_object_seed(0);
    /* A peer that hangs up, or a file that may not grow, is an error to report. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Invocation invocation = {.task = task_new(&budget), .argc = argc - 1, .argv = argv + 1};
    Failure failure = {.kind = FAILURE_MEMORY, .message = "the system has no memory left"};
    if (!invocation.task || !failure_catch(dispatch, &invocation, &failure))
        invocation.code = report(invocation.argv, &failure);
    task_delete(invocation.task);
    return (int)invocation.code;
}
