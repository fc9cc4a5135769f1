/* The names of tests, their shards, and the hints for names that are wrong. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/random.h"
#include "core/suite/names.h"
#include "core/suite/shards.h"
#include "schema/trace.h"
#include "tests/support/models.h"

/* A loop for each input, one of which waits for 50, and then any `extra` edge. */
static const char *flower(Task *task, const char *extra) {
    Text names = {.task = task}, edges = {.task = task};
    for (uint32_t at = 0; at < 20; at++) {
        text_add_format(&names, ",'a%u'", at);
        text_add_format(&edges, "%s{'from':'A','to':'A','action':'a%u','guard':'x>=%d'}",
                        at ? "," : "", at, at == 10 ? 50 : 0);
    }
    return task_format(task,
                       "{'inputs':['new'%s],'outputs':[],'clocks':['x'],'automata':[{'name':'M',"
                       "'initial':'A','locations':[{'name':'A'}],'edges':[%s%s]}]}",
                       names.bytes, edges.bytes, extra);
}

static const Suite *edges_of(Task *task, const char *specification) {
    return suite_synthesize(task, (Specification){models_model(task, specification, NULL), NULL},
                            COVER_EDGES, (SynthesisOptions){0});
}

static const char *names_of(Task *task, const Suite *suite) {
    Text names = {.task = task};
    for (uint32_t at = 0; at < suite->tests.count; at++)
        text_add_format(&names, "%s%s", at ? " " : "", suite->tests.items[at].name);
    return text_string(&names);
}

static void an_added_edge_renames_no_test(void **state) {
    const char *names = names_of(*state, edges_of(*state, flower(*state, "")));
    assert_non_null(strstr(names, "M-A-A-a0 M-A-A-a8 "));
    const char *grown = flower(*state, ",{'from':'A','to':'A','action':'new'}");
    assert_string_equal(names_of(*state, edges_of(*state, grown)), names);
}

static void a_chain_keeps_its_name_when_an_edge_is_put_first(void **state) {
    const char *door = testing_read_file(*state, "examples/door/specification.json");
    const char *edges = strchr(strstr(door, "\"edges\""), '[') + 1;
    const char *grown =
        task_format(*state, "%.*s{\"from\": \"Open\", \"to\": \"Open\", \"action\": \"press\"},%s",
                    (int)(edges - door), door, edges);
    assert_string_equal(names_of(*state, edges_of(*state, door)), "Door-Closed-Opening-press");
    assert_string_equal(names_of(*state, edges_of(*state, grown)), "Door-Closed-Opening-press");
}

/* One test for each goal. */
static Suite named_suite(Task *task, const char *const *goals, uint32_t count) {
    Suite suite = {0};
    for (uint32_t goal = 0; goal < count; goal++) {
        SuiteTest test = {.name = goals[goal]};
        VECTOR_PUSH(task, test.goals, goal);
        VECTOR_PUSH(task, suite.goals, goals[goal]);
        VECTOR_PUSH(task, suite.tests, test);
    }
    suite_name_tests(task, &suite);
    return suite;
}

static void names_are_short_plain_and_unique_whatever_the_goals(void **state) {
    const char *long_word = task_format(*state, "%0300d", 7);
    const char *const goals[] = {"P(0): A -> B (go[i]!)",
                                 "P(0): A -> B (go[i]?)",
                                 "P(0): A -> B (go[i]?)",
                                 "P.Idle",
                                 "",
                                 "\xD0\x94 -> \xD0\x96",
                                 "\033[2K; rm",
                                 long_word,
                                 task_format(*state, "%s1", long_word)};
    Suite suite = named_suite(*state, goals, COUNT_OF(goals));
    assert_string_equal(suite.tests.items[0].name, "P-0-A-B-go-i");
    assert_string_equal(suite.tests.items[3].name, "P.Idle");
    Interner seen = {0};
    for (uint32_t at = 0; at < suite.tests.count; at++) {
        const char *name = suite.tests.items[at].name;
        assert_in_range(strlen(name), 1, LIMIT_TEST_NAME_BYTES);
        assert_null(strpbrk(name, " ;,*[(\033\xD0"));
        assert_int_equal(interner_add_string(*state, &seen, name), at);
        assert_string_equal(suite.tests.items[at].title, goals[at]);
    }
}

static void a_test_for_faults_keeps_its_name_wherever_it_stands(void **state) {
    static const char *const mutants[] = {"first", "second", "third", "fourth"};
    enum { COUNT = COUNT_OF(mutants) };
    Suite suites[COUNT];
    for (uint32_t shift = 0; shift < COUNT; shift++) {
        Suite *suite = &suites[shift];
        *suite = (Suite){.faults = NEW(*state, FaultAccount)};
        for (uint32_t at = 0; at < COUNT; at++) {
            SuiteTest test = {.name = mutants[(at + COUNT - shift) % COUNT]};
            for (uint32_t goal = 0; goal < COUNT; goal++)
                VECTOR_PUSH(*state, test.goals, goal);
            VECTOR_PUSH(*state, suite->goals, mutants[at]);
            VECTOR_PUSH(*state, suite->tests, test);
        }
        suite_name_tests(*state, suite);
        assert_string_equal(suite->tests.items[shift].name, suites[0].tests.items[0].name);
    }
}

static void a_rehearsal_finds_the_test_that_waits(void **state) {
    const char *specification = flower(*state, "");
    const Suite *suite = edges_of(*state, specification);
    Indices all = {0};
    for (uint32_t at = 0; at < suite->tests.count; at++)
        VECTOR_PUSH(*state, all, at);
    const Rehearsal *rehearsals = suite_rehearse(
        *state, suite, all, (Specification){models_model(*state, specification, NULL), NULL}, 0,
        DURATION_SECOND);
    for (uint32_t at = 0; at < all.count; at++) {
        bool waits = strstr(suite->tests.items[at].title, "(a10)") != NULL;
        assert_true(rehearsals[at].passes);
        assert_int_equal(rehearsals[at].time >= 50 * DURATION_SECOND, waits);
    }
}

static void no_test_could_move_to_a_lighter_shard_with_gain(void **state) {
    enum { MOST = 30 };
    for (uint32_t seed = 0; seed < testing_seeds(200); seed++) {
        Random random = {seed};
        uint32_t count = (uint32_t)random_below(&random, MOST);
        uint32_t shards = 1 + (uint32_t)random_below(&random, MOST);
        Rehearsal rehearsals[MOST];
        for (uint32_t at = 0; at < count; at++)
            rehearsals[at].time = 1 + (Duration)random_below(&random, 1 << at % 12);
        const uint32_t *shard_of = shards_assign(*state, rehearsals, count, shards);
        Duration loads[MOST] = {0};
        for (uint32_t at = 0; at < count; at++) {
            assert_in_range(shard_of[at], 0, shards - 1);
            loads[shard_of[at]] += rehearsals[at].time;
        }
        for (uint32_t at = 0; at < count; at++)
            for (uint32_t other = 0; other < shards; other++)
                assert_true(loads[shard_of[at]] - rehearsals[at].time <= loads[other]);
    }
}

static void a_hint_is_never_the_name_itself_nor_a_stranger(void **state) {
    static const struct {
        const char *wanted, *known[3], *nearest;
    } rows[] = {
        {"value", {"valve", "value", "values"}, NULL},
        {"z", {"x", "y"}, NULL},
        {"foo", {"go"}, NULL},
        {"Go", {"no", "go"}, "go"},
        {"a_name_that_is_a_good_deal_longer_than_what_gets_compared_lefft",
         {"a_name_that_is_a_good_deal_longer_than_what_gets_compared_right",
          "a_name_that_is_a_good_deal_longer_than_what_gets_compared_left"},
         "a_name_that_is_a_good_deal_longer_than_what_gets_compared_left"},
    };
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        Spelling spelling = {.wanted = rows[row].wanted};
        for (size_t at = 0; at < COUNT_OF(rows[row].known) && rows[row].known[at]; at++)
            spelling_offer(&spelling, rows[row].known[at]);
        const char *nearest = rows[row].nearest;
        assert_string_equal(spelling_hint(*state, &spelling),
                            nearest ? task_format(*state, "; did you mean \"%s\"?", nearest) : "");
    }
}

static void a_hint_for_an_output_says_what_would_be_one(void **state) {
    const char *key = testing_read_file(*state, "examples/redis/specification.json");
    const Alphabet *alphabet = &models_model(*state, key, NULL)->alphabet;
    static const char *const rows[][2] = {
        {"value", ": \"value\" carries 1 value;"},   {"value(01)", ": \"value\" carries 1 value;"},
        {"nil(1)", ": \"nil\" carries no values"},   {"get", ", but an input"},
        {"expire", ", but an internal action"},      {"valeu(2)", "; did you mean \"value(2)\"?"},
        {"valeu", "; did you mean \"value(...)\"?"}, {"nul", "; did you mean \"nil\"?"},
    };
    for (size_t row = 0; row < COUNT_OF(rows); row++)
        assert_memory_equal(action_hint(*state, alphabet, rows[row][0], ACTION_OUTPUT),
                            rows[row][1], strlen(rows[row][1]));
    assert_string_equal(action_hint(*state, alphabet, "gett", ACTION_OUTPUT), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_added_edge_renames_no_test),
        TASK_TEST(a_chain_keeps_its_name_when_an_edge_is_put_first),
        TASK_TEST(names_are_short_plain_and_unique_whatever_the_goals),
        TASK_TEST(a_test_for_faults_keeps_its_name_wherever_it_stands),
        TASK_TEST(a_rehearsal_finds_the_test_that_waits),
        TASK_TEST(no_test_could_move_to_a_lighter_shard_with_gain),
        TASK_TEST(a_hint_is_never_the_name_itself_nor_a_stranger),
        TASK_TEST(a_hint_for_an_output_says_what_would_be_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
