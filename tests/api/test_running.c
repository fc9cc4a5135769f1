/* `tactus run`, `simulate`, `suite` and `mutate`, as a user's shell runs them. */
#include "tests/support/testing.h"

#include <expat.h>
#include <string.h>

#include "core/base/text.h"
#include "core/base/vector.h"
#include "tests/api/shell.h"

#define CONVEYOR "$E/conveyor/specification.json $E/conveyor/purpose.json"
#define ALARM "$E/car-alarm/specification.json"
#define RUN_ALARM "$T run " ALARM " $E/car-alarm/purpose.json"
/* The siren comes two units after its deadline. */
#define MAKE_LATE_ALARM "sed 's/x <= 6/x <= 8/; s/x >= 5/x >= 8/' " ALARM " > late.json"

/* A busy machine can hold up either side, which is rightly inconclusive. */
static void expect_on_wall_clock(Shell *shell, int code, const char *words, const char *script) {
    for (int tries = 0; tries < 5; tries++)
        if (shell_run(shell, script) == code && strstr(shell->output, words))
            return;
        else if (!strstr(shell->output, "was late"))
            break;
    fail_msg("%s\ndid not give %d with \"%s\":\n%s", script, code, words, shell->output);
}

static void expect_junit(Shell *shell, const char *words) {
    shell_expect(shell, 0, words, "cat junit.xml");
    XML_Parser parser = XML_ParserCreate(NULL);
    enum XML_Status status = XML_Parse(parser, shell->output, (int)strlen(shell->output), true);
    XML_ParserFree(parser);
    assert_int_equal(status, XML_STATUS_OK);
}

static void a_model_passes_against_itself_and_its_mutant_fails(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "pass: armed again",
                 RUN_ALARM " --virtual-time --junit junit.xml -- $T simulate " ALARM
                           " --virtual-time --seed 3");
    expect_junit(&shell, "tests=\"1\" failures=\"0\" errors=\"0\"");
    shell_expect(&shell, 1, "siren",
                 MAKE_LATE_ALARM "; " RUN_ALARM
                                 " --virtual-time --junit junit.xml --trace trace.json "
                                 "-- $T simulate late.json");
    expect_junit(&shell, "<failure message=");
    shell_expect(&shell, 1, "fail", "$T verdict " ALARM " $E/car-alarm/purpose.json trace.json");
}

static void the_same_holds_on_the_wall_clock(void **state) {
    Shell shell = shell_new(*state);
    const char *run =
        "$T run " ALARM " '{\"sequence\":[\"siren\"]}' --time-unit 20ms --tolerance 4 "
        "--trace trace.json -- $T simulate --time-unit 20ms ";
    expect_on_wall_clock(&shell, 0, "pass", task_format(*state, "%s" ALARM, run));
    shell_expect(&shell, 0, "pass", "$T verdict " ALARM " '{\"sequence\":[\"siren\"]}' trace.json");
    expect_on_wall_clock(&shell, 1, "siren",
                         task_format(*state,
                                     "sed 's/x <= 6/x <= 40/; s/x >= 5/x >= 40/' " ALARM
                                     " > late.json; %s%s",
                                     run, "late.json"));
}

/* These adapters stop the tester, their parent, or own to being late themselves. */
static void lateness_of_the_harness_is_inconclusive(void **state) {
    Shell shell = shell_new(*state);
    const char *run =
        "$T run " ALARM " '{\"sequence\":[\"armed\"]}' --time-unit 10ms --tolerance 9 "
        "-- sh -c 'read start; echo ready; read lock; %s; read stop; echo stopped'";
    shell_expect(&shell, 3, "The tester was late",
                 task_format(*state, run,
                             "kill -STOP $PPID; echo output armed; sleep 0.5; kill -CONT $PPID"));
    shell_expect(&shell, 3, "was late", task_format(*state, run, "echo late swapping"));
}

static void a_broken_adapter_is_an_error_and_never_a_fail(void **state) {
    Shell shell = shell_new(*state);
    const char *const rows[][3] = {
        {"--virtual-time", "exit 7", "exited with status 7"},
        {"--virtual-time", "kill -KILL $$", "signal 9"},
        {"--virtual-time --reply-timeout 50ms", "while read line; do :; done", "answer \"start\""},
        {"--virtual-time", "cat", "in place of \"ready\""},
        {"--virtual-time", "yes", "no such line"},
        {"--virtual-time --reply-timeout 50ms", "yes \"#\"", "did not answer"},
        {"--virtual-time", "cat /dev/zero", "longer than the limit"},
        {"--virtual-time", "printf \"<\\033\\377&\\n\"", "said \"<\\x1b"},
        {"--virtual-time", "echo ready; echo after 0 sirene; cat", "did you mean \"siren\""},
        {"--virtual-time", "echo ready; echo after 0 lock; cat", "not an output"},
        {"--virtual-time", "echo ready; echo after 1 siren; cat", "at most 0"},
        {"--virtual-time", "echo error no power; cat", "gave up: no power"},
        {"--virtual-time", "echo ready; echo after 0 siren", "before the test was over"},
        {"--time-unit 1ms --reply-timeout 1s", "echo ready; cat > /dev/null", "did not answer"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        shell_expect(&shell, 4, rows[at][2],
                     task_format(*state, RUN_ALARM " %s --junit junit.xml -- sh -c '%s'",
                                 rows[at][0], rows[at][1]));
        expect_junit(&shell, "failures=\"0\" errors=\"1\"");
    }
    shell_expect(&shell, 4, "cannot start", RUN_ALARM " -- ./absent");
    shell_expect(&shell, 4, "given --virtual-time",
                 RUN_ALARM " -- $T simulate --virtual-time " ALARM);
}

static void bounds_end_a_test_as_inconclusive(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 3, "limit of 2 steps",
                 RUN_ALARM " --virtual-time --max-steps 2 --junit junit.xml -- $T simulate " ALARM);
    expect_junit(&shell, "<skipped message=");
    expect_on_wall_clock(&shell, 3, "limit of 0.1 seconds",
                         RUN_ALARM " --tolerance 1 --timeout 100ms -- $T simulate " ALARM);
}

/* Each script ends only once nothing holds its output open, so a survivor would hang it. */
static void no_process_outlives_a_run(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "pass",
                 RUN_ALARM " --virtual-time -- sh -c \"sleep 1000 & exec $T simulate " ALARM "\"");
    shell_expect(&shell, 4, "cancelled",
                 RUN_ALARM
                 " --junit junit.xml -- sh -c 'trap \"\" TERM; read s; kill $PPID; sleep 1000'");
    expect_junit(&shell, "<error message=");
}

static void a_suite_runs_from_its_file_over_tcp(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"covered\": 21", "$T suite " ALARM " -o suite.json");
    shell_expect(&shell, 0, "Coverage achieved: 21 of 21 edges",
                 "mkfifo port; $T simulate " ALARM " --listen 0 > port & read _ _ address < port\n"
                 "$T run suite.json --virtual-time --connect $address --trace t.json; code=$?\n"
                 "kill $!; wait; test -s t-2.json && $T run suite.json --connect $address | "
                 "grep -q 'cannot connect' && exit $code");
    shell_expect(&shell, 1, "missed: Alarm: Grace -> Sounding (siren)",
                 MAKE_LATE_ALARM "; $T run suite.json --virtual-time -- $T simulate late.json");
    shell_expect(&shell, 0, "\"killed\"", "$T mutate suite.json --rounds 1 --json");
}

static void an_exported_strategy_keeps_its_environment(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "\"verdict\": \"pass\"",
        "C=$E/level-crossing; $T solve $C/specification.json $C/purpose.json -o test.json &&"
        "$T run test.json --virtual-time --json -- $T simulate $C/specification.json");
}

static void mutate_prints_the_score_and_the_survivors(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "Random testing: ",
                 "$T mutate $E/level-crossing/specification.json --rounds 1 --random");
    assert_non_null(strstr(shell.output, "Barrier.Lowering: \"x <= 8\" becomes \"x <= 7\""));
    assert_null(strstr(shell.output, "Train"));
}

static void bad_usage_is_refused(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 2, "either `-- COMMAND...` or --connect", "$T run " CONVEYOR);
    shell_expect(&shell, 2, "not both", "$T run " CONVEYOR " --virtual-time --time-unit 1s -- cat");
    shell_expect(&shell, 2, "not both", "$T run " CONVEYOR " --cover edges -- cat");
    shell_expect(&shell, 2, "is no address", "$T run " CONVEYOR " --connect localhost");
    shell_expect(&shell, 2, "not an exported", "$T run " ALARM " -- cat");
    shell_expect(&shell, 4, "error the tester said", "echo ready | $T simulate " ALARM);
}

static void the_door_passes_and_its_late_variant_names_the_deadline(void **state) {
    Shell shell = shell_new(*state);
    process_start(shell.server, NULL);
    const char *driver =
        task_format(*state, "python3 $E/door/driver.py --server %s", shell.server->url);
    expect_on_wall_clock(&shell, 0, "pass: ", driver);
    expect_on_wall_clock(&shell, 1, "closing", task_format(*state, "%s --late", driver));
    process_stop(shell.server);
    expect_on_wall_clock(&shell, 0, "pass",
                         "$T run $E/door/specification.json '{\"sequence\":[\"opened\"]}' "
                         "--time-unit 100ms --tolerance 5 -- python3 -B $E/door/adapter.py");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_model_passes_against_itself_and_its_mutant_fails),
        TASK_TEST(the_same_holds_on_the_wall_clock),
        TASK_TEST(lateness_of_the_harness_is_inconclusive),
        TASK_TEST(a_broken_adapter_is_an_error_and_never_a_fail),
        TASK_TEST(bounds_end_a_test_as_inconclusive),
        TASK_TEST(no_process_outlives_a_run),
        TASK_TEST(a_suite_runs_from_its_file_over_tcp),
        TASK_TEST(an_exported_strategy_keeps_its_environment),
        TASK_TEST(mutate_prints_the_score_and_the_survivors),
        TASK_TEST(bad_usage_is_refused),
        TASK_TEST(the_door_passes_and_its_late_variant_names_the_deadline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
