/* Online tests against programs with one fault each, and the memory of long traces. */
#include <string.h>

#include "core/play/online.h"
#include "core/policy/online/tally.h"
#include "core/simulate/interpreter.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"

/* A key that expires unseen, and a quota. Only `get` shows either. */
static const char STORE[] =
    "{'unaccepted_inputs': 'avoid', 'inputs': ['set', 'touch', 'drop', 'get'],"
    "'outputs': ['hit', 'miss', 'over'], 'clocks': ['t'],"
    "'declarations': 'bool has; int[0, 40] sets;', 'automata': [{'name': 'S', 'initial': 'Idle',"
    "'locations': [{'name': 'Idle', 'invariant': 'has imply t <= 100'},"
    " {'name': 'Get', 'kind': 'urgent'}], 'edges': ["
    "{'from': 'Idle', 'to': 'Idle', 'action': 'set', 'update': 'has = true, t = 0, sets = (sets + "
    "1) <? 40'},"
    "{'from': 'Idle', 'to': 'Idle', 'action': 'touch', 'update': 't = 0'},"
    "{'from': 'Idle', 'to': 'Idle', 'action': 'drop', 'update': 'has = false, sets = 0'},"
    "{'from': 'Idle', 'to': 'Idle', 'guard': 'has && t >= 100', 'update': 'has = false'},"
    "{'from': 'Idle', 'to': 'Get', 'action': 'get'},"
    "{'from': 'Get', 'to': 'Idle', 'action': 'over', 'guard': 'sets == 40'},"
    "{'from': 'Get', 'to': 'Idle', 'action': 'hit', 'guard': 'sets < 40 && has'},"
    "{'from': 'Get', 'to': 'Idle', 'action': 'miss', 'guard': 'sets < 40 && !has'}]}]}";

static const char *replaced(Task *task, const char *text, const char *old, const char *new) {
    Text result = {.task = task};
    assert_non_null(strstr(text, old));
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        text_add_format(&result, "%.*s%s", (int)(at - text), text, new);
    text_add(&result, text);
    return text_string(&result);
}

static Specification specification_of(Task *task, const char *text, const char *purpose) {
    Compiled compiled = models_compile(task, text, purpose);
    return compiled_specification(&compiled);
}

typedef struct {
    Judgement judgement;
    uint32_t steps, rounds;
    Trace last;
} Played;

static Played play(Task *task, Specification specification, const char *program,
                   OnlineOptions options, uint32_t steps) {
    OnlineTest *test = online_test_new(task, specification, 0, options);
    Interpreter *interpreter =
        interpreter_new(task, specification_of(task, program, NULL), (InterpreterOptions){0});
    Played played = {0};
    for (Verdict judged = VERDICT_RUNNING; judged == VERDICT_RUNNING && played.steps < steps;) {
        Session *session = online_test_begin(test);
        played.last = (Trace){0};
        played.judgement =
            play_test(task, session,
                      simulator_implementation(interpreter_start(interpreter, MANNER_EARLY, 1)),
                      (PlayOptions){.max_steps = steps - played.steps, .max_time = TICKS_LONGEST},
                      &played.last);
        played.steps += played.last.steps.count;
        played.rounds++;
        judged = options.may_start_afresh ? monitor_verdict(session_monitor(session))
                                          : played.judgement.verdict;
    }
    return played;
}

static void each_kind_of_fault_is_found(void **state) {
    static const char *const faults[][2] = {
        {"'touch', 'update': 't = 0'", "'touch'"},
        {"has = true, t = 0,", "t = has ? 1 : 0, has = true,"},
        {"'action': 'get'", "'action': 'get', 'update': 't = 0'"},
        {"100", "99"},
        {"100", "101"},
        {"has = false, sets = 0", "sets = 0"},
        {"has = false, sets = 0", "has = false"},
        {"<? 40", "<? 39"},
    };
    Specification store = specification_of(*state, STORE, NULL);
    OnlineOptions options = {.seed = 1, .may_start_afresh = true};
    for (size_t at = 0; at < COUNT_OF(faults); at++) {
        const char *program = replaced(*state, STORE, faults[at][0], faults[at][1]);
        if (play(*state, store, program, options, 1000).judgement.verdict != VERDICT_FAIL)
            fail_msg("missed: %s for %s", faults[at][1], faults[at][0]);
    }
    assert_int_equal(play(*state, store, STORE, options, 1000).steps, 1000);
}

/* On the wall clock, where a wait has its price and less thought is taken. */
static void timers_are_probed_in_real_time_too(void **state) {
    const char *redis = testing_read_file(*state, "examples/redis/specification.json");
    const char *program = replaced(*state, redis, "\"to\": \"Persistent\", \"action\": \"persist\"",
                                   "\"to\": \"Volatile\", \"action\": \"persist\"");
    for (uint64_t seed = 1; seed <= 4; seed++) {
        Played played = play(*state, specification_of(*state, redis, NULL), program,
                             (OnlineOptions){.seed = seed, .unit = DURATION_SECOND / 100}, 100);
        assert_int_equal(played.judgement.verdict, VERDICT_FAIL);
    }
}

static const char *moves_of(Task *task, uint64_t seed) {
    Trace trace =
        play(task, specification_of(task, STORE, NULL), STORE, (OnlineOptions){.seed = seed}, 60)
            .last;
    Text text = {.task = task};
    for (uint32_t at = 0; at < trace.steps.count; at++)
        text_add_format(&text, "%s:%s ", ticks_text(trace.steps.items[at].delay).digits,
                        trace.steps.items[at].action ? trace.steps.items[at].action : "");
    return text_string(&text);
}

static void the_seed_decides_the_run(void **state) {
    assert_string_equal(moves_of(*state, 5), moves_of(*state, 5));
    assert_string_not_equal(moves_of(*state, 5), moves_of(*state, 6));
}

static void a_distant_purpose_is_met(void **state) {
    Played played = play(*state, specification_of(*state, STORE, "{'reach': 'sets == 40 && !has'}"),
                         STORE, (OnlineOptions){.has_purpose = true}, 150);
    assert_int_equal(played.judgement.verdict, VERDICT_PASS);
}

/* The first input chooses a room for good. */
static const char ROOMS[] =
    "{'inputs': ['left', 'right', 'knock'], 'outputs': ['one', 'two'], 'automata': [{'name': 'R',"
    "'initial': 'Hall', 'locations': [{'name': 'Hall'}, {'name': 'L'}, {'name': 'End'},"
    "{'name': 'A', 'kind': 'urgent'}, {'name': 'B', 'kind': 'urgent'}], 'edges': ["
    "{'from': 'Hall', 'to': 'L', 'action': 'left'}, {'from': 'Hall', 'to': 'B', 'action': 'right'},"
    "{'from': 'L', 'to': 'A', 'action': 'knock'}, {'from': 'A', 'to': 'L', 'action': 'one'},"
    "{'from': 'B', 'to': 'End', 'action': 'two'}]}]}";

static void a_corner_is_left_by_a_fresh_start(void **state) {
    Specification rooms = specification_of(*state, ROOMS, NULL);
    const char *programs[] = {replaced(*state, ROOMS, "'action': 'one'", "'action': 'two'"),
                              replaced(*state, ROOMS, "'action': 'two'", "'action': 'one'")};
    for (uint64_t seed = 0; seed < 8; seed++) {
        OnlineOptions options = {.seed = seed, .may_start_afresh = true};
        assert_int_equal(play(*state, rooms, programs[seed % 2], options, 20).judgement.verdict,
                         VERDICT_FAIL);
    }
}

static void a_run_passes_where_nothing_is_left(void **state) {
    const char *one_way =
        replaced(*state, ROOMS, "'action': 'left'", "'action': 'left', 'guard': 'false'");
    Played played =
        play(*state, specification_of(*state, one_way, NULL), one_way, (OnlineOptions){0}, 20);
    assert_int_equal(played.judgement.verdict, VERDICT_PASS);
    assert_non_null(strstr(played.judgement.reason, "nothing more can be sent"));
}

/* The user must press every 3 to 5 units, and the lamp may glow whenever it likes. */
static const char KEEP_ALIVE[] =
    "{'unaccepted_inputs': 'avoid', 'inputs': ['press'], 'outputs': ['glow'], 'clocks': ['y'],"
    "'environment': ['U'], 'automata': [{'name': 'L', 'initial': 'A', 'locations': [{'name': 'A'}],"
    "'edges': [{'from': 'A', 'to': 'A', 'sync': 'c?'}, {'from': 'A', 'to': 'A', 'action': 'glow', "
    "'guard': 'y > 9'}]},"
    "{'name': 'U', 'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'y <= 5'}], 'edges': ["
    "{'from': 'A', 'to': 'A', 'action': 'press', 'sync': 'c!', 'guard': 'y >= 3', 'update': 'y = "
    "0'}]}],"
    "'declarations': 'chan c;'}";

static void the_environment_is_kept_to(void **state) {
    const char *eager = replaced(*state, KEEP_ALIVE, "y > 9", "true");
    const char *mute = replaced(*state, KEEP_ALIVE, "y > 9", "false");
    Played played =
        play(*state, specification_of(*state, eager, NULL), mute, (OnlineOptions){0}, 200);
    assert_int_equal(played.steps, 200);
}

/* No state ever repeats, and neither does a value of `sum`. */
static const char ADDER[] =
    "{'unaccepted_inputs': 'avoid', 'inputs': ['add'], 'outputs': ['sum'], 'clocks': ['x'], "
    "'environment': ['U'],"
    "'declarations': 'int[0, 2000000000] n; int[0, 99] k;', 'values': {'add': ['k'], 'sum': ['n']},"
    "'automata': [{'name': 'U', 'initial': 'A', 'locations': [{'name': 'A'}], 'edges': []},"
    "{'name': 'M', 'initial': 'A', 'locations': [{'name': 'A'},"
    "{'name': 'B', 'invariant': 'x <= 2'}], 'edges': ["
    "{'from': 'A', 'to': 'B', 'action': 'add', 'select': 'i: int[0, 99]', 'update': 'k = i, n += i "
    "+ 1, x = 0'},"
    "{'from': 'B', 'to': 'A', 'action': 'sum', 'guard': 'x >= 1'}]}]}";

static size_t peak_after(Task *task, Session *session, Simulator *simulator, uint32_t steps) {
    Task *scratch = task_child(task);
    Trace trace = {0};
    play_test(scratch, session, simulator_implementation(simulator),
              (PlayOptions){.max_steps = steps, .max_time = TICKS_LONGEST}, &trace);
    assert_int_equal(trace.steps.count, steps);
    assert_int_equal(session_verdict(session), VERDICT_RUNNING);
    task_delete(scratch);
    return atomic_load(&task_budget(task)->memory_peak);
}

static void memory_stays_flat_and_verdicts_exact(void **state) {
    for (int is_fair = 0; is_fair < 2; is_fair++) {
        Task *task = task_child_limited(*state, 0, 0);
        Specification adder = specification_of(task, ADDER, NULL);
        Session *session = online_test_begin(
            online_test_new(task, adder, TICKS_PER_UNIT / 100, (OnlineOptions){.unit = 1000}));
        Simulator *simulator =
            is_fair ? simulator_new(task, (Specification){adder.whole, NULL}, 1, 0)
                    : interpreter_start(interpreter_new(task, adder, (InterpreterOptions){0}),
                                        MANNER_VARIED, 1);
        size_t early = peak_after(task, session, simulator, 1200);
        assert_true(peak_after(task, session, simulator, 1500) < early + early / 4);
        session_step(session, (Step){TICKS_PER_UNIT, "sum(3)"});
        assert_int_equal(session_verdict(session), VERDICT_FAIL);
        task_delete(task);
    }
}

static void a_full_tally_keeps_what_is_common(void **state) {
    Tally tally = tally_new(*state);
    for (uint32_t at = 1; at <= 4 * LIMIT_ONLINE_COUNTS; at++) {
        tally_add(&tally, key_join(1, at), false);
        tally_add(&tally, key_join(2, at % 8), at % 8 == 0);
    }
    assert_int_equal(tally.size, LIMIT_ONLINE_COUNTS);
    assert_int_equal(tally_find(&tally, key_join(2, 0)).hits, LIMIT_ONLINE_COUNTS / 2);
    for (uint32_t at = 0; at < UINT16_MAX; at++)
        tally_add(&tally, key_join(2, 0), false);
    assert_int_equal(tally_find(&tally, key_join(2, 1)).count, LIMIT_ONLINE_COUNTS / 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(each_kind_of_fault_is_found),
        TASK_TEST(timers_are_probed_in_real_time_too),
        TASK_TEST(the_seed_decides_the_run),
        TASK_TEST(a_distant_purpose_is_met),
        TASK_TEST(a_corner_is_left_by_a_fresh_start),
        TASK_TEST(a_run_passes_where_nothing_is_left),
        TASK_TEST(the_environment_is_kept_to),
        TASK_TEST(memory_stays_flat_and_verdicts_exact),
        TASK_TEST(a_full_tally_keeps_what_is_common),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
