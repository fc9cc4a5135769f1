/* `tactus run` in real time: units, stalled adapters, retries and pacing. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/text.h"
#include "tests/api/shell.h"

#define INPUTS TACTUS_SOURCE_DIR "/tests/inputs/"
#define DOOR "$E/door/specification.json"
#define OPENED " '{\"sequence\":[\"opened\"]}' "
/* A script for sh that takes the quota's side, and never runs out. */
#define ENDLESS_QUOTA                                                                              \
    "sh -c 'while read a b; do case $a$b in start*) echo ready;; inputget) echo output under;; "   \
    "stop) echo stopped;; esac; done'"

/* A busy machine can hold up either side, which is rightly inconclusive. */
#define RETRYING " --retries 5 "

/* An adapter with a heartbeat, which runs a piece of sh at each input. */
static const char *beating(Task *task, const char *at_input) {
    return task_format(task,
                       "sh -c 'while read a b; do case $a in "
                       "start) echo \"#offer heartbeat\"; echo ready;; ping) echo pong;; "
                       "input) %s;; stop) echo stopped;; esac; done'",
                       at_input);
}

static void a_unit_reaches_options_exports_and_reports(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 1, "misses the deadline of 460ms (x <= 400ms)",
        "$T solve " DOOR OPENED "-o test.json > /dev/null; echo '[{\"delay\": 0, "
        "\"action\": \"press\"}, {\"delay\": 5}]' | $T verdict test.json - --tolerance 30ms");
    shell_expect(&shell, 0, "start 1 wall 0.1 2.5",
                 "$T run test.json --tolerance 250ms -- sh -c 'head -n 1 >&2'; true");
    shell_expect(
        &shell, 0, "start 1 wall 0.05 5",
        "$T run test.json --time-unit 50ms --tolerance 250ms -- sh -c 'head -n 1 >&2'; true");
    shell_expect(&shell, 0, "start 1 wall 0.01 2",
                 "$T suite " INPUTS "quota.json --time-unit 10ms -o suite.json > /dev/null; "
                 "$T run suite.json -- sh -c 'head -n 1 >&2'; true");
    shell_expect(&shell, 2, "--watch 1.5s needs the length of a time unit",
                 "$T run " INPUTS "quota.json --cover edges --virtual-time --watch 1.5s -- cat");
}

static void a_paused_door_is_not_blamed(void **state) {
    Shell shell = shell_new(*state);
    /* The pause begins as the first input goes by, and outlasts the deadline for opening. */
    const char *paused = "mkfifo in; cat > paused.sh <<'END'\n"
                         "python3 -B $E/door/adapter.py < in & door=$!\n"
                         "while read line; do\n"
                         "    [ \"$line\" = 'input press' ] && kill -STOP $door && { sleep 0.8; "
                         "kill -CONT $door; } &\n"
                         "    echo \"$line\"\n"
                         "done > in\n"
                         "END\n"
                         "export E; $T run " DOOR OPENED "--tolerance 100ms -- sh paused.sh";
    shell_expect(&shell, 3, "was late", paused);
    shell_expect(&shell, 1, "allows closing in",
                 "$T run " DOOR " $E/door/purpose.json --tolerance 100ms" RETRYING
                 "-- python3 -B $E/door/adapter.py --late");
}

static void a_stall_hides_no_fail_that_it_cannot_explain(void **state) {
    Shell shell = shell_new(*state);
    const char *run = "$T run " DOOR OPENED "--tolerance 100ms %s -- %s";
    shell_expect(
        &shell, 3, "That may explain this",
        task_format(*state, run, "--retries 1", beating(*state, "sleep 0.8; echo output opened")));
    shell_expect(
        &shell, 1, "the output closed came",
        task_format(*state, run, RETRYING, beating(*state, "sleep 0.3; echo output closed")));
    shell_expect(&shell, 4, "did not answer \"ping\"",
                 task_format(*state, run, "--reply-timeout 1s" RETRYING,
                             beating(*state, "cat > /dev/null")));
}

static void only_an_inconclusive_test_is_played_again(void **state) {
    Shell shell = shell_new(*state);
    /* It is late in its first play, wrong in its second, and would be right in a third. */
    const char *adapter = "sh -c 'echo >> plays; read start; echo ready; read press; "
                          "case $(wc -l < plays) in 1) echo late swapping; echo output closed;; "
                          "2) echo output closed;; *) echo output opened;; esac; "
                          "read stop; echo stopped'";
    shell_expect(
        &shell, 1, "play 1 was inconclusive: The adapter was late: swapping",
        task_format(*state, "$T run " DOOR OPENED "--tolerance 10s --retries 9 -- %s", adapter));
    shell_expect(&shell, 0, "2", "wc -l < plays");
}

static void a_quota_that_never_runs_out_fails(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "the output under came",
                 "$T run " INPUTS
                 "quota.json --cover edges --time-unit 1s --tolerance 100ms" RETRYING
                 "-- " ENDLESS_QUOTA);
    shell_expect(&shell, 0, "pass",
                 "$T run " INPUTS
                 "quota.json --cover edges --time-unit 1s --tolerance 100ms" RETRYING
                 "-- $T simulate " INPUTS "quota.json");
}

static void a_test_that_could_not_fail_says_so(void **state) {
    Shell shell = shell_new(*state);
    const char *run =
        "echo '{\"inputs\": [\"go\"], \"outputs\": [\"ok\"], \"clocks\": [\"x\"], \"automata\": "
        "[{\"name\": \"M\", \"initial\": \"A\", \"locations\": [{\"name\": \"A\"}, {\"name\": "
        "\"B\", "
        "\"invariant\": \"x <= 9\"}], \"edges\": [{\"from\": \"A\", \"to\": \"B\", \"action\": "
        "\"go\", "
        "\"guard\": \"x == 2\"}, {\"from\": \"B\", \"to\": \"A\", \"action\": \"ok\"}]}]}' > "
        "m.json; "
        "$T run m.json '{\"sequence\": [\"ok\"]}' --virtual-time --tolerance 0.1 %s -- "
        "$T simulate m.json %s";
    const char *words = "From step 1 on, this test could not fail, because the input of step 0";
    shell_expect(&shell, 0, words, task_format(*state, run, "", ""));
    shell_expect(&shell, 0, "\"cannot_fail\": \"From step 1",
                 task_format(*state, run, "--json", ""));
    shell_expect(&shell, 0, words,
                 task_format(*state, run, "--junit j.xml", "> /dev/null; cat j.xml"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_unit_reaches_options_exports_and_reports),
        TASK_TEST(a_paused_door_is_not_blamed),
        TASK_TEST(a_stall_hides_no_fail_that_it_cannot_explain),
        TASK_TEST(only_an_inconclusive_test_is_played_again),
        TASK_TEST(a_quota_that_never_runs_out_fails),
        TASK_TEST(a_test_that_could_not_fail_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
