/* Sessions and estimates on small models whose answers can be worked out by hand. */
#include <string.h>

#include "core/estimate/estimate.h"
#include "schema/status.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"
#include "tests/support/testing.h"

#define UNITS(value) ((Ticks)(value)*TICKS_PER_UNIT)

/* A strategy, and the tolerance that it is played with. */
typedef struct {
    Task *task;
    const Strategy *strategy;
    Ticks tolerance;
} Game;

static Game game_of_case(Task *task, const char *name, const char *tolerance) {
    return (Game){task, models_case_strategy(task, name), ticks(tolerance)};
}

/* One automaton M, which starts in A. Its purpose is to reach Z. */
static const char *machine(Task *task, const char *locations, const char *edges) {
    return task_format(task,
                       "{'inputs': ['a', 'b'], 'outputs': ['p', 'q'], 'clocks': ['x', 'y'],"
                       " 'automata': [{'name': 'M', 'initial': 'A',"
                       " 'locations': [%s, {'name': 'Z'}], 'edges': [%s]}]}",
                       locations, edges);
}

static Game game_of(Task *task, const char *locations, const char *edges, const char *tolerance) {
    return (Game){task, models_strategy(task, machine(task, locations, edges), "{'reach': 'M.Z'}"),
                  ticks(tolerance)};
}

static Session *follow(Session *session, Trace trace) {
    for (uint32_t at = 0; at < trace.steps.count; at++)
        session_step(session, trace.steps.items[at]);
    return session;
}

static Session *play(Game game, const char *steps) {
    return follow(session_new(game.task, game.strategy, game.tolerance),
                  trace_of(game.task, steps));
}

static void expect_in_status(Task *task, Session *session, const char *part) {
    JsonWriter writer = {.text = {.task = task}};
    TestStatus status = session_status(task, session);
    write_status(&writer, NULL, &status);
    if (!strstr(text_string(&writer.text), models_json(task, part)))
        fail_msg("expected %s\nin %s", part, text_string(&writer.text));
}

/* The status after the steps, as JSON, holds `part`. */
static void expect(Game game, const char *steps, const char *part) {
    expect_in_status(game.task, play(game, steps), part);
}

static void a_fail_names_the_windows_and_the_deadline(void **state) {
    Game game = game_of_case(*state, "forced-output", "0");
    expect(
        game, "0:go 4.5:",
        "At step 1, no output came for 4.5, which misses the deadline of 4 (x <= 4) in M.Busy; the "
        "specification allows ok in [2, 4].");
    expect(game, "0:go 1: 0.5:ok",
           "At step 2, the output ok came after a delay of 0.5, when it was not allowed; the "
           "specification allows ok in [1, 3].");
    expect(game, "0:go 3:error",
           "'allowed':{'outputs':[{'action':'ok','windows':[{'earliest':2,'latest':4}]}],'silence':"
           "4}");
    expect(game, "0:go 5:ok", "the output ok came after a delay of 5, which misses the deadline");
    expect(game, "0:go 5:restart", "no output came for 5, which misses the deadline");
    expect(game_of_case(*state, "conveyor", "0"), "7:", "of 6 (x <= 3) in Belt.Boarding");
    expect(game, "1:ok", "can give ok.','allowed':{'outputs':[],'silence':null}");
    expect(game_of_case(*state, "cornered", "0"), "0:go 2:ok",
           "{'earliest':2,'earliest_excluded':true,'latest':null}");
}

static void repeating_windows_are_listed_around_the_step(void **state) {
    Game game = game_of_case(*state, "hidden-metronome", "0");
    expect(game, "1000000.5:beat", "at 1000000 or at 1000001");
    expect(game, "1000000.5:beat", "'silence':null,'listed':{");
}

static void a_pass_is_not_final_and_an_unspecified_input_is(void **state) {
    Game game = game_of_case(*state, "time-alone", "0");
    expect(game, "0:go 1: 1.5: 1:drop", "'verdict':'pass','step':2");
    expect(game, "0:go 2: 0.5:drop", "'verdict':'fail','step':2");
    expect(game, "0:go 2.5:go 0:drop", "'verdict':'pass','step':1");
    expect(game, "0:go 1:go 0:drop", "'verdict':'inconclusive','step':1");
}

static void a_window_ends_where_control_would_be_lost(void **state) {
    expect(game_of_case(*state, "tie", "0"), "1:go", "'action':'go','delay':1,'latest':1}");
    expect(game_of_case(*state, "conveyor", "0"), "", "'action':'ship2','delay':0,'latest':5,");
    const char *edges = "{'from': 'A', 'to': 'Z', 'action': 'a', 'guard': 'x > 1'},"
                        "{'from': 'A', 'to': 'B', 'action': 'p', 'guard': 'x >= 3'}";
    expect(game_of(*state, "{'name': 'A'}, {'name': 'B'}", edges, "0"),
           "0.05:", "'delay':1,'latest':2.95,'latest_excluded':true}");
}

static void a_window_without_a_tick_is_waited_past(void **state) {
    Game game = game_of_case(*state, "narrow-window", "0");
    expect(game, "0.000000002:a", "'action':'b','delay':0.999999999,'latest':1,");
    expect(game, "0.000000001:a", "'move':{'kind':'wait','delay':1,'expect':[]}");
}

typedef struct {
    Game game;
    TesterState state;
} Start;

static void start_session(void *context) {
    Start *start = context;
    session_new_at(start->game.task, start->game.strategy, 0, &start->state);
}

static void expect_refusal(Start start, const char *words) {
    Failure failure;
    assert_false(failure_catch(start_session, &start, &failure));
    assert_int_equal(failure.kind, FAILURE_INPUT);
    assert_non_null(strstr(failure.message, words));
}

static void a_state_stands_for_its_trace(void **state) {
    Task *task = *state;
    Game game = game_of_case(task, "forced-output", "0");
    TesterState busy = *session_status(task, play(game, "3:go 1.5:")).state;
    expect_in_status(task, session_new_at(task, game.strategy, 0, &busy),
                     "'delay':3,'expect':['ok']},'state':{'location':'1','clocks':{'x':1.5}}");
    Session *blurred = session_new_at(task, game.strategy, ticks("0.25"), &busy);
    assert_int_equal(session_verdict(follow(blurred, trace_of(task, "0:ok"))), VERDICT_PASS);
    expect_in_status(task, session_new_at(task, game.strategy, 0, &(TesterState){0}),
                     "'clocks':{}");

    busy.clocks.items[0].value = UNITS(5);
    expect_refusal((Start){game, busy}, "invariant of location 1, which is x <= 4");
    expect_refusal((Start){game, {.location = 1}}, "needs a value for the clock 'x'");
    expect_refusal((Start){game, {.location = 99}}, "no location 99");
    expect_refusal((Start){game_of_case(task, "hidden-metronome", "0"), {0}}, "not exact");
}

static void a_tolerance_forgives_twice_its_size_and_no_more(void **state) {
    Game game = game_of_case(*state, "forced-output", "0.1");
    expect(game, "1:go 4.2:ok", "'pass'");
    expect(game, "1:go 1.8:ok", "'pass'");
    expect(game, "1:go 4.200000001:ok", "misses the deadline of 4.2 (x <= 4)");
    expect(game, "1:go 1.799999999:ok", "'fail'");
    expect(game, "1:go", "'kind':'wait','delay':4.3,");
}

static void drift_does_not_hide_in_a_tolerance(void **state) {
    const char *edges =
        "{'from': 'A', 'to': 'A', 'action': 'p', 'guard': 'x == 1', 'update': 'x = 0'},"
        "{'from': 'A', 'to': 'Z', 'action': 'a'}";
    Game game = game_of(*state, "{'name': 'A', 'invariant': 'x <= 1'}", edges, "0.1");
    expect(game, "1.1:p 0.8:p 1.2:p 0.8:p 1.2:p", "'running'");
    expect(game, "1.03:p 1.03:p 1.03:p 1.03:p", "'verdict':'fail','step':3");
}

static void moves_keep_clear_of_edges(void **state) {
    const char *locations = "{'name': 'A'}, {'name': 'B'}";
    const char *edges = "{'from': 'A', 'to': 'B', 'action': 'a', 'update': 'x = 0'},"
                        "{'from': 'B', 'to': 'Z', 'action': 'b', 'guard': 'x >= 2 && x <= 3'}";
    expect(game_of(*state, locations, edges, "0.1"), "1:a", "'delay':2.2,'latest':2.8}");
    expect(game_of(*state, locations, edges, "0.1"), "1:a 2:", "'delay':0.2,'latest':0.8}");
    expect(game_of(*state, locations, edges, "0.4"), "1:a", "'delay':2.5,'latest':3}");
}

/* The second `go` is due at x == 1 exactly: not accepted before, and `quit` may come after. */
static void a_window_that_an_output_ends_is_aimed_at_its_middle(void **state) {
    Game game = game_of_case(*state, "tie", "0.05");
    expect(game, "1.05:go", "'action':'go','delay':1,");
}

static void an_input_that_may_be_unspecified_excuses_what_follows(void **state) {
    const char *edges = "{'from': 'A', 'to': 'B', 'action': 'a', 'guard': 'x >= 1'},"
                        "{'from': 'B', 'to': 'Z', 'action': 'p'}";
    Game game = game_of(*state, "{'name': 'A'}, {'name': 'B'}", edges, "0.1");
    expect(game, "1.05:a 1:p", "'pass'");
    expect(game, "1.05:a 1:q", "'inconclusive'");
    expect(game, "1.05:a 1:q", "the input of step 0 may have arrived");
    expect(game, "1.1:a 1:q", "'fail'");
}

/* Each timing has a state that refuses the input, and also one that accepts it. */
static void hidden_choices_raise_no_doubt(void **state) {
    const char *locations =
        "{'name': 'A', 'invariant': 'x <= 1'}, {'name': 'B'}, {'name': 'C'}, {'name': 'D'}";
    const char *edges = "{'from': 'A', 'to': 'A', 'guard': 'x == 1', 'update': 'x = 0'},"
                        "{'from': 'A', 'to': 'Z', 'action': 'q', 'guard': 'x == 1'},"
                        "{'from': 'A', 'to': 'B', 'action': 'a', 'update': 'y = 0'},"
                        "{'from': 'A', 'to': 'C', 'action': 'a'},"
                        "{'from': 'B', 'to': 'D', 'action': 'b', 'guard': 'y >= 1'}";
    Game game = game_of(*state, locations, edges, "0.1");
    assert_false(game.strategy->exact);
    expect(game, "0.5:a 1.2:b 1:p", "'fail'");
    expect(game, "0.5:a 1.15:b 1:p", "'inconclusive'");
}

/* An `a` at 2 or later meets the purpose in one run, while another run goes on in B. What follows
 * tells when it came. The edges into and out of G rule out an exact tester. */
static void a_pass_lasts_as_long_as_a_timing_that_met_the_purpose(void **state) {
    Game game = game_of(*state, "{'name': 'A'}, {'name': 'B'}, {'name': 'C'}, {'name': 'G'}",
                        "{'from': 'A', 'to': 'Z', 'action': 'a', 'guard': 'x >= 2'},"
                        "{'from': 'A', 'to': 'B', 'action': 'a', 'update': 'y = 0'},"
                        "{'from': 'B', 'to': 'C', 'action': 'p', 'guard': 'x <= 4 && y > 2'},"
                        "{'from': 'B', 'to': 'C', 'action': 'q', 'guard': 'x <= 4 && y >= 2'},"
                        "{'from': 'B', 'to': 'C', 'action': 'b', 'guard': 'x <= 4 && y > 2'},"
                        "{'from': 'C', 'to': 'Z', 'action': 'a'},"
                        "{'from': 'A', 'to': 'A', 'action': 'b'},"
                        "{'from': 'A', 'to': 'G', 'action': 'b', 'update': 'y = 0'},"
                        "{'from': 'G', 'to': 'G', 'action': 'b'},"
                        "{'from': 'G', 'to': 'Z', 'action': 'q', 'guard': 'y == 1'}",
                        "0.1");
    assert_false(game.strategy->exact);
    expect(game, "2:a", "'verdict':'pass'");
    expect(game, "2:a 2:q", "'verdict':'pass'");
    expect(game, "2:a 2:p", "'verdict':'running'");
    expect(game, "2:a 2:p 1:", "'action':'a'");
    expect(game, "2:a 2:p 1:a", "The purpose was met at step 2.");
    expect(game, "2:a 2:p 1:p", "'verdict':'fail'");
    expect(game, "2:a 2:b 1:p", "'verdict':'pass'");
}

static void an_output_may_cross_inputs(void **state) {
    const char *edges =
        "{'from': 'A', 'to': 'A', 'action': 'p'}, {'from': 'A', 'to': 'B', 'action': 'a'},"
        "{'from': 'B', 'to': 'B', 'action': 'b'}, {'from': 'B', 'to': 'Z', 'action': 'q'}";
    Game game = game_of(*state, "{'name': 'A'}, {'name': 'B'}", edges, "0.1");
    expect(game, "1:a 0.2:p", "may have left before an earlier input arrived");
    expect(game, "1:a 0.1:b 0.1:p 0:p 5:q", "'verdict':'inconclusive','step':2");
    expect(game, "1:a 0:b 0:b 0:b 0:b 0:b 0:b 0:b 0:b 0:b 0:b 0:p", "'inconclusive'");
    expect(game, "1:a 0.1:b 0.11:p", "'verdict':'fail','step':2");
    expect(game, "1:a 0.1:p 1:p", "'verdict':'fail','step':2");
    expect(game, "1:q 0:a", "'verdict':'fail','step':0");
    game.tolerance = 0;
    expect(game, "1:a 0:p", "'fail'");
}

static void a_crossing_needs_a_time_that_fits_both_steps(void **state) {
    const char *edges =
        "{'from': 'A', 'to': 'A', 'action': 'p', 'guard': 'x >= 1'},"
        "{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'B', 'to': 'Z', 'action': 'q'}";
    Game game = game_of(*state, "{'name': 'A'}, {'name': 'B'}", edges, "0.1");
    expect(game, "0.9:a 0.1:p", "'inconclusive'");
    expect(game, "0.85:a 0.1:p", "'fail'");
}

/* The user takes `done` from 2 to 3 after `go`, and the device gives it from 1 to 4. */
static Game game_with_environment(Task *task, const char *device_update, const char *tolerance) {
    const char *specification = task_format(
        task,
        "{'inputs': ['go'], 'outputs': ['done'], 'clocks': ['x', 'y'], 'environment': ['User'],"
        " 'declarations': 'chan go, done; int[0,1] n;', 'semantics': 'uppaal', 'automata': ["
        "{'name': 'Device', 'initial': 'Idle',"
        " 'locations': [{'name': 'Idle'}, {'name': 'Busy', 'invariant': 'x <= 4'}], 'edges': ["
        " {'from': 'Idle', 'to': 'Busy', 'sync': 'go?', 'update': 'x = 0'},"
        " {'from': 'Busy', 'to': 'Idle', 'sync': 'done!', 'guard': 'x >= 1 && n >= 0', 'update': "
        "'%s'}]},"
        "{'name': 'User', 'initial': 'Start', 'locations': [{'name': 'Start'},"
        " {'name': 'Waiting', 'invariant': 'y <= 3'}, {'name': 'Served'}], 'edges': ["
        " {'from': 'Start', 'to': 'Waiting', 'sync': 'go!', 'update': 'y = 0'},"
        " {'from': 'Waiting', 'to': 'Served', 'sync': 'done?', 'guard': 'y >= 2'}]}]}",
        device_update);
    return (Game){task, models_strategy(task, specification, "{'reach': 'User.Served'}"),
                  ticks(tolerance)};
}

static void the_environments_rules_are_not_the_implementations_fault(void **state) {
    Game game = game_with_environment(*state, "", "0");
    expect(game, "0:go 2:done", "'pass'");
    expect(game, "0:go 1.5:done", "'verdict':'inconclusive','step':1");
    expect(game, "0:go 3.5:", "'verdict':'inconclusive','step':1");
    expect(game, "0:go 0.5:done", "'verdict':'fail','step':1");
    expect(game, "0:go 3.5: 1:", "'verdict':'fail','step':2");
    expect(game, "0:go 3.5: 1:", "deadline of 0.5 (x <= 4)");
    expect(game, "0:go 1.5:done 0:go 0:go 9:", "'verdict':'inconclusive','step':1");
    game = game_with_environment(*state, "", "0.1");
    expect(game, "1:go 4.2:done", "'inconclusive'");
    expect(game, "1:go 4.3:done", "'fail'");
}

/* The user stops time at 3. Alone, the device lasts until 5, and then overflows n. */
static void a_fault_of_the_open_system_leaves_a_fail_explained(void **state) {
    const char *specification =
        "{'inputs': ['go'], 'outputs': ['done'], 'clocks': ['x', 'y'], 'environment': ['User'],"
        " 'declarations': 'chan go, done; int[0,1] n;', 'semantics': 'uppaal', 'automata': ["
        "{'name': 'Device', 'initial': 'Idle', 'locations': [{'name': 'Idle'}], 'edges': ["
        " {'from': 'Idle', 'to': 'Idle', 'sync': 'done!', 'guard': 'x >= 1 && n == 0'},"
        " {'from': 'Idle', 'to': 'Idle', 'guard': 'x >= 5', 'update': 'n = n + 2'}]},"
        "{'name': 'User', 'initial': 'Start', 'locations': [{'name': 'Start', 'invariant': 'y <= "
        "3'}],"
        " 'edges': [{'from': 'Start', 'to': 'Start', 'sync': 'done?'}]}]}";
    Game game = {*state, models_strategy(*state, specification, "{'sequence': ['done']}"), 0};
    expect(game, "0.5:done", "'verdict':'fail','step':0");
    expect(game, "0.5:done", "'listed':{'earliest':0,'latest':0.5}");
    expect(game, "6:", "part in that is unknown");
}

static void a_fault_of_the_open_system_blames_nobody(void **state) {
    Game game = game_with_environment(*state, "n = n + 1", "0");
    expect(game, "0:go 1:done 0:go 1:done 0:done", "'verdict':'inconclusive','step':1");
    Session *session = play(game, "0:go 2:done");
    for (int step = 0; step < 100; step++)
        session_step(session, (Step){UNITS(1), NULL});
    assert_int_equal(session_verdict(session), VERDICT_PASS);
    session_step(session, (Step){0, "done"});
    assert_int_equal(session_verdict(session), VERDICT_FAIL);
}

/* The best-ranked state after `a` waits for p, but this implementation went to C, and needs b. */
static void the_fallback_gives_other_states_their_turn(void **state) {
    const char *locations = "{'name': 'A', 'invariant': 'x <= 1'}, {'name': 'B'}, {'name': 'C'}, "
                            "{'name': 'D'}, {'name': 'E'}";
    const char *edges =
        "{'from': 'A', 'to': 'A', 'guard': 'x == 1', 'update': 'x = 0'},"
        "{'from': 'A', 'to': 'E', 'action': 'q', 'guard': 'x == 1'},"
        "{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'A', 'to': 'C', 'action': 'a'},"
        "{'from': 'B', 'to': 'Z', 'action': 'p'}, {'from': 'C', 'to': 'D', 'action': 'b'},"
        "{'from': 'D', 'to': 'Z', 'action': 'b'}";
    Game game = game_of(*state, locations, edges, "0");
    assert_false(game.strategy->exact);
    expect(game, "0:a", "'kind':'wait','delay':2,'expect':['p']");
    Session *session = play(game, "0:a"), *twin = play(game, "0:a");
    for (int step = 0; step < 60 && session_verdict(session) == VERDICT_RUNNING; step++) {
        const Move *move = session_status(*state, session).move;
        assert_int_equal(move->delay, session_status(*state, twin).move->delay);
        session_status(*state, twin);
        session_step(session, (Step){move->delay, move->action});
        session_step(twin, (Step){move->delay, move->action});
    }
    assert_int_equal(session_verdict(session), VERDICT_PASS);
}

static Estimate *estimate_of(Task *task, const char *locations, const char *edges) {
    return estimate_of_model(task, models_model(task, machine(task, locations, edges), NULL), 0);
}

static void a_long_delay_over_hidden_loops_is_cheap(void **state) {
    const char *edges = "{'from': 'A', 'to': 'A', 'guard': 'x == 7', 'update': 'x = 0'},"
                        "{'from': 'A', 'to': 'A', 'guard': 'y == 11', 'update': 'y = 0'},"
                        "{'from': 'A', 'to': 'B'}, {'from': 'B', 'to': 'A'},"
                        "{'from': 'A', 'to': 'Z', 'action': 'p', 'guard': 'x == 7 && y == 11'}";
    Estimate *estimate = estimate_of(
        *state, "{'name': 'A', 'invariant': 'x <= 7 && y <= 11'}, {'name': 'B', 'kind': 'urgent'}",
        edges);
    assert_true(estimate_allows(estimate, (Step){UNITS(77 * 12345678), "p"}));
    assert_false(estimate_allows(estimate, (Step){UNITS(77 * 12345678 + 7), "p"}));
    assert_in_range(estimate_work(estimate), 1, 200000);
}

/* Widening a model splits its zones at every whole difference of two clocks. */
static void differences_do_not_make_a_delay_costly(void **state) {
    const char *edges = "{'from': 'A', 'to': 'A', 'guard': 'x == 3', 'update': 'x = 0'},"
                        "{'from': 'A', 'to': 'A', 'guard': 'x == 2', 'update': 'x = 0'},"
                        "{'from': 'A', 'to': 'B', 'update': 'y = 0'},"
                        "{'from': 'B', 'to': 'A', 'guard': 'y <= 2', 'update': 'x = 0'}";
    Estimate *estimate =
        estimate_of(*state, "{'name': 'A'}, {'name': 'B', 'invariant': 'x - y <= 1'}", edges);
    assert_true(estimate_step(estimate, (Step){ticks("100000.5"), NULL}));
    assert_in_range(estimate_work(estimate), 1, 20000);
}

static void wait_long(void *estimate) {
    estimate_step(estimate, (Step){TICKS_LONGEST, NULL});
}

/* The guard tells every period from the others. Its many clocks only use up the allowance sooner.
 */
static void a_delay_that_costs_too_much_is_refused(void **state) {
    Text clocks = {.task = *state}, guard = {.task = *state};
    for (int clock = 0; clock < 20; clock++) {
        text_add_format(&clocks, ", 'y%d'", clock);
        text_add_format(&guard, " && y%d == 10000000", clock);
    }
    const char *specification = task_format(
        *state,
        "{'inputs': [], 'outputs': ['p'], 'clocks': ['x'%s], 'automata': [{'name': 'M',"
        " 'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'x <= 1'}], 'edges': ["
        " {'from': 'A', 'to': 'A', 'guard': 'x == 1', 'update': 'x = 0'},"
        " {'from': 'A', 'to': 'A', 'action': 'p', 'guard': 'x == 1%s'}]}]}",
        clocks.bytes, guard.bytes);
    Estimate *estimate = estimate_of_model(*state, models_model(*state, specification, NULL), 0);
    Failure failure;
    assert_false(failure_catch(wait_long, estimate, &failure));
    assert_int_equal(failure.kind, FAILURE_LIMIT);
}

/* Each `a` may reset x, so without widening the estimate would gain a zone at every step. */
static void expect_steady_cost(Task *parent, const char *guard, bool finished, Ticks tolerance) {
    Task *task = task_child(parent);
    const char *edges = task_format(task,
                                    "{'from': 'A', 'to': 'A', 'action': 'a', 'update': 'x = 0'},"
                                    "{'from': 'A', 'to': 'A', 'action': 'a'},"
                                    "{'from': 'A', 'to': 'Z', 'action': 'p', 'guard': '%s'}",
                                    guard);
    const Model *model = models_model(task, machine(task, "{'name': 'A'}", edges), NULL);
    Estimate *estimate =
        finished ? estimate_new(task, explore_model(task, task, model).automaton, tolerance)
                 : estimate_of_model(task, model, tolerance);
    size_t work[3], memory[3];
    for (size_t round = 0; round < COUNT_OF(work); round++) {
        work[round] = estimate_work(estimate);
        for (int step = 0; step < 200; step++)
            assert_true(estimate_step(estimate, (Step){ticks("0.31"), "a"}));
        work[round] = estimate_work(estimate) - work[round];
        memory[round] = task_size(task);
    }
    assert_in_range(work[2], 1, work[1] + 1);
    assert_int_equal(memory[2], memory[1]);
    assert_in_range(estimate_size(estimate), 1, 10);
    task_delete(task);
}

static void a_late_step_costs_what_an_early_one_does(void **state) {
    for (int finished = 0; finished < 2; finished++) {
        expect_steady_cost(*state, "x == 1 && y > 2", finished, 0);
        expect_steady_cost(*state, "x == 1 && y - x > 2", finished, 0);
    }
    expect_steady_cost(*state, "x == 1 && y > 2", true, ticks("0.01"));
}

static void expect_proportional_cost(Task *task, Ticks tolerance) {
    Case echo = models_case(task, "not-determinizable");
    Estimate *estimate =
        estimate_of_model(task, models_model(task, echo.specification, NULL), tolerance);
    size_t work = 0;
    for (int step = 0; step < 250; step++) {
        work = estimate_work(estimate);
        assert_true(estimate_step(estimate, (Step){ticks("0.002"), "ping"}));
    }
    assert_int_equal(estimate_size(estimate), 251);
    assert_int_equal(estimate_locations(task, estimate).count, 2);
    assert_in_range(estimate_work(estimate) - work, 1, 10 * 250);
    assert_true(estimate_allows(estimate, (Step){ticks("0.804"), "echo"}));
    assert_false(estimate_allows(estimate, (Step){ticks("0.805"), "echo"}));
}

static void a_step_costs_in_proportion_to_the_estimate(void **state) {
    expect_proportional_cost(*state, 0);
    expect_proportional_cost(*state, ticks("0.0001"));
}

static void a_long_session_does_not_grow(void **state) {
    Game games[] = {game_of_case(*state, "conveyor", "0"), game_of_case(*state, "conveyor", "0.1"),
                    game_of_case(*state, "not-determinizable", "0"),
                    game_of_case(*state, "not-determinizable", "0.01")};
    for (size_t at = 0; at < COUNT_OF(games); at++) {
        Trace round = trace_of(*state, at < 2 ? "1:waste 3.5:restart" : "0.3:ping 0.45:ping");
        Task *task = task_child(*state);
        Session *session = session_new(task, games[at].strategy, games[at].tolerance);
        size_t early = 0;
        /* Until then, steps are kept for explaining a fail. */
        int full = LIMIT_HISTORY_STEPS / 2;
        for (int count = 0; count < 2 * full; count++) {
            follow(session, round);
            early = count == full + 100 ? task_size(task) : early;
        }
        assert_int_equal(session_verdict(session), VERDICT_RUNNING);
        assert_int_equal(task_size(task), early);
    }
}

static void note_window(void *context, uint32_t action, Span window) {
    text_add_format(context, "%u in %s..", action, ticks_text(instant_floor(window.first)).digits);
    text_add_format(context, "%s;", ticks_text(instant_ceiling(window.last)).digits);
}

static void an_estimate_looks_ahead_without_changing(void **state) {
    Task *task = *state;
    const Automaton *product = models_case_strategy(task, "hidden-stages")->product;
    Estimate *estimate = estimate_new(task, product, 0);
    assert_true(estimate_step(estimate, (Step){0, "go"}));
    assert_false(estimate_step(estimate, (Step){UNITS(1), "ok"}));
    Estimate *later = estimate_copy(task, estimate);
    assert_true(estimate_step(later, (Step){ticks("1.5"), NULL}));
    assert_int_equal(estimate_locations(task, later).count, 2);
    assert_int_equal(estimate_locations(task, estimate).count, 1);

    Text seen = {.task = task};
    assert_int_equal(estimate_look_ahead(estimate, TICKS_NEVER, note_window, &seen).silence,
                     instant_at(UNITS(4)));
    assert_int_equal(estimate_look_ahead(estimate, UNITS(3), note_window, &seen).silence,
                     INSTANT_NEVER);
    uint32_t ok = alphabet_find(&product->alphabet, "ok");
    assert_string_equal(text_string(&seen), task_format(task, "%u in 2..4;%u in 2..3;", ok, ok));
}

static void hidden_edges_are_taken_possibly_or_certainly(void **state) {
    const char *edges = "{'from': 'A', 'to': 'B'}, {'from': 'A', 'to': 'C'},"
                        "{'from': 'B', 'to': 'Z', 'action': 'p'}, {'from': 'Z', 'to': 'A'}";
    Estimate *estimate = estimate_of(*state, "{'name': 'A'}, {'name': 'B'}, {'name': 'C'}", edges);
    Trace trace = trace_of(*state, "1:p 1:q");
    Taken right[] = {TAKEN_CERTAINLY, TAKEN_POSSIBLY, TAKEN_CERTAINLY, TAKEN_POSSIBLY};
    assert_memory_equal(estimate_parts_taken(*state, estimate, &trace), right, sizeof right);
    trace.steps.count = 0;
    assert_int_equal(estimate_parts_taken(*state, estimate, &trace)[2], TAKEN_NEVER);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_fail_names_the_windows_and_the_deadline),
        TASK_TEST(repeating_windows_are_listed_around_the_step),
        TASK_TEST(a_pass_is_not_final_and_an_unspecified_input_is),
        TASK_TEST(a_window_ends_where_control_would_be_lost),
        TASK_TEST(a_window_without_a_tick_is_waited_past),
        TASK_TEST(a_state_stands_for_its_trace),
        TASK_TEST(a_tolerance_forgives_twice_its_size_and_no_more),
        TASK_TEST(drift_does_not_hide_in_a_tolerance),
        TASK_TEST(moves_keep_clear_of_edges),
        TASK_TEST(a_window_that_an_output_ends_is_aimed_at_its_middle),
        TASK_TEST(an_input_that_may_be_unspecified_excuses_what_follows),
        TASK_TEST(hidden_choices_raise_no_doubt),
        TASK_TEST(a_pass_lasts_as_long_as_a_timing_that_met_the_purpose),
        TASK_TEST(an_output_may_cross_inputs),
        TASK_TEST(a_crossing_needs_a_time_that_fits_both_steps),
        TASK_TEST(the_environments_rules_are_not_the_implementations_fault),
        TASK_TEST(a_fault_of_the_open_system_leaves_a_fail_explained),
        TASK_TEST(a_fault_of_the_open_system_blames_nobody),
        TASK_TEST(the_fallback_gives_other_states_their_turn),
        TASK_TEST(a_long_delay_over_hidden_loops_is_cheap),
        TASK_TEST(differences_do_not_make_a_delay_costly),
        TASK_TEST(a_delay_that_costs_too_much_is_refused),
        TASK_TEST(a_late_step_costs_what_an_early_one_does),
        TASK_TEST(a_step_costs_in_proportion_to_the_estimate),
        TASK_TEST(a_long_session_does_not_grow),
        TASK_TEST(an_estimate_looks_ahead_without_changing),
        TASK_TEST(hidden_edges_are_taken_possibly_or_certainly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
