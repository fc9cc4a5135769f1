/* `tactus run` with suites for faults, and `tactus conforms`, from a shell. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/text.h"
#include "core/base/vector.h"
#include "tests/api/shell.h"

#define INPUTS TACTUS_SOURCE_DIR "/tests/inputs/"
#define DESK INPUTS "desk.json"
#define CONVEYOR "$E/conveyor/specification.json"
#define DOOR "$E/door/specification.json"
/* A suite for the door, with a tolerance of 20 ms. Every later version must play it. */
#define DOOR_SUITE TACTUS_SOURCE_DIR "/tests/fixtures/exports/faults-version-1.json"
#define RUN_DOOR "$T run " DOOR_SUITE " --virtual-time "
#define LATE " -- $T simulate --manner late "
#define EARLY " -- $T simulate --manner early "
#define MAKE_SLOW_DOOR "sed 's/x <= 4/x <= 6/' " DOOR " > slow.json; "

static void an_exported_suite_passes_a_correct_program(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "against a correct program.", RUN_DOOR "--tolerance 20ms" EARLY DOOR);
    assert_null(strstr(shell.output, "warning"));
    assert_null(strstr(shell.output, "unreachable"));
    assert_non_null(strstr(shell.output, "Passing tests ruled out "));
    shell_expect(&shell, 0, "made for a tolerance of 20ms, but is run with 50ms",
                 RUN_DOOR "--tolerance 50ms" LATE DOOR);
}

static void a_fail_names_the_faults_that_would_explain_it(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "would explain the trace:",
                 MAKE_SLOW_DOOR RUN_DOOR "--junit r.xml --trace t.json" LATE "slow.json");
    assert_non_null(strstr(shell.output, "not ruled out: "));
    shell_expect(&shell, 0, "would explain the trace:", "cat r.xml");
    assert_non_null(strstr(shell.output, "<property name=\"aimed_at\""));
    shell_expect(&shell, 1, "\"not_ruled_out\"", RUN_DOOR "--json" LATE "slow.json");
    assert_non_null(strstr(shell.output, "\"faults\": [\n"));
#define FIRST_FAIL "$(grep -l '\"verdict\": \"fail\"' t-*.json | head -1)"
    shell_expect(&shell, 1, "\"fail\"", "$T verdict " DOOR " " FIRST_FAIL);
    shell_expect(&shell, 1, "\"fail\"", "$T verdict " DOOR_SUITE " --test 1 " FIRST_FAIL);
}

/* Early, the conveyor rejects every parcel, so the tests that need one shipped are given up. */
static void tests_that_are_given_up_do_not_count_but_bounds_do(void **state) {
    Shell shell = shell_new(*state);
#define RUN_BELT "$T run belt.json --virtual-time "
    shell_expect(&shell, 0, "mutants:", "$T suite " CONVEYOR " --cover faults -o belt.json");
    shell_expect(&shell, 0, "\"given_up\": true", RUN_BELT "--json --junit r.xml" EARLY CONVEYOR);
    assert_non_null(strstr(shell.output, "{\n  \"verdict\": \"pass\""));
    shell_expect(&shell, 0, "<skipped", "cat r.xml");
    shell_expect(&shell, 0, "given up after 2 attempts", RUN_BELT "--attempts 2" EARLY CONVEYOR);
    shell_expect(&shell, 3, "steps ran out", RUN_BELT "--max-steps 3" EARLY CONVEYOR);
}

static void a_suite_without_tests_is_no_success(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 3, "No test passed, so the suite is inconclusive.",
        "echo '"
        "{\"format\": \"tactus-tests\", \"version\": 1, \"specification\": {}, \"strategies\": [],"
        " \"suite\": {\"cover\": \"faults\", \"goals\": [\"a fault\"], \"tests\": [], \"warning\": "
        "\"Time ran out.\","
        " \"mutants\": [{\"kind\": \"edge missing\", \"fate\": \"undecided\"}]}}"
        "' > empty.json; $T run empty.json --virtual-time -- false");
    assert_non_null(strstr(shell.output, "warning: Time ran out."));
    shell_expect(&shell, 3, "\"verdict\": \"inconclusive\"", "$T run empty.json --json -- false");
}

static void a_run_gives_synthesis_its_tolerance(void **state) {
    Shell shell = shell_new(*state);
    const char *const cases[][2] = {{DOOR, "50ms"}, {DESK, "0.5"}};
    for (size_t at = 0; at < COUNT_OF(cases); at++)
        shell_expect(&shell, 0, "",
                     task_format(*state,
                                 "set -e; S=%s; O='--cover faults --tolerance %s'; $T suite $S $O "
                                 "2> made > /dev/null;"
                                 "$T run $S $O --virtual-time" EARLY
                                 "$S 2> played; grep -q mutants made;"
                                 "grep -v ^Took made | cmp - played",
                                 cases[at][0], cases[at][1]));
}

static void a_refutation_is_a_trace_that_fails(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "", MAKE_SLOW_DOOR "$T conforms slow.json " DOOR " > answer.json");
    shell_expect(&shell, 1, "\"fail\"", "$T verdict " DOOR " answer.json");
    shell_expect(&shell, 0, "\"pass\"", "$T verdict slow.json answer.json");
}

static void only_one_of_two_files_need_be_uppaal(void **state) {
    Shell shell = shell_new(*state);
#define XML INPUTS "same-instant.xml "
#define INTERFACE "--inputs a,b --outputs ack,both"
    shell_expect(
        &shell, 1, "\"conforms\": false",
        "echo '{\"inputs\": [\"a\", \"b\"], \"outputs\": [\"ack\", \"both\"], \"automata\": "
        "[{\"name\": \"M\","
        " \"initial\": \"A\", \"locations\": [{\"name\": \"A\"}], \"edges\": []}]}' > idle.json;"
        "$T conforms idle.json " XML INTERFACE);
    shell_expect(&shell, 0, "\"conforms\": true", "$T conforms " XML "idle.json " INTERFACE);
    shell_expect(&shell, 2, "both files state their own",
                 "$T conforms idle.json idle.json " INTERFACE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_exported_suite_passes_a_correct_program),
        TASK_TEST(a_fail_names_the_faults_that_would_explain_it),
        TASK_TEST(tests_that_are_given_up_do_not_count_but_bounds_do),
        TASK_TEST(a_suite_without_tests_is_no_success),
        TASK_TEST(a_run_gives_synthesis_its_tolerance),
        TASK_TEST(a_refutation_is_a_trace_that_fails),
        TASK_TEST(only_one_of_two_files_need_be_uppaal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
