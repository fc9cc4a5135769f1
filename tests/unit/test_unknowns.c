/* Doubles, hybrid clocks, rates and costs: dropped if nothing depends on them, and else refused. */
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/monitor/snapshot.h"
#include "tests/support/messages.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

#define MODEL(globals, process)                                                                    \
    "global double d, ds[2] = {1, 0.5}; hybrid clock h; int n; clock x, y;" globals                \
    "\nautomaton P\n" process "\nsystem system P;"
#define CALLED(body) MODEL(body, "edge A B @update f()")
#define DOUBLES "doubles are not supported"
#define STOPWATCH "stopwatches are not supported"

static void what_nothing_depends_on_is_dropped_with_a_warning(void **state) {
    static const char *const ROWS[][2] = {
        {CALLED("void f() { if (d > M_PI || x > 2) ds[fint(d)] = x * 2 + (n ? y + x : x); }"),
         "d, ds, h\n"},
        {CALLED("void f() { int k = fint(d); while (d > k) d /= 2; assert(d > 0); n++; }"), "h\n"},
        {MODEL("void f() { n = fint(d); }", "edge A B"), "h\n"},
        {MODEL("", "at A @invariant cost' == n + 1 && x <= 2\nedge A B @update cost += 2"),
         "h, cost\n"},
        {MODEL("clock v = 1.5;", "at A @invariant v' == -9.81 * y * v\nedge A B @update v = -v"),
         "h, v\n"},
        {MODEL("clock c[2];", "at A @invariant c[0]' == 0 && c[1] <= 1"), "h, c[0]\n"},
        {MODEL("", "at A @invariant x' == 0\nedge A B @update x = 0\nedge B A @guard x > 1"),
         "h, x\n"},
        {MODEL("", "at A @invariant x' == 0 @urgent\nedge A B @guard x > 1"), "h, x\n"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        assert_contains(sketch_remarks(*state, ROWS[i][0], NULL), ROWS[i][1]);
        assert_non_null(sketch_model(*state, ROWS[i][0], NULL));
    }
}

static void what_matters_is_refused_by_name(void **state) {
    static const char *const ROWS[][3] = {
        {CALLED("void f() { if (d > 1) n++; }"), DOUBLES},
        {CALLED("void f() { if (d > 1) return; n++; }"), DOUBLES},
        {CALLED("void g(int &k) { k = d > 1; } void f() { int k; g(k); n = k; }"), DOUBLES},
        {CALLED("void f() { int a[2]; a[fint(d)] = 1; n = a[1]; }"), DOUBLES},
        {CALLED("void f() { if (x > 1) n++; }"), "clocks can only be compared"},
        {MODEL("bool f() { return d > 1; }", "edge A B @guard f()"), DOUBLES},
        {MODEL("chan c[2];", "edge A B @sync c[fint(d)]!"), DOUBLES},
        {MODEL("const int N = fint(2.5);", "at A"), DOUBLES},
        {MODEL("", "edge A B @update y = x = 0.5\nedge B A @guard y > 1"), DOUBLES},
        {MODEL("", "edge A B @guard cost < 3"), "costs of UPPAAL CORA"},
        {MODEL("clock z = 2;", "edge A B @guard z > 3"), "a clock always starts at 0"},
        {MODEL("", "at A @invariant x' == 0\nedge A B\nedge B C @guard y - x > 1"), STOPWATCH},
        {MODEL("void f() { if (n) x = 0; }",
               "at A @invariant x' == n\nedge A B @update f()\nedge B A @guard x > 1"),
         STOPWATCH},
        {MODEL("", "at A @invariant x' == 0"), STOPWATCH, "{'reach': 'x > 1'}"},
        {MODEL("", "at A"), DOUBLES, "{'reach': 'd > 1'}"},
        {"global clock x;\nautomaton P\nat A @invariant x' == 0\nautomaton Q\n"
         "edge A B @guard x > 1\nsystem system P, Q;",
         STOPWATCH},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        assert_contains(sketch_remarks(*state, ROWS[i][0], ROWS[i][2]), ROWS[i][1]);
}

static void an_update_after_every_step_is_dropped_if_nothing_reads_it(void **state) {
#define HOOK "meta int remaining; after_update { remaining = 3 - n }"
    assert_contains(sketch_remarks(*state, MODEL(HOOK, "edge A B @guard n < 3 @update n++"), NULL),
                    "this block is dropped");
    assert_contains(sketch_remarks(*state, MODEL(HOOK, "edge A B @guard remaining"), NULL),
                    "after_update are not supported");
    assert_contains(
        sketch_remarks(*state, MODEL("after_update { x = 0 }", "at A"), "{'reach': 'x > 1'}"),
        "after_update are not supported");
}

static void a_dropped_clock_is_not_shown(void **state) {
    const SpecificationSource *source = sketch_read(*state, MODEL("", "at A @invariant x' == 0"));
    Snapshot snapshot = snapshot_after(*state, source, &(Trace){0}, 0, 0);
    assert_int_equal(snapshot.clocks.count, 1);
    assert_string_equal(snapshot.clocks.items[0].name, "y");
}

static void add_statements(Text *text, Random *random, uint32_t count) {
    static const char *const SIMPLE[] = {
        "k = d > 1;",           "k = 1;",       "n = k;",       "n++;",     "d = n++;",
        "d = k++ * 2;",         "d = bump(k);", "d = bump(n);", "bump(k);", "a[k > 0] = 1;",
        "n += a[1];",           "s.d = d;",     "s.i = k;",     "t = s;",   "n += t.i;",
        "d = t.d + k;",         "d = sign();",  "k = sign();",  "return;",  "d = k ? n++ : d;",
        "d = d > 1 ? k++ : 0;", "d > 1 && k++;"};
    static const char *const HEADS[] = {"if (d > 1)", "if (k)", "for (i : int[0,1])"};
    for (; count > 0; count--) {
        if (random_below(random, 5) == 0)
            text_add(text, HEADS[random_below(random, COUNT_OF(HEADS))]);
        text_add(text, SIMPLE[random_below(random, COUNT_OF(SIMPLE))]);
    }
}

static const char *program(Task *task, const char *type, int start, const char *body) {
    return task_format(task,
                       "global typedef %s real; real d = %d; int n; chan o;"
                       "typedef struct { real d; int i; } pair;"
                       "real bump(int &v) { v++; return d; }"
                       "int sign() { if (d > 1) return 1; return 0; }"
                       "void f() { int k, a[2]; pair s, t; %s }\n"
                       "outputs o\nvalues o n\nautomaton P\nedge A B @sync o! @update f()\n"
                       "system system P;",
                       type, start, body);
}

static const char *first_output(Task *task, const char *sketch) {
    const Model *model = sketch_model(task, sketch, NULL);
    const char *steps = listing_steps(task, model, model->initial);
    return task_substring(task, steps, strcspn(steps, " "));
}

/* The reference is the same program with integers for the doubles, which are worked out. */
static void what_is_accepted_behaves_the_same_for_any_double(void **state) {
    Random random = {17};
    uint32_t accepted = 0, refused = 0;
    for (int round = 0; round < 600; round++) {
        Task *task = task_child(*state);
        Text body = {.task = task};
        add_statements(&body, &random, 2 + random_below(&random, 6));
        const char *sketch = program(task, "double", 0, body.bytes);
        bool is_refused = strstr(sketch_remarks(task, sketch, NULL), DOUBLES);
        for (int start = 0; start <= 5 && !is_refused; start += 5)
            if (strcmp(first_output(task, sketch),
                       first_output(task, program(task, "int", start, body.bytes))) != 0)
                fail_msg("with d = %d, this differs: %s", start, body.bytes);
        *(is_refused ? &refused : &accepted) += 1;
        task_delete(task);
    }
    assert_true(accepted > 300 && refused > 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(what_nothing_depends_on_is_dropped_with_a_warning),
        TASK_TEST(what_matters_is_refused_by_name),
        TASK_TEST(an_update_after_every_step_is_dropped_if_nothing_reads_it),
        TASK_TEST(a_dropped_clock_is_not_shown),
        TASK_TEST(what_is_accepted_behaves_the_same_for_any_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
