/* What reaches the standard streams, and what happens when they are closed. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/text.h"
#include "core/base/vector.h"
#include "tests/api/shell.h"

#define DOOR "$E/door/specification.json $E/door/purpose.json"

/* Each adapter shows what the tester has in the places of its standard streams. */
static void no_file_takes_the_place_of_a_closed_stream(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "/dev/null\n/dev/null\n/dev/null\npass",
                 "export T E; $T run " DOOR " --virtual-time --trace t.json -- sh -c"
                 " 'readlink /proc/$PPID/fd/[012] > streams; echo noise >&2 &&"
                 " exec $T simulate $E/door/specification.json' <&- >&- 2>&-;"
                 "cat streams; sed -n 's/.*\"verdict\": \"//p' t.json");
    shell_expect(&shell, 4, "cannot write to standard output", "$T solve " DOOR " >&-");
}

static void a_server_without_streams_keeps_its_database(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "SQLite format 3",
        "$T serve --port 0 --db t.db <&- >&- 2>&- & id=$!;"
        "until ls -l /proc/$id/fd | grep -q socket; do kill -0 $id || exit; sleep 0.02; done;"
        "kill $id; wait $id && $T backup --db t.db copy.db && head -c 15 t.db");
}

/* An escape, a C1 introducer, a right-to-left override, a return and a forged line. */
#define NASTY "\\u001b[2K\\u009b\\u202e\\r\\nforged"
#define SHOWN "\\x1b[2K\\u009b\\u202e\\x0d\\x0aforged"

static void expect_harmless(Shell *shell, int code, const char *words, const char *script) {
    static const char *const raw[] = {"\033", "\xC2\x9B", "\xE2\x80\xAE", "\r", "\nforged"};
    shell_expect(shell, code, words, script);
    for (size_t at = 0; at < COUNT_OF(raw); at++)
        if (strstr(shell->output, raw[at]))
            fail_msg("%s\nprinted raw text %zu", script, at);
}

static void no_name_steers_the_terminal(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "",
        "cat > m.json <<'END'\n{\"name\": \"" NASTY "\", \"inputs\": [\"go\"], \"outputs\": "
        "[\"ok\", \"no\"], \"automata\": [{\"name\": \"M\", \"initial\": \"A\", \"locations\": "
        "[{\"name\": \"A\"}, {\"name\": \"B\"}], \"edges\": [{\"from\": \"A\", \"to\": \"B\", "
        "\"action\": \"go\", \"guard\": \"true /*" NASTY "*/ && 1 < 2\"}, {\"from\": \"B\", "
        "\"to\": \"A\", \"action\": \"ok\"}]}]}\nEND\n"
        "cat > p.json <<'END'\n{\"name\": \"" NASTY "\", \"reach\": \"M.B\"}\nEND\n"
        "cat > k.json <<'END'\n{\"" NASTY "\": 1}\nEND\n"
        "cat > t.json <<'END'\n[{\"delay\": 1, \"action\": \"" NASTY "\"}]\nEND\n");
#define WORD "\"$(printf '\\033[2K\\302\\233\\342\\200\\256\\r\\nforged')\""
#define RUN "$T run m.json --virtual-time "
#define WRONG " -- sh -c 'echo ready; echo after 0 no; echo stopped; cat >/dev/null' "
    expect_harmless(&shell, 4, "error: " SHOWN, RUN "p.json --junit - -- false");
    expect_harmless(&shell, 4, "\\u001b[2K\\u009b\\u202e\\u000d\\nforged",
                    RUN "p.json --json -- false");
    expect_harmless(&shell, 1, "To repeat it", RUN "--cover faults --junit -" WRONG WORD);
    expect_harmless(&shell, 4, "\\u202e", RUN "p.json -- sh -c 'echo error \"$0\"; cat' " WORD);
    expect_harmless(&shell, 0, "\\u202e", "$T solve m.json p.json -o -");
    expect_harmless(&shell, 0, "\"goals\"", "$T suite m.json --cover faults");
    expect_harmless(&shell, 0, "Survivors", "$T mutate m.json p.json");
    expect_harmless(&shell, 2, SHOWN, "$T check k.json");
    expect_harmless(&shell, 2, SHOWN, "$T verdict m.json t.json");
    expect_harmless(&shell, 2, SHOWN, "$T check " WORD);
    expect_harmless(&shell, 2, SHOWN, "$T " WORD);
}

static void the_command_that_repeats_a_fail_keeps_control_characters(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "same",
                 "$T run " DOOR " --virtual-time -- sh -c 'printf %s \"$0\" > word; echo ready;"
                 " echo after 0 closed; echo stopped; cat >/dev/null' " WORD " | tail -1 > again;"
                 "mv word first; sh again; cmp word first && echo same");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(no_file_takes_the_place_of_a_closed_stream),
        TASK_TEST(a_server_without_streams_keeps_its_database),
        TASK_TEST(no_name_steers_the_terminal),
        TASK_TEST(the_command_that_repeats_a_fail_keeps_control_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
