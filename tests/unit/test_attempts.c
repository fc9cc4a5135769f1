#include "tests/support/testing.h"

#include <string.h>

#include "core/simulate/interpreter.h"
#include "tests/support/chatty.h"
#include "tests/support/models.h"

#define EDGE(from, to, action, rest)                                                               \
    "{'from':'" from "','to':'" to "','action':'" action "'" rest "}"
#define RESET ",'update':'x = 0'"
#define IF(guard) ",'guard':'" guard "'"

/* Near and Far must answer within 2. The purpose is Done. */
static const char *machine(Task *task, const char *edges, const char *more) {
    return task_format(
        task,
        "{'inputs':['a','b','c'],'outputs':['ok','no'],'restart':{'action':'again'},'clocks':['x','"
        "y'],"
        "'declarations':'int[0,9] n;','automata':[{'name':'M','initial':'Idle','locations':["
        "{'name':'Idle'},{'name':'Near','invariant':'x <= 2'},{'name':'Far','invariant':'x <= 2'},"
        "{'name':'Way'},{'name':'Lost'},{'name':'Done'}],'edges':[%s,%s]}]}",
        edges, more);
}

typedef struct {
    Judgement judgement;
    Trace trace;
    bool has_given_up;
} Played;

static Played play(Task *task, const Strategy *strategy, Simulator *simulator,
                   SessionOptions options) {
    Played played = {0};
    Session *session = session_new_with(task, strategy, options);
    played.judgement =
        play_test(task, session, simulator_implementation(simulator),
                  (PlayOptions){.max_steps = 10000, .max_time = TICKS_LONGEST}, &played.trace);
    played.has_given_up = session_has_given_up(session);
    return played;
}

static Specification specification_of(Task *task, const char *text) {
    Compiled compiled = models_compile(task, text, NULL);
    return compiled_specification(&compiled);
}

static Simulator *early(Task *task, const char *text) {
    return interpreter_start(
        interpreter_new(task, specification_of(task, text), (InterpreterOptions){0}), MANNER_EARLY,
        0);
}

static const Strategy *towards_done(Task *task, const char *text) {
    return models_strategy(task, text, "{'reach':'M.Done'}");
}

#define ASK EDGE("Idle", "Near", "a", RESET)
#define NEAR_OK(rest) EDGE("Near", "Done", "ok", rest)
#define NEAR_NO EDGE("Near", "Lost", "no", "")
#define LONG_WAY                                                                                   \
    EDGE("Idle", "Way", "b", "")                                                                   \
    "," EDGE("Way", "Way", "b", IF("n < 5") ",'update':'n++'") "," EDGE("Way", "Far", "c",         \
                                                                        IF("n == 5") RESET)
#define FAR_OK EDGE("Far", "Done", "ok", "")
#define FAR_NO EDGE("Far", "Lost", "no", "")

/* Each program takes the first edge that it can, and conforms. */
static const struct {
    const char *shared, *specification, *program;
    uint32_t attempts; /* that suffice */
} cases[] = {
    /* A route of a higher rank. */
    {ASK "," LONG_WAY, NEAR_OK("") "," NEAR_NO "," FAR_OK "," FAR_NO, NEAR_NO "," FAR_OK, 2},
    /* The same, where the first output has no deadline. */
    {EDGE("Idle", "Lost", "a", "") "," LONG_WAY,
     EDGE("Lost", "Done", "ok", "") "," FAR_OK "," FAR_NO, FAR_OK, 2},
    /* Another input to the same place. */
    {ASK, EDGE("Idle", "Near", "b", RESET) "," NEAR_OK("") "," NEAR_NO,
     EDGE("Idle", "Far", "b", RESET) "," NEAR_NO "," FAR_OK, 2},
    /* The end of an input's window, its middle, and some part of it. */
    {EDGE("Idle", "Near", "a", IF("y <= 40") RESET), NEAR_OK("") "," NEAR_NO,
     NEAR_OK(IF("y >= 39")) "," NEAR_NO, 2},
    {EDGE("Idle", "Near", "a", IF("y <= 40") RESET), NEAR_OK("") "," NEAR_NO,
     NEAR_OK(IF("y >= 18 && y <= 22")) "," NEAR_NO, 3},
    {EDGE("Idle", "Near", "a", IF("y <= 40") RESET), NEAR_OK("") "," NEAR_NO,
     NEAR_OK(IF("y >= 25 && y <= 35")) "," NEAR_NO, ATTEMPTS_DEFAULT},
    /* An input that changes nothing in the specification. */
    {ASK, EDGE("Idle", "Idle", "c", "") "," NEAR_OK("") "," NEAR_NO,
     EDGE("Idle", "Idle", "c", ",'update':'n = 1'") "," NEAR_OK(IF("n == 1")) "," NEAR_NO,
     ATTEMPTS_DEFAULT},
    /* Silence is awaited, and an output always breaks it. */
    {ASK "," LONG_WAY "," NEAR_NO "," EDGE("Near", "Done", "c", IF("x >= 1")), FAR_OK "," FAR_NO,
     FAR_OK, 2},
};

static void finds_the_route_that_works(void **state) {
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        Strategy strategy =
            *towards_done(*state, machine(*state, cases[at].shared, cases[at].specification));
        const char *program = machine(*state, cases[at].shared, cases[at].program);
        assert_int_equal(
            play(*state, &strategy, early(*state, program), (SessionOptions){0}).judgement.verdict,
            VERDICT_INCONCLUSIVE);
        /* With one state, under a tolerance, and as if the tester were not exact. */
        for (int round = 0; round < 3; round++) {
            strategy.exact = round < 2;
            SessionOptions options = {.tolerance = round == 1 ? TICKS_PER_UNIT / 10 : 0,
                                      .attempts = round ? ATTEMPTS_DEFAULT : cases[at].attempts};
            Played played = play(*state, &strategy, early(*state, program), options);
            if (played.judgement.verdict != VERDICT_PASS || played.has_given_up)
                fail_msg("case %zu, round %d: %s", at, round, played.judgement.reason);
        }
    }
}

static void gives_up_and_says_what_it_awaited(void **state) {
    const Strategy *strategy = towards_done(*state, machine(*state, ASK, NEAR_OK("") "," NEAR_NO));
    const uint32_t attempts[] = {1, 7, ATTEMPTS_DEFAULT}, times[] = {1, 7, LIMIT_ATTEMPTS_DEFAULT};
    for (size_t at = 0; at < COUNT_OF(attempts); at++) {
        Played played = play(*state, strategy, early(*state, machine(*state, ASK, NEAR_NO)),
                             (SessionOptions){.attempts = attempts[at]});
        assert_true(played.has_given_up);
        assert_int_equal(played.judgement.verdict, VERDICT_INCONCLUSIVE);
        assert_string_equal(played.judgement.reason,
                            task_format(*state,
                                        "The test gave up, having awaited in vain the output ok %u "
                                        "time%s; the last time, no came after a delay of 0. The "
                                        "specification allows this.",
                                        times[at], at ? "s" : ""));
        uint32_t refusals = 0;
        for (uint32_t step = 0; step < played.trace.steps.count; step++)
            refusals += strcmp(played.trace.steps.items[step].action, "no") == 0;
        assert_int_equal(refusals, times[at]);
    }
}

static void waits_ever_longer_for_an_output_without_a_deadline(void **state) {
    const char *ask = EDGE("Idle", "Way", "a", RESET) "," EDGE("Way", "Idle", "b", "");
    const Strategy *strategy =
        towards_done(*state, machine(*state, ask, EDGE("Way", "Done", "ok", "")));
    SessionOptions options = {.attempts = ATTEMPTS_DEFAULT};
    Simulator *slow =
        early(*state, machine(*state, ask, EDGE("Way", "Done", "ok", IF("x >= 300"))));
    assert_int_equal(play(*state, strategy, slow, options).judgement.verdict, VERDICT_PASS);
    Played mute = play(*state, strategy, early(*state, machine(*state, ask, NEAR_NO)), options);
    assert_true(mute.has_given_up);
    assert_non_null(strstr(mute.judgement.reason, "stayed silent"));
}

/* A purpose that is out of reach is not given up. */
static void gives_up_only_what_it_could_reach(void **state) {
    const char *text = "{'inputs':[],'outputs':['ok','no'],'automata':[{'name':'M','initial':'A',"
                       "'locations':[{'name':'A'},{'name':'Lost'},{'name':'Done'}],'edges':[" EDGE(
                           "A", "Lost", "no", "") "," EDGE("A", "Done", "ok", "") "]}]}";
    Played played = play(*state, towards_done(*state, text), early(*state, text),
                         (SessionOptions){.attempts = 1});
    assert_int_equal(played.judgement.verdict, VERDICT_INCONCLUSIVE);
    assert_false(played.has_given_up);
}

/* Six lucky answers in a row, and an output in a twentieth of its window, each take more attempts
 * than a program gets. */
static void lets_a_fair_implementation_pass(void **state) {
    const char *const rows[][2] = {
        {machine(*state, ASK,
                 EDGE("Near", "Idle", "ok", IF("n < 9") ",'update':'n++'") "," NEAR_NO),
         "{'reach':'n == 6'}"},
        {machine(*state, ASK, NEAR_NO "," EDGE("Near", "Done", "ok", "")),
         "{'clocks':['z'],'initial':'A','accept':['C'],'locations':[{'name':'A'},{'name':'B'},"
         "{'name':'C'}],'edges':[" EDGE("A", "B", "a", ",'update':'z = 0'") "," EDGE(
             "B", "C", "ok", IF("z > 0 && z < 1")) "]}"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const Strategy *strategy = models_strategy(*state, rows[at][0], rows[at][1]);
        Specification model = specification_of(*state, rows[at][0]);
        for (uint64_t seed = 0; seed < testing_seeds(60); seed++) {
            Task *task = task_child(*state);
            Played played = play(task, strategy, simulator_new(task, model, seed, 0),
                                 (SessionOptions){.attempts = ATTEMPTS_DEFAULT});
            if (played.judgement.verdict != VERDICT_PASS)
                fail_msg("row %zu, seed %d: %s", at, (int)seed, played.judgement.reason);
            task_delete(task);
        }
    }
}

/* As a server does, which replays the steps and asks only for the last move. */
static void the_steps_alone_decide_the_move(void **state) {
    const Strategy *strategy =
        towards_done(*state, machine(*state, cases[0].shared, cases[0].specification));
    SessionOptions options = {.attempts = 20};
    Simulator *refusing = early(*state, machine(*state, cases[0].shared, NEAR_NO "," FAR_NO));
    Trace trace = play(*state, strategy, refusing, options).trace;
    for (uint32_t length = 0; length < trace.steps.count; length++) {
        Step next = trace.steps.items[length];
        if (strcmp(next.action, "no") == 0)
            continue;
        Task *task = task_child(*state);
        Session *session = session_new_with(task, strategy, options);
        for (uint32_t at = 0; at < length; at++)
            session_step(session, trace.steps.items[at]);
        const Move *move = session_move(task, session);
        assert_string_equal(move->action, next.action);
        assert_int_equal(move->delay, next.delay);
        task_delete(task);
    }
}

static void a_wait_may_be_reported_in_pieces(void **state) {
    const char *ask = EDGE("Idle", "Way", "a", RESET);
    const Strategy *strategy =
        towards_done(*state, machine(*state, ask, EDGE("Way", "Done", "ok", IF("x >= 9"))));
    Session *session = session_new_with(*state, strategy, (SessionOptions){.attempts = 1});
    session_step(session, (Step){0, "a"});
    for (Ticks left = 10; left > 0; left--) {
        assert_int_equal(session_move(*state, session)->delay, left * TICKS_PER_UNIT);
        session_step(session, (Step){TICKS_PER_UNIT, NULL});
    }
    assert_true(session_has_given_up(session));
    assert_non_null(strstr(session_judgement(*state, session).reason, "silent for 10 time units"));
}

static void an_output_that_only_interrupts_a_wait_is_no_attempt(void **state) {
    const Strategy *strategy = towards_done(*state, chatty(*state, "y <= 76", "", "y >= 75"));
    for (Ticks tolerance = 0; tolerance <= TICKS_PER_UNIT / 50; tolerance += TICKS_PER_UNIT / 50) {
        SessionOptions options = {.tolerance = tolerance, .attempts = 3};
        Simulator *right = early(*state, chatty(*state, "", "x >= 1", "y >= 75"));
        assert_int_equal(play(*state, strategy, right, options).judgement.verdict, VERDICT_PASS);
        Simulator *never = early(*state, chatty(*state, "", "x >= 1", "false"));
        assert_int_equal(play(*state, strategy, never, options).judgement.verdict, VERDICT_FAIL);
    }
}

static void outputs_that_keep_a_wait_from_ending_are_attempts(void **state) {
    const char *const specifications[] = {chatty(*state, "y <= 76", "", "y >= 75"),
                                          chatty(*state, "x <= 76", "", "x >= 75")};
    const Ticks delays[] = {0, TICKS_PER_UNIT};
    const uint32_t steps[] = {LIMIT_INTERRUPTIONS_AT_ONCE + 3, 3};
    for (size_t at = 0; at < COUNT_OF(specifications); at++) {
        Session *session = session_new_with(*state, towards_done(*state, specifications[at]),
                                            (SessionOptions){.attempts = 3});
        for (uint32_t step = 0; step < steps[at]; step++) {
            assert_false(session_has_given_up(session));
            session_step(session, (Step){delays[at], "tick"});
        }
        assert_true(session_has_given_up(session));
    }
}

/* The route that works needs a wait of 75, and is tried only after a miss. */
static void a_detour_outlasts_interruptions(void **state) {
    const char *shared = ASK "," EDGE("Idle", "Way", "b", RESET) "," EDGE(
        "Way", "Way", "no", IF("y >= 1") ",'update':'y = 0'") "," EDGE("Way", "Far", "c",
                                                                       IF("x >= 75") RESET);
    const Strategy *strategy = towards_done(
        *state, machine(*state, shared, NEAR_OK("") "," NEAR_NO "," FAR_OK "," FAR_NO));
    Simulator *program = early(*state, machine(*state, shared, NEAR_NO "," FAR_OK));
    assert_int_equal(
        play(*state, strategy, program, (SessionOptions){.attempts = 2}).judgement.verdict,
        VERDICT_PASS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(finds_the_route_that_works),
        TASK_TEST(gives_up_and_says_what_it_awaited),
        TASK_TEST(waits_ever_longer_for_an_output_without_a_deadline),
        TASK_TEST(gives_up_only_what_it_could_reach),
        TASK_TEST(lets_a_fair_implementation_pass),
        TASK_TEST(a_wait_may_be_reported_in_pieces),
        TASK_TEST(the_steps_alone_decide_the_move),
        TASK_TEST(an_output_that_only_interrupts_a_wait_is_no_attempt),
        TASK_TEST(outputs_that_keep_a_wait_from_ending_are_attempts),
        TASK_TEST(a_detour_outlasts_interruptions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
