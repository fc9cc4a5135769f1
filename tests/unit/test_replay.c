/* Replaying saved traces against programs, and shrinking those that fail. */
#include "core/play/shrink.h"
#include "core/policy/uniform.h"
#include "core/simulate/interpreter.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"

/* A lamp glows within the first bound and the second after it is pressed, and may then be dimmed.
 */
#define LAMP(earliest, latest)                                                                     \
    "{'inputs': ['press', 'dim'], 'outputs': ['glow'], 'clocks': ['x'], 'automata': [{'name': "    \
    "'L',"                                                                                         \
    "'initial': 'Off', 'locations': [{'name': 'Off'}, {'name': 'On'},"                             \
    "{'name': 'Warm', 'invariant': 'x <= " latest "'}], 'edges': ["                                \
    "{'from': 'Off', 'to': 'Warm', 'action': 'press', 'update': 'x = 0'},"                         \
    "{'from': 'Warm', 'to': 'On', 'action': 'glow', 'guard': 'x >= " earliest                      \
    "', 'update': 'x = 0'},"                                                                       \
    "{'from': 'On', 'to': 'Off', 'action': 'dim', 'guard': 'x > 1 && x <= 5'}]}]}"

/* A store that must be opened, and whose key expires after `life`. */
#define STORE(life, more_edges)                                                                    \
    "{'inputs': ['open', 'close', 'set', 'get', 'ping'], 'outputs': ['hit', 'miss', 'pong'],"      \
    "'clocks': ['x', 'y'], 'declarations': 'bool has; int[0, 7] key;', 'values': {'set': "         \
    "['key']}, 'automata': [{'name': 'S',"                                                         \
    "'initial': 'Shut', 'locations': [{'name': 'Shut'}, {'name': 'Idle'},"                         \
    "{'name': 'Get', 'kind': 'urgent'}, {'name': 'Ping', 'invariant': 'y <= 2'}], 'edges': ["      \
    "{'from': 'Shut', 'to': 'Idle', 'action': 'open', 'update': 'has = false, key = 0'},"          \
    "{'from': 'Idle', 'to': 'Shut', 'action': 'close'},"                                           \
    "{'from': 'Idle', 'to': 'Idle', 'action': 'set', 'select': 'k: int[0, 7]',"                    \
    " 'update': 'has = true, key = k, x = 0'},"                                                    \
    "{'from': 'Idle', 'to': 'Ping', 'action': 'ping', 'update': 'y = 0'},"                         \
    "{'from': 'Ping', 'to': 'Idle', 'action': 'pong'},"                                            \
    "{'from': 'Idle', 'to': 'Get', 'action': 'get'},"                                              \
    "{'from': 'Get', 'to': 'Idle', 'action': 'hit', 'guard': 'has && x < " life "'},"              \
    "{'from': 'Get', 'to': 'Idle', 'action': 'miss', 'guard': '!has || x >= " life "'}" more_edges \
    "]}]}"

typedef struct {
    Specification specification;
    Interpreter *program;
    Manner manner;
} Bench;

static const PlayOptions BOUNDS = {.max_steps = 20000, .max_time = TICKS_LONGEST};

static Bench bench_of(Task *task, const char *specification, const char *program, Manner manner) {
    Specification played = {models_model(task, program, NULL), NULL};
    return (Bench){{models_model(task, specification, NULL), NULL},
                   interpreter_new(task, played, (InterpreterOptions){0}),
                   manner};
}

static Judgement play(Task *task, const Bench *bench, Session *session, Trace *played) {
    Simulator *simulator = interpreter_start(bench->program, bench->manner, 1);
    return play_test(task, session, simulator_implementation(simulator), BOUNDS, played);
}

static Judgement replay(void *context, Task *task, const Trace *saved, Trace *played) {
    const Bench *bench = context;
    return play(task, bench, session_replaying(task, bench->specification, 0, saved), played);
}

static const char *short_form(Task *task, const Trace *trace) {
    Text text = {.task = task};
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        text_add_format(&text, "%s%s:%s", at ? " " : "", ticks_text(step.delay).digits,
                        step.action ? step.action : "");
    }
    return text_string(&text);
}

static void inputs_keep_their_place_after_outputs(void **state) {
    static const struct {
        const char *program;
        Manner manner;
        const char *saved, *played;
        Verdict verdict;
        const char *reason;
    } CASES[] = {
        {LAMP("1", "3"), MANNER_LATE, "0.5:press 1:glow 2:dim", "0.5:press 3:glow 2:dim",
         VERDICT_PASS, "inputs were sent, and no fault"},
        {LAMP("1", "3"), MANNER_EARLY,
         "0:press 3:glow 2:dim 7:", "0:press 1:glow 2:dim 7:", VERDICT_PASS, "no fault"},
        /* A trace of inputs alone keeps its times, and its last answer is awaited. */
        {LAMP("1", "3"), MANNER_LATE, "0:press 6:dim 0:press",
         "0:press 3:glow 3:dim 0:press 3:glow", VERDICT_PASS, "inputs were sent, and no fault"},
        {LAMP("1", "3"), MANNER_LATE, "0:press 1:dim", "0:press 3:glow 2:dim", VERDICT_PASS,
         "1 of them at another time"},
        {LAMP("1", "3"), MANNER_EARLY, "0:press 1:glow 9:dim", "0:press 1:glow 4:dim", VERDICT_PASS,
         "1 of them at another time"},
        {LAMP("1", "3"), MANNER_EARLY, "1:dim 1:press", "2:press 1:glow", VERDICT_INCONCLUSIVE,
         "the input dim of the saved step 0"},
        {LAMP("0", "3"), MANNER_EARLY, "0:press 0:glow", "0:press 0:glow", VERDICT_FAIL, "glow"},
        {LAMP("1", "3"), MANNER_EARLY, "0:press 0:glow", "0:press 1:glow", VERDICT_PASS,
         "no fault"},
        {LAMP("1", "9"), MANNER_LATE, "0:press 3.5:", "0:press 3.5:", VERDICT_FAIL, "3.5"},
        {LAMP("1", "9"), MANNER_LATE, "0:press 2:glow 2:dim", "0:press 4:", VERDICT_FAIL, "4"},
        {LAMP("1", "3"), MANNER_EARLY, "", "", VERDICT_PASS, "no fault"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Bench bench = bench_of(*state, LAMP("1", "3"), CASES[i].program, CASES[i].manner);
        Trace saved = trace_of(*state, CASES[i].saved), played = {0};
        Judgement judgement = replay(&bench, *state, &saved, &played);
        assert_string_equal(short_form(*state, &played), CASES[i].played);
        assert_int_equal(judgement.verdict, CASES[i].verdict);
        assert_contains(judgement.reason, CASES[i].reason);
    }
}

/* Against a late program that is built as the specification is. */
static const char *passing_replay(Task *task, const char *specification, const char *steps) {
    Bench bench = bench_of(task, specification, specification, MANNER_LATE);
    Trace saved = trace_of(task, steps), played = {0};
    assert_int_equal(replay(&bench, task, &saved, &played).verdict, VERDICT_PASS);
    return short_form(task, &played);
}

static void no_wait_passes_a_deadline_that_only_an_input_meets(void **state) {
    const char *watchdog =
        "{'inputs': ['kick'], 'outputs': [], 'clocks': ['x'], 'automata': [{'name': 'W', 'initial':"
        "'A', 'locations': [{'name': 'A', 'invariant': 'x <= 4'}], 'edges': ["
        "{'from': 'A', 'to': 'A', 'action': 'kick', 'update': 'x = 0'}]}]}";
    assert_string_equal(passing_replay(*state, watchdog, "9:kick 9:"), "3:kick 4:");
}

static void a_loop_of_outputs_at_one_instant_ends_a_replay(void **state) {
    const char *model = "{'inputs': ['go'], 'outputs': ['tick'], 'clocks': ['x'], 'automata': [{"
                        "'name': 'M', 'initial': 'A', 'locations': [{'name': 'A', 'invariant': "
                        "'x <= 1'}], 'edges': [{'from': 'A', 'to': 'A', 'action': 'tick', 'guard': "
                        "'x >= 1'}]}]}";
    Bench bench = bench_of(*state, model, model, MANNER_EARLY);
    Trace saved = {0}, played = {0};
    VECTOR_PUSH(*state, saved.steps, (Step){ticks("5"), "go"});
    Judgement judgement = replay(&bench, *state, &saved, &played);
    assert_int_equal(judgement.verdict, VERDICT_INCONCLUSIVE);
    assert_non_null(strstr(judgement.reason, "while no time passed"));
    assert_in_range(played.steps.count, 2, 40);
}

static void a_replay_waits_until_every_state_takes_the_input(void **state) {
    const char *belt =
        "{'inputs': ['ship'], 'outputs': [], 'clocks': ['x'], 'unaccepted_inputs': 'avoid',"
        "'automata': [{'name': 'B', 'initial': 'Start', 'locations': [{'name': 'Boarding'},"
        "{'name': 'Start', 'invariant': 'x <= 3'}], 'edges': [{'from': 'Start', 'to': 'Boarding'},"
        "{'from': 'Boarding', 'to': 'Boarding', 'action': 'ship'}]}]}";
    assert_string_equal(passing_replay(*state, belt, "0:ship"), "3:ship");
}

static Shrunk shrink(Task *task, Bench *bench, const Trace *failing, uint32_t max_replays) {
    return shrink_trace(task, failing,
                        (ShrinkOptions){replay, bench, bench->specification.whole, 0, max_replays});
}

/* Returns whether a random test fails, and only after hundreds of steps. */
static bool fails_late(Task *task, const Bench *bench, uint64_t seed, Trace *trace) {
    Monitor *monitor = monitor_new(task, (Oracle){.specification = bench->specification}, 0, NULL);
    Session *session = session_of(task, monitor, uniform_policy_new(task, monitor, seed));
    return play(task, bench, session, trace).verdict == VERDICT_FAIL && trace->steps.count > 200;
}

static void a_fault_after_hundreds_of_steps_shrinks_to_a_handful(void **state) {
    static const char *const FAULTS[] = {
        /* Needs the time between two inputs, whatever filled it. */
        STORE("22", ""),
        /* Needs one value, and shows only sometimes. */
        STORE("20",
              ", {'from': 'Ping', 'to': 'Idle', 'action': 'miss', 'guard': 'key == 5 && x < 3'}"),
    };
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        Bench bench = bench_of(*state, STORE("20", ""), FAULTS[i], MANNER_VARIED);
        for (uint64_t seed = 1, found = 0; found < 5; seed++) {
            assert_true(seed < 100);
            Trace failing = {0}, again = {0};
            if (!fails_late(*state, &bench, seed, &failing))
                continue;
            found++;
            Shrunk shrunk = shrink(*state, &bench, &failing, 300);
            assert_non_null(shrunk.trace);
            print_message("%u steps, and after %u replays: %s\n", failing.steps.count,
                          shrunk.replays, short_form(*state, shrunk.trace));
            assert_in_range(shrunk.trace->steps.count, 4, i == 0 ? 4 : 7);
            assert_int_equal(shrunk.judgement.step, shrunk.trace->steps.count - 1);
            assert_false(shrunk.is_cut_short);
            assert_int_equal(replay(&bench, *state, shrunk.trace, &again).verdict, VERDICT_FAIL);
        }
    }
}

static void delays_become_round(void **state) {
    Bench bench = bench_of(*state, STORE("20", ""), STORE("22", ""), MANNER_EARLY);
    Trace failing = trace_of(*state, "0.37:open 5.11:set(3) 9.7:ping 0:pong 11.61:get 0:hit");
    assert_string_equal(short_form(*state, shrink(*state, &bench, &failing, 100).trace),
                        "0:open 0:set(3) 20:get 0:hit");
    Shrunk bounded = shrink(*state, &bench, &failing, 2);
    assert_true(bounded.is_cut_short && bounded.replays == 2);
}

/* Each candidate copies the plan, so one for each delay would take minutes. */
static void a_bound_ends_the_search_of_a_long_trace(void **state) {
    Task *task = task_child_limited(*state, 30, 0);
    Bench bench = bench_of(task, STORE("20", ""), STORE("20", ""), MANNER_EARLY);
    Trace failing = {0};
    for (uint32_t at = 0; at < 40000; at++)
        VECTOR_PUSH(task, failing.steps, ((Step){123456789, at % 2 ? "close" : "open"}));
    VECTOR_PUSH(task, failing.steps, ((Step){0, "hit"}));
    Shrunk shrunk = shrink(task, &bench, &failing, 1);
    assert_true(shrunk.is_cut_short && shrunk.replays == 1);
    budget_check(task_budget(task));
}

static void what_does_not_fail_again_stays_as_it_is(void **state) {
    Bench bench = bench_of(*state, STORE("20", ""), STORE("20", ""), MANNER_EARLY);
    Trace failing = trace_of(*state, "1:open 5.5:set(3) 21:get 0:hit");
    Shrunk shrunk = shrink(*state, &bench, &failing, 100);
    assert_true(!shrunk.trace && shrunk.replays > 0 && !shrunk.is_cut_short);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(inputs_keep_their_place_after_outputs),
        TASK_TEST(no_wait_passes_a_deadline_that_only_an_input_meets),
        TASK_TEST(a_loop_of_outputs_at_one_instant_ends_a_replay),
        TASK_TEST(a_replay_waits_until_every_state_takes_the_input),
        TASK_TEST(a_fault_after_hundreds_of_steps_shrinks_to_a_handful),
        TASK_TEST(delays_become_round),
        TASK_TEST(a_bound_ends_the_search_of_a_long_trace),
        TASK_TEST(what_does_not_fail_again_stays_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
