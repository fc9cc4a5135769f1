#include "tests/support/testing.h"

#include <string.h>

#include "core/simulate/interpreter.h"
#include "tests/support/models.h"

#define UNITS(count) ((Ticks)(count)*TICKS_PER_UNIT)

static Interpreter *interpreter_of(Task *task, const char *specification,
                                   InterpreterOptions options) {
    Compiled compiled = models_compile(task, specification, NULL);
    return interpreter_new(task, compiled_specification(&compiled), options);
}

/* One automaton that starts in A. U is urgent, and C has no deadline. */
static const char *small_model(Task *task, const char *in_a, const char *in_b, const char *edges) {
    return task_format(task,
                       "{'inputs':['i'],'outputs':['o','p'],'clocks':['x','y'],'declarations':"
                       "'int[0,2000] n;','automata':[{'name':'M','initial':'A','locations':["
                       "{'name':'A','invariant':'%s'},{'name':'B','invariant':'%s'},{'name':'C'},"
                       "{'name':'U','kind':'urgent'}],'edges':[%s]}]}",
                       in_a, in_b, edges);
}

static Interpreter *small(Task *task, const char *in_a, const char *in_b, const char *edges) {
    return interpreter_of(task, small_model(task, in_a, in_b, edges), (InterpreterOptions){0});
}

/* The first three outputs, as "o@2 p@3.5 ". */
static const char *outputs_of(Task *task, Simulator *simulator) {
    Text text = {.task = task};
    text_add(&text, "");
    const char *output;
    for (int count = 0; count < 3 && (output = simulator_wait_until(simulator, TICKS_LONGEST));
         count++)
        text_add_format(&text, "%s@%s ", output, ticks_text(simulator_time(simulator)).digits);
    return text.length ? text.bytes : "";
}

#define EDGE(from, to, rest) "{'from':'" from "','to':'" to "'," rest "}"
#define SAYS(from, to, output, guard) EDGE(from, to, "'action':'" output "','guard':'" guard "'")

static void acts_early_or_late(void **state) {
    const struct {
        const char *in_a, *in_b, *edges, *early, *late;
    } rows[] = {
        {"x <= 9", "", SAYS("A", "C", "o", "x >= 2"), "o@2 ", "o@9 "},
        {"x < 9", "", SAYS("A", "C", "o", "x > 2"), "o@2.01 ", "o@8.98 "},
        {"x <= 9", "", SAYS("A", "C", "o", "") "," SAYS("A", "C", "p", ""), "o@0 ", "p@9 "},
        /* Without a deadline. */
        {"", "", SAYS("A", "C", "o", "x >= 2 && x <= 7"), "o@2 ", "o@7 "},
        {"", "", SAYS("A", "C", "o", "x >= 2"), "o@2 ", "o@3 "},
        {"", "", SAYS("A", "A", "o", ""), "o@0 o@1 o@2 ", "o@1 o@2 o@3 "},
        /* The target's invariant counts, after the update. */
        {"", "x <= 4 && y <= 3",
         EDGE("A", "B", "'action':'o','update':'y = 2'") "," SAYS("B", "C", "p", ""), "o@0 p@0 ",
         "o@4 p@4 "},
        /* Timelocks: one that cannot be helped, one down another edge, and one by bad timing. */
        {"x <= 1", "", SAYS("A", "C", "o", "x > 1"), "", ""},
        {"x <= 3", "",
         SAYS("A", "U", "o", "") "," SAYS("A", "C", "p", "x == 2") "," SAYS("A", "U", "o", ""),
         "p@2 ", "p@2 "},
        {"x <= 5", "x <= 5", EDGE("A", "B", "'update':'y = 0'") "," SAYS("B", "C", "o", "y >= 2"),
         "o@2 ", "o@5 "},
        /* Loops in zero time: beside a way out, without one, and one that counts. */
        {"x <= 5", "",
         EDGE("A", "A", "'guard':''") "," SAYS("A", "C", "o", "x >= 5") "," EDGE("A", "A",
                                                                                 "'guard':''"),
         "o@5 ", "o@5 "},
        {"x <= 0", "", EDGE("A", "U", "'guard':''") "," EDGE("U", "A", "'guard':''"), "", ""},
        {"x <= 0", "",
         EDGE("A", "A", "'guard':'n < 2000','update':'n++'") "," SAYS("A", "C", "o", "n == 2000"),
         "o@0 ", "o@0 "},
        /* Endless hidden loops, which would take minutes to play out. */
        {"", "", EDGE("A", "A", "'guard':'x > 0','update':'x = 0'"), "", ""},
        {"x <= 3", "",
         EDGE("A", "A", "'guard':'x == 3','update':'x = 0'") "," SAYS("A", "C", "o",
                                                                      "x == 1 && y == 1000"),
         "o@1000 ", ""},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        Interpreter *program = small(*state, rows[at].in_a, rows[at].in_b, rows[at].edges);
        for (uint64_t seed = 0; seed < 2; seed++) {
            assert_string_equal(outputs_of(*state, interpreter_start(program, MANNER_EARLY, seed)),
                                rows[at].early);
            assert_string_equal(outputs_of(*state, interpreter_start(program, MANNER_LATE, seed)),
                                rows[at].late);
            outputs_of(*state, interpreter_start(program, MANNER_VARIED, seed));
        }
    }
}

static void keeps_the_phase_of_a_loop_that_it_skips(void **state) {
    Interpreter *program = small(*state, "x <= 7", "x <= 7",
                                 EDGE("A", "A", "'guard':'x == 7','update':'x = 0'") "," SAYS(
                                     "A", "B", "i", "") "," SAYS("B", "C", "o", "x == 7"));
    Simulator *simulator = interpreter_start(program, MANNER_EARLY, 0);
    assert_null(simulator_wait_until(simulator, UNITS(700000003)));
    assert_true(simulator_send(simulator, "i"));
    assert_string_equal(outputs_of(*state, simulator), "o@700000007 ");
}

static void is_as_patient_as_it_is_told(void **state) {
    Interpreter *program =
        interpreter_of(*state, small_model(*state, "", "", SAYS("A", "C", "o", "x >= 2")),
                       (InterpreterOptions){.patience = UNITS(50)});
    assert_string_equal(outputs_of(*state, interpreter_start(program, MANNER_LATE, 0)), "o@52 ");
}

static void varies_with_the_seed_alone(void **state) {
    Interpreter *program = small(*state, "x <= 9", "",
                                 SAYS("A", "C", "o", "x >= 2") "," SAYS("A", "C", "p", "x == 1"));
    Interner seen = {0};
    for (uint64_t seed = 0; seed < 100; seed++) {
        const char *outputs = outputs_of(*state, interpreter_start(program, MANNER_VARIED, seed));
        assert_string_equal(outputs_of(*state, interpreter_start(program, MANNER_VARIED, seed)),
                            outputs);
        interner_add_string(*state, &seen, outputs);
    }
    const char *const wanted[] = {"o@2 ", "o@9 ", "p@1 "};
    for (size_t at = 0; at < COUNT_OF(wanted); at++)
        assert_int_not_equal(interner_find_string(&seen, wanted[at]), NO_INDEX);
    assert_true(interner_count(&seen) > 10);
}

static void ignores_an_input_unless_it_is_passing_through(void **state) {
    const char *edges = EDGE("A", "U", "'guard':''") "," EDGE("U", "B", "'guard':''") "," SAYS(
        "B", "C", "i", "") "," SAYS("C", "C", "o", "x == 4");
    Interpreter *program = small(*state, "x <= 2", "", edges);
    Simulator *simulator = interpreter_start(program, MANNER_LATE, 0);
    assert_null(simulator_wait_until(simulator, UNITS(1)));
    assert_false(simulator_send(simulator, "i"));
    assert_false(simulator_send(simulator, "o"));
    assert_null(simulator_wait_until(simulator, UNITS(2)));
    assert_false(interpreter_parts_taken(program)[0]);
    assert_true(simulator_send(simulator, "i"));
    const bool taken[] = {true, true, true, false};
    assert_memory_equal(interpreter_parts_taken(program), taken, sizeof taken);

    /* An output on offer excuses nothing. */
    program =
        small(*state, "x <= 2", "", task_format(*state, SAYS("A", "C", "p", "") ",%s", edges));
    simulator = interpreter_start(program, MANNER_LATE, 0);
    assert_null(simulator_wait_until(simulator, UNITS(2)));
    assert_false(simulator_send(simulator, "i"));
}

static void takes_an_input_within_its_slack(void **state) {
    Interpreter *program =
        interpreter_of(*state, small_model(*state, "", "", SAYS("A", "C", "i", "x == 2")),
                       (InterpreterOptions){.slack = TICKS_PER_UNIT / 10});
    for (Ticks tenths = 18; tenths <= 22; tenths++) {
        Simulator *simulator = interpreter_start(program, MANNER_EARLY, 0);
        simulator_wait_until(simulator, UNITS(tenths) / 10);
        assert_int_equal(simulator_send(simulator, "i"), tenths > 18 && tenths < 22);
    }
}

static void lets_an_input_go_first_unless_it_is_early(void **state) {
    const char *model =
        small_model(*state, "x <= 0", "", SAYS("A", "C", "o", "") "," SAYS("A", "C", "i", ""));
    Interpreter *program = interpreter_of(*state, model, (InterpreterOptions){0});
    assert_string_equal(simulator_wait_until(interpreter_start(program, MANNER_EARLY, 0), 0), "o");
    Simulator *late = interpreter_start(program, MANNER_LATE, 0);
    assert_null(simulator_wait_until(late, 0));
    assert_string_equal(simulator_wait_until(late, 0), "o");
    uint32_t varied = 0, fair = 0;
    Specification scopes = {models_model(*state, model, NULL), NULL};
    for (uint64_t seed = 0; seed < 40; seed++) {
        Simulator *simulator = interpreter_start(program, MANNER_VARIED, seed);
        varied += !simulator_wait_until(simulator, 0) && simulator_send(simulator, "i");
        simulator = simulator_new(*state, scopes, seed, 0);
        fair += !simulator_wait_until(simulator, 0) && simulator_send(simulator, "i");
    }
    assert_in_range(varied, 10, 30);
    assert_in_range(fair, 10, 30);
}

/* After a hidden step, the system says o or p at once. The environment may hear o from x = 3 on. */
static Interpreter *with_environment(Task *task, const char *heard) {
    const char *model = task_format(
        task,
        "{'semantics':'uppaal','inputs':[],'outputs':['o','p'],'environment':['E'],"
        "'declarations':'chan o, p;','automata':[{'name':'S','initial':'A','declarations':"
        "'clock x;','locations':[{'name':'A','invariant':'x <= 4'},{'name':'U','kind':'urgent'},"
        "{'name':'B'}],'edges':[{'from':'A','to':'U'},{'from':'U','to':'B','sync':'p!'},{'from':"
        "'U','to':'B','sync':'o!'}]},{'name':'E','initial':'A','declarations':'clock x;',"
        "'locations':[{'name':'A'},{'name':'B'}],'edges':[{'from':'%s','to':'B','sync':'o?',"
        "'guard':'x >= 3'},{'from':'B','to':'B','sync':'p?'}]}]}",
        heard);
    return interpreter_of(task, model, (InterpreterOptions){0});
}

static void keeps_within_its_environment_where_it_can(void **state) {
    Interpreter *heard = with_environment(*state, "A"), *unheard = with_environment(*state, "B");
    assert_string_equal(outputs_of(*state, interpreter_start(heard, MANNER_EARLY, 0)), "o@3 ");
    assert_string_equal(outputs_of(*state, interpreter_start(heard, MANNER_LATE, 0)), "o@4 ");
    assert_string_equal(outputs_of(*state, interpreter_start(unheard, MANNER_EARLY, 0)), "o@4 ");
}

static void wait_for_ever(void *context) {
    simulator_wait_until(context, TICKS_LONGEST);
}

static void raises_a_fault_only_by_taking_its_edge(void **state) {
    Interpreter *program =
        small(*state, "x <= 2", "",
              SAYS("A", "C", "o", "x < 2") "," EDGE("A", "A", "'guard':'n == 0','update':'n--'"));
    Failure failure;
    assert_false(
        failure_catch(wait_for_ever, interpreter_start(program, MANNER_LATE, 0), &failure));
    assert_int_equal(failure.kind, FAILURE_MODEL);
    assert_string_equal(outputs_of(*state, interpreter_start(program, MANNER_EARLY, 0)), "o@0 ");
}

static void allocates_nothing_once_the_model_is_unfolded(void **state) {
    Task *task = task_child(*state);
    Interpreter *program =
        interpreter_of(task, models_case(task, "conveyor").specification, (InterpreterOptions){0});
    size_t sizes[2];
    for (size_t round = 0; round < COUNT_OF(sizes); round++) {
        Simulator *simulator = interpreter_start(program, MANNER_VARIED, round);
        for (int step = 1; step < 10000; step++) {
            simulator_wait_until(simulator, UNITS(step));
            simulator_send(simulator, step % 2 ? "ship1" : "restart");
        }
        sizes[round] = task_size(task);
    }
    assert_int_equal(sizes[0], sizes[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(acts_early_or_late),
        TASK_TEST(keeps_the_phase_of_a_loop_that_it_skips),
        TASK_TEST(is_as_patient_as_it_is_told),
        TASK_TEST(varies_with_the_seed_alone),
        TASK_TEST(ignores_an_input_unless_it_is_passing_through),
        TASK_TEST(takes_an_input_within_its_slack),
        TASK_TEST(lets_an_input_go_first_unless_it_is_early),
        TASK_TEST(keeps_within_its_environment_where_it_can),
        TASK_TEST(raises_a_fault_only_by_taking_its_edge),
        TASK_TEST(allocates_nothing_once_the_model_is_unfolded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
