/* Expressions, declarations and functions: what they compute, and what is said when they are wrong.
 */
#include <string.h>

#include "core/base/limits.h"
#include "tests/support/testing.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

/* The declarations, an update, and what comes of it: the value of `r`, or a part of a message. */
typedef struct {
    const char *declarations, *update, *expected;
} Example;

static const char *sketch_of(Task *task, const char *declarations, const char *update) {
    return task_format(task,
                       "global int[INT32_MIN,INT32_MAX] r = 77; clock x, y;\nglobal %s\noutputs o\n"
                       "values o r\nautomaton P\nedge A B @action o @update %s",
                       declarations, update);
}

static const char *step_of(Task *task, const char *declarations, const char *update) {
    const Model *model = sketch_model(task, sketch_of(task, declarations, update), NULL);
    return listing_steps(task, model, model->initial);
}

static void expect_within(const char *text, const char *part, const char *about) {
    if (!strstr(text, part))
        fail_msg("%.200s\nexpected: %s\n   found: %.1000s", about, part, text);
}

static void expect_values(Task *task, const Example *examples, size_t count) {
    for (const Example *each = examples; each < examples + count; each++)
        expect_within(step_of(task, each->declarations, each->update),
                      task_format(task, "o(%s) ->", each->expected), each->update);
}

static void expect_remarks(Task *task, const Example *examples, size_t count) {
    for (const Example *each = examples; each < examples + count; each++) {
        const char *sketch = sketch_of(task, each->declarations, each->update);
        const char *remarks = sketch_remarks(task, sketch, NULL);
        expect_within(remarks, each->expected, sketch);
        if (strchr(remarks, '\n') != strrchr(remarks, '\n'))
            fail_msg("one slip gave several errors:\n%s\n%s", sketch, remarks);
    }
}

static void operators_follow_the_reference(void **state) {
    static const Example examples[] = {
        {"", "r = 2 + 3 * 4 - 10 / 3 % 2", "13"},
        {"", "r = -7 / 2 * 10 + -7 % 2", "-31"},
        {"", "r = 1 << 2 + 1 | 16 >> 3 ^ 3 & 1", "11"},
        {"", "r = (8 <? 12) * 100 + (8 >? 12)", "812"},
        {"", "r = 1 + 2 <? 2 < 3 == 1", "1"},
        {"", "r = 2 ** 10 + abs(-3)", "1027"},
        {"", "r = (5 == true) + 2 * (5 && 3) + 4 * (0 or 7) + 8 * (not 2)", "6"},
        {"", "r = (1 imply 0) + 2 * (0 imply 0) + 4 * (1 xor 2) + 8 * (1 or 1 and 0)", "10"},
        {"", "r = 0 ? 1 : 0 ? 2 : 3", "3"},
        {"", "r = -2147483648", "-2147483648"},
        {"int a;", "r = (a = 1) + 2, r += a", "4"},
        {"int a = 5;", "r := a++ * 10, r += ++a, r -= a--, r *= --a", "250"},
        {"", "r /= 2, r %= 10, r <<= 3, r >>= 1, r |= 3, r &= 34, r ^= 1", "35"},
        {"int a, b;", "(r > 0 ? a : b) = 4, r = a * 10 + b", "40"},
        {"bool b;", "b = 5, r = b", "1"},
        {"int z;", "r = z != 0 && 1 / z > 0 || z == 0", "1"},
        {"", "r = sum (i : int[2,10]) i * 10", "540"},
        {"int a[3] = {1, 2, 3};", "r = forall (i : int[0,2]) exists (j : int[0,2]) a[j] > i", "1"},
        {"int sum = 2, state = 3, switch = 4;", "r = sum * state * switch", "24"},
        {"int größe = 2, 速度 = 3;", "r =\xC2\xA0größe /* c */ * 速度 // d", "6"},
    };
    expect_values(*state, examples, COUNT_OF(examples));
}

static void data_has_the_declared_shape(void **state) {
    static const Example examples[] = {
        {"const int BIG = 100000;", "r = BIG", "100000"},
        {"const N 5, M N + 1; const K M; const T[2] {3, 4};", "r = K * T[1]", "24"},
        {"typedef int[1,3] id_t; int a[id_t] = {7, 8, 9};", "r = a[1] * 10 + a[3]", "79"},
        {"typedef scalar[3] s_t; s_t s = 2; int a[s_t];", "a[s] = 4, r = a[2]", "4"},
        {"int m[2][3] = {{1, 2, 3}, {4, 5, 6}}; int i = 1;", "r = m[i][i + 1] * 10 + m[0][i]",
         "62"},
        {"typedef int row[2]; row m[3], v = {1, 2};", "m[2] = v, r = m[2][1] + (m[2] == v)", "3"},
        {"typedef struct { int a; bool b[2]; } S; S s = {3, {true, false}}, t;",
         "t = s, t.b[1] = true, r = t.a * 100 + (s == t) * 10 + (s != t)", "301"},
        {"struct { int a, b; } s = {1, 2}, t = {3, 4}, u;", "u = r > 99 ? s : t, r = u.b", "4"},
        {"uint8_t u = UINT8_MAX; int8_t i = INT8_MIN; meta int32_t w = 70000;", "r = u + i + w",
         "70127"},
        {"typedef int[0,9] int8_t; int8_t d = 9;", "r = d", "9"},
        {"int[2,5] low;", "r = low", "2"},
        {"int a = 4; int &b = a;", "b++, r = a", "5"},
        {"", "r = P.twice(r) + \"P\".\"A\"\nlocal int twice(int n) { return 2 * n; }", "155"},
        {"int t[2000]; int i = 1500;", "t[i] = 3, t[i + 1] = 4, r = t[1500] * t[1501]", "12"},
    };
    expect_values(*state, examples, COUNT_OF(examples));
}

static void functions_run(void **state) {
    static const Example examples[] = {
        {"int add(int a, int b) { return a + b; }", "r = add(r, add(r + 1, 2))", "157"},
        {"void swap(int &a, int &b) { int c = a; a = b; b = c; } int v[2] = {1, 2}, i;",
         "swap(v[i], v[i + 1]), r = v[0] * 10 + v[1]", "21"},
        {"int i, v[2]; void f(int &a) { i++; a = 5; }", "f(v[i]), r = v[0] * 10 + v[1]", "50"},
        {"int v[2] = {1, 2}; int f(int a[2]) { a[0] = 9; return a[0]; }", "r = f(v) + v[0]", "10"},
        {"void inc(int &a) { a++; } int f() { int n = 1; inc(n); inc(n); return n; }", "r = f()",
         "3"},
        {"int f(const int &a) { return a; }", "r = f(r) + f(2 + 1)", "80"},
        {"int f() { int n; n++; return n; }", "r = f() + f()", "2"},
        {"int f(int n) { int s = 0, i; for (i = 0; i < n; i++) s += i; return s; }", "r = f(r)",
         "2926"},
        {"int f() { int s = 0; for (i : int[1,4]) { if (i == 2) continue; s += i; } return s; }",
         "r = f()", "8"},
        {"int f() { int n = 0; do n++; while (n < 0); while (true) if (++n > 4) break; return n; }",
         "r = f()", "5"},
        {"int f(int n) { if (n < 0) return 1; else if (n < 99) return 2; return 3; }", "r = f(r)",
         "2"},
        {"typedef struct { int a, b; } S; S make(int a) { S s = {a, a + 1}; return s; }",
         "r = make(r).b + (make(r) == make(1))", "78"},
        {"int twice(int n) { return 2 * n; } const int N = twice(2); int a[twice(N)], b = "
         "twice(N);",
         "a[7] = b, r = a[7]", "8"},
        {"int f() { const int n = 2; int a[n + 1] = {1, 2, 3}; { int n = 0; return a[n]; } }",
         "r = f()", "1"},
    };
    expect_values(*state, examples, COUNT_OF(examples));
}

static void clocks_are_set_in_any_way(void **state) {
    static const Example examples[] = {
        {"", "x = y = 0", "{y = 0, x = 0}"},
        {"", "x = 3, y = r + 1, x = 4", "{x = 4, y = 78}"},
        {"void reset(clock &c) { c = 0; }", "reset(y)", "{y = 0}"},
        {"clock t[3]; int i; void f() { t[i] = 0; }", "i = 2, f()", "{t[2] = 0}"},
        {"struct { clock c; int n; } s[2];", "s[1].n = 2, s[1].c = s[1].n", "{s[1].c = 2}"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        expect_within(step_of(*state, examples[i].declarations, examples[i].update),
                      examples[i].expected, examples[i].update);
}

static void faults_name_the_edge_and_the_cause(void **state) {
    static const Example examples[] = {
        {"int[0,3] n;", "n = 4", "P: A -> B (o): n would become 4, outside its range 0 to 3"},
        {"int n;", "n = 40000, r = n", "n would become 40000"},
        {"int a[2];", "a[r] = 1", "the index 77 of a is out of bounds: its range is 0 to 1"},
        {"int a[2];", "r = a[-1]", "the index -1 of a is out of bounds"},
        {"int z, n;", "n = 1 / z", "there is division by zero"},
        {"", "r = 1 << -r", "a shift by a negative count"},
        {"", "r = r * 100000000", "an arithmetic overflow"},
        {"", "x = -r", "the clock x would be set to the negative value -77"},
        {"void f(int[0,9] digit) {}", "f(r)", "digit would become 77"},
        {"int[0,9] f() { return r; }", "r = f()", "in function f, the result would become 77"},
        {"int f() { if (r < 0) return 1; }", "r = f()", "without returning a value"},
        {"struct { int[0,1] a; } s; struct { int a; } t = {2};", "s = t", "s.a would become 2"},
        {"void spin() { while (true) {} } void f() { spin(); }", "f()",
         "in function spin, there is no end within the step limit of 10000000"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        expect_within(step_of(*state, examples[i].declarations, examples[i].update),
                      examples[i].expected, examples[i].update);
}

static void each_slip_gets_one_error(void **state) {
    static const Example examples[] = {
        {"int count;", "r = 1 + cuont",
         "column 9: unknown name \"cuont\"; did you mean \"count\"?"},
        {"int é;", "é = é + §", "update: line 1, column 9: unknown name \"§\""},
        {"", "r = 1 +", "column 8: expected a name, a number or \"(\", but the text ends"},
        {"", "r = 1; x = 0", "expected \",\" or the end, but found \";\""},
        {"", "r = r \xE2\x88\x92 1", "but found \"\xE2\x88\x92\""},
        {"", "r = 99999999999999999999", "does not fit in 32 bits"},
        {"", "r == 1", "this has no effect"},
        {"", "x == 0", "this has no effect"},
        {"int a; /* open", "", "global: line 2, column 8: this comment is never closed"},
        {"int a, a;", "", "\"a\" is declared twice"},
        {"int x;", "", "\"x\" is declared twice"},
        {"int a = ; int b;", "a = b", "but found \";\""},
        {"const int N;", "r = N", "needs a value"},
        {"const int N = 1 / 0; int a[N];", "a[0] = 1", "division by zero"},
        {"const int N = 1;", "N = 2", "\"N\" is a constant"},
        {"int[0,3] n = 4;", "", "n would become 4"},
        {"int[3,0] n;", "n = 1", "the range 3 to 0 is empty"},
        {"int a[r];", "", "this must be a constant"},
        {"int a[0];", "", "at least 1"},
        {"int a[2] = {1};", "", "expected 2 values here, but found 1"},
        {"int a[2], b[3];", "a = b", "does not have the shape"},
        {"int a[2];", "r = a", "this is an array"},
        {"", "r[0] = 1", "only an array takes an index"},
        {"struct { int size; } s;", "s.szie = 1", "did you mean \"size\"?"},
        {"itn n;", "n = 1", "unknown name \"itn\""},
        {"", "r = P.C", "P has no location or variable \"C\""},
        {"", "r = Q.A", "unknown automaton or struct \"Q\""},
        {"", "r = x", "a clock is not an integer"},
        {"", "x = y", "a clock can only be set to an integer"},
        {"", "x++", "a clock can only be set to an integer"},
        {"", "x = -1", "negative"},
        {"", "r = x < 3", "clocks can only be compared in guards"},
        {"clock z = 1;", "", "a clock always starts at 0"},
        {"int f(int n) { return f(n); }", "r = f(1)", "recursion is not supported"},
        {"void f(int &n) {}", "f(1)", "\"n\" is a reference"},
        {"void f(int n) {}", "f()", "f takes 1 argument, but is given 0"},
        {"void f() {}", "r = f()", "a call that returns nothing"},
        {"void f() { return 1; }", "f()", "f is void"},
        {"void f() { r = ; r = 2; } int n;", "f(), n = 1", "but found \";\""},
        {"void f() { break; }", "", "only stand in a loop"},
        {"void f() { clock c; }", "", "cannot declare clocks"},
        {"void f(int &n) { n = later; } int later;", "f(later)", "unknown name \"later\""},
    };
    expect_remarks(*state, examples, COUNT_OF(examples));
}

static void unsupported_features_are_refused_by_name(void **state) {
    static const Example examples[] = {
        {"double d;", "r = d", "doubles are not supported"},
        {"", "r = 1.5", "doubles are not supported"},
        {"", "r = 1e3", "doubles are not supported"},
        {"", "r = sqrt(4)", "doubles are not supported"},
        {"hybrid clock h;", "r = h > 1", "nor are hybrid clocks"},
        {"chan a, b; chan priority a < b;", "", "priorities are not supported"},
        {"import \"lib.so\" { int f(); };", "r = f()", "external functions are not supported"},
        {"const string s = \"a\";", "", "strings are not supported"},
        {"dynamic Child();", "", "dynamic templates are not supported"},
        {"before_update { r = 1 }", "", "before_update and after_update are not supported"},
        {"void __ON_CONSTRUCT__() { r = 1; }", "", "run before the model starts"},
        {"", "r = deadlock", "\"deadlock\" is not supported"},
    };
    expect_remarks(*state, examples, COUNT_OF(examples));
}

static void all_errors_come_at_once(void **state) {
    assert_string_equal(
        sketch_remarks(
            *state,
            "global int a = ;\nglobal void f() { a = = 1; a = (2; }\nglobal bool b;\n"
            "automaton P\nat A @invariant one\nedge A A @guard two && six @update b = ten",
            "{'reach': 'P.Gone'}"),
        "global: line 1, column 9: expected a name, a number or \"(\", but found \";\"\n"
        "global: line 2, column 16: expected a name, a number or \"(\", but found \"=\"; in place "
        "of \"= =\", write \"==\"\n"
        "global: line 2, column 27: expected \")\", but found \";\"\n"
        "invariant: line 1, column 1: unknown name \"one\"\n"
        "guard: line 1, column 1: unknown name \"two\"\n"
        "guard: line 1, column 8: unknown name \"six\"\n"
        "update: line 1, column 5: unknown name \"ten\"\n"
        "/reach: line 1, column 3: P has no location or variable \"Gone\"\n");
}

static void marks_give_the_place_in_the_file(void **state) {
    static const SourceMark marks[] = {{0, 7, 20}, {3, 7, 26}};
    SpecificationSource *source = sketch_read(*state, "automaton P\nedge A A @guard 1 < oops");
    source->automata.items[0].edges.items[0].guard.marks = marks;
    source->automata.items[0].edges.items[0].guard.mark_count = COUNT_OF(marks);
    Diagnostics diagnostics = {.task = *state};
    assert_null(model_compile(*state, source, NULL, MODEL_WHOLE, &diagnostics));
    assert_int_equal(diagnostics.errors.items[0].place.line, 7);
    assert_int_equal(diagnostics.errors.items[0].place.column, 27);
}

static const char *repeated(Task *task, const char *piece, uint32_t count) {
    Text text = {.task = task};
    while (count-- > 0)
        text_add(&text, piece);
    return text_string(&text);
}

static const char *nested(Task *task, const char *before, const char *middle, const char *after,
                          uint32_t depth) {
    return task_format(task, "%s%s%s", repeated(task, before, depth), middle,
                       repeated(task, after, depth));
}

static void nesting_is_limited_and_chains_are_not(void **state) {
    Task *task = *state;
    const char *const shapes[][2] = {{"(", ")"},       {"- ", ""},   {"!", ""},
                                     {"r - (", ")"},   {"a[", "]"},  {"f(", ")"},
                                     {"r ? 0 : ", ""}, {"r = ", ""}, {"sum (i : int[0,0]) ", ""}};
    const char *declarations = "int a[1]; int f(int n) { return n; }";
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const char *deep =
            nested(task, shapes[i][0], "0", shapes[i][1], LIMIT_EXPRESSION_DEPTH - 2);
        expect_within(step_of(task, declarations, task_format(task, "r = %s", deep)), "o(0) ->",
                      shapes[i][0]);
        const char *deeper = nested(task, shapes[i][0], "0", shapes[i][1], 20000);
        expect_within(sketch_remarks(task, sketch_of(task, declarations, deeper), NULL),
                      "more than 1000 deep", shapes[i][0]);
    }
    const char *too_deep[] = {
        task_format(task, "void g() %s", nested(task, "{", "", "}", 20000)),
        task_format(task, "void g() { %s; }", repeated(task, "if (r) ", 20000)),
        task_format(task, "int b = %s;", nested(task, "{", "1", "}", 20000)),
        task_format(task, "int b%s;", repeated(task, "[1]", 20000)),
        task_format(task, "int b = r%s;", repeated(task, ".r", 20000)),
        task_format(task, "int b = r%s;", repeated(task, " imply r", 20000)),
        nested(task, "struct { ", "int a;", "} s;", 20000)};
    for (size_t i = 0; i < COUNT_OF(too_deep); i++)
        expect_within(sketch_remarks(task, sketch_of(task, too_deep[i], ""), NULL), " deep (LIMIT_",
                      too_deep[i]);
    expect_within(step_of(task, "", task_format(task, "r = 0%s", repeated(task, " + r", 50000))),
                  "o(3850000)", "a sum");
    expect_within(step_of(task, "", task_format(task, "r = 1%s", repeated(task, " && r", 50000))),
                  "o(1)", "a conjunction");
}

static void sizes_are_limited(void **state) {
    Task *task = *state;
    Text calls = {.task = task};
    text_add(&calls, "void f0() { r++; }");
    for (int i = 1; i <= LIMIT_CALL_DEPTH; i++)
        text_add_format(&calls, "void f%d() { f%d(); }", i, i - 1);
    expect_within(step_of(task, calls.bytes, "f99()"), "o(78)", "calls");
    const Example examples[] = {
        {calls.bytes, "f100()", "LIMIT_CALL_DEPTH"},
        {"int a[1001][1000];", "", "LIMIT_ARRAY_ELEMENTS"},
        {"int a[int32_t];", "", "LIMIT_ARRAY_ELEMENTS"},
        {"int a[100001];", "a[r] = 1, r = a[0]", "LIMIT_STATE_SLOTS"},
        {"clock c[249];", "", "LIMIT_CLOCKS"},
        {"", "x = 250000001", "LIMIT_CLOCK_CONSTANT"},
        {"", "x = 200000000, y = 200000000", "add up to 400000000"},
        {"", "r = i @select i : int[0,999], j : int[0,100]", "LIMIT_SELECT_VALUES"},
        {"", "r = sum (i : int32_t) r", "this expands to more than"},
        {"", "r = sum (i : int[0,30000]) sum (j : int[0,3000]) r", "this expands to more than"},
        {"", "r = sum (j : int[0,3000]) r @select i : int[0,30000]", "this expands to more than"},
    };
    expect_remarks(task, examples, COUNT_OF(examples));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(operators_follow_the_reference),
        TASK_TEST(data_has_the_declared_shape),
        TASK_TEST(functions_run),
        TASK_TEST(clocks_are_set_in_any_way),
        TASK_TEST(faults_name_the_edge_and_the_cause),
        TASK_TEST(each_slip_gets_one_error),
        TASK_TEST(unsupported_features_are_refused_by_name),
        TASK_TEST(all_errors_come_at_once),
        TASK_TEST(marks_give_the_place_in_the_file),
        TASK_TEST(nesting_is_limited_and_chains_are_not),
        TASK_TEST(sizes_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
