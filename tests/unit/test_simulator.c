#include "tests/support/testing.h"

#include <string.h>

#include "core/simulate/simulator.h"
#include "tests/property/random_model.h"
#include "tests/support/models.h"

#define UNITS(count) ((Ticks)(count)*TICKS_PER_UNIT)

static Specification scopes_of(Task *task, const char *specification) {
    Compiled compiled = models_compile(task, specification, NULL);
    return compiled_specification(&compiled);
}

/* One automaton that starts in A, with a clock x, an input i, and outputs o and p. */
static Specification small_model(Task *task, const char *invariant, const char *edges) {
    return scopes_of(
        task, task_format(task,
                          "{'inputs':['i'],'outputs':['o','p'],'clocks':['x'],'automata':[{'name':"
                          "'M','initial':'A','locations':[{'name':'A','invariant':'%s'},"
                          "{'name':'B','invariant':'x <= 0'},{'name':'C'}],'edges':[%s]}]}",
                          invariant, edges));
}

/* Of 200 seeds, those whose first output is `output` (NULL for none in 100 units), in a span. */
static uint32_t seeds_giving(Task *task, Specification model, const char *output, Ticks first,
                             Ticks last) {
    uint32_t count = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Task *scratch = task_child(task);
        Simulator *simulator = simulator_new(scratch, model, seed, 0);
        const char *given = simulator_wait_until(simulator, UNITS(100));
        Ticks time = simulator_time(simulator);
        count +=
            strcmp(given ? given : "", output ? output : "") == 0 && first <= time && time <= last;
        task_delete(scratch);
    }
    return count;
}

static void favours_the_bounds_of_a_window(void **state) {
    Specification model =
        small_model(*state, "x <= 9", "{'from':'A','to':'C','action':'o','guard':'x>=2'}");
    assert_int_equal(seeds_giving(*state, model, "o", UNITS(2), UNITS(9)), 200);
    assert_in_range(seeds_giving(*state, model, "o", UNITS(2), UNITS(2)), 40, 100);
    assert_in_range(seeds_giving(*state, model, "o", UNITS(9), UNITS(9)), 40, 100);
    assert_true(seeds_giving(*state, model, "o", UNITS(5), UNITS(5)) > 0);
    assert_true(seeds_giving(*state, model, "o", UNITS(5) + 1, UNITS(6) - 1) > 0);
}

static void keeps_just_inside_open_bounds(void **state) {
    Specification model =
        small_model(*state, "x < 9", "{'from':'A','to':'C','action':'o','guard':'x>2'}");
    const Ticks near = TICKS_PER_UNIT / 50;
    assert_int_equal(seeds_giving(*state, model, "o", UNITS(2) + 1, UNITS(9) - 1), 200);
    assert_true(seeds_giving(*state, model, "o", UNITS(2), UNITS(2) + near) > 40);
    assert_true(seeds_giving(*state, model, "o", UNITS(9) - near, UNITS(9)) > 40);
}

static void gives_point_guards_and_silence_their_turn(void **state) {
    Specification model = small_model(*state, "",
                                      "{'from':'A','to':'C','action':'o','guard':'x == 1'},"
                                      "{'from':'A','to':'C','action':'p','guard':'x <= 50'}");
    assert_true(seeds_giving(*state, model, "o", UNITS(1), UNITS(1)) > 40);
    assert_true(seeds_giving(*state, model, "p", 0, UNITS(50)) > 40);
    assert_true(seeds_giving(*state, model, NULL, 0, TICKS_NEVER) > 20);
}

static void never_stays_silent_for_ever(void **state) {
    Specification model =
        small_model(*state, "", "{'from':'A','to':'C','action':'o','guard':'x >= 1'}");
    assert_int_equal(seeds_giving(*state, model, "o", UNITS(1), UNITS(100)), 200);
}

static void leaves_room_for_an_input_but_avoids_the_timelock(void **state) {
    Specification model = small_model(*state, "x <= 5",
                                      "{'from':'A','to':'C','action':'o','guard':'x <= 1'},"
                                      "{'from':'A','to':'C','action':'i','guard':'x >= 4'}");
    assert_int_equal(seeds_giving(*state, model, "o", 0, UNITS(1)), 200);
    uint32_t patient = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        Simulator *simulator = simulator_new(*state, model, seed, 0);
        patient += !simulator_wait_until(simulator, UNITS(5)) && simulator_send(simulator, "i");
    }
    assert_in_range(patient, 1, 39);
}

static void falls_silent_in_a_timelock(void **state) {
    Specification model =
        small_model(*state, "x <= 1", "{'from':'A','to':'C','action':'o','guard':'x>1'}");
    assert_int_equal(seeds_giving(*state, model, NULL, UNITS(100), UNITS(100)), 200);
}

static void keeps_silent_far_beyond_its_constants_at_little_cost(void **state) {
    const char *const edges[] = {"", "{'from':'A','to':'A','guard':'x == 1','update':'x = 0'}"};
    for (size_t at = 0; at < COUNT_OF(edges); at++) {
        Simulator *simulator = simulator_new(*state, small_model(*state, "", edges[at]), 1, 0);
        assert_null(simulator_wait_until(simulator, TICKS_LONGEST));
        assert_int_equal(simulator_time(simulator), TICKS_LONGEST);
    }
}

static void ignores_an_input_unless_the_slack_reaches_its_window(void **state) {
    Specification model =
        small_model(*state, "",
                    "{'from':'A','to':'B','action':'i','guard':'x==2','update':'x=0'},"
                    "{'from':'B','to':'C','action':'o'}");
    Simulator *simulator = simulator_new(*state, model, 1, TICKS_PER_UNIT / 10);
    assert_null(simulator_wait_until(simulator, UNITS(1)));
    assert_false(simulator_send(simulator, "i"));
    assert_false(simulator_send(simulator, "unknown"));
    assert_null(simulator_wait_until(simulator, UNITS(2) + TICKS_PER_UNIT / 20));
    assert_true(simulator_send(simulator, "i"));
    assert_string_equal(simulator_wait_until(simulator, UNITS(3)), "o");
    assert_int_equal(simulator_time(simulator), UNITS(2));
}

static void takes_no_output_for_an_input(void **state) {
    Specification model = small_model(*state, "", "{'from':'A','to':'C','action':'o'}");
    assert_false(simulator_send(simulator_new(*state, model, 1, 0), "o"));
}

static void settles_hidden_choices_late(void **state) {
    Specification conveyor = scopes_of(*state, models_case(*state, "conveyor").specification);
    for (uint64_t seed = 0; seed < 20; seed++) {
        Simulator *simulator = simulator_new(*state, conveyor, seed, 0);
        assert_true(simulator_send(simulator, "ship2"));
        const char *output = simulator_wait_until(simulator, UNITS(1000));
        assert_string_equal(output ? output : "end2", "end2");
    }
}

/* The system may say o or p within 4 units. The environment hears only `heard`, from x = 3 on. */
static Specification model_with_environment(Task *task, const char *heard) {
    return scopes_of(
        task, task_format(
                  task,
                  "{'semantics':'uppaal','inputs':[],'outputs':['o','p'],'environment':['E'],"
                  "'declarations':'chan o, p;','automata':[{'name':'S','initial':'A',"
                  "'declarations':'clock x;','locations':[{'name':'A','invariant':'x <= 4'},"
                  "{'name':'B'}],'edges':[{'from':'A','to':'B','sync':'o!'},{'from':'A','to':'B',"
                  "'sync':'p!'}]},{'name':'E','initial':'A','declarations':'clock x;','locations':"
                  "[{'name':'A'},{'name':'B'}],'edges':[{'from':'%s','to':'B','sync':'o?','guard':"
                  "'x >= 3'},{'from':'B','to':'B','sync':'p?'}]}]}",
                  heard));
}

static void keeps_within_its_environment_where_it_can(void **state) {
    Specification listening = model_with_environment(*state, "A");
    assert_int_equal(seeds_giving(*state, listening, "o", UNITS(3), UNITS(4)), 200);
    Specification deaf = model_with_environment(*state, "B");
    assert_int_equal(seeds_giving(*state, deaf, "o", 0, UNITS(4)) +
                         seeds_giving(*state, deaf, "p", 0, UNITS(4)),
                     200);
}

static Judgement play(Task *task, const Strategy *strategy, Specification model, uint64_t seed,
                      PlayOptions options, Trace *trace) {
    Simulator *simulator = simulator_new(task, model, seed, 0);
    return play_test(task, session_new(task, strategy, 0), simulator_implementation(simulator),
                     options, trace);
}

/* Odd seeds also watch after a pass. */
static Verdict verdict_of(Task *task, const Strategy *strategy, Specification model, uint64_t seed,
                          uint32_t max_steps) {
    Task *scratch = task_child(task);
    PlayOptions options = {
        .max_steps = max_steps, .max_time = TICKS_LONGEST, .watch = UNITS(seed % 2 * 5)};
    Verdict verdict = play(scratch, strategy, model, seed, options, &(Trace){0}).verdict;
    task_delete(scratch);
    return verdict;
}

static void no_case_fails_against_itself(void **state) {
    Strings names = models_case_names(*state);
    for (uint32_t at = 0; at < names.count; at++) {
        Case example = models_case(*state, names.items[at]);
        const Strategy *strategy = models_case_strategy(*state, names.items[at]);
        Specification model = scopes_of(*state, example.specification);
        bool must_pass = strategy->exact && strstr(example.specification, "\"restart\"") &&
                         rank_exists(ranks_initial(strategy->ranks, strategy->tester));
        for (uint64_t seed = 1; seed <= testing_seeds(50); seed++) {
            Verdict verdict = verdict_of(*state, strategy, model, seed, 1000);
            if (verdict == VERDICT_FAIL || (must_pass && verdict != VERDICT_PASS))
                fail_msg("%s, seed %d: %s", names.items[at], (int)seed, verdict_name(verdict));
        }
    }
}

/* These have timelocks, loops in zero time, and testers that are not exact. */
static void no_random_model_fails_against_itself(void **state) {
    uint32_t passes = 0;
    for (uint64_t seed = 0; seed < testing_seeds(90); seed++) {
        /* The limit cuts hopeless determinizations short. */
        Task *task = task_child_limited(*state, 0, 4 << 20);
        const RandomModel *random = random_model_new(task, seed, (RandomModelKind)(seed % 3));
        const char *specification = random_model_specification(task, random, 1);
        const Strategy *strategy =
            models_strategy(task, specification, random_model_purpose(task, random, 1));
        Specification model = scopes_of(task, specification);
        for (uint64_t round = 0; round < 5; round++) {
            Verdict verdict = verdict_of(task, strategy, model, round, 50);
            if (verdict == VERDICT_FAIL)
                fail_msg("model %d, seed %d: %s", (int)seed, (int)round, specification);
            passes += verdict == VERDICT_PASS;
        }
        task_delete(task);
    }
    assert_true(passes > 100);
}

static void every_test_ends_within_its_bounds(void **state) {
    const char *chatty = "{'from':'A','to':'A','action':'o','guard':'x >= 1','update':'x = 0'}";
    const Strategy *strategy = models_strategy(
        *state,
        task_format(*state,
                    "{'inputs':[],'outputs':['o','p'],'clocks':['x'],'automata':[{'name':'M',"
                    "'initial':'A','locations':[{'name':'A'}],'edges':[%s,{'from':'A','to':'A',"
                    "'action':'p'}]}]}",
                    chatty),
        "{'sequence':['p']}");
    const struct {
        const char *edges, *words;
        PlayOptions options;
    } rows[] = {
        {chatty, "limit of 7 steps", {.max_steps = 7, .max_time = TICKS_LONGEST}},
        {chatty, "limit of 7 time units", {.max_steps = 1000, .max_time = UNITS(7)}},
        {"", "stayed silent for 2046 time units", {.max_steps = 1000, .max_time = TICKS_LONGEST}},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        Trace trace = {0};
        Judgement judgement = play(*state, strategy, small_model(*state, "", rows[at].edges), 1,
                                   rows[at].options, &trace);
        assert_int_equal(judgement.verdict, VERDICT_INCONCLUSIVE);
        assert_non_null(strstr(judgement.reason, rows[at].words));
        Ticks time = 0;
        for (uint32_t step = 0; step < trace.steps.count; step++)
            time += trace.steps.items[step].delay;
        assert_true(trace.steps.count <= rows[at].options.max_steps);
        assert_true(time <= rows[at].options.max_time);
    }
}

static void a_fault_while_watching_overrules_the_pass(void **state) {
    const Strategy *strategy = models_case_strategy(*state, "conveyor");
    char *text = task_string(*state, models_case(*state, "conveyor").specification);
    strstr(text, "\"action\":\"end2\"")[strlen("\"action\":\"end")] = '1';
    Specification wrong_destination = scopes_of(*state, text);
    uint32_t fails[2] = {0};
    for (uint64_t seed = 0; seed < 20; seed++)
        fails[seed % 2] +=
            verdict_of(*state, strategy, wrong_destination, seed, 100) == VERDICT_FAIL;
    assert_int_equal(fails[0], 0);
    assert_true(fails[1] > 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(favours_the_bounds_of_a_window),
        TASK_TEST(keeps_just_inside_open_bounds),
        TASK_TEST(gives_point_guards_and_silence_their_turn),
        TASK_TEST(never_stays_silent_for_ever),
        TASK_TEST(leaves_room_for_an_input_but_avoids_the_timelock),
        TASK_TEST(falls_silent_in_a_timelock),
        TASK_TEST(keeps_silent_far_beyond_its_constants_at_little_cost),
        TASK_TEST(ignores_an_input_unless_the_slack_reaches_its_window),
        TASK_TEST(takes_no_output_for_an_input),
        TASK_TEST(settles_hidden_choices_late),
        TASK_TEST(keeps_within_its_environment_where_it_can),
        TASK_TEST(no_case_fails_against_itself),
        TASK_TEST(no_random_model_fails_against_itself),
        TASK_TEST(every_test_ends_within_its_bounds),
        TASK_TEST(a_fault_while_watching_overrules_the_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
