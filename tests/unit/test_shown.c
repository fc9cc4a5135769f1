#include "tests/support/testing.h"

#include <string.h>

#include "core/suite/shown.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"

static bool shows(Task *task, const char *specification, const char *part, const char *steps) {
    const Automaton *product = models_strategy(task, specification, "{'reach':'true'}")->product;
    uint32_t index = 0;
    while (!strstr(product->parts.items[index].name, part))
        assert_true(++index < product->parts.count);
    Trace trace = trace_of(task, steps);
    return trace_shows_part(task, product, 0, &trace, index);
}

static void a_deadline_alone_shows_no_hidden_edge(void **state) {
    const char *keys = testing_read_file(*state, "tests/inputs/unseen-expiry.json");
    const char *expiry = "Idle -> Idle (expire)";
    assert_false(shows(*state, keys, expiry, "0:set(0) 500:"));
    assert_false(shows(*state, keys, expiry, "0:set(0) 500:get(0)"));
    assert_false(shows(*state, keys, expiry, "0:set(0) 500:set(0) 0:get(0) 1:hit"));
    assert_true(shows(*state, keys, expiry, "0:set(0) 500:get(0) 1:miss"));
    /* A wrong output shows nothing, and nor does what follows it. */
    assert_false(shows(*state, keys, expiry, "0:set(0) 500:get(0) 1:hit 0:get(0) 1:miss"));
    assert_true(shows(*state, keys, "(set)", "0:set(0)"));
}

static void nor_does_urgency_or_an_input(void **state) {
    const char *model =
        "{'inputs':['i'],'outputs':['o'],'automata':[{'name':'M','initial':'A','locations':["
        "{'name':'A','kind':'urgent'},{'name':'B'},{'name':'C'}],'edges':[{'from':'A','to':'B'},"
        "{'from':'B','to':'C','action':'i'},{'from':'C','to':'C','action':'o'}]}]}";
    assert_false(shows(*state, model, "A -> B", "1:"));
    assert_false(shows(*state, model, "A -> B", "1:i 1:"));
    assert_true(shows(*state, model, "A -> B", "1:i 1:o"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_deadline_alone_shows_no_hidden_edge),
        TASK_TEST(nor_does_urgency_or_an_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
