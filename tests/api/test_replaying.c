/* `tactus run --replay` and `--shrink`, and the command that a fail prints. */
#include "core/base/text.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

#define SPEC "'the counter.json'"
#define AGAINST(file) " --virtual-time -- $T simulate " file " --manner early"
#define FAULTY AGAINST("\"it's \\$faulty.json\"")
#define CORRECT AGAINST(SPEC)

/* A counter tells its value when asked. The faulty one cannot count past 2. */
static Shell shell_with_counters(Task *task) {
    Shell shell = shell_new(task);
    shell_expect(
        &shell, 0, "",
        "echo \"{'inputs': ['up', 'clear', 'ask', 'idle'], 'outputs': ['is'], 'clocks': ['x'],"
        "'declarations': 'int[0, 3] n;', 'values': {'is': ['n']}, 'automata': [{'name': 'C', "
        "'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'B', 'invariant': 'x <= 2'}], "
        "'edges': ["
        "{'from': 'A', 'to': 'A', 'action': 'up', 'update': 'n = n < 3 ? n + 1 : n'},"
        "{'from': 'A', 'to': 'A', 'action': 'clear', 'update': 'n = 0'},"
        "{'from': 'A', 'to': 'A', 'action': 'idle'},"
        "{'from': 'A', 'to': 'B', 'action': 'ask', 'update': 'x = 0'},"
        "{'from': 'B', 'to': 'A', 'action': 'is', 'guard': 'x >= 1'}]}]}\" | tr \\' '\"' > " SPEC
        " && sed 's/n < 3/n < 2/' " SPEC " > \"it's \\$faulty.json\" && "
        "{ echo delay,action; for i in $(seq 60); do printf "
        "'0.37,up\\n1.1,idle\\n0.2,ask\\n3,clear\\n'; "
        "done; printf '0.5,up\\n0.7,idle\\n0.1,up\\n2.2,up\\n1,ask\\n'; } > long.csv");
    return shell;
}

static const char *printed_command(const Shell *shell) {
    const char *heading = "To repeat it:\n", *start = strstr(shell->output, heading);
    assert_non_null(start);
    start += strlen(heading);
    return task_substring(shell->task, start, strcspn(start, "\n"));
}

static void a_replay_fails_until_the_fault_is_mended(void **state) {
    Shell shell = shell_with_counters(*state);
    shell_expect(&shell, 1, "(306 steps)",
                 "$T run " SPEC " --replay long.csv --trace t.json" FAULTY);
    const char *command = printed_command(&shell);
    assert_holds(command, "--replay t.json");
    shell_expect(&shell, 1, "(306 steps)", command);
    shell_expect(&shell, 0, "no fault showed", "$T run " SPEC " --replay t.json" CORRECT);
    shell_expect(&shell, 1, "is(2)",
                 "$T suite " SPEC " --cover edges -o suite.json >/dev/null && "
                 "$T run suite.json --replay - < t.json" FAULTY);
    shell_expect(&shell, 2, "line 2: unknown action",
                 "printf 'time,action\\n1,upp' | $T run " SPEC " --replay -" CORRECT);
}

static void a_replay_inherits_how_the_trace_was_judged(void **state) {
    Shell shell = shell_with_counters(*state);
    shell_expect(&shell, 0, "",
                 "$T run " SPEC " --replay long.csv --tolerance 0.125 --unaccepted-inputs ignored "
                 "--trace t.json" CORRECT);
    shell_expect(&shell, 0, "", "$T run " SPEC " --replay t.json --json" CORRECT);
    Answer report = answer_of_text(*state, shell.output);
    assert_text(report, "tests/0/tolerance", "0.125");
    assert_text(report, "tests/0/unaccepted_inputs", "ignored");
}

static void a_replay_avoids_unless_a_reading_is_named(void **state) {
    static const char *const CASES[][2] = {
        {"long.csv", "avoid"},
        {"long.csv --unaccepted-inputs assume", "assume"},
        {"'{\"unaccepted_inputs\": \"assume\", \"trace\": []}'", "assume"}};
    Shell shell = shell_with_counters(*state);
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        shell_expect(
            &shell, 0, "",
            task_format(*state, "$T run " SPEC " --json --replay %s" CORRECT, CASES[i][0]));
        assert_text(answer_of_text(*state, shell.output), "tests/0/unaccepted_inputs", CASES[i][1]);
    }
}

static void the_shrunk_trace_stands_beside_the_original(void **state) {
    Shell shell = shell_with_counters(*state);
    shell_expect(&shell, 1, "",
                 "$T run " SPEC
                 " --replay long.csv --shrink --json --trace t.json --junit j.xml" FAULTY);
    Answer report = answer_of_text(*state, shell.output);
    assert_text(report, "tests/0/step", "305");
    assert_text(report, "tests/0/shrunk/step", "4");
    assert_text(report, "tests/0/shrunk/trace/3", "{\"action\":\"ask\",\"delay\":0}");
    assert_text(report, "tests/0/shrink_cut_short", "(absent)");
    shell_expect(&shell, 1, "(5 steps)", answer_text(report, "tests/0/command"));
    shell_expect(&shell, 1, "\"step\": 4", "$T verdict " SPEC " t-shrunk.json");
    shell_expect(&shell, 1, "\"step\": 305", "$T verdict " SPEC " t.json");
    shell_expect(&shell, 0, "Shrunk to 5 steps", "cat j.xml");
    shell_expect(&shell, 1, "a bound ended",
                 "$T run " SPEC " --replay long.csv --shrink --shrink-replays 1" FAULTY);
}

static void every_kind_of_test_shrinks_and_repeats(void **state) {
    static const char *const KINDS[] = {
        SPEC " '{\"sequence\": [\"idle\", \"up\", \"up\", \"idle\", \"up\", \"is(3)\"]}'",
        "test.json", SPEC " --online --seed 3"};
    Shell shell = shell_with_counters(*state);
    shell_expect(&shell, 0, "", task_format(*state, "$T solve %s -o test.json", KINDS[0]));
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        shell_expect(&shell, 1, "is(2)", task_format(*state, "$T run %s" FAULTY, KINDS[i]));
        shell_expect(&shell, 1, "is(2)", printed_command(&shell));
        shell_expect(&shell, 1, "Shrunk to 5 steps",
                     task_format(*state, "$T run %s --shrink" FAULTY, KINDS[i]));
        shell_expect(&shell, 1, "(5 steps)", printed_command(&shell));
    }
}

static void each_fail_of_a_suite_has_its_own_command(void **state) {
    Shell shell = shell_with_counters(*state);
    shell_expect(&shell, 1, "To repeat it",
                 "sed 's/x >= 1/x >= 0/' " SPEC " > hasty.json && $T run " SPEC
                 " --cover edges --shrink --trace t.json" AGAINST("hasty.json"));
    shell_expect(&shell, 1, "(2 steps)", printed_command(&shell));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_replay_fails_until_the_fault_is_mended),
        TASK_TEST(a_replay_inherits_how_the_trace_was_judged),
        TASK_TEST(a_replay_avoids_unless_a_reading_is_named),
        TASK_TEST(the_shrunk_trace_stands_beside_the_original),
        TASK_TEST(every_kind_of_test_shrinks_and_repeats),
        TASK_TEST(each_fail_of_a_suite_has_its_own_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
