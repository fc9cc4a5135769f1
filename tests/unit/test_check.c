#include "tests/support/testing.h"

#include <string.h>

#include "core/check/check.h"
#include "core/play/session.h"
#include "tests/support/models.h"

/* One automaton M that starts in A, with clocks x and y, the input go and the output ok. */
static const char *machine(Task *task, const char *locations, const char *edges, const char *more) {
    return task_format(task,
                       "{'inputs':['go'],'outputs':['ok'],'clocks':['x','y'],%s'automata':[{'name':"
                       "'M','initial':'A','locations':[%s],'edges':[%s]}]}",
                       more, locations, edges);
}

static const char *trace_text(Task *task, const Trace *trace) {
    Text text = {.task = task};
    for (uint32_t at = 0; trace && at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        text_add_format(&text, " %s%s%s", ticks_text(step.delay).digits, step.action ? ":" : "",
                        step.action ? step.action : "");
    }
    return text_string(&text);
}

/* Under a purpose that is never met, a trace that the model follows leaves the tester a state. */
static void assert_model_follows(Task *task, const char *specification, const Trace *trace) {
    Session *session =
        session_new(task, models_strategy(task, specification, "{'reach':'false'}"), 0);
    for (uint32_t at = 0; at < trace->steps.count; at++)
        session_step(session, trace->steps.items[at]);
    assert_int_not_equal(session_verdict(session), VERDICT_FAIL);
}

/* Each finding as "code pointer trace;". */
static const char *findings_of(Task *task, const char *specification) {
    CheckReport report = check_model(task, models_model(task, specification, NULL));
    assert_int_equal(report.notes.count, 0);
    Text text = {.task = task};
    for (uint32_t at = 0; at < report.findings.count; at++) {
        const Finding *finding = &report.findings.items[at];
        text_add_format(&text, "%s %s%s;", finding->code,
                        finding->place.pointer + strlen("/specification"),
                        trace_text(task, finding->trace));
        if (finding->trace)
            assert_model_follows(task, specification, finding->trace);
    }
    return text_string(&text);
}

#define GO "{'from':'A','to':'B','action':'go','update':'x = 0'},"

static void test_a_sound_model_has_no_finding(void **state) {
    const char *model = machine(*state, "{'name':'A'},{'name':'B','invariant':'x <= 3'}",
                                GO "{'from':'B','to':'A','action':'ok','guard':'x >= 1'}",
                                "'restart':{'action':'reset'},");
    assert_string_equal(findings_of(*state, model), "");
}

static void test_a_timelock_is_shown_from_where_the_last_chance_is_gone(void **state) {
    const char *model = machine(
        *state, "{'name':'A'},{'name':'B','invariant':'x <= 3'}",
        GO
        "{'from':'B','to':'A','action':'ok','guard':'x <= 2'},{'from':'B','to':'A','action':'go'}",
        "");
    assert_string_equal(findings_of(*state, model), "timelock /automata/0/locations/1 0:go 3;");
}

/* B is entered with y - x at 0 or 2, and would lock time only in between. */
static void test_a_state_of_the_hull_that_no_run_reaches_is_no_finding(void **state) {
    const char *model =
        machine(*state, "{'name':'A'},{'name':'B','invariant':'x <= 1'}",
                "{'from':'A','to':'B','action':'go','guard':'y == 0 || y == 2','update':'x = 0'},"
                "{'from':'A','to':'A','action':'go','guard':'y > 2','update':'y = 0'},"
                "{'from':'B','to':'A','action':'ok','guard':'x == 1 && (y == 1 || y == 3)'}",
                "");
    assert_string_equal(findings_of(*state, model), "");
}

static void test_a_zero_time_loop_is_shown_once_round(void **state) {
    const char *locations = "{'name':'A'},{'name':'B'},{'name':'C'}";
    const char *edges = GO
        "{'from':'B','to':'C','action':'ok','guard':'x >= 2'},{'from':'C','to':'B','update':'%s'}";
    assert_string_equal(
        findings_of(*state, machine(*state, locations, task_format(*state, edges, "y = 0"), "")),
        "zero-time-loop /automata/0/edges/1 0:go 2:ok;");
    assert_string_equal(
        findings_of(*state, machine(*state, locations, task_format(*state, edges, "x = 0"), "")),
        "");
}

static void test_a_dead_end_can_be_a_matter_of_time(void **state) {
    const char *model = machine(*state, "{'name':'A'},{'name':'B'}",
                                GO "{'from':'B','to':'A','action':'ok','guard':'x < 5'}", "");
    assert_string_equal(findings_of(*state, model), "dead-end /automata/0/locations/1 0:go 5;");
}

static void test_what_follows_a_dead_end_is_no_further_finding(void **state) {
    const char *model = machine(
        *state,
        "{'name':'A'},{'name':'B','invariant':'x <= 1'},{'name':'C','invariant':'y <= "
        "9'},{'name':'D'}",
        GO "{'from':'A','to':'A','action':'ok','guard':'y >= 1','update':'y = "
           "0'},{'from':'B','to':'C','update':'y = 0'},{'from':'C','to':'D','guard':'x >= 5'}",
        "");
    assert_string_equal(findings_of(*state, model), "dead-end /automata/0/locations/1 0:go;");
}

static void test_a_restart_that_can_be_lost(void **state) {
    const char *model = machine(*state, "{'name':'A'},{'name':'B'}",
                                GO "{'from':'B','to':'B','action':'ok','guard':'x == "
                                   "1','update':'x = 0'},{'from':'B','to':'B','action':'go'}",
                                "'restart':{'action':'reset','guard':'M.A'},");
    assert_string_equal(findings_of(*state, model),
                        "restart-unreachable /automata/0/locations/1 0:go;");
}

static void test_the_conveyor_accepts_its_inputs_in_only_some_states(void **state) {
    assert_string_equal(
        findings_of(*state, models_case(*state, "conveyor").specification),
        "partial-input /automata/0/edges/3 0:ship1;partial-input /automata/0/edges/4 0:ship2;");
}

static void test_a_committed_step_does_not_make_an_input_partial(void **state) {
    const char *model = machine(
        *state, "{'name':'A'},{'name':'B','invariant':'x <= 1'},{'name':'C','kind':'committed'}",
        GO "{'from':'B','to':'C','action':'ok'},{'from':'C','to':'A'}", "");
    assert_string_equal(findings_of(*state, model), "");
}

static void test_what_timing_rules_out_is_unused(void **state) {
    const char *model =
        machine(*state, "{'name':'A'},{'name':'B','invariant':'x <= 3'},{'name':'C'}",
                GO "{'from':'B','to':'A','guard':'x == "
                   "3'},{'from':'B','to':'C','action':'ok','guard':'x > 3'}",
                "");
    assert_non_null(strstr(findings_of(*state, model),
                           "unused-location /automata/0/locations/2;unused-edge "
                           "/automata/0/edges/2;unused-action /outputs/0;"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_a_sound_model_has_no_finding),
        TASK_TEST(test_a_timelock_is_shown_from_where_the_last_chance_is_gone),
        TASK_TEST(test_a_state_of_the_hull_that_no_run_reaches_is_no_finding),
        TASK_TEST(test_a_zero_time_loop_is_shown_once_round),
        TASK_TEST(test_a_dead_end_can_be_a_matter_of_time),
        TASK_TEST(test_what_follows_a_dead_end_is_no_further_finding),
        TASK_TEST(test_a_restart_that_can_be_lost),
        TASK_TEST(test_the_conveyor_accepts_its_inputs_in_only_some_states),
        TASK_TEST(test_a_committed_step_does_not_make_an_input_partial),
        TASK_TEST(test_what_timing_rules_out_is_unused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
