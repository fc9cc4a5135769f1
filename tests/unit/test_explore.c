#include "tests/support/testing.h"

#include <string.h>

#include "core/explore/explore.h"
#include "tests/support/models.h"

typedef struct {
    Task *task;
    const Model *model;
    Product product;
} Exploration;

static void explore(void *context) {
    Exploration *exploration = context;
    exploration->product = explore_model(exploration->task, exploration->task, exploration->model);
}

/* One automaton with locations A and B. `rest` follows it in the list of automata. */
static Exploration prepare(Task *task, const char *declarations, const char *edges,
                           const char *rest) {
    const char *specification =
        task_format(task,
                    "{'inputs':['go','tick'],'outputs':['ok'],'clocks':['x','y','z'],'declarations'"
                    ":'%s','automata':[{'name':'M','initial':'A','locations':[{'name':'A'},{'name':"
                    "'B'}],'edges':[%s]}%s]}",
                    declarations, edges, rest);
    return (Exploration){.task = task, .model = models_model(task, specification, NULL)};
}

static void test_a_fault_comes_with_the_trace_that_leads_to_it(void **state) {
    Exploration exploration =
        prepare(*state, "int[0,1] n;",
                "{'from':'A','to':'B','guard':'x == "
                "2'},{'from':'B','to':'B','action':'go','guard':'x > 2 && x < 3','update':'n++'}",
                "");
    Failure failure;
    assert_false(failure_catch(explore, &exploration, &failure));
    assert_int_equal(failure.kind, FAILURE_MODEL);
    assert_non_null(strstr(failure.message, "B -> B"));
    assert_int_equal(failure.trace->steps.count, 2);
    assert_string_equal(ticks_text(failure.trace->steps.items[0].delay).digits, "2.1");
    assert_int_equal(failure.trace->steps.items[1].delay, 0);
    assert_string_equal(failure.trace->steps.items[1].action, "go");
}

/* B is entered with y - x at 0 or 2, so its hull also holds the 1 that the fault needs. */
static const char FAULT_IN_HULL[] =
    "{'from':'A','to':'B','action':'go','guard':'y == 0 || y == 2','update':'x = "
    "0'},{'from':'B','to':'A','action':'ok','guard':'x == 0 && y == %d','update':'n = n / 0'}";

/* A counter makes the model large enough for the hull search to take part. */
static const char COUNTER[] =
    ",{'name':'C','initial':'C','locations':[{'name':'C'}],'edges':[{'from':'C','to':'C','action':'"
    "tick','guard':'count < 30000','update':'count++'}]}";

static void test_a_fault_that_no_run_reaches_is_not_raised(void **state) {
    const char *declarations = "int[0,1] n; int[0,30000] count;";
    Exploration spurious =
        prepare(*state, declarations, task_format(*state, FAULT_IN_HULL, 1), COUNTER);
    explore(&spurious);
    assert_int_equal(spurious.product.automaton->locations.count, 2 * 30001);
    Exploration real =
        prepare(*state, declarations, task_format(*state, FAULT_IN_HULL, 2), COUNTER);
    Failure failure;
    assert_false(failure_catch(explore, &real, &failure));
}

/* x and y stay equal, however far beyond every constant they get. */
static void test_extrapolation_respects_differences_of_clocks(void **state) {
    Exploration exploration =
        prepare(*state, "",
                "{'from':'A','to':'A','action':'tick','guard':'z == 5','update':'z = "
                "0'},{'from':'A','to':'B','action':'go','guard':'x - y > 0'}",
                "");
    explore(&exploration);
    assert_int_equal(exploration.product.automaton->locations.count, 1);
}

static void test_a_location_keeps_only_the_clocks_that_can_be_read(void **state) {
    Exploration exploration =
        prepare(*state, "",
                "{'from':'A','to':'B','action':'go','guard':'y < 3','update':'x = "
                "0'},{'from':'B','to':'A','action':'ok','guard':'x > 1','update':'y = 0'}",
                "");
    explore(&exploration);
    const Automaton *automaton = exploration.product.automaton;
    for (uint32_t location = 0; location < 2; location++) {
        ClockSet clocks = automaton_shape(automaton, location)->clocks;
        assert_int_equal(clocks.count, 2);
        assert_string_equal(automaton->clock_names.items[clocks.items[1]], location ? "x" : "y");
    }
}

static void test_edges_with_one_action_conflict_only_where_both_are_enabled(void **state) {
    const char *edges = "{'from':'A','to':'B','action':'go','guard':'x >= "
                        "2'},{'from':'A','to':'A','action':'go','guard':'x %s 2'}";
    Exploration apart = prepare(*state, "", task_format(*state, edges, "<"), "");
    Exploration touching = prepare(*state, "", task_format(*state, edges, "<="), "");
    explore(&apart);
    explore(&touching);
    assert_true(product_is_deterministic(*state, &apart.product));
    assert_false(product_is_deterministic(*state, &touching.product));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_a_fault_comes_with_the_trace_that_leads_to_it),
        TASK_TEST(test_a_fault_that_no_run_reaches_is_not_raised),
        TASK_TEST(test_extrapolation_respects_differences_of_clocks),
        TASK_TEST(test_a_location_keeps_only_the_clocks_that_can_be_read),
        TASK_TEST(test_edges_with_one_action_conflict_only_where_both_are_enabled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
