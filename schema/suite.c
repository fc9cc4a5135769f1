#include "schema/suite.h"

#include "schema/summary.h"

static void write_coverage(JsonWriter *writer, const Suite *suite) {
    const bool *covered = suite_covered(writer->text.task, suite);
    uint32_t count = 0;
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        count += covered[goal];
    write_object(writer, "coverage");
    write_integer(writer, "covered", count);
    write_integer(writer, "total", suite->goals.count);
    write_array(writer, "unreachable");
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (!covered[goal])
            write_string(writer, NULL, suite->goals.items[goal]);
    write_array_end(writer);
    write_object_end(writer);
}

static void write_test(JsonWriter *writer, const SuiteTest *test, const char *id) {
    write_object(writer, NULL);
    write_string(writer, "name", test->name);
    if (id)
        write_string(writer, "strategy", id);
    write_bool(writer, "exact", test->strategy->exact);
    write_rank(writer, "initial_rank",
               ranks_initial(test->strategy->ranks, test->strategy->tester));
    write_array(writer, "goals");
    for (uint32_t at = 0; at < test->goals.count; at++)
        write_integer(writer, NULL, test->goals.items[at]);
    write_array_end(writer);
    write_object_end(writer);
}

static void write_names(JsonWriter *writer, const char *key, const char *const *names,
                        uint32_t count) {
    write_array(writer, key);
    for (uint32_t at = 0; at < count; at++)
        write_string(writer, NULL, names[at]);
    write_array_end(writer);
}

void write_suite_members(JsonWriter *writer, const Suite *suite, const char *const *ids) {
    write_string(writer, "cover", cover_name(suite->cover));
    write_coverage(writer, suite);
    if (ids)
        write_names(writer, "strategies", ids, suite->tests.count);
    write_names(writer, "goals", suite->goals.items, suite->goals.count);
    write_array(writer, "tests");
    for (uint32_t at = 0; at < suite->tests.count; at++)
        write_test(writer, &suite->tests.items[at], ids ? ids[at] : NULL);
    write_array_end(writer);
}
