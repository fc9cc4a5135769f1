/* Adapters that prompt on the terminal, with a pseudo-terminal for the user. */
#include "tests/support/testing.h"

#include <string.h>
#include <time.h>

#include "core/base/duration.h"
#include "core/base/text.h"
#include "server/run/child.h"
#include "server/run/link.h"
#include "tests/api/shell.h"

#define PATIENCE (60 * DURATION_SECOND)
#define DOOR "$E/door/specification.json"
#define RUN "$T run " DOOR " --virtual-time "
#define DOOR_SUITE TACTUS_SOURCE_DIR "/tests/fixtures/exports/faults-version-1.json"
#define DOOR_TESTS 4
#define PURPOSE "$E/door/purpose.json "
/* It leaves a process behind, and hides what is typed, as ssh does. */
#define ASK                                                                                        \
    "sleep 100 >/dev/null & echo $! >> left; stty -echo </dev/tty; printf Password: >/dev/tty; "   \
    "read word </dev/tty; stty echo </dev/tty; [ $word = sesame ] && "
#define ADAPTER(prelude) " -- sh -c '" prelude ASK "exec $T simulate --manner early " DOOR "'"

typedef struct {
    Shell shell;
    Link *link;
} Terminal;

/* The script's shell outlives Ctrl-C, and ends by showing the exit code and the echo's setting. */
static Terminal open_terminal(Task *task, const char *script) {
    Shell shell = shell_new(task);
    char *whole = task_format(
        task,
        "stty sane; trap : INT; cd '%s'; export T='%s' E='%s/examples'; %s; echo code $?; "
        "stty -a | grep -o ' -*echo '; echo over; read rest",
        shell.server->directory, TACTUS_PROGRAM, TACTUS_SOURCE_DIR, script);
    const Child *child = child_start_on_terminal(task, (char *[]){"sh", "-c", whole, NULL});
    return (Terminal){shell, link_new(task, "the terminal", child->from, child->to, 1 << 16)};
}

/* Returns what was shown before the words. */
static const char *await_words(Terminal *terminal, const char *words) {
    Link *link = terminal->link;
    for (int64_t deadline = clock_nanoseconds() + PATIENCE;;) {
        char *shown = task_substring(link->task, link->pending.start, link->pending.size);
        char *found = strstr(shown, words);
        if (found) {
            link_take(link, (size_t)(found - shown) + strlen(words));
            *found = '\0';
            return shown;
        }
        if (link->has_ended || link_await(link, deadline))
            fail_msg("\"%s\" did not come after:\n%s", words, shown);
    }
}

static void type(Terminal *terminal, const char *keys) {
    assert_true(link_send(terminal->link, bytes_of_string(keys), clock_nanoseconds() + PATIENCE));
}

static void expect_clean_end(Terminal *terminal, const char *code) {
    assert_null(strstr(await_words(terminal, code), "sesame"));
    assert_non_null(strstr(await_words(terminal, "over"), " echo "));
    shell_expect(&terminal->shell, 0, "gone",
                 "test -s left && for id in $(cat left); do tries=0;"
                 " while grep -qs '^State:.[^ZX]' /proc/$id/status; do"
                 " [ $((tries += 1)) -lt 200 ] || exit 1; sleep 0.05; done; done && echo gone");
}

static void a_prompt_may_outlast_the_reply_timeout(void **state) {
    Terminal terminal = open_terminal(*state, RUN PURPOSE "--reply-timeout 2s" ADAPTER(""));
    await_words(&terminal, "Password:");
    nanosleep(&(struct timespec){.tv_sec = 2, .tv_nsec = 300000000}, NULL);
    type(&terminal, "sesame\n");
    expect_clean_end(&terminal, "code 0");
}

static void a_program_with_a_map_may_prompt_and_needs_no_path(void **state) {
    Terminal terminal = open_terminal(
        *state, "OWN=$PATH PATH=/nowhere $T run " DOOR " '{\"reach\": \"Door.Opening\"}' "
                "--tolerance 5s --reply-timeout 2s --lines '{\"inputs\": {\"press\": \"\", "
                "\"obstruct\": \"\"}, \"outputs\": [{\"match\": \"=(.*)\", \"action\": \"{1}\"}], "
                "\"first\": [{\"await\": \"login\"}, \"me\"], \"ready\": \"up\"}' "
                "-- /bin/sh -c 'PATH=$OWN; " ASK "echo login; read name; sleep 0.1; echo up; cat'");
    await_words(&terminal, "Password:");
    nanosleep(&(struct timespec){.tv_sec = 2, .tv_nsec = 300000000}, NULL);
    type(&terminal, "sesame\n");
    expect_clean_end(&terminal, "code 0");
}

static void adapters_side_by_side_prompt_in_turn(void **state) {
    Terminal terminal =
        open_terminal(*state, "$T run " DOOR_SUITE " --virtual-time --jobs 4 " ADAPTER(""));
    for (int turn = 0; turn < DOOR_TESTS; turn++) {
        await_words(&terminal, "Password:");
        type(&terminal, "sesame\n");
    }
    await_words(&terminal, "Tests: ");
    expect_clean_end(&terminal, "code 0");
}

static void ctrl_c_at_a_prompt_ends_the_run_even_if_the_adapter_ignores_it(void **state) {
    Terminal terminal =
        open_terminal(*state, RUN "--cover faults --junit r.xml" ADAPTER("trap \"\" INT; "));
    await_words(&terminal, "Password:");
    type(&terminal, "\003");
    assert_null(strstr(await_words(&terminal, "Tests: "), "Password:"));
    expect_clean_end(&terminal, "code 4");
    shell_expect(&terminal.shell, 0, "<error", "cat r.xml");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_prompt_may_outlast_the_reply_timeout),
        TASK_TEST(a_program_with_a_map_may_prompt_and_needs_no_path),
        TASK_TEST(adapters_side_by_side_prompt_in_turn),
        TASK_TEST(ctrl_c_at_a_prompt_ends_the_run_even_if_the_adapter_ignores_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
