/* Real time: durations as text, and in the modelling language. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/duration.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "schema/stored.h"
#include "tests/support/exercise.h"
#include "tests/support/models.h"

#define TEN_MS (10 * DURATION_MILLISECOND)

static void durations_are_read_exactly(void **state) {
    (void)state;
    const struct {
        const char *text;
        TicksStatus status;
        Duration value;
    } rows[] = {
        {"1.5s", TICKS_OK, 1500000000},    {"0.07s", TICKS_OK, 70000000},
        {"10 ms", TICKS_OK, TEN_MS},       {"2.5us", TICKS_OK, 2500},
        {"1e3ns", TICKS_OK, 1000},         {"5000000000ns", TICKS_OK, 5000000000},
        {"0.5min", TICKS_OK, 30000000000}, {"1d", TICKS_OK, 86400000000000},
        {"10", TICKS_MALFORMED, 0},        {"ms", TICKS_MALFORMED, 0},
        {"3w", TICKS_MALFORMED, 0},        {"1m30s", TICKS_MALFORMED, 0},
        {"-1s", TICKS_NEGATIVE, 0},        {"1e8h", TICKS_TOO_LONG, 0},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        Duration value = 0;
        assert_int_equal(duration_parse(rows[at].text, &value), rows[at].status);
        assert_int_equal(value, rows[at].value);
    }
}

static void what_is_printed_is_read_back(void **state) {
    (void)state;
    Random random = {1};
    for (int round = 0; round < 2000; round++) {
        Duration duration = (Duration)random_below(&random, 10000), read = -1;
        for (uint64_t zeros = random_below(&random, 15); zeros > 0; zeros--)
            duration *= 10;
        assert_int_equal(duration_parse(duration_text(duration).digits, &read), TICKS_OK);
        assert_int_equal(read, duration);
    }
}

static void times_are_rounded_for_people_but_stay_apart(void **state) {
    (void)state;
    assert_string_equal(time_text(1234567891, NO_TIME_UNIT).digits, "1.234567891");
    assert_string_equal(time_text(1234567891, TEN_MS).digits, "12.3ms");
    assert_string_equal(time_text(7501234567891, TEN_MS).digits, "75.012s");
    assert_string_equal(time_text(99999999999, TEN_MS).digits, "1s");
    assert_string_equal(time_text(60000 * TICKS_PER_UNIT, TEN_MS).digits, "10min");
    Ticks bound = 140 * TICKS_PER_UNIT;
    assert_string_equal(time_text_beside(bound + 3210000, bound, TEN_MS).digits, "1.40003s");
}

static const char *lamp(Task *task, const char *unit, const char *guard) {
    return task_format(task,
                       "{%s 'outputs': ['glow'], 'clocks': ['x'], "
                       "'declarations': 'const int WARM = 1.5s;', 'automata': [{'name': 'L', "
                       "'initial': 'A', 'locations': [{'name': 'A', 'invariant': 'x <= 1min'}], "
                       "'edges': [{'from': 'A', 'to': 'A', 'action': 'glow', 'guard': '%s'}]}]}",
                       unit, guard);
}

static void a_duration_is_a_number_of_units(void **state) {
    const char *specification = lamp(*state, "'time_unit': '10ms',", "x >= WARM - 500ms");
    Text bytes = {.task = *state};
    stored_encode(&bytes, models_strategy(*state, specification, "{'reach': 'x > 2s'}"));
    const Automaton *product = decode_alone(*state, bytes.bytes, bytes.length)->product;
    const Shape *shape = automaton_shape(product, 0);
    assert_int_equal(BOUND_VALUE(product->labels.items[0].guard.items[0].bound), -100);
    assert_int_equal(BOUND_VALUE(shape->invariant.items[0].items[0].bound), 6000);
    assert_int_equal(BOUND_VALUE(shape->accepting.items[0].items[0].bound), -200);
}

static void a_duration_that_does_not_fit_is_refused(void **state) {
    const char *const rows[][3] = {
        {"", "x > 1", "1.5s needs the length of a time unit"},
        {"'time_unit': '10ms',", "x > 15ms", "units of 10ms: write 10ms or 20ms"},
        {"'time_unit': '10ms',", "x > 300d", "too long"},
        {"'time_unit': '10ms',", "x > 1m30s", "is no duration"},
        {"'time_unit': 10,", "x > 1", "/time_unit: a time unit is a duration"},
        {"'time_unit': '0s',", "x > 1", "from 1ns to 24h"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const char *faults = models_faults(*state, lamp(*state, rows[at][0], rows[at][1]), NULL);
        if (!strstr(faults, rows[at][2]))
            fail_msg("no \"%s\" in %s", rows[at][2], faults);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(durations_are_read_exactly),
        cmocka_unit_test(what_is_printed_is_read_back),
        cmocka_unit_test(times_are_rounded_for_people_but_stay_apart),
        TASK_TEST(a_duration_is_a_number_of_units),
        TASK_TEST(a_duration_that_does_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
