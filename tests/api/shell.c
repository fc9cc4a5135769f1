#include "tests/api/shell.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "core/base/text.h"

Shell shell_new(Task *task) {
    return (Shell){.task = task, .server = process_new(task)};
}

int shell_run(Shell *shell, const char *script) {
    FILE *pipe =
        popen(task_format(shell->task, "exec 2>&1; cd '%s'; T='%s' E='%s/examples'\n%s",
                          shell->server->directory, TACTUS_PROGRAM, TACTUS_SOURCE_DIR, script),
              "r");
    assert_non_null(pipe);
    Text output = {.task = shell->task};
    for (int byte; (byte = fgetc(pipe)) != EOF;)
        text_add_char(&output, (char)byte);
    shell->output = text_string(&output);
    int status = pclose(pipe);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void shell_expect(Shell *shell, int code, const char *words, const char *script) {
    int got = shell_run(shell, script);
    if (got != code || !strstr(shell->output, words))
        fail_msg("%s\ngave %d, not %d with \"%s\":\n%s", script, got, code, words, shell->output);
}
