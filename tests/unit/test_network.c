/* How automata step together, what purposes see of that, and what the stepper says of clocks. */
#include <string.h>

#include "schema/specification.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

typedef const char *Listing(Task *task, const Model *model, const int32_t *state);

static const char *after(Task *task, Listing *listing, const Model *model, const char *walk) {
    const int32_t *state = listing_walk(task, model, walk);
    assert_non_null(state);
    return listing(task, model, state);
}

#define EXPECT(listing, model, walk, expected)                                                     \
    assert_string_equal(after(*state, listing_##listing, model, walk), expected)

static const Model *with_guard(Task *task, const char *guard) {
    return sketch_model(task,
                        task_format(task,
                                    "global clock x, y, t[2]; int[0,5] n = 2; int a[2];\n"
                                    "automaton P\nedge A B @guard %s\nedge B A @update n = 1",
                                    guard),
                        NULL);
}

static void guards_become_cases(void **state) {
    static const char *const examples[][2] = {
        {"x >= 1 && n == 2 && x < 3", "x >= 1 && x < 3"},
        {"x >= 1, 3 > y", "x >= 1 && y < 3"},
        {"x + 1 <= n", "x <= 1"},
        {"n - x < 0", "x > 2"},
        {"x < y", "x - y < 0"},
        {"x - y <= n * 2", "x - y <= 4"},
        {"x + 2 > y + 5", "x - y > 3"},
        {"t[n - 1] == 4", "t[1] == 4"},
        {"x != 2", "x < 2|x > 2"},
        {"x < 1 || !(y <= 2 && n == 2)", "x < 1|y > 2"},
        {"x < 1 imply n == 0", "x >= 1"},
        {"n > 1 ? x < 1 : y < 1", "x < 1"},
        {"x < 1 ? y < 2 : y < 3", "x < 1 && y < 2|x >= 1 && y < 3"},
        {"forall (i : int[0,1]) t[i] > i", "t[0] > 0 && t[1] > 1"},
        {"exists (i : int[0,1]) t[i] > i && i != n", "t[0] > 0|t[1] > 1"},
        {"x < 5 && x < 3 && x >= 0 && x - x < 1", "x < 3"},
        {"x > 3 && (x < 2 || x == 4)", "x == 4"},
        {"x < 0 || y <= -n || P.B", ""},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        Text expected = {.task = *state};
        char *rest = task_string(*state, examples[i][1]);
        for (char *each; (each = strsep(&rest, "|")) && *each;)
            text_add_format(&expected, "- [%s] -> P.B n=2\n", each);
        const char *steps = after(*state, listing_steps, with_guard(*state, examples[i][0]), "");
        assert_string_equal(steps, text_string(&expected));
    }
    EXPECT(
        steps, with_guard(*state, "x > 3 && (y < 1 || a[n] == 0)"), "",
        "- [x > 3 && y >= 1] -> fault: on the edge P: A -> B: the index 2 of a is out of bounds: "
        "its range is 0 to 1\n");
}

static void invariants_are_conjunctions(void **state) {
    const Model *model = sketch_model(*state,
                                      "global clock x, y; int[0,3] n;\nautomaton P\n"
                                      "at A @invariant (n == 0 imply x <= 5) && y' == 1 && n < 3\n"
                                      "edge A A @update n++\nautomaton Q\n"
                                      "at A @invariant y >= n && x - y < 4 / (2 - n)",
                                      NULL);
    EXPECT(facts, model, "", "invariant x <= 5 && x - y < 2");
    EXPECT(facts, model, "0", "invariant y >= 1 && x - y < 4");
    EXPECT(facts, model, "0 0", "in the invariant of Q.A: there is division by zero");
    EXPECT(facts, model, "0 0 0", "impossible");
    assert_true(model->has_differences);
    StateFacts own = stepper_describe_process(stepper_new(*state, model), model->initial, 1);
    assert_int_equal(own.invariant.count, 1);
}

static const char HANDSHAKE[] =
    "global chan go; int[0,9] n; clock x;\ninputs a\n"
    "automaton S\nedge A B @sync go ! @guard x > 1 @update n = 2, x = 1\n"
    "edge A C @sync go?\n"
    "automaton R\nedge A B @sync go? @action a @guard n == 0 && x < 4 "
    "@update n *= 3, x = 0\nedge A C @sync go?";

static void a_handshake_runs_the_sender_first(void **state) {
    const Model *model = sketch_model(*state, HANDSHAKE, NULL);
    EXPECT(steps, model, "",
           "a [x > 1 && x < 4] {x = 0} -> S.B R.B n=6\n"
           "- [x > 1] {x = 1} -> S.B R.C n=2\n");
    assert_string_equal(model->parts[0].name, "S: A -> B (go!)");
    assert_string_equal(model->parts[2].name, "R: A -> B (a)");
}

static void parts_have_distinct_names_and_span_a_select(void **state) {
    const Model *model = sketch_model(*state,
                                      "global int[0,3] n;\nautomaton P\nedge A A\n"
                                      "edge A A @select i : int[1,3] @guard i != 2 @update n = i",
                                      NULL);
    EXPECT(steps, model, "", "- -> P.A n=0\n- -> P.A n=1\n- -> P.A n=3\n");
    assert_int_equal(model->part_count, 2);
    assert_string_equal(model->parts[1].name, "P: A -> A #2");
}

static void a_broadcast_takes_every_receiver_that_can(void **state) {
    const Model *model =
        sketch_model(*state,
                     "global broadcast chan b; clock x; int[0,999] n;\n"
                     "automaton Q\nedge A B @sync b? @guard x < 2 @update n = n * 10 + 2\n"
                     "automaton S\nedge A A @sync b! @update n = 1\nedge A B @sync b?\n"
                     "automaton R\nedge A B @sync b? @update n = n * 10 + 3\n"
                     "edge A C @sync b? @guard x > 5",
                     NULL);
    EXPECT(steps, model, "",
           "- [x < 2] -> Q.B S.A R.B n=123\n"
           "- [x >= 2] -> Q.A S.A R.B n=13\n"
           "- [x > 5] -> Q.A S.A R.C n=1\n");
    EXPECT(steps, model, "0", "- -> Q.B S.A R.B n=1\n");
    EXPECT(bounds, model, "", "x:5/5");
}

static void committed_locations_go_first_and_hold_up_the_restart(void **state) {
    const char *sketch =
        "global chan c; clock x;\nautomaton P\nat A @committed\nedge A B @sync c?\n"
        "at B @urgent\nautomaton Q\nedge A B\nedge A C @sync c!\nedge C A\n"
        "restart again ";
    const Model *model = sketch_model(*state, sketch, NULL);
    EXPECT(facts, model, "", "urgent");
    EXPECT(steps, model, "", "- -> P.B Q.C\n");
    EXPECT(facts, model, "0", "urgent");
    EXPECT(steps, model, "0", "- -> P.B Q.A\nagain {x = 0} -> P.A Q.A\n");
    model = sketch_model(*state, task_format(*state, "%s Q.A && x > 2", sketch), NULL);
    EXPECT(steps, model, "", "- -> P.B Q.C\nagain [x > 2] {x = 0} -> P.A Q.A\n");
    EXPECT(steps, model, "0", "- -> P.B Q.A\n");
}

static void an_urgent_channel_stops_time_while_it_can_fire(void **state) {
    const Model *model =
        sketch_model(*state,
                     "global urgent chan u[2]; urgent broadcast chan b; int[0,3] n;\n"
                     "automaton P\nedge A A @update n++\nedge A A @sync u[n % 2]!\n"
                     "edge A A @sync u[0]?\nedge A A @sync b! @guard n == 3\n"
                     "automaton Q\nedge A A @sync u[1]? @guard n < 3",
                     NULL);
    EXPECT(facts, model, "", "");
    EXPECT(facts, model, "0", "urgent");
    EXPECT(facts, model, "0 0", "");
    EXPECT(facts, model, "0 0 0", "urgent");
}

static const char WATCHED[] = "global clock x; int[0,2] n;\ninputs a\noutputs b\ninternals h\n"
                              "values b n\nrestart again P.B\nautomaton P\n"
                              "edge A A @action a @update n = 2, x = 0\nedge A A @action b\n"
                              "edge A B @action h";

static void a_predicate_accepts_zones(void **state) {
    const Model *model = sketch_model(*state, WATCHED, "{'reach': 'E<> P.B && x <= 5 or n == 2'}");
    EXPECT(facts, model, "", "");
    EXPECT(facts, model, "0", "accepting true");
    EXPECT(facts, model, "2", "accepting x <= 5");
}

static void a_sequence_waits_for_each_action(void **state) {
    const Model *model = sketch_model(*state, WATCHED, "{'sequence': ['b(2)', 'b', 'h']}");
    EXPECT(state, model, "1", "P.A purpose.Seen0 n=0");
    EXPECT(state, model, "0 1 0", "P.A purpose.Seen1 n=2");
    EXPECT(facts, model, "0 1 1 2", "accepting true");
    EXPECT(steps, model, "0 1 1 2", "again {x = 0} -> P.A purpose.Seen0 n=0\n");
}

static void an_automaton_stays_where_no_edge_matches(void **state) {
    const Model *model = sketch_model(
        *state, WATCHED,
        "{'clocks': ['y'], 'initial': 'S', 'accept': ['T'], 'locations': [{'name': 'S'}, "
        "{'name': 'T'}], 'edges': [{'from': 'S', 'to': 'T', 'action': 'a', "
        "'guard': 'n == 0 && x > 1 && y < 3', 'update': 'y = 0'}]}");
    EXPECT(steps, model, "",
           "a [x > 1 && y < 3] {x = 0, y = 0} -> P.A purpose.T n=2\n"
           "a [x <= 1] {x = 0} -> P.A purpose.S n=2\n"
           "a [y >= 3] {x = 0} -> P.A purpose.S n=2\n"
           "b(0) -> P.A purpose.S n=0\n"
           "h -> P.B purpose.S n=0\n");
    EXPECT(bounds, model, "", "x:1/1 y:3/3");
    EXPECT(bounds, model, "0", "");
}

static void clock_bounds_are_local(void **state) {
    const Model *model = sketch_model(
        *state,
        "global clock x, y, z; int wait = 10, fixed = 7; void start() { x = 0; }\nautomaton P\n"
        "edge A B @update start()\nat B @invariant x <= wait\nedge B C @guard x >= fixed\n"
        "edge C D @guard !(y > 2) @update wait = 40\nedge D E @update y = 6, z = 0\n"
        "edge E A @guard y - z < 3 @update y = 0",
        "{'reach': 'P.A && z > 99'}");
    EXPECT(bounds, model, "", "y:-/2 z:99/99");
    EXPECT(bounds, model, "0", "x:7/40 y:-/2");
    EXPECT(bounds, model, "0 0 0", "");
    EXPECT(bounds, model, "0 0 0 0", "y:3/3 z:99/99");
    model = sketch_model(
        *state, "global clock y, z;\nautomaton P\nedge A A @guard y - z < 3 @update y = 6", NULL);
    EXPECT(bounds, model, "", "y:3/3 z:9/9");
}

static void a_bound_with_a_huge_range_is_capped_and_checked(void **state) {
    const Model *model = sketch_model(*state,
                                      "global clock x, y; int32_t n = 1;\nautomaton P\n"
                                      "edge A A @guard x > n && y > n @update n *= 20000",
                                      NULL);
    EXPECT(bounds, model, "", "x:125000000/- y:125000000/-");
    EXPECT(
        steps, model, "0 0",
        "- -> fault: on the edge P: A -> A: the clock x is compared with 400000000, past 125000000 "
        "(LIMIT_CLOCK_CONSTANT)\n");
}

static void what_nothing_depends_on_is_dropped(void **state) {
    const char *sketch = "global int s = 32767, kept, feeds; int[0,1] ranged;\n"
                         "global void note() { if (s > 0) s += kept; feeds = 1; }\nautomaton P\n"
                         "edge A A @guard kept < 9 @update s++, note(), kept = feeds, ranged++\n";
    const Model *model = sketch_model(*state, sketch, NULL);
    EXPECT(state, model, "0", "P.A kept=1 feeds=1 ranged=1");
    assert_null(listing_walk(*state, model, "0 0"));
    model = sketch_model(*state, task_format(*state, "%ssystem system P;", sketch), NULL);
    EXPECT(state, model, "0 0", "P.A kept=1 feeds=0");
}

static void a_counter_that_only_the_purpose_reads_stops(void **state) {
    const char *sketch =
        "global int s;\nautomaton P\nedge A A @update s++, s = s + 1\nsystem system P;";
    const Model *model = sketch_model(*state, sketch, "{'reach': 's == 4'}");
    EXPECT(facts, model, "0 0", "accepting true");
    EXPECT(state, model, "0 0 0 0", "P.A s=5");
    model = sketch_model(*state, sketch, "{'reach': 's == 4 || s % 7 == 6'}");
    EXPECT(state, model, "0 0 0 0", "P.A s=8");
}

static void a_passed_value_is_forgotten(void **state) {
    const Model *model =
        sketch_model(*state,
                     "global chan c; int[0,3] passed;\nautomaton S\n"
                     "edge A B @update passed = 3\nedge B A @sync c!\nautomaton R\n"
                     "local int[0,3] copy;\nedge A B @sync c? @update copy = passed\n"
                     "edge B A @guard copy == 3\nsystem system S, R;",
                     NULL);
    EXPECT(state, model, "0", "S.B R.A passed=3 R.copy=0");
    EXPECT(state, model, "0 0", "S.A R.B passed=0 R.copy=3");
    EXPECT(state, model, "0 0 1", "S.A R.A passed=0 R.copy=0");
}

static const char TEMPLATES[] =
    "global typedef int[1,2] id_t; int[0,9] v[2], w; chan c[id_t]; const int T[2] = {4, 5};\n"
    "automaton Unused\nlocal this is no declaration\nedge A A @guard ???\n"
    "automaton P id_t id, bool flag\nedge A B @guard flag @sync c[id]! @update id = 1\n"
    "automaton Q int &w, const int times[2], chan &from, int &v\nlocal clock x; int own = "
    "times[1];\n"
    "edge A B @sync from? @guard x > own @update w++, v = 7\n"
    "automaton Old int k; const n, m\nedge A A @guard k < n + m\n"
    "outputs c\nsystem chan late; int same(int n) { return n; }\n"
    "system Half(const id_t i) = Q(v[same(i) - 1], T, c[i], w); O := Old(w, 1, 2);\n"
    "system system P, Half, O; progress { w; } gantt { G: O.A -> 1; }";

static void templates_are_instantiated(void **state) {
    const Model *model = sketch_model(*state, TEMPLATES,
                                      "{'reach': 'v[1] == 1 && Half(2).own == 5 && forall (i : "
                                      "id_t) i > 1 imply Half(i - 1).A'}");
    EXPECT(
        steps, model, "",
        "- -> P(1,0).A P(1,1).A P(2,0).A P(2,1).A Half(1).A Half(2).A O.A v[1]=0 w=0 P(2,0).id=2 "
        "P(2,1).id=2\n"
        "c[1] [Half(1).x > 5] -> P(1,0).A P(1,1).B P(2,0).A P(2,1).A Half(1).B Half(2).A O.A "
        "v[1]=0 "
        "w=7 P(2,0).id=2 P(2,1).id=2\n"
        "c[2] [Half(2).x > 5] -> P(1,0).A P(1,1).A P(2,0).A P(2,1).B Half(1).A Half(2).B O.A "
        "v[1]=1 "
        "w=7 P(2,0).id=2 P(2,1).id=2\n");
    EXPECT(facts, model, "2", "accepting true");
}

static void observable_channels_without_partners_fire_alone(void **state) {
    const char *sketch =
        "global urgent chan in, out, hidden; broadcast chan all, press;\nautomaton P\n"
        "edge A B @sync in?\nedge A B @sync hidden!\nedge A C @sync all?\n"
        "edge A A @sync press!\nedge B A @sync out!\n"
        "automaton Q\nedge A B @sync all?\nsystem system P, Q;\n";
    const Model *model = sketch_model(
        *state, task_format(*state, "%sinputs in all press\noutputs out", sketch), NULL);
    EXPECT(steps, model, "", "press -> P.A Q.A\nin -> P.B Q.A\nall -> P.C Q.B\n");
    EXPECT(facts, model, "", "");
    EXPECT(facts, model, "1", "urgent");
    EXPECT(steps, model, "2", "");
    assert_string_equal(
        sketch_remarks(*state, task_format(*state, "%sinfer", sketch), NULL),
        "warnings:\n: the interface was inferred, since \"inputs\" and \"outputs\" were "
        "left out: channels that are only received are inputs (in, all), and those "
        "only sent are outputs (out, hidden, press)\n");
}

static const char ENVIRONMENT[] =
    "global chan set, tell; urgent chan done, poll; int[0,2] data; clock shared;\n"
    "automaton User\nlocal clock z;\nat A @invariant z <= 1\n"
    "edge A B @sync set! @update data = 1\nedge B A @sync tell! @update shared = 0\n"
    "edge A A @sync done?\nedge B B @sync done?\nedge B B @sync poll?\n"
    "automaton Box\nedge A B @sync set?\nedge A C @sync tell? @guard shared > 3\n"
    "edge B A @sync done! @guard data == 2\nedge C A @sync poll!\n"
    "system system User, Box;\ninputs set\noutputs done poll\nenvironment User\nrestart again "
    "User.B\n";

static void the_system_alone_is_open_to_any_environment(void **state) {
    const char *sketch = task_format(*state, "%svalues set data", ENVIRONMENT);
    const Model *whole = sketch_model(*state, sketch, NULL);
    assert_true(whole->has_environment && whole->slots[0].in_environment);
    EXPECT(steps, whole, "", "set(1) -> User.B Box.B data=1\n");
    const Model *alone = sketch_system_alone(*state, sketch);
    EXPECT(facts, alone, "", "");
    EXPECT(steps, alone, "",
           "set(0) -> User.A Box.B data=0\nset(1) -> User.A Box.B data=1\n"
           "set(2) -> User.A Box.B data=2\ntell [shared > 3] -> User.A Box.C data=0\n"
           "tell [shared > 3] {shared = 0} -> User.A Box.C data=0\n"
           "again {shared = 0, User.z = 0} -> User.A Box.A data=0\n");
    /* The user always takes `done`, but may keep `poll` waiting. */
    EXPECT(facts, alone, "2", "urgent");
    EXPECT(facts, alone, "3", "");
}

static void the_json_form_behaves_the_same(void **state) {
    const char *sketches[] = {TEMPLATES, task_format(*state, "%svalues set data", ENVIRONMENT),
                              HANDSHAKE};
    for (size_t i = 0; i < COUNT_OF(sketches); i++) {
        Diagnostics diagnostics = {.task = *state};
        JsonWriter writer = {.text = {.task = *state}};
        write_specification(
            &writer, NULL,
            specification_instantiate(*state, sketch_read(*state, sketches[i]), &diagnostics));
        assert_string_equal(
            listing_of_model(*state, models_model(*state, writer.text.bytes, NULL), 99),
            listing_of_model(*state, sketch_model(*state, sketches[i], NULL), 99));
    }
}

static void slips_in_networks_are_named(void **state) {
    static const char *const examples[][3] = {
        {ENVIRONMENT, NULL,
         "reads it, but no action carries its value: add \"values\": {\"set\": [\"data\"]}"},
        {"global chan c;\nautomaton P\nedge A A @sync c", NULL, "expected \"!\" or \"?\""},
        {"global int c;\nautomaton P\nedge A A @sync c!", NULL, "a channel is needed"},
        {"global chan c;\nautomaton P\nedge A A @sync c!", NULL,
         "warnings:\nsync: no other automaton"},
        {"global int n;\nautomaton P\nedge A A @guard n = 1", NULL, "to compare, write \"==\""},
        {"global int n; int f() { return n++; }\nautomaton P\nedge A A @guard f()", NULL,
         "a guard must not change"},
        {"global int n;\nautomaton P\nedge A A @guard not n == 1", NULL, "old versions of UPPAAL"},
        {"global clock x, y;\nautomaton P\nedge A A @guard x + y < 1", NULL, "cannot be added up"},
        {"global clock x;\nautomaton P\nedge A A @guard 2 * x < 1", NULL, "not an integer"},
        {"global clock x;\nautomaton P\nedge A A @guard (x < 1) + 1", NULL, "has no integer value"},
        {"global clock x;\nautomaton P\nat A @invariant x < 1 || x > 2", NULL,
         "must be a conjunction"},
        {"global clock x;\nautomaton P\nat A @invariant x != 1", NULL, "must be a conjunction"},
        {"global clock x;\nautomaton P\nat A @invariant x' == 0 && x <= 1", NULL,
         "stopwatches are not supported"},
        {"global clock x; urgent chan c;\nautomaton P\nedge A A @sync c! @guard x > 1", NULL,
         "urgent channel"},
        {"global chan c;\ninputs a\nautomaton P\nedge A A @sync c! @action a\nautomaton Q\n"
         "edge A A @sync c? @action a",
         NULL, "at most one side"},
        {"inputs coin\nautomaton P\nedge A A @action cion", NULL,
         "unknown action \"cion\"; did you mean \"coin\"?"},
        {"inputs a\noutputs a\nautomaton P\nat A", NULL, "\"a\" is already an input"},
        {"inputs a\nrestart a\nautomaton P\nat A", NULL, "\"a\" is already an input"},
        {"restart r\nautomaton P\nedge A A @action r", NULL, "is the restart"},
        {"automaton P\nat A\nautomaton P\nat A", NULL, "duplicate automaton"},
        {"automaton P\nat A\nautomaton Q\nedge A A @guard P.A\nenvironment P", NULL,
         "cannot read its location"},
        {"automaton P\nat A\nsystem system P < P;", NULL, "priorities are not supported"},
        {"automaton P\nat A\nsystem int n;", NULL, "no system line"},
        {"automaton Gate\nat A\nsystem system Gaet;", NULL, "did you mean \"Gate\"?"},
        {"automaton P int n\nat A\nsystem system P;", NULL, "is not a bounded integer"},
        {"automaton P int[0,10000] n\nat A\nsystem system P;", NULL, "LIMIT_PROCESSES"},
        {"automaton P const int[1,3000] n\nedge A A @select i : int[1,3000]\nsystem system P;",
         NULL, "these 3000 processes have more than 2000000 edges"},
        {"automaton P const int[1,9000] n\nedge A A @guard forall (i : int[1,9000]) i > -n\n"
         "system system P;",
         NULL, "these 9000 processes have more than 10000000 terms"},
        {"automaton P int[0,1] n\nat A\nsystem Q = P(2); system Q;", NULL, "Q.n would become 2"},
        {"automaton P int n\nat A\nsystem Q = P(); system Q;", NULL, "P takes 1 argument"},
        {"automaton User\nat A\nsystem system User;\nenvironment Usr", NULL,
         "did you mean \"User\"?"},
        {"global chan c[2];\nautomaton P\nat A\nsystem system P;\ninputs c[2]", NULL,
         "out of bounds"},
        {"global int c;\nautomaton P\nat A\nsystem system P;\ninputs c", NULL, "is not a channel"},
        {"global chan c; int n;\nautomaton P\nat A\nsystem system P;\nvalues c n", NULL,
         "cannot carry values"},
        {WATCHED, "{'reach': 'A[] n < 2'}", "only \"E<>\" may start it"},
        {WATCHED, "{'reach': ' '}", "needs a predicate"},
        {WATCHED, "{'sequence': ['again']}", "cannot watch the restart"},
        {WATCHED, "{'sequence': ['b(1,2)']}", "unknown action"},
        {WATCHED,
         "{'clocks': ['x'], 'initial': 'S', 'accept': ['S'], 'locations': [{'name': 'S'}], "
         "'edges': []}",
         "\"x\" is declared twice"},
        {WATCHED,
         "{'initial': 'S', 'accept': ['S'], 'locations': [{'name': 'S'}], 'edges': "
         "[{'from': 'S', 'to': 'S', 'action': 'a', 'update': 'x = 0'}]}",
         "only its own clocks"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        const char *remarks = sketch_remarks(*state, examples[i][0], examples[i][1]);
        if (!strstr(remarks, examples[i][2]))
            fail_msg("%s\nexpected: %s\n   found: %s", examples[i][0], examples[i][2], remarks);
    }
}

static void a_purpose_alone_shows_its_own_faults(void **state) {
    Node root =
        models_parse(*state, "{'initial': 'Strat', 'accept': ['Start'], 'locations': "
                             "[{'name': 'Start'}], 'edges': [{'from': 'Start', 'to': 'Start', "
                             "'action': 'any', 'guard': 'unknown <'}]}");
    Diagnostics diagnostics = {.task = *state};
    purpose_check_alone(*state, read_purpose(*state, &root), &diagnostics);
    assert_int_equal(diagnostics.errors.count, 2);
    assert_string_equal(diagnostics.errors.items[0].place.pointer, "/initial");
    assert_string_equal(diagnostics.errors.items[1].place.pointer, "/edges/0/guard");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(guards_become_cases),
        TASK_TEST(invariants_are_conjunctions),
        TASK_TEST(a_handshake_runs_the_sender_first),
        TASK_TEST(parts_have_distinct_names_and_span_a_select),
        TASK_TEST(a_broadcast_takes_every_receiver_that_can),
        TASK_TEST(committed_locations_go_first_and_hold_up_the_restart),
        TASK_TEST(an_urgent_channel_stops_time_while_it_can_fire),
        TASK_TEST(a_predicate_accepts_zones),
        TASK_TEST(a_sequence_waits_for_each_action),
        TASK_TEST(an_automaton_stays_where_no_edge_matches),
        TASK_TEST(clock_bounds_are_local),
        TASK_TEST(a_bound_with_a_huge_range_is_capped_and_checked),
        TASK_TEST(what_nothing_depends_on_is_dropped),
        TASK_TEST(a_counter_that_only_the_purpose_reads_stops),
        TASK_TEST(a_passed_value_is_forgotten),
        TASK_TEST(templates_are_instantiated),
        TASK_TEST(observable_channels_without_partners_fire_alone),
        TASK_TEST(the_system_alone_is_open_to_any_environment),
        TASK_TEST(the_json_form_behaves_the_same),
        TASK_TEST(slips_in_networks_are_named),
        TASK_TEST(a_purpose_alone_shows_its_own_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
