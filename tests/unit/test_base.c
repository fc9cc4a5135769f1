#include "tests/support/testing.h"

#include <string.h>

#include "core/base/diagnostics.h"
#include "core/base/interner.h"
#include "core/base/text.h"
#include "core/base/thread_pool.h"
#include "core/base/ticks.h"

static void test_times_are_read_and_printed_exactly(void **state) {
    (void)state;
    static const char *const pairs[][2] = {{"0", "0"},
                                           {"-0.0", "0"},
                                           {"0.1", "0.1"},
                                           {"0.30000000000000004", "0.3"},
                                           {"25e-3", "0.025"},
                                           {"1E3", "1000"},
                                           {".5", "0.5"},
                                           {"0.0000000005", "0.000000001"},
                                           {"0.9999999995", "1"},
                                           {"1e-400", "0"},
                                           {"0e99999999999", "0"},
                                           {"999999999.123456789", "999999999.123456789"}};
    for (size_t at = 0; at < COUNT_OF(pairs); at++) {
        Ticks ticks = -1;
        assert_int_equal(ticks_parse(pairs[at][0], &ticks), TICKS_OK);
        assert_string_equal(ticks_text(ticks).digits, pairs[at][1]);
    }
    Ticks ticks = 0;
    assert_int_equal(ticks_parse("", &ticks), TICKS_MALFORMED);
    assert_int_equal(ticks_parse("1,5", &ticks), TICKS_MALFORMED);
    assert_int_equal(ticks_parse("1e", &ticks), TICKS_MALFORMED);
    assert_int_equal(ticks_parse("-0.1", &ticks), TICKS_NEGATIVE);
    assert_int_equal(ticks_parse("1000000000.000000001", &ticks), TICKS_TOO_LONG);
    assert_int_equal(ticks_parse("1e400", &ticks), TICKS_TOO_LONG);
    assert_int_equal(ticks_shortest_between(999000001, 999999999), 999100000);
}

static void test_an_interner_numbers_keys_in_order(void **state) {
    Interner interner = {0};
    for (int round = 0; round < 2; round++)
        for (uint32_t at = 0; at < 1000; at++)
            assert_int_equal(
                interner_add_string(*state, &interner, task_format(*state, "key %u", at)), at);
    assert_string_equal(interner_key(&interner, 77), "key 77");
    assert_int_equal(interner_find_string(&interner, "key 1000"), NO_INDEX);
}

static void test_the_nearest_name_is_offered(void **state) {
    Spelling near = {.wanted = "gaurd"}, far = {.wanted = "colour"};
    static const char *const known[] = {"from", "to", "guard", "update"};
    for (size_t at = 0; at < COUNT_OF(known); at++) {
        spelling_offer(&near, known[at]);
        spelling_offer(&far, known[at]);
    }
    assert_string_equal(spelling_hint(*state, &near), "; did you mean \"guard\"?");
    assert_string_equal(spelling_hint(*state, &far), "");
}

static void allocate_for_ever(void *task) {
    for (Indices numbers = {0};;)
        VECTOR_PUSH(task, numbers, 1);
}

static void loop_for_ever(void *task) {
    for (;;)
        task_check(task);
}

static void test_a_limit_fails_its_own_task_and_returns_the_memory(void **state) {
    (void)state;
    Budget budget;
    budget_init(&budget, NULL, 0, 64 << 20);
    Task *task = task_new(&budget);
    Failure failure;
    assert_false(failure_catch(allocate_for_ever, task_child_limited(task, 0, 1 << 20), &failure));
    assert_string_equal(failure.message, "the memory limit of 1 MB ran out");
    assert_false(failure_catch(loop_for_ever, task_child_limited(task, 0.001, 0), &failure));
    assert_int_equal(failure.kind, FAILURE_TIME);
    task_alloc(task, 2, 1 << 20);
    budget_cancel(&budget);
    assert_false(failure_catch(loop_for_ever, task_child_limited(task, 0, 0), &failure));
    assert_int_equal(failure.kind, FAILURE_CANCELLED);
    task_delete(task);
    assert_int_equal(budget.memory_used, 0);
}

static void test_a_task_moves_only_to_a_budget_with_room(void **state) {
    (void)state;
    Budget all, job, small, large;
    budget_init(&all, NULL, 0, 3 << 20);
    budget_init(&job, &all, 0, 0);
    budget_init(&small, &all, 0, 1 << 20);
    budget_init(&large, &all, 0, 0);
    Task *parent = task_new(&job), *result = task_child(parent);
    task_alloc(task_child(result), 2, 1 << 20);
    assert_false(task_move(result, NULL, &small));
    assert_true(task_move(result, NULL, &large));
    task_delete(parent);
    assert_int_equal(job.memory_used, 0);
    assert_int_equal(all.memory_used, task_size(result));
    task_delete(result);
    assert_int_equal(all.memory_used, 0);
}

typedef struct {
    ThreadPool *pool;
    uint32_t visits[10000];
    uint32_t failing;
} Loop;

static void visit(void *context, uint32_t member, uint32_t index) {
    Loop *loop = context;
    if (index == loop->failing || member >= thread_pool_size(loop->pool))
        failure_raise(FAILURE_LIMIT, "at %u", index);
    loop->visits[index]++;
}

static void run_loop(void *context) {
    Loop *loop = context;
    thread_pool_run(loop->pool, COUNT_OF(loop->visits), 7, visit, loop);
}

static void test_a_thread_pool_visits_each_index_once_and_passes_failures_on(void **state) {
    static Cores cores = {.idle = 2};
    Loop *loop = NEW(*state, Loop);
    loop->pool = thread_pool_new(*state, 4, &cores);
    loop->failing = NO_INDEX;
    for (int round = 0; round < 50; round++)
        run_loop(loop);
    for (size_t at = 0; at < COUNT_OF(loop->visits); at++)
        assert_int_equal(loop->visits[at], 50);
    loop->failing = 9000;
    Failure failure;
    assert_false(failure_catch(run_loop, loop, &failure));
    assert_string_equal(failure.message, "at 9000");
    assert_int_equal(cores.idle, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_times_are_read_and_printed_exactly),
        TASK_TEST(test_an_interner_numbers_keys_in_order),
        TASK_TEST(test_the_nearest_name_is_offered),
        TASK_TEST(test_a_limit_fails_its_own_task_and_returns_the_memory),
        TASK_TEST(test_a_task_moves_only_to_a_budget_with_room),
        TASK_TEST(test_a_thread_pool_visits_each_index_once_and_passes_failures_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
