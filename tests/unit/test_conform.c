/* Conformance of small models whose answers can be worked out by hand. */
#include <string.h>

#include "core/conform/conform.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

static Conformance decide(Task *task, const char *model, const char *specification) {
    const SpecificationSource *source = models_compile(task, specification, NULL).specification;
    return conformance_decide(
        task, specification_as_program(task, models_compile(task, model, NULL).specification),
        specification_compile(task, specification_defaulting_to(task, source, UNACCEPTED_AVOID)),
        0);
}

static const char *replaced(Task *task, const char *text, const char *old, const char *new) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return task_format(task, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
}

/* After `go`, `ok` is due in 2 to 4. */
static const char timer[] =
    "{'inputs': ['go'], 'outputs': ['ok', 'bad'], 'clocks': ['x'], 'declarations': 'int[0,1] n;',"
    " 'automata': [{'name': 'M', 'initial': 'A',"
    " 'locations': [{'name': 'A'}, {'name': 'B', 'invariant': 'x <= 4'}, {'name': 'C'}],"
    " 'edges': [{'from': 'A', 'to': 'B', 'action': 'go', 'update': 'x = 0'},"
    " {'from': 'B', 'to': 'C', 'action': 'ok', 'guard': 'x >= 2'}]}]}";

static void expect_trace(Task *task, Conformance found, const char *expected) {
    assert_int_equal(found.kind, CONFORMANCE_REFUTED);
    assert_int_equal(found.judgement.verdict, VERDICT_FAIL);
    Text steps = {.task = task};
    for (uint32_t at = 0; at < found.trace->steps.count; at++) {
        Step step = found.trace->steps.items[at];
        text_add_format(&steps, "%s%s:%s", at ? " " : "", ticks_text(step.delay).digits,
                        step.action ? step.action : "");
    }
    assert_string_equal(text_string(&steps), expected);
}

static void expect_change(Task *task, const char *old, const char *new, const char *trace) {
    Conformance found = decide(task, replaced(task, timer, old, new), timer);
    if (trace)
        expect_trace(task, found, trace);
    else
        assert_int_equal(found.kind, CONFORMANCE_PROVED);
}

static void a_narrower_window_conforms_and_a_wider_one_does_not(void **state) {
    expect_change(*state, "x >= 2", "x >= 3", NULL);
    expect_change(*state, "x <= 4", "x < 4", NULL);
    expect_change(*state, "x >= 2", "x >= 1", "0:go 1:ok");
    expect_change(*state, "x <= 4", "x <= 5", "0:go 5:ok");
    expect_change(*state, "'action': 'ok'", "'action': 'bad'", "0:go 2:bad");
}

static void a_program_ignores_what_it_cannot_take(void **state) {
    expect_change(*state, "'action': 'go',", "'action': 'go', 'guard': 'x <= 1',", "2:go 5:");
    expect_change(*state, "'edges': [", "'edges': [{'from': 'C', 'to': 'B', 'action': 'go'}, ",
                  NULL);
}

static void a_timelock_is_silence(void **state) {
    expect_change(*state, "x >= 2", "x >= 5", "0:go 5:");
    expect_change(*state, "x >= 2", "x == 2", "0:go 5:");
    const char *output = "'to': 'C', 'action': 'ok'";
    expect_change(*state, output, "'to': 'B'", "0:go 5:");
    const char *strict = replaced(*state, timer, "x <= 4", "x < 4");
    expect_trace(*state, decide(*state, replaced(*state, strict, output, "'to': 'B'"), timer),
                 "0:go 5:");
    expect_change(*state, "'edges': [", "'edges': [{'from': 'B', 'to': 'B'}, ", NULL);
}

/* It would be stuck at 2, but until then it answers `go`. */
static void a_program_runs_on_until_it_is_stuck(void **state) {
    const char *doomed =
        "{'inputs': ['go'], 'outputs': ['ok'], 'clocks': ['x'], 'automata': [{'name': 'M',"
        " 'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'x <= 1'},"
        " {'name': 'B', 'invariant': 'x < 2'}, {'name': 'C', 'kind': 'urgent'}, {'name': 'D'}],"
        " 'edges': [{'from': 'A', 'to': 'B'}, {'from': 'C', 'to': 'D', 'action': 'ok'},"
        " {'from': 'B', 'to': 'C', 'action': 'go', 'guard': 'x > 1 && x < 2'}]}]}";
    const char *patient = replaced(*state, doomed, ", 'invariant': 'x < 2'", "");
    const char *urgent = replaced(*state, doomed, "'invariant': 'x <= 1'", "'kind': 'urgent'");
    urgent = replaced(*state, urgent, "'to': 'B'", "'to': 'B', 'update': 'x = 1'");
    assert_int_equal(decide(*state, doomed, patient).kind, CONFORMANCE_PROVED);
    assert_int_equal(
        decide(*state, urgent, replaced(*state, urgent, ", 'invariant': 'x < 2'", "")).kind,
        CONFORMANCE_PROVED);
    expect_trace(*state, decide(*state, doomed, replaced(*state, patient, " && x < 2", "")),
                 "2:go 1:");
}

static void a_model_that_breaks_its_own_rules_is_no_proof(void **state) {
    const char *overflowing = replaced(*state, timer, "'guard': 'x >= 2'",
                                       "'guard': 'x >= 2 && n < 2', 'update': 'n = n + 2'");
    Conformance found = decide(*state, overflowing, timer);
    assert_int_equal(found.kind, CONFORMANCE_INVALID);
    assert_non_null(strstr(found.cause, "n would become 2"));
}

static void ignoring_an_input_can_be_required(void **state) {
    const char *ignoring =
        replaced(*state, timer, "'clocks'", "'unaccepted_inputs': 'ignored', 'clocks'");
    const char *restarting =
        replaced(*state, timer, "'edges': [",
                 "'edges': [{'from': 'B', 'to': 'B', 'action': 'go', 'update': 'x = 0'}, ");
    assert_int_equal(decide(*state, timer, ignoring).kind, CONFORMANCE_PROVED);
    assert_int_equal(decide(*state, restarting, timer).kind, CONFORMANCE_PROVED);
    assert_int_equal(decide(*state, restarting, ignoring).kind, CONFORMANCE_REFUTED);
}

/* The user is deaf to `bad`, and presses again within 3. */
static const char with_user[] =
    "{'inputs': ['go'], 'outputs': ['ok', 'bad'], 'environment': ['U'], 'semantics': 'uppaal',"
    " 'declarations': 'chan go, ok, bad; clock x, y;', 'automata': [{'name': 'M', 'initial': 'A',"
    " 'locations': [{'name': 'A', 'invariant': 'x <= 3'}, {'name': 'B', 'invariant': 'x <= 4'}],"
    " 'edges': [{'from': 'A', 'to': 'B', 'sync': 'go?', 'update': 'x = 0'},"
    " {'from': 'B', 'to': 'B', 'sync': 'bad!', 'guard': 'x == 1'},"
    " {'from': 'B', 'to': 'A', 'sync': 'ok!', 'guard': 'x >= 2', 'update': 'x = 0'}]},"
    " {'name': 'U', 'initial': 'I', 'locations': [{'name': 'I', 'invariant': 'y <= 3'}, {'name': "
    "'W'}],"
    " 'edges': [{'from': 'I', 'to': 'W', 'sync': 'go!'},"
    " {'from': 'W', 'to': 'I', 'sync': 'ok?', 'update': 'y = 0'}]}]}";

static void only_the_system_is_blamed(void **state) {
    assert_int_equal(decide(*state, with_user, with_user).kind, CONFORMANCE_PROVED);
    expect_trace(*state, decide(*state, replaced(*state, with_user, "x == 1", "x == 2"), with_user),
                 "0:go 2:bad");
}

static void every_case_with_a_tester_conforms_to_itself(void **state) {
    Strings names = models_case_names(*state);
    for (uint32_t at = 0; at < names.count; at++) {
        const char *name = names.items[at], *model = models_case(*state, name).specification;
        bool is_exact =
            strcmp(name, "not-determinizable") != 0 && strcmp(name, "hidden-metronome") != 0;
        Conformance found = decide(*state, model, model);
        if (found.kind != (is_exact ? CONFORMANCE_PROVED : CONFORMANCE_UNDECIDED))
            fail_msg("%s: %s", name, found.cause ? found.cause : found.judgement.reason);
    }
}

static void decide_on_other_actions(void *context) {
    decide(context, replaced(context, timer, "['ok', 'bad']", "['ok', 'worse']"), timer);
}

static void different_actions_are_named(void **state) {
    Failure failure;
    assert_false(failure_catch(decide_on_other_actions, *state, &failure));
    assert_int_equal(failure.kind, FAILURE_INPUT);
    assert_non_null(strstr(failure.message, "only the model has the output worse; only the "
                                            "specification has the output bad"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_narrower_window_conforms_and_a_wider_one_does_not),
        TASK_TEST(a_program_ignores_what_it_cannot_take),
        TASK_TEST(a_timelock_is_silence),
        TASK_TEST(a_program_runs_on_until_it_is_stuck),
        TASK_TEST(a_model_that_breaks_its_own_rules_is_no_proof),
        TASK_TEST(ignoring_an_input_can_be_required),
        TASK_TEST(only_the_system_is_blamed),
        TASK_TEST(every_case_with_a_tester_conforms_to_itself),
        TASK_TEST(different_actions_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
