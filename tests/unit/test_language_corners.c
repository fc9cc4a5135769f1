/* What people write in their models: slips that must not pass in silence, and corners of UPPAAL's
 * language that must not be refused. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/text.h"
#include "schema/uppaal/envelope.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

typedef struct {
    const char *sketch, *expected;
} Row;

static void expect_remarks(Task *task, const Row *rows, size_t count) {
    for (const Row *row = rows; row < rows + count; row++) {
        const char *remarks = sketch_remarks(task, row->sketch, NULL);
        if (*row->expected ? !strstr(remarks, row->expected) : *remarks != '\0')
            fail_msg("%s\nexpected: %s\n   found: %s", row->sketch, row->expected, remarks);
    }
}

static void expect_first_steps(Task *task, const Row *rows, size_t count) {
    for (const Row *row = rows; row < rows + count; row++) {
        const Model *model = sketch_model(task, row->sketch, NULL);
        assert_string_equal(listing_steps(task, model, model->initial), row->expected);
    }
}

#define EDGE(labels) "global int n = 7; bool b; clock x;\nautomaton P\nedge A B " labels
#define UPPAAL(sketch) sketch "\nsystem system P;"
#define COMMA "a number cannot hold a comma"

static void a_comma_within_a_number_is_refused(void **state) {
    static const Row rows[] = {
        {EDGE("@guard x <= 2,5"), "column 7: " COMMA},
        {EDGE("@guard x <= 1,000 && n == 1"), COMMA},
        {EDGE("@guard x <= 2, 5 * n"), COMMA},
        {EDGE("@guard b && 1,5 <= x"), COMMA},
        {UPPAAL(EDGE("@update n = 2,5")), COMMA},
        {"global int n; void f() { n = 0,5; }\nautomaton P\nat A", COMMA},
        {EDGE("@guard x >= 1,3 > n"), ""},
        {EDGE("@guard x >= 1,true"), ""},
        {EDGE("@update x = 0,n = 1"), ""},
    };
    expect_remarks(*state, rows, COUNT_OF(rows));
    const char *file = testing_read_file(*state, "tests/inputs/comma.json");
    assert_non_null(strstr(models_faults(*state, file, NULL), COMMA));
}

static void a_chain_of_comparisons_is_told_what_to_write(void **state) {
    static const Row rows[] = {
        {EDGE("@guard 1 <= n <= 3"), "write \"1 <= n && n <= 3\""},
        {EDGE("@guard b && 9 > n + 1 >= 2"), "write \"9 > n + 1 && n + 1 >= 2\""},
        {EDGE("@guard 1 < x < 3"), "write \"1 < x && x < 3\""},
        {EDGE("@update b = n == 7 == n"), "write \"n == 7 && 7 == n\""},
        {EDGE("@guard (1 <= n) <= b"), ""},
        {EDGE("@guard n < 3 == b"), ""},
        {EDGE("@guard n > 1 && n < 3"), ""},
    };
    expect_remarks(*state, rows, COUNT_OF(rows));
}

static void a_hidden_channel_without_a_partner_gets_a_warning(void **state) {
    static const Row rows[] = {
        {UPPAAL("global chan c;\nautomaton P\nedge A B @sync c!"), "add it to the outputs"},
        {UPPAAL("global chan c;\nautomaton P\nedge A B @sync c!\nedge B A @sync c?"),
         "\"c\" can never fire"},
        {UPPAAL("global broadcast chan c;\nautomaton P\nedge A B @sync c?"), "to the inputs"},
        {UPPAAL("global chan c[2];\noutputs c[0]\nautomaton P\nedge A B @sync c[1]!"),
         "\"c[1]\" can never fire"},
        {UPPAAL("global chan c[2];\noutputs c[0]\nautomaton P\n"
                "edge A B @select i : int[0,1] @sync c[i]!"),
         ""},
        {UPPAAL("global broadcast chan c;\nautomaton P\nedge A B @sync c!"), ""},
    };
    expect_remarks(*state, rows, COUNT_OF(rows));
}

static void an_assertion_is_checked_when_a_run_reaches_it(void **state) {
    static const Row rows[] = {
        {UPPAAL(
             "global int n; void f() { n++; assert(n < 2); }\nautomaton P\nedge A B @update f()"),
         "- -> P.B n=0\n"},
        {UPPAAL(
             "global int n; void f() { n++; assert(n > 1); }\nautomaton P\nedge A B @update f()"),
         "- -> fault: on the edge P: A -> B: in function f, assert(n > 1) fails\n"},
        {"global int assert(int n) { return n; }\nautomaton P\nedge A B @guard !assert(0)",
         "- -> P.B\n"},
    };
    expect_first_steps(*state, rows, COUNT_OF(rows));
}

#define NONE "global typedef int[1,0] none; typedef int[5,0] less;\n"

static void an_empty_range_gives_nothing_to_range_over(void **state) {
    static const Row steps[] = {
        {NONE "automaton P\nedge A B @select i : less\nedge A C", "- -> P.C\n"},
        {NONE "automaton P\nedge A B @guard forall (i : none) false\n"
              "edge A C @guard exists (i : none) true",
         "- -> P.B\n"},
        {NONE "global bool f() { for (i : none) return false; return true; }\n"
              "automaton P\nedge A B @guard f()",
         "- -> P.B\n"},
        {NONE "global void f(none i) {}\nautomaton P\nedge A B @update f(1)",
         "- -> fault: on the edge P: A -> B: i would become 1, outside its range 1 to 0\n"},
        {NONE "automaton P\nedge A B\nautomaton Q const less i\nedge A B\nsystem system P, Q;",
         "- -> P.B\n"},
    };
    expect_first_steps(*state, steps, COUNT_OF(steps));
    static const Row errors[] = {
        {NONE "global none n;\nautomaton P\nat A", "the range 1 to 0 is empty"},
        {NONE "global none a[2];\nautomaton P\nat A", "the range 1 to 0 is empty"},
        {NONE "global int a[less];\nautomaton P\nat A", "the range 5 to 0 is empty"},
        {NONE "global struct { none n; } s;\nautomaton P\nat A", "the range 1 to 0 is empty"},
        {UPPAAL(NONE "automaton P const none i\nat A"), "this gives no process"},
    };
    expect_remarks(*state, errors, COUNT_OF(errors));
}

#define DOUBLES                                                                                    \
    "global const double RATE = 2.5; double d, ds[2] = {1, 0.5}; hybrid clock h; int n; clock x;"  \
    "struct { double d; int n; } s, t; double twice(double v) { return 2 * v; }\n"
#define REFUSED "doubles are not supported"

static void doubles_are_dropped_unless_something_depends_on_them(void **state) {
    static const Row steps[] = {
        {DOUBLES "automaton P\nat A @invariant x <= 3 && h' == RATE * n\n"
                 "edge A B @update d += twice(n > 0 ? ds[n] : sqrt(x)), h = 0, s = t, x = 0",
         "- {x = 0} -> P.B\n"},
    };
    expect_first_steps(*state, steps, COUNT_OF(steps));
    static const Row errors[] = {
        {DOUBLES "automaton P\nedge A B @guard x <= 2.5", "column 6: " REFUSED},
        {DOUBLES "automaton P\nedge A B @guard d", REFUSED},
        {DOUBLES "automaton P\nat A @invariant h <= 3", REFUSED},
        {DOUBLES "automaton P\nat A @invariant x' == RATE && x < 1", "nor is any rate but 1"},
        {DOUBLES "automaton P\nedge A B @update n = fint(d)", REFUSED},
        {DOUBLES "automaton P\nedge A B @update x = twice(1) @guard x > 1", REFUSED},
        {DOUBLES "global void f() { if (d > 1) n++; }\nautomaton P\nedge A B @update f()", REFUSED},
        {DOUBLES "automaton P\nedge A B @guard s == t", "integers and booleans"},
        {DOUBLES "outputs o\nvalues o s\nautomaton P\nat A", "only carry integers and booleans"},
    };
    expect_remarks(*state, errors, COUNT_OF(errors));
}

#define PAIR                                                                                       \
    "global broadcast chan ask, tell;\nautomaton P\nedge A B @sync ask?\nedge B A @sync tell!\n"   \
    "automaton Q\nedge A A @sync tell?\nsystem system P, Q;"

static void an_io_block_names_the_boundary(void **state) {
    static const Row rows[] = {
        {PAIR, ""},
        {PAIR " IO P { ask?, tell! } IO Q { tell? }", "ask -> P.B Q.A\n"},
    };
    expect_first_steps(*state, rows, COUNT_OF(rows));
    static const Row remarks[] = {
        {PAIR " IO Q { tell? } IO P { ask?, tell! }\ninfer", "outputs (tell)"},
        {PAIR " IO P { aks? }", "did you mean \"ask\"?"},
        {PAIR " int n; IO P { n! }", "\"n\" is not a channel"},
        {PAIR " IO P { ask }", "expected \"!\" or \"?\" after the channel"},
    };
    expect_remarks(*state, remarks, COUNT_OF(remarks));
}

static void an_environment_with_wide_values_keeps_them_and_still_hears_everything(void **state) {
    const char *sketch = "global chan order, done; int row, col; clock x;\n"
                         "automaton User\nat A @invariant x <= 1\nedge A B @update row++, col++\n"
                         "edge B C @sync order!\nedge C A @sync done? @update row--, col--\n"
                         "automaton Arm\nedge I I @sync order?\n"
                         "edge I I @guard row == col @sync done!\nsystem system User, Arm;\n"
                         "inputs order\noutputs done\nenvironment User\nvalues order row col";
    const Model *alone = sketch_system_alone(*state, sketch);
    assert_string_equal(listing_facts(*state, alone, alone->initial), "");
    assert_non_null(strstr(listing_steps(*state, alone, alone->initial), "order(0,0) -> User.A"));
    assert_string_equal(listing_steps(*state, alone, listing_walk(*state, alone, "0")),
                        "order(1,1) -> User.C Arm.I row=1 col=1\n"
                        "order(1,1) -> User.B Arm.I row=1 col=1\n"
                        "done -> User.B Arm.I row=1 col=1\n");
}

static void whole_files_reach_their_second_location(void **state) {
    static const char *const names[] = {"assert", "simulator-element", "empty-range", "io-block",
                                        "hybrid-unused"};
    Task *task = *state;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *file =
            testing_read_file(task, task_format(task, "tests/inputs/%s.xml", names[i]));
        Diagnostics diagnostics = {.task = task};
        const char *none[1] = {0};
        Interface closed = {.inputs = {.items = none}, .outputs = {.items = none}};
        const Model *model = models_model(
            task, uppaal_envelope(task, bytes_of_string(file), &closed, &diagnostics), NULL);
        assert_int_equal(listing_walk(task, model, "0")[0], 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_comma_within_a_number_is_refused),
        TASK_TEST(a_chain_of_comparisons_is_told_what_to_write),
        TASK_TEST(a_hidden_channel_without_a_partner_gets_a_warning),
        TASK_TEST(an_assertion_is_checked_when_a_run_reaches_it),
        TASK_TEST(an_empty_range_gives_nothing_to_range_over),
        TASK_TEST(doubles_are_dropped_unless_something_depends_on_them),
        TASK_TEST(an_io_block_names_the_boundary),
        TASK_TEST(an_environment_with_wide_values_keeps_them_and_still_hears_everything),
        TASK_TEST(whole_files_reach_their_second_location),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
