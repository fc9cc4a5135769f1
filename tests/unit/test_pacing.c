/* The test loop's pace and patience, in virtual time. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/text.h"
#include "core/monitor/displacement.h"
#include "core/monitor/power.h"
#include "core/play/pacing.h"
#include "core/simulate/interpreter.h"
#include "tests/support/chatty.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"

typedef struct {
    Judgement judgement;
    const char *weakness;
    Ticks length;
} Played;

static Played play(Task *task, const char *specification, const char *purpose, const char *program,
                   Ticks tolerance, PlayOptions options) {
    Session *session = session_new(task, models_strategy(task, specification, purpose), tolerance);
    Interpreter *interpreter = interpreter_new(
        task, (Specification){models_model(task, program, NULL), NULL}, (InterpreterOptions){0});
    Simulator *simulator = interpreter_start(interpreter, MANNER_EARLY, 1);
    options.max_steps = 1000;
    options.max_time = TICKS_LONGEST;
    Judgement judgement =
        play_test(task, session, simulator_implementation(simulator), options, &(Trace){0});
    return (Played){judgement, monitor_weakness(task, session_monitor(session)),
                    simulator_time(simulator)};
}

static const char *replaced(Task *task, const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return task_format(task, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

static void a_burst_is_spread_no_more_than_needed(void **state) {
    const char *quota = testing_read_file(*state, "tests/inputs/quota.json");
    const char *endless = replaced(*state, quota, "<? LIMIT", "<? 9");
    const char *over = "{'sequence': ['over']}";
    Played hasty = play(*state, quota, over, endless, ticks("2"), (PlayOptions){0});
    assert_int_equal(hasty.judgement.verdict, VERDICT_INCONCLUSIVE);
    assert_non_null(strstr(hasty.weakness, "too many inputs"));
    Played paced = play(*state, quota, over, endless, ticks("2"), (PlayOptions){.paces = true});
    assert_int_equal(paced.judgement.verdict, VERDICT_FAIL);
    Played right = play(*state, quota, over, quota, ticks("2"), (PlayOptions){.paces = true});
    assert_int_equal(right.judgement.verdict, VERDICT_PASS);
    assert_null(right.weakness);
    assert_in_range(right.length, ticks("4"), ticks("4.25"));
}

static void a_fault_that_the_environment_rules_out_leaves_the_move_alone(void **state) {
    const char *model =
        "{'semantics': 'uppaal', 'declarations': 'chan go, ok; int[0, 1] n;', 'inputs': ['go'],"
        " 'outputs': ['ok'], 'clocks': ['x', 'y'], 'environment': ['U'], 'automata': ["
        " {'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'B'}], 'edges': ["
        "  {'from': 'A', 'to': 'A', 'guard': 'x > 5', 'update': 'n = n + 2'},"
        "  {'from': 'A', 'to': 'B', 'sync': 'go?'},"
        "  {'from': 'B', 'to': 'B', 'guard': 'n == 0', 'sync': 'ok!'}]},"
        " {'name': 'U', 'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'y <= 5'},"
        "  {'name': 'B'}], 'edges': [{'from': 'A', 'to': 'B', 'guard': 'y >= 4', 'sync': 'go!'},"
        "  {'from': 'B', 'to': 'B', 'sync': 'ok?'}]}]}";
    Compiled compiled = models_compile(*state, model, NULL);
    Monitor *monitor = monitor_new(
        *state, (Oracle){.specification = compiled_specification(&compiled)}, ticks("0.2"), NULL);
    Move move = {MOVE_SEND, ticks("4"), "go", .latest = ticks("5")};
    assert_int_equal(pace_move(*state, monitor, move).delay, ticks("4"));
}

static const char *timer(Task *task, const char *invariant, const char *go, const char *tick) {
    return task_format(
        task,
        "{'inputs': ['go'], 'outputs': ['tick', 'done'], 'clocks': ['x'], "
        "'declarations': 'int[0,30] n;', 'automata': [{'name': 'M', 'initial': 'A', 'locations': "
        "[{'name': 'A'}, {'name': 'B', 'invariant': '%s'}], 'edges': ["
        "{'from': 'A', 'to': 'B', 'action': 'go', 'guard': '%s', 'update': 'x = 0'},"
        "{'from': 'B', 'to': 'B', 'action': 'tick', 'guard': '%s', 'update': 'x = 0, n = (n + 1) "
        "<? 30'},"
        "{'from': 'B', 'to': 'A', 'action': 'done', 'guard': 'x >= 75 && n == 30'}]}]}",
        invariant, go, tick);
}

static void an_input_keeps_clear_of_its_guard(void **state) {
    const Model *model = models_model(*state, timer(*state, "", "x >= 2 && x <= 5", ""), NULL);
    const char *const rows[][3] = {
        {"2", "5", "2.1"}, {"3", "5", "3"}, {"4.9", "5", "4.85"}, {"2", "2", "2"}, {"9", "9", "9"}};
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        Monitor *monitor =
            monitor_new(*state, (Oracle){.specification.whole = model}, ticks("0.1"), NULL);
        Move move = {MOVE_SEND, ticks(rows[at][0]), "go", .latest = ticks(rows[at][1])};
        assert_string_equal(ticks_text(pace_move(*state, monitor, move).delay).digits, rows[at][2]);
    }
}

static void patience_outlasts_the_waits_that_are_required(void **state) {
    PlayOptions options = {.patience = ticks("60")};
    const char *done = "{'sequence': ['done']}";
    const char *steady = timer(*state, "x <= 75", "", "x >= 75 && n < 30");
    Played played = play(*state, steady, done, steady, 0, options);
    assert_int_equal(played.judgement.verdict, VERDICT_PASS);
    assert_int_equal(played.length, ticks("2325"));
    const char *idle = timer(*state, "", "", "x >= 75");
    const char *tick = "{'sequence': ['tick']}";
    played = play(*state, idle, tick, timer(*state, "", "", "x >= 140"), 0, options);
    assert_int_equal(played.judgement.verdict, VERDICT_PASS);
}

static void patience_outlasts_a_wait_that_outputs_interrupt(void **state) {
    Played played =
        play(*state, chatty(*state, "y <= 76", "", "y >= 75"), "{'reach': 'M.Done'}",
             chatty(*state, "", "x >= 2", "y >= 75"), 0, (PlayOptions){.patience = ticks("60")});
    assert_int_equal(played.judgement.verdict, VERDICT_PASS);
    played = play(*state, chatty(*state, "x <= 76", "", "x >= 75"), "{'reach': 'M.Done'}",
                  chatty(*state, "", "x >= 2", "false"), 0, (PlayOptions){.patience = ticks("60")});
    assert_non_null(strstr(played.judgement.reason, "no nearer"));
}

static void patience_ends_a_test_that_gets_no_nearer(void **state) {
    PlayOptions options = {.patience = ticks("60")};
    const char *done = "{'sequence': ['done']}";
    const char *loose = timer(*state, "", "", "x >= 1");
    Played played = play(*state, loose, done, timer(*state, "", "", "false"), 0, options);
    assert_int_equal(played.judgement.verdict, VERDICT_INCONCLUSIVE);
    assert_non_null(strstr(played.judgement.reason, "no nearer"));
    assert_in_range(played.length, ticks("150"), ticks("310"));
}

static Blame blame_door(Task *task, const char *steps, Displacement displacement) {
    const char *door = testing_read_file(task, "examples/door/specification.json");
    Oracle oracle = {.specification.whole = models_model(task, door, NULL)};
    Trace trace = trace_of(task, steps);
    return displacement_blame(task, &oracle, ticks("0.1"), &trace,
                              (Displacements){.items = &displacement, .count = 1});
}

static void a_displacement_excuses_only_what_it_touches(void **state) {
    const char *late = "0:press 2:opened 14:";
    Ticks five = ticks("5");
    assert_int_equal(blame_door(*state, late, (Displacement){1, five, 0}), BLAME_CERTAIN);
    assert_int_equal(blame_door(*state, late, (Displacement){1, 0, five}), BLAME_NOT_YET);
    assert_int_equal(
        blame_door(*state, "0:press 2:opened 14: 1:closing", (Displacement){3, five, 0}),
        BLAME_NOT_YET);
    /* It may have arrived after the door had closed. */
    assert_int_equal(blame_door(*state, "0:press 2:opened 9:closing 1:obstruct 5:closed",
                                (Displacement){3, 0, ticks("6")}),
                     BLAME_IMPOSSIBLE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_burst_is_spread_no_more_than_needed),
        TASK_TEST(a_fault_that_the_environment_rules_out_leaves_the_move_alone),
        TASK_TEST(an_input_keeps_clear_of_its_guard),
        TASK_TEST(patience_outlasts_the_waits_that_are_required),
        TASK_TEST(patience_outlasts_a_wait_that_outputs_interrupt),
        TASK_TEST(patience_ends_a_test_that_gets_no_nearer),
        TASK_TEST(a_displacement_excuses_only_what_it_touches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
