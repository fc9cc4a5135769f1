/* What `tactus run` offers a CI job: --jobs, --shard and --only. */
#include "tests/support/testing.h"

#include <string.h>

#include "tests/api/shell.h"

#define DOOR "$E/door/specification.json"
#define KEY "$E/redis/specification.json"
#define DOOR_SUITE TACTUS_SOURCE_DIR "/tests/fixtures/exports/faults-version-1.json"
#define RUN_DOOR "$T run " DOOR_SUITE " --virtual-time "
#define EARLY " -- $T simulate --manner early "
#define SLOW_DOOR " -- $T simulate --manner late slow.json"
#define MAKE_SLOW_DOOR "sed 's/x <= 4/x <= 6/' " DOOR " > slow.json; "
#define NAMES " | sed -n 's/^error: \\([^ ]*\\) .*/\\1/p'"

static void reports_are_the_same_for_any_number_of_jobs(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "same",
                 MAKE_SLOW_DOOR "for n in 1 3; do mkdir $n; cp slow.json $n; (cd $n; " RUN_DOOR
                                "--jobs $n --junit r.xml --trace t.json" SLOW_DOOR " > text 2>&1;"
                                " sed -i 's/ time=\"[^\"]*\"//' r.xml); done;"
                                "grep -q 'would explain' 1/text && diff -r 1 3 && echo same");
    shell_expect(&shell, 0, "same",
                 "for n in 1 4; do " RUN_DOOR "--jobs $n -- false > $n.txt 2>&1; done;"
                 "grep -q 'Not run' 1.txt && cmp 1.txt 4.txt && echo same");
}

/* No adapter starts before it has seen two others. */
static void jobs_really_run_side_by_side(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "3 at once",
                 "export T E; " RUN_DOOR "--jobs 3 -- sh -c 'touch up.$$; echo $$ >> started;"
                 " until [ $(ls up.* | wc -l) -ge 3 ]; do sleep 0.1; done;"
                 " exec $T simulate --manner early " DOOR "' > text &&"
                 "[ $(grep -c ^pass: text) = $(wc -l < started) ] && echo 3 at once");
}

/* Two tests that each send an input, and want `ok`. */
#define MAKE_PAIR                                                                                  \
    "echo '{\"inputs\": [\"a\", \"b\"], \"outputs\": [\"ok\", \"bad\"], \"automata\": [{\"name\":" \
    " \"M\", \"initial\": \"I\", \"locations\": [{\"name\": \"I\"}, {\"name\": \"A\"}, {\"name\":" \
    " \"B\"}, {\"name\": \"End\"}], \"edges\": [{\"from\": \"I\", \"to\": \"A\", \"action\":"      \
    " \"a\"}, {\"from\": \"I\", \"to\": \"B\", \"action\": \"b\"}, {\"from\": \"A\", \"to\":"      \
    " \"End\", \"action\": \"ok\"}, {\"from\": \"B\", \"to\": \"End\", \"action\": \"ok\"}]}]}'"   \
    " > pair.json; "
#define RUN_PAIR(prelude)                                                                          \
    "$T run pair.json --cover edges --time-unit 20s --tolerance 5s --jobs 2 -- sh -c "             \
    "'say=ok; " prelude                                                                            \
    "; while read word rest; do case $word in start) echo ready;; input) echo output $say;;"       \
    " stop) echo stopped;; esac; done'"

static void on_the_wall_clock_only_a_fail_that_comes_again_alone_stands(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 3, "failed beside others, but not when it was played again alone",
                 MAKE_PAIR RUN_PAIR("mkdir first 2>&- && say=bad"));
    assert_non_null(strstr(shell.output, "pass: 1, inconclusive: 1"));
    shell_expect(&shell, 1, "fail: 2", RUN_PAIR("say=bad"));
    shell_expect(&shell, 0, "pass: 2", RUN_PAIR("mkdir port 2>&- && exit 1"));
}

/* The second adapter stops the run, once the first has failed and is gone. */
static void an_interrupt_starts_no_adapter_and_confirms_no_fail(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 4, "interrupted before it was played alone",
        MAKE_PAIR RUN_PAIR("echo $$ >> started; if mkdir first 2>&-; then say=bad; echo $$ > id;"
                           " else until [ -s id ] && ! kill -0 $(cat id) 2>&-; do sleep 0.1;"
                           " done; kill $PPID; while read line; do :; done; exit; fi"));
    shell_expect(&shell, 0, "2", "wc -l < started");
}

static void shards_share_out_every_test_once(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "same",
                 RUN_DOOR "-- false" NAMES " | sort > all; test -s all &&"
                          "for k in 1 2; do " RUN_DOOR "--shard $k/2 -- false" NAMES
                          "; done | sort | cmp - all && echo same");
    shell_expect(&shell, 0, "Tests: 0 of ", RUN_DOOR "--shard 99/99 --junit r.xml -- false");
    assert_null(strstr(shell.output, "not ruled out"));
    shell_expect(&shell, 0, "tests=\"0\"", "cat r.xml");
    shell_expect(&shell, 0, "\"tests\": []",
                 "$T run " DOOR " $E/door/purpose.json --json --shard 2/2 -- false");
}

static void only_picks_by_name_pattern_or_goal(void **state) {
    Shell shell = shell_new(*state);
#define RUN_KEY "$T run key.json --virtual-time "
    shell_expect(&shell, 0, "\"title\"", "$T suite " KEY " --cover edges -o key.json");
    shell_expect(&shell, 0, "Tests: 1 of 2",
                 RUN_KEY "--only Key-Absent-Volatile-set --junit r.xml" EARLY KEY);
    assert_non_null(strstr(shell.output, "  Aims at Key: "));
    shell_expect(&shell, 0, "    Key: Volatile -&#62; Absent (expire)\n", "cat r.xml");
    shell_expect(&shell, 4, "Tests: 2 of 2", RUN_KEY "--only 'Key-*' -- false");
    shell_expect(&shell, 0, "pass: Key-Absent-Volatile-set ",
                 RUN_KEY "--only Key-Volatile-Absent-expire" EARLY KEY);
    shell_expect(&shell, 0, "\"left_out\": [\n", RUN_KEY "--json --shard 2/2" EARLY KEY);
    assert_non_null(strstr(shell.output, "\"missed\": []"));
    shell_expect(&shell, 2, "did you mean \"Key-Absent-Volatile-set\"",
                 RUN_KEY "--only Key-Absent-Volatile-sat -- false");
}

static void a_test_keeps_its_number_and_its_title(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "t-4.json",
                 RUN_DOOR "--only fault-05613d --trace t.json" EARLY DOOR " && ls t-*");
    shell_expect(
        &shell, 0, "\"pass\"",
        "for key in name title; do $T verdict " DOOR_SUITE " t-4.json --test \"$(sed -n"
        " 's/^  \"'$key'\": \"\\(.*\\)\",/\\1/p' t-4.json | tr -d '\\\\')\" || exit; done");
}

static void an_export_keeps_the_settings_of_a_model_in_text(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "\"time_unit\": \"100ms\"",
        "printf '%s\\n' '//@ name: Desk lamp' '//@ inputs: press' '//@ outputs: glow'"
        " '//@ time_unit: 100ms' '//@ unaccepted_inputs: ignored' 'chan press, glow;'"
        " 'process L() { clock x; state A, B { x <= 2s }; init A; trans A -> B { sync press?;'"
        " 'assign x = 0; }, B -> A { sync glow!; }; } system L;' > l.xta;"
        "$T suite l.xta --cover faults -o s.json >/dev/null &&"
        "$T run s.json --virtual-time --json --junit r.xml" EARLY "l.xta && cat r.xml");
    assert_non_null(strstr(shell.output, "name=\"Desk lamp\""));
    shell_expect(&shell, 0, "\"unaccepted_inputs\": \"ignored\"",
                 "$T run s.json --virtual-time --json --replay '[{\"delay\": 1}]'" EARLY "l.xta");
}

static void bad_selections_are_refused(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "all refused",
                 "for bad in 0/2 3/2 1 -1/2 1/2x 1/4294967298; do " RUN_DOOR
                 "--shard=\"$bad\" -- false; [ $? = 2 ] || exit 1; done; echo all refused");
    shell_expect(&shell, 2, "--jobs takes", RUN_DOOR "--jobs 0 -- false");
    shell_expect(&shell, 2, "--only needs", RUN_DOOR "--only '' -- false");
    shell_expect(&shell, 2, "one test", "$T run " DOOR " --online --shard 1/2 -- false");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(reports_are_the_same_for_any_number_of_jobs),
        TASK_TEST(jobs_really_run_side_by_side),
        TASK_TEST(on_the_wall_clock_only_a_fail_that_comes_again_alone_stands),
        TASK_TEST(an_interrupt_starts_no_adapter_and_confirms_no_fail),
        TASK_TEST(shards_share_out_every_test_once),
        TASK_TEST(only_picks_by_name_pattern_or_goal),
        TASK_TEST(a_test_keeps_its_number_and_its_title),
        TASK_TEST(an_export_keeps_the_settings_of_a_model_in_text),
        TASK_TEST(bad_selections_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
