/* The readings of unaccepted inputs, on what random models lack: values, broadcasts and channels.
 */
#include "tests/support/testing.h"

#include <string.h>

#include "core/check/check.h"
#include "core/play/session.h"
#include "schema/export.h"
#include "schema/stored.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"

#define NEVER "{'reach': 'false'}"

/* `specification` lacks its opening brace. Without a reading, it states none. */
static const char *read_as(Task *task, const char *reading, const char *specification) {
    return reading ? task_format(task, "{'unaccepted_inputs': '%s', %s", reading, specification)
                   : task_format(task, "{%s", specification);
}

static const char *conveyor_as(Task *task, const char *reading) {
    const char *plain = models_case(task, "conveyor").specification;
    return reading ? task_format(task, "{\"unaccepted_inputs\": \"%s\", %s", reading, plain + 1)
                   : plain;
}

static Strategy *conveyor_strategy(Task *task, const char *reading) {
    return models_strategy(task, conveyor_as(task, reading), models_case(task, "conveyor").purpose);
}

static Strategy *decoded(Task *task, const Strategy *strategy, const char *specification) {
    Text bytes = {.task = task};
    stored_encode(&bytes, strategy);
    return stored_decode(task, bytes.bytes, bytes.length,
                         &(Provenance){.text = models_json(task, specification)});
}

static Verdict verdict_by(Task *task, Oracle oracle, const char *tolerance, const char *steps) {
    Monitor *monitor = monitor_new(task, oracle, ticks(tolerance), NULL);
    Trace trace = trace_of(task, steps);
    for (uint32_t at = 0; at < trace.steps.count; at++)
        monitor_step(monitor, trace.steps.items[at]);
    return monitor_verdict(monitor);
}

/* On the fly, and on the product and the tester of a strategy that was stored. */
static void expect_within(Task *task, const char *tolerance, const char *specification,
                          const char *purpose, const char *steps, Verdict verdict) {
    Compiled compiled = models_compile(task, specification, purpose);
    Specification models = compiled_specification(&compiled);
    const Strategy *strategy =
        decoded(task, strategy_synthesize(task, models, (SynthesisOptions){0}), specification);
    const Oracle oracles[] = {{.specification = models},
                              {models, strategy->product, strategy->product, false},
                              {models, strategy->product, strategy->tester, strategy->exact}};
    for (size_t at = 0; at < COUNT_OF(oracles); at++) {
        Verdict found = verdict_by(task, oracles[at], tolerance, steps);
        if (found != verdict)
            fail_msg("oracle %zu says %s of \"%s\"", at, verdict_name(found), steps);
    }
}

static void expect(Task *task, const char *specification, const char *purpose, const char *steps,
                   Verdict verdict) {
    expect_within(task, "0", specification, purpose, steps, verdict);
}

static TestStatus status_after(Task *task, const Strategy *strategy, const char *steps) {
    Session *session = session_new(task, strategy, 0);
    Trace trace = trace_of(task, steps);
    for (uint32_t at = 0; at < trace.steps.count; at++)
        session_step(session, trace.steps.items[at]);
    return session_status(task, session);
}

static void the_conveyor_ships_just_after_3_when_it_avoids(void **state) {
    const Move *move = status_after(*state, conveyor_strategy(*state, "avoid"), "").move;
    assert_string_equal(move->action, "ship2");
    assert_int_equal(move->delay, ticks("3.1"));
    const char *belt = conveyor_as(*state, "avoid");
    const char *purpose = models_case(*state, "conveyor").purpose;
    expect(*state, belt, purpose, "3:ship2", VERDICT_INCONCLUSIVE);
    expect(*state, belt, purpose, "0:ship2 0.5:end2", VERDICT_INCONCLUSIVE);
    expect(*state, belt, purpose, "3.000000001:ship2", VERDICT_PASS);
    expect(*state, conveyor_as(*state, "ignored"), NEVER, "0:ship1 0.5:waste", VERDICT_RUNNING);
    expect(*state, conveyor_as(*state, "assume"), NEVER, "0:ship1 0.5:waste", VERDICT_FAIL);
}

static void only_an_input_that_every_timing_refuses_ends_the_judging(void **state) {
    const char *belt = models_json(
        *state, read_as(*state, "avoid",
                        "'inputs': ['go'], 'outputs': ['ok', 'bad'], 'clocks': ['x'], 'restart': "
                        "{'action': 'reset'}, 'automata': [{'name': 'M', 'initial': 'A', "
                        "'locations': [{'name': 'A', 'invariant': 'x <= 3'}, {'name': 'B'}], "
                        "'edges': [{'from': 'A', 'to': 'B'}, {'from': 'B', 'to': 'B', 'action': "
                        "'go'}]}]}"));
    const char *twice = "{'sequence': ['go', 'go']}";
    expect_within(*state, "0.1", belt, twice, "3.2:go 1:bad", VERDICT_FAIL);
    expect_within(*state, "0.1", belt, twice, "2.95:go 1:go", VERDICT_PASS);
    expect_within(*state, "0.1", belt, twice, "2.95:go 1:bad", VERDICT_INCONCLUSIVE);
    expect_within(*state, "0.1", belt, twice, "2.95:go 1:reset 1:bad", VERDICT_FAIL);
    expect_within(*state, "0.1", belt, twice, "2.5:go 1:go", VERDICT_INCONCLUSIVE);
    expect_within(*state, "0.1", belt, twice, "2.5:go 1:reset 1:bad", VERDICT_INCONCLUSIVE);
    /* Long after the steps whose timings are all told apart. */
    Text steps = {.task = *state};
    for (int round = 0; round < 10; round++)
        text_add(&steps, "4:go 1:reset ");
    text_add(&steps, "2.5:go 1:go");
    expect_within(*state, "0.1", belt, twice, text_string(&steps), VERDICT_INCONCLUSIVE);
}

/* `press` starts a chain through the committed C to Ready, with one more edge from C. */
static const char *chain_with(Task *task, const char *edge) {
    return read_as(
        task, "avoid",
        task_format(task,
                    "'inputs': ['press', 'go'], 'outputs': ['beep'], 'automata': [{'name': 'M', "
                    "'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'C', 'kind': "
                    "'committed'}, {'name': 'Ready'}], 'edges': [{'from': 'A', 'to': 'C', "
                    "'action': 'press'}, {'from': 'C', 'to': 'Ready'}, {'from': 'Ready', 'to': "
                    "'A', 'action': 'go'}%s]}]}",
                    edge));
}

static void a_state_is_excused_unless_it_has_an_output_or_cycles(void **state) {
    const char *steps = "0:press 0:go";
    expect(*state, chain_with(*state, ""), NEVER, steps, VERDICT_RUNNING);
    expect(*state, chain_with(*state, ""), NEVER, "0:press 0:go 0:beep", VERDICT_FAIL);
    expect(*state, chain_with(*state, ", {'from': 'C', 'to': 'C'}"), NEVER, steps,
           VERDICT_INCONCLUSIVE);
    expect(*state, chain_with(*state, ", {'from': 'C', 'to': 'Ready', 'action': 'beep'}"), NEVER,
           steps, VERDICT_INCONCLUSIVE);
}

static const char REGISTER[] =
    "'inputs': ['set', 'get'], 'outputs': ['value'], 'declarations': 'int v;', 'values': {'set': "
    "['v'], 'value': ['v']}, 'automata': [{'name': 'R', 'initial': 'Idle', 'locations': [{'name': "
    "'Idle'}, {'name': 'Asked', 'kind': 'urgent'}], 'edges': [{'from': 'Idle', 'to': 'Idle', "
    "'action': 'set', 'select': 'i : int[1,3]', 'guard': 'i > v', 'update': 'v = i'}, {'from': "
    "'Idle', 'to': 'Asked', 'action': 'get'}, {'from': 'Asked', 'to': 'Idle', 'action': "
    "'value'}]}]}";

static void values_without_an_edge_are_ignored(void **state) {
    const char *cell = read_as(*state, "ignored", REGISTER);
    expect(*state, cell, NEVER, "0:set(2) 0:set(1) 0:get 0:value(2)", VERDICT_RUNNING);
    expect(*state, cell, NEVER, "0:set(2) 0:set(1) 0:get 0:value(1)", VERDICT_FAIL);
    expect(*state, cell, NEVER, "0:set(2) 0:get 0:set(3) 0:value(2)", VERDICT_RUNNING);
    expect(*state, cell, NEVER, "0:set(99) 0:get 0:value(0)", VERDICT_RUNNING);
    expect(*state, cell, NEVER, "0:set(99) 0:get 0:value(99)", VERDICT_FAIL);
    expect(*state, cell, "{'sequence': ['set']}", "0:set(99)", VERDICT_PASS);
    expect(*state, cell, "{'sequence': ['set(7)']}", "0:set(99)", VERDICT_RUNNING);
    expect(*state, cell, "{'sequence': ['set(7)']}", "0:set(7)", VERDICT_PASS);
    expect(*state, read_as(*state, "avoid", REGISTER), NEVER, "0:set(99)", VERDICT_INCONCLUSIVE);
}

static void an_input_is_never_sent_without_its_values(void **state) {
    const char *cell = read_as(*state, "ignored", REGISTER);
    const Strategy *strategy = models_strategy(*state, cell, "{'sequence': ['set', 'value(0)']}");
    assert_string_equal(status_after(*state, strategy, "").move->action, "get");
    assert_string_equal(status_after(*state, strategy, "0:get").move->action, "set(1)");
}

/* The arm takes an order while it is idle, and may rest unseen for the first two units. */
static const char *arm_with(Task *task, const char *reading, const char *channel,
                            const char *user) {
    return read_as(
        task, reading,
        task_format(task,
                    "'semantics': 'uppaal', 'inputs': ['order'], 'outputs': ['done'], "
                    "'environment': ['User'], 'values': {'order': ['row']}, 'clocks': ['x'], "
                    "'declarations': '%s order; chan done; int[0,2] row;', 'automata': [{'name': "
                    "'Arm', 'initial': 'Rest', 'locations': [{'name': 'Rest', 'invariant': 'x <= "
                    "2'}, {'name': 'Idle'}, {'name': 'Busy'}], 'edges': [{'from': 'Rest', 'to': "
                    "'Idle'}, {'from': 'Idle', 'to': 'Busy', 'sync': 'order?'}, {'from': 'Busy', "
                    "'to': 'Idle', 'sync': 'done!'}]}, {'name': 'User', 'initial': 'A', "
                    "'locations': [{'name': 'A'}, {'name': 'M'}, {'name': 'Sent'}], 'edges': "
                    "[%s]}]}",
                    channel, user));
}

#define SENDS_A_CHOICE                                                                             \
    "{'from': 'A', 'to': 'Sent', 'select': 'i : int[1,2]', 'sync': 'order!', 'update': 'row = i'}"
#define CHOOSES_THEN_SENDS                                                                         \
    "{'from': 'A', 'to': 'M', 'select': 'i : int[1,2]', 'update': 'row = i'}, {'from': 'M', "      \
    "'to': 'Sent', 'sync': 'order!'}"

static void only_the_system_refuses_or_ignores(void **state) {
    const char *users[] = {SENDS_A_CHOICE, CHOOSES_THEN_SENDS}, *sent = "{'reach': 'User.Sent'}";
    for (size_t at = 0; at < COUNT_OF(users); at++) {
        const char *avoiding = arm_with(*state, "avoid", "chan", users[at]);
        expect(*state, avoiding, sent, "1:order(2)", VERDICT_INCONCLUSIVE);
        expect(*state, avoiding, sent, "2:order(2)", VERDICT_PASS);
        expect(*state, avoiding, NEVER, "2:order(2) 0:done 0:done", VERDICT_FAIL);
        const char *ignoring = arm_with(*state, "ignored", "chan", users[at]);
        expect(*state, ignoring, "{'reach': 'User.Sent && Arm.Rest'}", "1:order(2)", VERDICT_PASS);
        expect(*state, ignoring, NEVER, "1:order(2) 0:order(2)", VERDICT_INCONCLUSIVE);
    }
}

static void a_broadcast_that_nobody_hears_is_taken_all_the_same(void **state) {
    const char *avoiding = arm_with(*state, "avoid", "broadcast chan", SENDS_A_CHOICE);
    expect(*state, avoiding, "{'reach': 'User.Sent'}", "1:order(2)", VERDICT_PASS);
}

static void findings_pass_over_ignored_inputs(void **state) {
    const char *lamp = read_as(*state, "ignored",
                               "'inputs': ['press', 'kick'], 'automata': [{'name': 'L', 'initial': "
                               "'Off', 'locations': [{'name': 'Off'}, {'name': 'On'}], 'edges': "
                               "[{'from': 'Off', 'to': 'On', 'action': 'press'}]}]}");
    CheckReport report = check_model(*state, models_model(*state, lamp, NULL));
    assert_int_equal(report.findings.count, 2);
    assert_string_equal(report.findings.items[0].code, "dead-end");
    assert_string_equal(report.findings.items[1].code, "unused-action");
}

static uint32_t stored_version(Task *task, const Strategy *strategy) {
    Text bytes = {.task = task};
    stored_encode(&bytes, strategy);
    return (uint8_t)bytes.bytes[strlen("TACTUS\r\n")];
}

static void the_first_stored_version_serves_where_it_can(void **state) {
    assert_int_equal(stored_version(*state, conveyor_strategy(*state, NULL)), 1);
    assert_int_equal(stored_version(*state, conveyor_strategy(*state, "avoid")), 2);
    const char *cell = read_as(*state, "assume", REGISTER);
    assert_int_equal(stored_version(*state, models_strategy(*state, cell, NEVER)), 1);
}

static void a_file_with_refusals_still_plays(void **state) {
    const char *file = testing_read_file(*state, "tests/fixtures/exports/stored-version-2.json");
    const Strategy *strategy =
        export_read(*state, file, strlen(file)).suite.tests.items[0].strategy;
    assert_int_equal(status_after(*state, strategy, "").move->delay, ticks("3.1"));
    Oracle product = {.product = strategy->product, .tester = strategy->product};
    assert_int_equal(verdict_by(*state, product, "0", "3:ship2"), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_by(*state, product, "0", "3.1:ship2"), VERDICT_PASS);
}

static void a_misspelt_reading_is_a_fault(void **state) {
    const char *faults = models_faults(*state, read_as(*state, "ignore", REGISTER), NULL);
    assert_non_null(strstr(faults, "/specification/unaccepted_inputs"));
    assert_non_null(strstr(faults, "\"ignored\""));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_conveyor_ships_just_after_3_when_it_avoids),
        TASK_TEST(only_an_input_that_every_timing_refuses_ends_the_judging),
        TASK_TEST(a_state_is_excused_unless_it_has_an_output_or_cycles),
        TASK_TEST(values_without_an_edge_are_ignored),
        TASK_TEST(an_input_is_never_sent_without_its_values),
        TASK_TEST(only_the_system_refuses_or_ignores),
        TASK_TEST(a_broadcast_that_nobody_hears_is_taken_all_the_same),
        TASK_TEST(findings_pass_over_ignored_inputs),
        TASK_TEST(the_first_stored_version_serves_where_it_can),
        TASK_TEST(a_file_with_refusals_still_plays),
        TASK_TEST(a_misspelt_reading_is_a_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
