/* UPPAAL's text format: its frame, its places and its settings. Branchpoints are here too, since
 * they are shortest to write in it. */
#include "core/base/limits.h"
#include "schema/specification.h"
#include "schema/xta/reader.h"
#include "tests/support/messages.h"
#include "tests/unit/listing.h"
#include "tests/unit/uppaal_reading.h"

#define PROCESS(body) "process P() { " body " } system P;"
#define LOOP(labels) PROCESS("state A; init A; trans A -> A { " labels " };")

static const char *listing_of_file(Task *task, const char *file) {
    return listing_of_model(task, reading_sound(task, file).model, 50);
}

static void a_file_means_what_its_xml_means(void **state) {
    static const char XTA[] =
        "const int N = 2; chan go[N]; int state; /* process Q() { */\n"
        "process T(const int[0, N - 1] id) {\n"
        "  clock x; struct { int a; } s = {1}; urgent chan u; int f() { return state; }\n"
        "  state A, B { x <= 3 }, C, D; commit C; urgent D; init B;\n"
        "  trans A->B { select i : int[0,1]; guard x > 1 && f() < 2; sync go[i]?;\n"
        "               assign x := 0, state++; },\n"
        "    -> C { }, B -> D { sync go[id]!; }, C -> A {}, D -> A {};\n"
        "}\n"
        "typedef int process; process p; L = T(0);\n"
        "process Unused() { }\n"
        "R = T(1); system L, R; query { E<> L.A }";
    static const char XML[] =
        "<nta><declaration>const int N = 2; chan go[N]; int state;</declaration><template>"
        "<name>T</name><parameter>const int[0, N - 1] id</parameter><declaration>clock x;"
        "int f() { return state; }</declaration><location id='A'/><location id='B'>"
        "<label kind='invariant'>x &lt;= 3</label></location><location id='C'><committed/>"
        "</location><location id='D'><urgent/></location><init ref='B'/>"
        "<transition><source ref='A'/><target ref='B'/><label kind='select'>i : int[0,1]</label>"
        "<label kind='guard'>x > 1 and 2 > f()</label><label kind='synchronisation'>go[i]?</label>"
        "<label kind='assignment'>x = 0, state++</label></transition>"
        "<transition><source ref='A'/><target ref='C'/></transition>"
        "<transition><source ref='B'/><target ref='D'/>"
        "<label kind='synchronisation'>go[id]!</label></transition>"
        "<transition><source ref='C'/><target ref='A'/></transition>"
        "<transition><source ref='D'/><target ref='A'/></transition></template>"
        "<system>L = T(0); R = T(1); system L, R;</system></nta>";
    assert_string_equal(listing_of_file(*state, XTA), listing_of_file(*state, XML));
    assert_contains(listing_of_file(*state, XTA), "L.B R.B");
}

static void the_old_syntax_is_read(void **state) {
    assert_contains(listing_of_file(*state, "const N 3; clock x; process P { state A { x <= N }, B;"
                                            "init A; trans A -> B { guard x > 1, x < N; }; }"
                                            "system P;"),
                    "- [x > 1 && x < 3] -> P.B");
}

static void errors_have_the_line_and_column_of_the_file(void **state) {
    static const char *const ROWS[][2] = {
        {"int n;\r\n/* é */ int m = one;" LOOP(""), "global declarations, line 2, column 17: "},
        {"\r\r" LOOP("guard 1 &&\r  one;"), "template P, edge A -> A, line 4, column 3: "},
        {PROCESS("state A {\n one }; init A;"), "template P, location A, line 2, column 2: "},
        {PROCESS("\n int n = one; state A; init A;"), "template P, line 2, column 10: "},
        {"process Q() {} int n;\n" PROCESS("state A; init A;") "\n int m = one;",
         "system declarations, line 3, column 10: "},
        {PROCESS("state A; branchpoint b; init A; trans A -> b { assign cost = 1; },\n"
                 "b -> A { assign one = 1; };"),
         "line 2, column 17: unknown name \"one\""},
        {"//@ inputs:  a, one\nchan a;" LOOP(""), "line 1, column 17: unknown name \"one\""},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        assert_contains(reading_errors(*state, ROWS[i][0]), ROWS[i][1]);
}

static void a_slip_in_the_frame_gets_one_error(void **state) {
    static const char *const ROWS[][2] = {
        {LOOP("gaurd true;"), "did you mean \"guard\"?"},
        {LOOP("guard true"), "expected \";\", but found \"}\""},
        {LOOP("guard true; guard false;"), "a second guard"},
        {PROCESS("state A B; init A;"), "expected \",\" or \";\", but found \"B\""},
        {PROCESS("state A, A; init A;"), "\"A\" is declared twice"},
        {PROCESS("state Idle; commit Idel; init Idle;"), "did you mean \"Idle\"?"},
        {PROCESS("state A; comit A; init A;"), "did you mean \"commit\"?"},
        {PROCESS("state A, B; init A, B;"), "only one initial location"},
        {PROCESS("state A;"), "P has no initial location"},
        {PROCESS("clock x; states A; init A;"), "lists no locations"},
        {PROCESS("clock x; state A { x < 3; x < 2 }; init A;"), "join the parts of an invariant"},
        {PROCESS("state A; init A; trans A -> A {}; A -> A {};"), "commas between them"},
        {PROCESS("state A; init A; trans A => A {};"), "expected \"->\""},
        {PROCESS("state A; init A; trans A -> B {};"), "unknown location \"B\""},
        {"process P( { state A; init A; } system P;", "never closed"},
        {"process P() { void f() { state A; init A;", "this \"{\" is never closed"},
        {"process P() { state A; init A; } /* system P;", "comment is never closed"},
        {"process P() { state A; init A; }", "such as system P;"},
        {"int n;", "not a UPPAAL model"},
        {"int caf\xE9;" LOOP(""), "legacy code page"},
        {"//@ time_unit: 10\n" LOOP(""), "a duration such as"},
        {"//@ unaccepted_inputs: drop\n" LOOP(""), "assume, avoid or ignored"},
        {"//@ name: a\n//@ name: b\n" LOOP(""), "set twice"},
        {"//@ values: go\n" LOOP(""), "write CHANNEL=VARIABLE"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const char *errors = reading_errors(*state, ROWS[i][0]);
        assert_contains(errors, ROWS[i][1]);
        assert_contains(errors, "line ");
        assert_line_count(errors, 1);
    }
}

static void settings_state_the_interface_unless_the_envelope_does(void **state) {
    static const char TEXT[] =
        "//@ name: A lamp\n//@inputs: a // and\n//@ inputs: b;\n"
        "//@ outputs:\n//@ values: a = n, a=m\n//@ time_unit: 1s\r\n"
        "//@ unaccepted_inputs: avoid\n//@ restart: again\n//@ outpts: c\n"
        "// @outputs: c\n/* //@ outputs: c */ chan a, b, c; int n, m;" LOOP("");
    FileReading reading = reading_sound(*state, TEXT);
    assert_contains(reading.warnings, "a setting starts with \"//@ outputs:\"");
    assert_contains(reading.warnings, "did you mean \"outputs\"?");
    assert_contains(reading_as_json(*state, reading),
                    models_json(*state,
                                "{'name':'A lamp','time_unit':'1s','inputs':['a','b'],'outputs':[],"
                                "'values':{'a':['n','m']},"
                                "'unaccepted_inputs':'avoid','restart':{'action':'again'}"));
    const char *outputs[] = {"c"};
    Interface given = {.outputs = {outputs, 1, 1}, .time_unit = "2s"};
    assert_contains(reading_as_json(*state, reading_of(*state, TEXT, &given)),
                    models_json(*state, "'time_unit':'2s','inputs':['a','b'],'outputs':['c']"));
}

static void the_format_is_told_by_the_content(void **state) {
    static const char WIDE[] = "\xFF\xFEp\0r\0o\0c\0e\0s\0s\0 \0P\0{\0";
    assert_true(looks_like_xta(*state, (Bytes){WIDE, sizeof WIDE - 1}));
    assert_true(looks_like_xta(*state, bytes_of_string("// caf\xE9\n" LOOP(""))));
    static const char *const OTHERS[] = {"", " {process P {", "<a>process P {", "// process P {",
                                         "name: \"process P {\""};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        assert_false(looks_like_xta(*state, bytes_of_string(OTHERS[i])));
    Diagnostics diagnostics = {.task = *state};
    static const char CUT[] = LOOP("") "\0 int n;";
    assert_null(
        uppaal_envelope(*state, (Bytes){CUT, sizeof CUT - 1}, &(Interface){0}, &diagnostics));
}

#define BRANCHING(globals, edges)                                                                  \
    globals "process P() { state A, B, C; branchpoint b, c; init A; trans " edges "; }"            \
            "process Q() { state I; init I; trans I -> I { guard n < 99; sync go?;"                \
            "assign n *= 10; }; } system P, Q;"
#define GLOBALS "//@ outputs: go\n//@ values: go=n\nchan go; int n; clock x; const int i = 7;"

static void a_path_through_branchpoints_is_one_step(void **state) {
    static const char *const ROWS[][2] = {
        /* Both updates come before the receiver's, and a weight of 0 forbids nothing. */
        {BRANCHING(GLOBALS, "A -> b { guard x > 1; sync go!; assign n = 1 // one\n; },"
                            "b -> B { assign n += 2; probability 0; }, b -> c { probability n; },"
                            "c -> C { assign x = 0; }"),
         "go(30) [x > 1] -> P.B Q.I n=0\ngo(10) [x > 1] {x = 0} -> P.C Q.I n=0\n"},
        /* Each edge has its own selection. */
        {BRANCHING(GLOBALS, "A -> b { select i : int[1,1]; sync go!; assign n = i; },"
                            "b -> B { assign n += i; },"
                            "b -> C { select i : int[2,2]; assign n += i; }"),
         "go(80) -> P.B Q.I n=0\ngo(30) -> P.C Q.I n=0\n"},
        {BRANCHING(GLOBALS, "A -> b { guard x > 1; }, b -> B { guard x < 2; sync go!; }"),
         "go(0) [x > 1 && x < 2] -> P.B Q.I\n"},
        {BRANCHING(GLOBALS, "A -> b { }"), "go(0) -> P.A Q.I\n"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const Model *model = reading_sound(*state, ROWS[i][0]).model;
        assert_string_equal(listing_steps(*state, model, model->initial), ROWS[i][1]);
    }
    const char *warnings = reading_sound(*state, ROWS[0][0]).warnings;
    assert_contains(warnings, "a weight of 0 still allows this edge");
    assert_contains(warnings, "nondeterministic choice");
    assert_contains(
        reading_sound(*state, BRANCHING(GLOBALS, "A -> b { sync go?; }, b -> B { guard n > 0; }"))
            .warnings,
        "read before the sender's update");
}

static void branches_without_one_meaning_are_refused(void **state) {
    static const char *const ROWS[][2] = {
        {BRANCHING(GLOBALS, "A -> b { sync go!; }, b -> B { sync go!; }"), "a step has one sync"},
        {BRANCHING(GLOBALS, "A -> b { assign n++; }, b -> B { guard n > 0; }"), "has an update"},
        {BRANCHING(GLOBALS, "A -> b { }, b -> c { }, c -> b { }, c -> c { }"), "form a cycle"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        assert_contains(reading_errors(*state, ROWS[i][0]), ROWS[i][1]);
    Text text = {.task = *state};
    text_add(&text, "process P() { state A; branchpoint b, c; init A; trans A -> b {}");
    for (int i = 0; i * i <= LIMIT_BRANCHPOINT_PATHS; i++)
        text_add(&text, ", b -> c {}, c -> A {}");
    text_add(&text, "; } system P;");
    assert_contains(reading_errors(*state, text.bytes), "LIMIT_BRANCHPOINT_PATHS");
}

#define ASSERTING(condition)                                                                       \
    BRANCHING(GLOBALS "void f() { assert " condition "; }", "A -> B { sync go!; assign f(); }")

static void an_assertion_takes_any_expression(void **state) {
    static const char *const ROWS[] = {ASSERTING("(n > 0) || (n == 0)"), ASSERTING("-n == 0"),
                                       ASSERTING("((n) > 0) ? false : true"), ASSERTING("(!n)")};
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const Model *model = reading_sound(*state, ROWS[i]).model;
        assert_string_equal(listing_steps(*state, model, model->initial), "go(0) -> P.B Q.I\n");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_file_means_what_its_xml_means),
        TASK_TEST(the_old_syntax_is_read),
        TASK_TEST(errors_have_the_line_and_column_of_the_file),
        TASK_TEST(a_slip_in_the_frame_gets_one_error),
        TASK_TEST(settings_state_the_interface_unless_the_envelope_does),
        TASK_TEST(the_format_is_told_by_the_content),
        TASK_TEST(a_path_through_branchpoints_is_one_step),
        TASK_TEST(branches_without_one_meaning_are_refused),
        TASK_TEST(an_assertion_takes_any_expression),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
