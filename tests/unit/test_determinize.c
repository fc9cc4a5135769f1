/* Determinization on models whose testers are known. */
#include <string.h>

#include "core/tester/determinize.h"
#include "core/tester/obstacle.h"
#include "tests/support/models.h"
#include "tests/support/tester_run.h"
#include "tests/support/testing.h"

static Determinization determinize_text(Task *task, const char *specification, const char *purpose,
                                        uint32_t clock_limit) {
    Product product = explore_model(task, task, models_model(task, specification, purpose));
    return determinize(task, &product, clock_limit);
}

static Determinization determinize_case(Task *task, const char *name, uint32_t clock_limit) {
    Case known = models_case(task, name);
    return determinize_text(task, known.specification, known.purpose, clock_limit);
}

static const Automaton *exact(Determinization result) {
    if (!result.tester)
        fail_msg("%s", result.reason);
    assert_null(result.reason);
    return result.tester;
}

static void assert_gives_up(Determinization result, const char *words) {
    assert_null(result.tester);
    if (!strstr(result.reason, words))
        fail_msg("%s", result.reason);
}

static void assert_size(const Automaton *tester, uint32_t locations, uint32_t clocks) {
    assert_int_equal(tester->locations.count, locations);
    assert_int_equal(tester->clock_names.count - 1, clocks);
}

typedef enum { REFUSED, ALLOWED, ACCEPTED } Outcome;

static Outcome follow(Task *task, const Automaton *tester, const char *text) {
    Trace trace = models_trace(task, text);
    TesterRun run = {.tester = tester};
    for (uint32_t at = 0; at < trace.steps.count; at++) {
        Step step = trace.steps.items[at];
        if (!tester_run_wait(&run, step.delay) ||
            (step.action && !tester_run_take(&run, step.action)))
            return REFUSED;
    }
    return tester_run_accepts(&run) ? ACCEPTED : ALLOWED;
}

/* A specification with inputs a and b, outputs p and q, clocks x and y, and an automaton M that
 * starts in A. `more` continues the list of automata. */
static const char *specification(Task *task, const char *locations, const char *edges,
                                 const char *more) {
    return task_format(task,
                       "{'inputs': ['a', 'b'], 'outputs': ['p', 'q'], 'clocks': ['x', 'y'],"
                       " 'automata': [{'name': 'M', 'initial': 'A', 'locations': [%s],"
                       " 'edges': [%s]}%s]}",
                       locations, edges, more);
}

static Determinization determinize_automaton(Task *task, const char *locations, const char *edges,
                                             const char *reach, uint32_t clock_limit) {
    return determinize_text(task, specification(task, locations, edges, ""),
                            task_format(task, "{'reach': '%s'}", reach), clock_limit);
}

static void test_the_conveyor_is_as_small_as_its_observable_form(void **state) {
    const Automaton *tester = exact(determinize_case(*state, "conveyor", 1));
    const Automaton *observable = models_case_strategy(*state, "conveyor-observable")->tester;
    assert_true(tester->locations.count <= observable->locations.count);
    assert_true(tester->edges.count <= observable->edges.count);
    assert_string_equal(tester->location_names.items[0], "Belt.Start, purpose.Start");
    assert_int_equal(tester->clock_names.count, 3);
    assert_string_equal(tester->clock_names.items[1], "x");
    assert_string_equal(tester->clock_names.items[2], "y");
}

static void test_hidden_stages_add_up(void **state) {
    const Automaton *tester = exact(determinize_case(*state, "hidden-stages", 1));
    assert_int_equal(tester->clock_names.count, 2);
    assert_int_equal(follow(*state, tester, "[{'action': 'go'}, {'delay': 4, 'action': 'ok'}]"),
                     ALLOWED);
    assert_int_equal(
        follow(*state, tester, "[{'action': 'go'}, {'delay': 1.999999999, 'action': 'ok'}]"),
        REFUSED);
    assert_int_equal(follow(*state, tester, "[{'action': 'go'}, {'delay': 4.000000001}]"), REFUSED);
}

static void test_the_limit_on_clocks_holds(void **state) {
    assert_gives_up(determinize_case(*state, "two-resets", 1), "its 1 clock can");
    exact(determinize_case(*state, "two-resets", 2));
}

/* The allocations stand for time, which a test must not measure. */
static void test_hopeless_attempts_end_early(void **state) {
    static const struct {
        const char *name, *words;
    } cases[] = {{"hidden-metronome", "repeat every 1 time unit "},
                 {"not-determinizable", "its 8 clocks can"}};
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        Task *task = task_child_limited(*state, 0, 0);
        atomic_store(&task_budget(task)->allocations_left, 200000);
        assert_gives_up(determinize_case(task, cases[at].name, 8), cases[at].words);
    }
}

static void test_committed_chains_cost_nothing(void **state) {
    const Automaton *tester = exact(determinize_automaton(
        *state,
        "{'name': 'A'}, {'name': 'B', 'kind': 'committed'}, {'name': 'C', 'kind': 'urgent'},"
        "{'name': 'D', 'invariant': 'y <= 0'}, {'name': 'E', 'invariant': 'x <= 3'}",
        "{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'B', 'to': 'C', 'update': 'x = 0'},"
        "{'from': 'C', 'to': 'D', 'update': 'y = 0'}, {'from': 'D', 'to': 'E'},"
        "{'from': 'A', 'to': 'E', 'action': 'b', 'update': 'x = 0'},"
        "{'from': 'E', 'to': 'A', 'action': 'p', 'guard': 'x >= 1'}",
        "M.E", 1));
    assert_size(tester, 2, 1);
}

static void test_a_committed_state_accepts_for_an_instant(void **state) {
    const Automaton *tester = exact(determinize_automaton(
        *state, "{'name': 'A'}, {'name': 'B', 'kind': 'committed'}",
        "{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'B', 'to': 'A'}", "M.B", 1));
    assert_int_equal(follow(*state, tester, "[{'delay': 1, 'action': 'a'}]"), ACCEPTED);
    assert_int_equal(follow(*state, tester, "[{'action': 'a'}, {'delay': 0.1}]"), ALLOWED);
}

static void test_a_committed_dead_end_stops_time(void **state) {
    const Automaton *tester = exact(determinize_automaton(
        *state, "{'name': 'A'}, {'name': 'B', 'kind': 'committed'}, {'name': 'C'}",
        "{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'B', 'to': 'C', 'guard': 'x < 2'}",
        "M.C", 1));
    assert_int_equal(follow(*state, tester, "[{'delay': 1, 'action': 'a'}, {'delay': 9}]"),
                     ACCEPTED);
    assert_int_equal(follow(*state, tester, "[{'delay': 2, 'action': 'a'}]"), ALLOWED);
    assert_int_equal(follow(*state, tester, "[{'delay': 2, 'action': 'a'}, {'delay': 0.1}]"),
                     REFUSED);
}

static void test_internal_steps_reach_acceptance_for_a_while(void **state) {
    const Automaton *tester = exact(determinize_automaton(
        *state, "{'name': 'A'}, {'name': 'B', 'invariant': 'x < 2'}",
        "{'from': 'A', 'to': 'B', 'guard': 'x == 3', 'update': 'x = 0'}", "M.B && x > 1", 1));
    assert_int_equal(follow(*state, tester, "[{'delay': 4}]"), ALLOWED);
    assert_int_equal(follow(*state, tester, "[{'delay': 4.5}]"), ACCEPTED);
    assert_int_equal(follow(*state, tester, "[{'delay': 5}]"), ALLOWED);
}

/* Laps of 3 to 4 can end from 3 to 4, and at any time from 6 on. */
static void test_a_cycle_that_blurs_is_folded(void **state) {
    const Automaton *tester = exact(
        determinize_automaton(*state, "{'name': 'A', 'invariant': 'x <= 4'}, {'name': 'B'}",
                              "{'from': 'A', 'to': 'A', 'guard': 'x >= 3', 'update': 'x = 0'},"
                              "{'from': 'A', 'to': 'B', 'action': 'p', 'guard': 'x >= 3'}",
                              "M.B", 1));
    assert_int_equal(follow(*state, tester, "[{'delay': 4, 'action': 'p'}]"), ACCEPTED);
    assert_int_equal(follow(*state, tester, "[{'delay': 5.9, 'action': 'p'}]"), REFUSED);
    assert_int_equal(follow(*state, tester, "[{'delay': 8.5, 'action': 'p'}]"), REFUSED);
    assert_int_equal(follow(*state, tester, "[{'delay': 9, 'action': 'p'}]"), ACCEPTED);
    assert_int_equal(follow(*state, tester, "[{'delay': 1000.5, 'action': 'p'}]"), ACCEPTED);
}

static Determinization determinize_with_heartbeat(Task *task, const char *guard) {
    const char *heart = ", {'name': 'Heart', 'initial': 'Up', 'locations': ["
                        "{'name': 'Up', 'invariant': 'y <= 7'},"
                        "{'name': 'Down', 'invariant': 'y <= 4'}], 'edges': ["
                        "{'from': 'Up', 'to': 'Down', 'guard': 'y == 7', 'update': 'y = 0'},"
                        "{'from': 'Down', 'to': 'Up', 'guard': 'y == 4', 'update': 'y = 0'}]}";
    const char *edges = task_format(task,
                                    "{'from': 'A', 'to': 'B', 'action': 'a', 'update': 'x = 0'},"
                                    "{'from': 'B', 'to': 'A', 'action': 'p', 'guard': '%s'}",
                                    guard);
    return determinize_text(
        task,
        specification(task, "{'name': 'A'}, {'name': 'B', 'invariant': 'x <= 3'}", edges, heart),
        "{'reach': 'M.B'}", 8);
}

static void test_a_heartbeat_matters_only_if_it_shows(void **state) {
    assert_size(exact(determinize_with_heartbeat(*state, "x >= 1")), 2, 1);
    assert_gives_up(determinize_with_heartbeat(*state, "Heart.Up"), "repeat every 11 time units");
    assert_gives_up(determinize_with_heartbeat(*state, "y < 2"), "repeat every 11 time units");
}

/* Of all the inputs that may have started x, only the first matters to a lower bound. */
static void test_states_that_others_simulate_are_forgotten(void **state) {
    const Automaton *tester = exact(determinize_automaton(
        *state, "{'name': 'A'}, {'name': 'B'}, {'name': 'C'}",
        "{'from': 'A', 'to': 'A', 'action': 'a'}, {'from': 'B', 'to': 'B', 'action': 'a'},"
        "{'from': 'A', 'to': 'B', 'action': 'a', 'update': 'x = 0'},"
        "{'from': 'B', 'to': 'C', 'action': 'p', 'guard': 'x >= 5'}",
        "M.C", 2));
    assert_int_equal(
        follow(*state, tester,
               "[{'action': 'a'}, {'delay': 4, 'action': 'a'}, {'delay': 1, 'action': 'p'}]"),
        ACCEPTED);
}

static void test_the_products_own_clocks_are_not_limited(void **state) {
    enum { CLOCKS = 40 };
    Text clocks = {.task = *state}, edges = {.task = *state}, inputs = {.task = *state};
    for (int at = 0; at < CLOCKS; at++) {
        text_add_format(&clocks, "%s'x%d'", at ? ", " : "", at);
        text_add_format(&inputs, "%s'a%d'", at ? ", " : "", at);
        text_add_format(&edges,
                        ", {'from': 'B', 'to': 'A', 'action': 'a%d', 'guard': 'x%d >= %d',"
                        " 'update': 'x%d = 0'}",
                        at, at, at + 1, at);
    }
    const char *text = task_format(
        *state,
        "{'inputs': [%s], 'outputs': [], 'clocks': [%s], 'automata': [{'name': 'M', 'initial': 'A',"
        " 'locations': [{'name': 'A'}, {'name': 'B'}], 'edges': [{'from': 'A', 'to': 'B'}%s]}]}",
        inputs.bytes, clocks.bytes, edges.bytes);
    assert_size(exact(determinize_text(*state, text, "{'reach': 'M.B'}", 1)), 1, CLOCKS);
}

/* The echo's guard is a union of 20 equalities, whose complement is too large to work out. */
static void test_spaced_inputs_need_one_clock_each(void **state) {
    const char *locations = "{'name': 'A'}, {'name': 'B'}, {'name': 'C'}";
    const char *edges =
        "{'from': 'A', 'to': 'A', 'action': 'a', 'guard': 'y >= 1', 'update': 'y = 0'},"
        "{'from': 'A', 'to': 'B', 'action': 'a', 'guard': 'y >= 1', 'update': 'x = 0, y = 0'},"
        "{'from': 'B', 'to': 'B', 'action': 'a', 'guard': 'y >= 1', 'update': 'y = 0'},"
        "{'from': 'B', 'to': 'C', 'action': 'p', 'guard': 'x == 20'}";
    assert_gives_up(determinize_automaton(*state, locations, edges, "M.C", 8), "its 8 clocks can");
    assert_size(exact(determinize_automaton(*state, locations, edges, "M.C", 20)), 23, 21);
}

static const char *obstacle_of(Task *task, const char *environment, const char *user_update,
                               const char *own_update) {
    const char *specification = task_format(
        task,
        "{'inputs':['i'],'outputs':[],'clocks':['x','y'],'environment':[%s],'automata':["
        "{'name':'M','initial':'A','locations':[{'name':'A'},{'name':'B'}],'edges':["
        "{'from':'A','to':'B','guard':'x>=1','update':'%s'},"
        "{'from':'B','to':'A','action':'i','guard':'x<=3'}]},"
        "{'name':'U','initial':'C','locations':[{'name':'C'},{'name':'D','invariant':'y<=2'}],"
        "'edges':[{'from':'C','to':'D','update':'%s'}]}]}",
        environment, own_update, user_update);
    Text text = {.task = task};
    product_print_obstacle(
        &text, explore_model(task, task, models_model(task, specification, NULL)).automaton);
    return text_string(&text);
}

static void test_the_likeliest_obstacle_is_named(void **state) {
    assert_non_null(strstr(obstacle_of(*state, "", "", ""), "\"M: A -> B\" is a hidden timeout"));
    assert_non_null(strstr(obstacle_of(*state, "", "", "x=0"), "\"M: A -> B\" resets a clock at"));
    assert_non_null(strstr(obstacle_of(*state, "'U'", "y=0", "x=0"),
                           "\"U: C -> D\" resets a clock of the environment"));
}

static void test_exhaustion_is_a_reason(void **state) {
    Case known = models_case(*state, "not-determinizable");
    Product product =
        explore_model(*state, *state, models_model(*state, known.specification, known.purpose));
    Task *small = task_child_limited(*state, 0, 60000);
    assert_gives_up(determinize(small, &product, 32), "third of the memory");
    assert_true(task_size(small) < 2000);
}

typedef struct {
    Task *task;
    Product product;
} Job;

static void determinize_job(void *context) {
    Job *job = context;
    determinize(job->task, &job->product, 32);
}

static void test_a_crowded_server_is_no_reason(void **state) {
    Case known = models_case(*state, "not-determinizable");
    Task *server = task_child_limited(*state, 0, 60000);
    Job job = {
        task_child_limited(server, 0, 1 << 30),
        explore_model(*state, *state, models_model(*state, known.specification, known.purpose))};
    Failure failure;
    assert_false(failure_catch(determinize_job, &job, &failure));
    assert_int_equal(failure.kind, FAILURE_MEMORY);
    assert_ptr_equal(failure.refuser, task_budget(server));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_the_conveyor_is_as_small_as_its_observable_form),
        TASK_TEST(test_hidden_stages_add_up),
        TASK_TEST(test_the_limit_on_clocks_holds),
        TASK_TEST(test_hopeless_attempts_end_early),
        TASK_TEST(test_committed_chains_cost_nothing),
        TASK_TEST(test_a_committed_state_accepts_for_an_instant),
        TASK_TEST(test_a_committed_dead_end_stops_time),
        TASK_TEST(test_internal_steps_reach_acceptance_for_a_while),
        TASK_TEST(test_a_cycle_that_blurs_is_folded),
        TASK_TEST(test_a_heartbeat_matters_only_if_it_shows),
        TASK_TEST(test_states_that_others_simulate_are_forgotten),
        TASK_TEST(test_the_products_own_clocks_are_not_limited),
        TASK_TEST(test_spaced_inputs_need_one_clock_each),
        TASK_TEST(test_the_likeliest_obstacle_is_named),
        TASK_TEST(test_exhaustion_is_a_reason),
        TASK_TEST(test_a_crowded_server_is_no_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
