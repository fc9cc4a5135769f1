/* `tactus run --html`, as far as that holds with the console and without. tests/browser has the
 * rest. */
#include "tests/support/testing.h"

#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

#define MODEL " $E/conveyor/specification.json"
#define PURPOSE " $E/conveyor/purpose.json"
#define RUN(options) "rm -f r.html; $T run" options " --virtual-time --html r.html -- "
#define CORRECT "$T simulate" MODEL
#define MUTE                                                                                       \
    "sh -c 'while read -r word rest; do case $word in start) echo ready;; "                        \
    "wait) echo quiet;; stop) echo stopped;; esac; done'"

static void every_kind_of_run_writes_it(void **state) {
    const struct {
        const char *script;
        int code;
        const char *words;
    } rows[] = {
        {RUN(MODEL PURPOSE " --trace t.json") CORRECT, 0, ": pass</h1>"},
        {RUN(MODEL " --replay t.json") CORRECT, 0, "pass: replay"},
        {RUN(MODEL " --cover edges") CORRECT, 0, "Coverage achieved: 9 of 9 edges"},
        {RUN(MODEL " --cover locations --shard 99/99") CORRECT, 0, "Tests: 0 of"},
        {RUN(MODEL " --online --max-steps 20") CORRECT, 0, "pass: online (20 steps)"},
        {RUN(MODEL " --cover faults") MUTE, 1, "misses the deadline"},
        {RUN(MODEL PURPOSE) "false", 4, ": error</h1>"},
    };
    Shell shell = shell_new(*state);
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        shell_expect(&shell, rows[at].code, "", rows[at].script);
        shell_expect(&shell, 0, rows[at].words, "sed -n '/^<main>/,/^<.main>/p' r.html");
    }
}

static void a_name_stays_text(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "sed '0,/\"name\": \"[^\"]*\"/s||\"name\": \"</script><!--<Odd>\"|'" MODEL
                 " > m.json\n" RUN(" m.json" PURPOSE) CORRECT);
    shell_expect(&shell, 0, "<title>&#60;/script&#62;&#60;!--&#60;Odd&#62;</title>",
                 "grep '<title>&' r.html");
    shell_expect(&shell, 1, "", "grep -e '<Odd' -e '<!--' r.html");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_kind_of_run_writes_it),
        TASK_TEST(a_name_stays_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
