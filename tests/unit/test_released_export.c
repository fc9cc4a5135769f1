/* A file that release 0.1.0 exported for the level crossing must always give these answers. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/play/session.h"
#include "schema/export.h"
#include "tests/support/models.h"

static TestStatus status_after(Task *task, const Strategy *strategy, const char *steps) {
    Session *session = session_new(task, strategy, 0);
    Trace trace = models_trace(task, steps);
    for (uint32_t at = 0; at < trace.steps.count; at++)
        session_step(session, trace.steps.items[at]);
    return session_status(task, session);
}

static void test_a_file_of_version_1_still_plays(void **state) {
    const char *file = testing_read_file(*state, "tests/fixtures/exports/version-1.json");
    const Strategy *strategy =
        export_read(*state, file, strlen(file)).suite.tests.items[0].strategy;
    TestStatus first = status_after(*state, strategy, "[]");
    assert_int_equal(first.rank.losses, 0);
    assert_int_equal(first.rank.steps, 4);
    assert_string_equal(first.move->action, "approach[0]");
    TestStatus late = status_after(*state, strategy, "[{'action':'approach[0]'},{'delay':8.5}]");
    assert_int_equal(late.judgement.verdict, VERDICT_FAIL);
    assert_int_equal(late.judgement.allowed->silence, instant_at(8 * TICKS_PER_UNIT));
}

static void test_a_suite_of_version_2_still_plays(void **state) {
    const char *file = testing_read_file(*state, "tests/fixtures/exports/version-2.json");
    Suite suite = export_read(*state, file, strlen(file)).suite;
    assert_int_equal(suite.goals.count, 9);
    assert_int_equal(suite.tests.count, 4);
    for (uint32_t at = 0; at < suite.tests.count; at++) {
        const Strategy *strategy = suite.tests.items[at].strategy;
        assert_int_equal(status_after(*state, strategy, "[]").judgement.verdict, VERDICT_RUNNING);
        TestStatus late = status_after(*state, strategy, "[{'delay':3.5,'action':'waste'}]");
        assert_int_equal(late.judgement.verdict, VERDICT_FAIL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(test_a_file_of_version_1_still_plays),
                                       TASK_TEST(test_a_suite_of_version_2_still_plays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
