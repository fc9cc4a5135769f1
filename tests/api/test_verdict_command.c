/* `tactus verdict`, as a shell runs it. */
#include "tests/api/shell.h"
#include "tests/support/testing.h"

#define CONVEYOR "$E/conveyor/specification.json $E/conveyor/purpose.json"
#define LATE_WASTE "[{\"delay\": 3.05, \"action\": \"waste\"}]"

static void the_exit_code_is_the_verdict(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"pass\"",
                 "echo '[{\"action\": \"ship2\"}]' | $T verdict " CONVEYOR " -");
    shell_expect(&shell, 1, "allows waste in [0, 3], past in [3, 6]",
                 "echo '" LATE_WASTE "' | $T verdict " CONVEYOR " -");
    shell_expect(&shell, 3, "\"latest\": 5", "echo '[]' | $T verdict " CONVEYOR " - --move");
    shell_expect(&shell, 2, "ship3",
                 "echo '[{\"action\": \"ship3\"}]' | $T verdict " CONVEYOR " -");
}

static void a_recorded_tolerance_holds_unless_another_is_given(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "$T solve " CONVEYOR
                 " -o test.json && echo '{\"tolerance\": 0.1, \"trace\": " LATE_WASTE
                 "}' > run.json");
    shell_expect(&shell, 3, "\"running\"", "$T verdict test.json run.json");
    shell_expect(&shell, 1, "\"fail\"", "$T verdict test.json run.json --tolerance 0");
}

static void a_suite_needs_its_test_named(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "",
        "$T suite $E/conveyor/specification.json --cover edges -o suite.json && echo '" LATE_WASTE
        "' > trace.json");
    shell_expect(&shell, 2, "choose one with --test", "$T verdict suite.json trace.json");
    shell_expect(&shell, 2, "name or number '0'", "$T verdict suite.json trace.json --test 0");
    shell_expect(&shell, 1, "\"fail\"", "$T verdict suite.json trace.json --test 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_exit_code_is_the_verdict),
        TASK_TEST(a_recorded_tolerance_holds_unless_another_is_given),
        TASK_TEST(a_suite_needs_its_test_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
