/* What people type: accidents that get a warning, and refusals that give the cure. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/random.h"
#include "core/model/checker/formula.h"
#include "core/model/terms/term.h"
#include "schema/trace.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"
#include "tests/unit/sketch.h"

/* A guard, and a part of what is said of it; or "" if nothing must be. */
typedef const char *const Guard[2];

#define DECLARED                                                                                   \
    "global int n, k; int[0,3] d; bool b; clock x, y; const int N = 3, IDLE = 0, BUSY = 1;\n"      \
    "automaton P\nedge A B @update n++, k++, d = 1, b = true\n"

/* In both dialects, and as a purpose. */
static void expect_of_guards(Task *task, const Guard *rows, size_t count) {
    for (size_t i = 0; i < 3 * count; i++) {
        const char *guard = rows[i / 3][0], *expected = rows[i / 3][1];
        JsonWriter purpose = {.text = {.task = task}};
        write_object(&purpose, NULL);
        write_string(&purpose, "reach", guard);
        write_object_end(&purpose);
        const char *remarks =
            i % 3 == 2 ? sketch_remarks(task, DECLARED, purpose.text.bytes)
                       : sketch_remarks(task,
                                        task_format(task, DECLARED "edge B A @guard %s\n%s", guard,
                                                    i % 3 ? "system system P;" : ""),
                                        NULL);
        if (*expected ? !strstr(remarks, expected) : *remarks != '\0')
            fail_msg("%s\nexpected: %s\n   found: %s", guard, expected, remarks);
    }
}

static void a_guard_that_is_constant_by_accident_gets_a_warning(void **state) {
    static const Guard rows[] = {
        {"0 < n < k < 5", "write \"0 < n && n < k && k < 5\""},
        {"b && n == 1 || 2", "write \"n == 2\""},
        {"n == 2 || 1", "write \"n == 1\""},
        {"n != 1 && 2", "write \"n != 2\""},
        {"n == IDLE || BUSY", "write \"n == BUSY\""},
        {"n == (1 || 2)", "\"2\" is always true"},
        {"x <= N,5", "\"5\" is always true"},
        {"n != 1 || n != 2", "is always true"},
        {"n == 1 && b && n == 2", "is never true"},
        {"x > 3, x < 1", "\"x > 3, x < 1\" is never true"},
        {"x >= 0 && n > 3 && n < 4", "is never true"},
        {"x > N && N > x", "is never true"},
        {"P.A && P.B", "is never true"},
        {"b || !b", "is always true"},
        {"!n == 2", "\"!n\" is a condition"},
        {"n & 2 == 2", "write \"(n & 2) == 2\""},
        {"k + 1 > k+1", "both of its sides are the same"},
        {"d > 5", "\"d\" is declared from 0 to 3"},
        {"d <= 30", "is always true"},
        {"x < 0", "a clock is never negative"},
        {"x <= 5/2", "\"5/2\" is 2"},
        {"3 > 2", "compares two numbers"},
    };
    expect_of_guards(*state, rows, COUNT_OF(rows));
    const char *function = "global int n; void f() { if (n = 1) n = 2; if (n == 1 || 3) n = 0; }\n"
                           "automaton P\nedge A A @update f()";
    assert_contains(sketch_remarks(*state, function, NULL), "this assigns a number");
    assert_contains(sketch_remarks(*state, function, NULL), "write \"n == 3\"");
}

static void one_that_is_constant_on_purpose_gets_none(void **state) {
    static const Guard rows[] = {
        {"true", ""},
        {"false && n == 1", ""},
        {"n == 1 && 0", ""},
        {"1 == 1", ""},
        {"N > 5", ""},
        {"N == 3 || BUSY", ""},
        {"x >= 0 && y >= 0", ""},
        {"d >= 0 && d < 4", ""},
        {"x > 1 && x < 2", ""},
        {"x - y > 1 && x - y < 2", ""},
        {"n == 1 || b", ""},
        {"(n > 1) == true", ""},
        {"n > 1 & k > 1", ""},
        {"P.A || P.B", ""},
        {"x <= 6/2", ""},
        {"n == 1, 2 < x", ""},
    };
    expect_of_guards(*state, rows, COUNT_OF(rows));
    const char *template = "automaton P const int[0,1] id\nlocal int[0,id] own;\n"
                           "edge A A @guard id == 0 && own > 0 @update own = id\n"
                           "edge A A @select i : int[0,1] @guard i != id\nsystem system P;";
    assert_string_equal(sketch_remarks(*state, template, NULL), "");
}

static void a_refusal_gives_the_cure(void **state) {
    static const Guard rows[] = {
        {"1 <= x <= 3", ": comparisons do not chain; write \"1 <= x && x <= 3\""},
        {"x ≤ 3", "write \"<=\""},
        {"x≥3", "write \">=\""},
        {"x =< 3", "write \"<=\""},
        {"x => 3", "write \">=\""},
        {"n <> 3", "write \"!=\""},
        {"n /= 3", "write \"!=\""},
        {"b AND b", "write \"&&\""},
        {"¬b", "write \"!\""},
        {"x＜3", "write \"<\""},
        {"n − 1", "write \"-\""},
        {"x &lt; 3", "write \"<\""},
        {"(x <= 2,5)", "cannot hold a comma"},
        {"x <= 1 500", "without separators"},
        {"x <= 1'500", "without separators"},
        {"x <= 3\u200B", "U+200B"},
        {"P.“A”", "plain double quotes"},
    };
    expect_of_guards(*state, rows, COUNT_OF(rows));
}

static const char *remarks_on_names(Task *task, const char *automaton, const char *location,
                                    const char *reach) {
    const char *sketch = task_format(task, "automaton %s\nedge On %s", automaton, location);
    return sketch_remarks(task, sketch, task_format(task, "{\"reach\": \"%s\"}", reach));
}

static void a_name_that_needs_quotes_is_shown_with_them(void **state) {
    static const char *const rows[][4] = {
        {"Door", "half-open", "Door.half-open", "write Door.\"half-open\""},
        {"Door", "2nd", "Door.On || Door.2nd", "write Door.\"2nd\""},
        {"Door", "not", "Door.not", "write Door.\"not\""},
        {"my-door", "Off", "my-door.On", "write \"my-door\""},
        {"Door", "On-1", "Door.On-1", "warnings:\n/reach: line 1, column 6: this is read as an"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_contains(remarks_on_names(*state, rows[i][0], rows[i][1], rows[i][2]), rows[i][3]);
    assert_string_equal(remarks_on_names(*state, "Door", "half-open", "Door.\\\"half-open\\\""),
                        "");
}

static void names_that_look_the_same_are_told_apart(void **state) {
    assert_contains(remarks_on_names(*state, "P", "\u00E9", "P.e\u0301"),
                    "another Unicode normalization, with U+00E9 where this has U+0065 U+0301");
    assert_contains(remarks_on_names(*state, "P", "\uD55C", "P.\u1112\u1161\u11AB"),
                    "with U+D55C where this has U+1112 U+1161 U+11AB");
    assert_contains(remarks_on_names(*state, "P", "\u1EC7", "P.e\u0302\u0323"), "normalization");
    assert_contains(remarks_on_names(*state, "P", "Warm", "P.W\u0430rm"),
                    "It has U+0061 where this has U+0430");
    assert_contains(
        sketch_remarks(*state, "global int \u00E9;\nautomaton P\nlocal int e\u0301;\nat A", NULL),
        "declared in two Unicode normalizations");
    const Model *model = sketch_model(
        *state, "global int n;\noutputs \u00E9\nvalues \u00E9 n\nautomaton P\nat A", NULL);
    assert_contains(action_fault(*state, &model->alphabet, "e\u0301(1)"), "normalization");
}

static void yaml_is_named(void **state) {
    static const char *const texts[] = {"inputs: [a]\n", "---\n", "# lamp\n\nname:\n", "- a\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_contains(models_faults(*state, texts[i], NULL), "looks like YAML");
    assert_null(strstr(models_faults(*state, "-x", NULL), "YAML"));
}

enum { QUANTITIES = 3, GREATEST = 4 };

static const Formula *random_formula(Task *task, Random *random, Quantity *quantities, int depth) {
    static const Operator joints[] = {OPERATOR_AND, OPERATOR_OR, OPERATOR_NOT};
    if (depth == 0) {
        Quantity *quantity = &quantities[random_below(random, QUANTITIES)];
        Operator comparison = (Operator)(OPERATOR_LESS + random_below(random, 6));
        return formula_compare(task, quantity, comparison,
                               (int64_t)random_below(random, GREATEST + 3) - 1);
    }
    Operator joint = joints[random_below(random, COUNT_OF(joints))];
    const Formula *left = random_formula(task, random, quantities, depth - 1);
    return formula_join(
        task, joint, left,
        joint == OPERATOR_NOT ? NULL : random_formula(task, random, quantities, depth - 1));
}

static bool holds(const Formula *formula, const Quantity *quantities, const int *halves) {
    if (formula->quantity)
        return operator_apply_wide(formula->operation, halves[formula->quantity - quantities],
                                   2 * formula->number);
    bool left = holds(formula->left, quantities, halves);
    return formula->operation == OPERATOR_NOT   ? !left
           : formula->operation == OPERATOR_AND ? left && holds(formula->right, quantities, halves)
                                                : left || holds(formula->right, quantities, halves);
}

static void formulas_have_the_outcomes_that_all_values_give(void **state) {
    uint32_t seen[CAN_BE_EITHER + 1] = {0};
    for (uint32_t seed = 0; seed < testing_seeds(1000); seed++) {
        Quantity quantities[QUANTITIES] = {
            {.greatest = GREATEST, .is_real = true}, {.greatest = GREATEST}, {.greatest = 1}};
        const Formula *formula = random_formula(*state, &(Random){seed}, quantities, (int)seed % 4);
        unsigned expected = 0;
        for (int real = 0; real <= 2 * GREATEST; real++)
            for (int whole = 0; whole <= GREATEST; whole++)
                for (int bit = 0; bit <= 1; bit++)
                    expected |= holds(formula, quantities, (int[]){real, 2 * whole, 2 * bit})
                                    ? CAN_BE_TRUE
                                    : CAN_BE_FALSE;
        assert_int_equal(formula_outcomes(formula, &(size_t){SIZE_MAX}), expected);
        seen[expected]++;
    }
    assert_true(seen[CAN_BE_TRUE] && seen[CAN_BE_FALSE] && seen[CAN_BE_EITHER]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_guard_that_is_constant_by_accident_gets_a_warning),
        TASK_TEST(one_that_is_constant_on_purpose_gets_none),
        TASK_TEST(a_refusal_gives_the_cure),
        TASK_TEST(a_name_that_needs_quotes_is_shown_with_them),
        TASK_TEST(names_that_look_the_same_are_told_apart),
        TASK_TEST(yaml_is_named),
        TASK_TEST(formulas_have_the_outcomes_that_all_values_give),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
