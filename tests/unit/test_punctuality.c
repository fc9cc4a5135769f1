/* The heartbeat's books, on a clock that the test turns. */
#include "tests/support/testing.h"

#include "server/run/punctuality.h"

#define MS DURATION_MILLISECOND

/* A unit is a millisecond, and the slack 8 of them. */
static Punctuality start(Task *task) {
    Punctuality punctuality = punctuality_new(task, (Timing){MS, 16 * TICKS_PER_UNIT});
    punctuality_start_heartbeat(&punctuality, 0);
    return punctuality;
}

static void answer_at_once_until(Punctuality *punctuality, int64_t end) {
    while (punctuality->ping_due < end) {
        int64_t due = punctuality->ping_due;
        assert_false(punctuality_ping(punctuality, due - 1));
        assert_true(punctuality_ping(punctuality, due));
        assert_false(punctuality_ping(punctuality, due));
        punctuality_note_pong(punctuality, due + MS / 10);
    }
}

static void expect(const Punctuality *punctuality, uint32_t index, uint32_t step, int earlier,
                   int later) {
    assert_true(index < punctuality->displacements.count);
    Displacement displacement = punctuality->displacements.items[index];
    assert_int_equal(displacement.step, step);
    assert_int_equal(displacement.earlier, earlier * TICKS_PER_UNIT);
    assert_int_equal(displacement.later, later * TICKS_PER_UNIT);
}

static void a_stall_between_steps_displaces_none(void **state) {
    Punctuality punctuality = start(*state);
    punctuality_note_input(&punctuality, 0, 0, 0);
    answer_at_once_until(&punctuality, 100 * MS);
    assert_true(punctuality_ping(&punctuality, 100 * MS));
    punctuality_note_pong(&punctuality, 600 * MS);
    answer_at_once_until(&punctuality, 700 * MS);
    punctuality_note_output(&punctuality, 1, 700 * MS, MS);
    assert_null(punctuality.lateness);
    assert_int_equal(punctuality.displacements.count, 0);
}

static void without_an_adapter_a_stall_displaces_the_step_before_it(void **state) {
    Punctuality punctuality = start(*state);
    punctuality.is_direct = true;
    punctuality_note_input(&punctuality, 0, 0, 0);
    answer_at_once_until(&punctuality, 100 * MS);
    assert_null(punctuality.pause);
    punctuality_note_output(&punctuality, 1, 100 * MS, 0);
    answer_at_once_until(&punctuality, 200 * MS);
    assert_true(punctuality_ping(&punctuality, 600 * MS));
    punctuality_note_pong(&punctuality, 600 * MS);
    expect(&punctuality, 0, 1, 0, 392);
    assert_non_null(punctuality.pause);
    assert_null(punctuality.lateness);
}

static void a_stall_displaces_the_steps_within_it(void **state) {
    Punctuality punctuality = start(*state);
    answer_at_once_until(&punctuality, 100 * MS);
    assert_true(punctuality_ping(&punctuality, 100 * MS));
    punctuality_note_input(&punctuality, 0, 200 * MS, 0);
    punctuality_note_pong(&punctuality, 600 * MS);
    /* It answered the ping before it looked at the implementation. */
    punctuality_note_output(&punctuality, 1, 601 * MS, 0);
    assert_false(punctuality_ping(&punctuality, 602 * MS));
    assert_true(punctuality_ping(&punctuality, 608 * MS));
    punctuality_note_pong(&punctuality, 609 * MS);
    expect(&punctuality, 0, 1, 501 - 8, 0);
    expect(&punctuality, 1, 0, 0, 409 - 8);
    assert_string_equal(punctuality.lateness, "The adapter was late near step 1, by up to 501ms.");
}

static void a_ping_that_left_late_vouches_only_for_when_it_was_due(void **state) {
    Punctuality punctuality = start(*state);
    answer_at_once_until(&punctuality, 100 * MS);
    assert_true(punctuality_ping(&punctuality, 600 * MS));
    punctuality_note_pong(&punctuality, 600 * MS);
    punctuality_note_output(&punctuality, 0, 601 * MS, 0);
    expect(&punctuality, 0, 0, 501 - 8, 0);
}

static void without_a_heartbeat_only_the_tester_counts(void **state) {
    Punctuality punctuality = punctuality_new(*state, (Timing){MS, 16 * TICKS_PER_UNIT});
    assert_false(punctuality_ping(&punctuality, 500 * MS));
    punctuality_note_output(&punctuality, 0, 500 * MS, 8 * MS);
    assert_null(punctuality.lateness);
    punctuality_note_output(&punctuality, 1, 600 * MS, 11 * MS);
    expect(&punctuality, 0, 1, 3, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_stall_between_steps_displaces_none),
        TASK_TEST(without_an_adapter_a_stall_displaces_the_step_before_it),
        TASK_TEST(a_stall_displaces_the_steps_within_it),
        TASK_TEST(a_ping_that_left_late_vouches_only_for_when_it_was_due),
        TASK_TEST(without_a_heartbeat_only_the_tester_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
