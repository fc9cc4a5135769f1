/* Tests against programs that make the same choice every time, as a user's shell runs them. */
#include "tests/support/testing.h"

#include "tests/api/shell.h"

#define INPUTS TACTUS_SOURCE_DIR "/tests/inputs/"
#define SAME_INSTANT INPUTS "same-instant.xml"
#define DESK INPUTS "desk.json"
#define RUN_DESK                                                                                   \
    "echo '{\"reach\": \"Desk.Served\"}' > p.json; $T run " DESK " p.json --virtual-time"

static void an_input_can_go_before_an_output_of_its_instant(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "4 of 4 edges",
                 "$T run " SAME_INSTANT
                 " --cover edges --virtual-time -- $T simulate " SAME_INSTANT);
    shell_expect(&shell, 3, "awaited in vain silence 50 times; the last time, ack came",
                 "$T run " SAME_INSTANT " --cover edges --virtual-time -- $T simulate " SAME_INSTANT
                 " --manner early");
}

/* Early, the desk is busy unless one has booked. Late, it always is. */
static void other_routes_are_tried_and_then_given_up(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "(6 steps)", RUN_DESK " -- $T simulate " DESK " --manner early");
    shell_expect(&shell, 3, "in vain the output ok 4 times; the last time, busy came",
                 RUN_DESK " --attempts 4 -- $T simulate " DESK " --manner late");
    shell_expect(&shell, 3, "ran out before a verdict. The test has awaited in vain the output ok",
                 RUN_DESK " --max-steps 9 -- $T simulate " DESK " --manner late");
    shell_expect(&shell, 2, "--attempts", RUN_DESK " --attempts 0 -- true");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_input_can_go_before_an_output_of_its_instant),
        TASK_TEST(other_routes_are_tried_and_then_given_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
