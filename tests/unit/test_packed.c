#include "tests/support/testing.h"

#include <string.h>

#include "core/base/random.h"
#include "schema/stored/packed.h"

static Text packed_and_checked(Task *task, const StrategyRow *row) {
    Text packed = {.task = task};
    strategies_pack(&packed, row);
    StrategyRow back = strategies_unpack(task, packed.bytes, packed.length);
    assert_int_equal(back.sizes.count, row->sizes.count);
    for (uint32_t at = 0; at < row->sizes.count; at++)
        assert_int_equal(back.sizes.items[at], row->sizes.items[at]);
    assert_int_equal(back.bytes.length, row->bytes.length);
    assert_memory_equal(text_string(&back.bytes), text_string(&row->bytes), row->bytes.length);
    return packed;
}

static void any_row_unpacks_as_it_was(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(300); seed++) {
        Task *task = task_child(*state);
        Random random = {seed};
        StrategyRow row = {.bytes.task = task};
        char bytes[200];
        for (uint64_t left = random_below(&random, 5); left > 0; left--) {
            size_t size = random_below(&random, sizeof bytes);
            /* With few values, repetitions abound and overlap. */
            for (size_t at = 0; at < size; at++)
                bytes[at] = (char)random_below(&random, 1 + seed % 3);
            strategy_row_add(&row, bytes, size);
        }
        packed_and_checked(task, &row);
        task_delete(task);
    }
}

static void what_strategies_share_stands_once(void **state) {
    enum { SIZE = 10000, COPIES = 20 };
    Random random = {1};
    char bytes[SIZE];
    for (size_t at = 0; at < SIZE; at++)
        bytes[at] = (char)random_next(&random);
    StrategyRow row = {.bytes.task = *state};
    for (size_t copy = 0; copy < COPIES; copy++) {
        bytes[random_below(&random, SIZE)]++;
        strategy_row_add(&row, bytes + copy, SIZE - copy);
    }
    assert_in_range(packed_and_checked(*state, &row).length, SIZE, SIZE + 40 * COPIES);
}

typedef struct {
    const char *bytes;
    size_t size;
    const char *cause;
    Task *task;
} Damage;

static void unpack(void *context) {
    const Damage *damage = context;
    strategies_unpack(damage->task, damage->bytes, damage->size);
}

#define DAMAGE(bytes, cause)                                                                       \
    { bytes, sizeof(bytes) - 1, cause, *state }

static void damage_is_refused_with_the_cause(void **state) {
    Damage damages[] = {
        DAMAGE("", "too few bytes"),
        DAMAGE("\1\4\2xy", "too few bytes"),
        DAMAGE("\1\1\2xy\0", "too many packed bytes"),
        DAMAGE("\1\4\2xy\3\1", "too many packed bytes"),
        DAMAGE("\1\4\2xy\2\3", "a repetition of nothing"),
        DAMAGE("\1\4\2xy\2\0", "a repetition of nothing"),
        DAMAGE("\1\4\2xy\2\2!", "a wrong length"),
        DAMAGE("\1\xFF\xFF\xFF\xFF\x0F", "too many packed bytes"),
    };
    for (size_t at = 0; at < COUNT_OF(damages); at++) {
        Failure failure;
        assert_false(failure_catch(unpack, &damages[at], &failure));
        assert_int_equal(failure.kind, FAILURE_INPUT);
        if (!strstr(failure.message, damages[at].cause))
            fail_msg("\"%s\" lacks \"%s\"", failure.message, damages[at].cause);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(any_row_unpacks_as_it_was),
        TASK_TEST(what_strategies_share_stands_once),
        TASK_TEST(damage_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
