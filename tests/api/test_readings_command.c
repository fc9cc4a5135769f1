/* The readings of unaccepted inputs, as a shell meets them. */
#include "tests/api/shell.h"
#include "tests/support/testing.h"

#define BELT "$E/conveyor/specification.json"
#define CONVEYOR BELT " $E/conveyor/purpose.json"
#define DROPPED                                                                                    \
    "echo '[{\"action\": \"ship1\"}, {\"delay\": 0.5, \"action\": \"waste\"}]' | $T "              \
    "verdict " CONVEYOR " -"
#define SIMULATED " --virtual-time -- $T simulate " BELT

static void the_option_chooses_the_reading(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "\"fail\"", DROPPED " --unaccepted-inputs assume");
    shell_expect(&shell, 3, "\"inconclusive\"", DROPPED " --unaccepted-inputs avoid");
    shell_expect(&shell, 3, "\"running\"", DROPPED " --unaccepted-inputs ignored");
    shell_expect(&shell, 2, "assume|avoid|ignored", DROPPED " --unaccepted-inputs ignore");
}

static void only_an_unstated_reading_warns(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "does not accept the input ship1 of step 0", DROPPED);
    shell_expect(&shell, 3, "\"warning\"", "echo '[]' | $T verdict " CONVEYOR " - --move");
    shell_expect(&shell, 0, "1", "$T run " CONVEYOR SIMULATED " 2>&1 | grep -c '^warning.*ship2'");
    shell_expect(&shell, 1, "", DROPPED " --unaccepted-inputs assume | grep unaccepted_inputs");
    shell_expect(&shell, 1, "",
                 "$T run " CONVEYOR " --unaccepted-inputs assume" SIMULATED
                 " 2>&1 | grep unaccepted_inputs");
}

static void a_saved_trace_keeps_its_reading(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "$T run " CONVEYOR " --unaccepted-inputs avoid --trace run.json" SIMULATED);
    shell_expect(&shell, 0, "avoid", "grep unaccepted_inputs run.json");
    shell_expect(&shell, 0, "",
                 "for r in avoid assume; do echo '{\"unaccepted_inputs\": \"'$r'\", \"trace\": "
                 "[{\"action\": \"ship2\"}, {\"action\": \"waste\"}]}' > $r.json; done");
    shell_expect(&shell, 3, "\"inconclusive\"", "$T verdict " CONVEYOR " avoid.json");
    shell_expect(&shell, 1, "was assumed not to be", "$T verdict " CONVEYOR " assume.json");
}

static void an_export_keeps_its_reading(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "$T solve " CONVEYOR
                 " --unaccepted-inputs avoid -o test.json && echo '[]' > no.json");
    shell_expect(&shell, 3, "\"delay\": 3.1", "$T verdict test.json no.json --move");
    shell_expect(&shell, 2, "made with --unaccepted-inputs avoid",
                 "$T verdict test.json no.json --unaccepted-inputs ignored");
}

/* After `coin`, the machine has either swallowed it or takes `choose`. */
static void a_suite_lists_the_goals_that_it_avoids(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "echo '{`inputs`: [`coin`, `choose`], `automata`: [{`name`: `M`, `initial`: `A`, "
                 "`locations`: [{`name`: `A`}, {`name`: `B`}], `edges`: [{`from`: `A`, `to`: `A`, "
                 "`action`: `coin`}, {`from`: `A`, `to`: `B`, `action`: `coin`}, {`from`: `B`, "
                 "`to`: `A`, `action`: `choose`}]}]}' | tr '`' '\"' > m.json");
    shell_expect(&shell, 0, "M: B -> A",
                 "$T suite m.json --unaccepted-inputs avoid | grep -A1 '\"avoided\"'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_option_chooses_the_reading),
        TASK_TEST(only_an_unstated_reading_warns),
        TASK_TEST(a_saved_trace_keeps_its_reading),
        TASK_TEST(an_export_keeps_its_reading),
        TASK_TEST(a_suite_lists_the_goals_that_it_avoids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
