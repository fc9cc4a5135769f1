#include "tests/support/testing.h"

#include <string.h>

#include "core/mutate/score.h"
#include "core/simulate/simulator.h"
#include "core/suite/achieved.h"
#include "schema/base64.h"
#include "schema/export.h"
#include "schema/suite.h"
#include "tests/property/random_model.h"
#include "tests/support/models.h"
#include "tests/unit/reached.h"

static const Suite *suite_of(Task *task, const char *specification, Cover cover) {
    Compiled compiled = models_compile(task, specification, NULL);
    return suite_synthesize(task, compiled_specification(&compiled), cover, (SynthesisOptions){0});
}

/* The names of the goals that are marked so, with "; " between. */
static const char *goals_marked(Task *task, const Suite *suite, const bool *marks, bool mark) {
    Text names = {.task = task};
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (marks[goal] == mark)
            text_add_format(&names, "%s%s", names.length ? "; " : "", suite->goals.items[goal]);
    return text_string(&names);
}

static const char *unreachable(Task *task, const Suite *suite) {
    return goals_marked(task, suite, suite_covered(task, suite), false);
}

static void the_conveyor_needs_four_tests_for_nine_edges(void **state) {
    const char *conveyor = models_case(*state, "conveyor").specification;
    const Suite *edges = suite_of(*state, conveyor, COVER_EDGES);
    assert_int_equal(edges->goals.count, 9);
    assert_int_equal(edges->tests.count, 4);
    assert_string_equal(unreachable(*state, edges), "");
    const Suite *locations = suite_of(*state, conveyor, COVER_LOCATIONS);
    assert_int_equal(locations->goals.count, 6);
    assert_int_equal(locations->tests.count, 3);
}

static void lists_what_clocks_or_data_make_unreachable(void **state) {
    const char *specification =
        "{'inputs':['i'],'outputs':[],'clocks':['x'],'declarations':'bool b;','automata':[{'name':"
        "'M','initial':'A','locations':[{'name':'A','invariant':'x<=1'},{'name':'B'},{'name':'C'}],"
        "'edges':[{'from':'A','to':'B','action':'i','guard':'x>1'},{'from':'A','to':'C','guard':'b'"
        "}"
        "]}]}";
    const Suite *edges = suite_of(*state, specification, COVER_EDGES);
    assert_int_equal(edges->tests.count, 0);
    assert_string_equal(unreachable(*state, edges), "M: A -> B (i); M: A -> C");
    const Suite *locations = suite_of(*state, specification, COVER_LOCATIONS);
    assert_int_equal(locations->tests.count, 1);
    assert_string_equal(unreachable(*state, locations), "M.B; M.C");
}

/* One location with loops a0, a1 and so on, which are inputs or outputs. */
static const char *flower(Task *task, uint32_t petals, bool are_inputs) {
    Text names = {.task = task}, edges = {.task = task};
    for (uint32_t at = 0; at < petals; at++) {
        text_add_format(&names, "%s'a%u'", at ? "," : "", at);
        text_add_format(&edges, "%s{'from':'A','to':'A','action':'a%u'}", at ? "," : "", at);
    }
    return task_format(task,
                       "{'inputs':[%s],'outputs':[%s],'automata':[{'name':'M','initial':'A',"
                       "'locations':[{'name':'A'}],'edges':[%s]}]}",
                       are_inputs ? names.bytes : "", are_inputs ? "" : names.bytes, edges.bytes);
}

static void chains_only_goals_that_the_tester_controls(void **state) {
    const Suite *inputs = suite_of(*state, flower(*state, 200, true), COVER_EDGES);
    assert_int_equal(inputs->tests.count, 25);
    assert_string_equal(unreachable(*state, inputs), "");
    assert_int_equal(suite_of(*state, flower(*state, 5, false), COVER_EDGES)->tests.count, 5);
}

/* Returns whether the test passed and its trace alone shows all that it claims. Only a hidden goal
 * can pass and be ruled out within one step. */
static bool check_claims(Task *task, const Suite *suite, uint32_t index, const Model *model) {
    const SuiteTest *test = &suite->tests.items[index];
    Trace trace = {0};
    Implementation simulated =
        simulator_implementation(simulator_new(task, (Specification){model, NULL}, index, 0));
    PlayOptions options = {.max_steps = 40, .max_time = TICKS_LONGEST};
    Verdict verdict =
        play_test(task, session_new(task, test->strategy, 0), simulated, options, &trace).verdict;
    assert_int_not_equal(verdict, VERDICT_FAIL);
    Evidence *evidence = NEW_ARRAY(task, Evidence, suite->tests.count);
    evidence[index].trace = &trace;
    const Taken *achieved = suite_achieved(task, suite, evidence, 0);
    bool shown = verdict == VERDICT_PASS;
    for (uint32_t at = 0; at < test->goals.count; at++)
        shown &= achieved[test->goals.items[at]] != TAKEN_NEVER;
    bool deterministic = test->strategy->exact && test->strategy->tester == test->strategy->product;
    assert_true(shown || verdict != VERDICT_PASS || !deterministic);
    return shown;
}

static void random_suites_cover_exactly_what_is_reachable(void **state) {
    uint32_t passes = 0;
    for (uint64_t seed = 0; seed < testing_seeds(48); seed++) {
        /* The limit cuts hopeless determinizations short. */
        Task *task = task_child_limited(*state, 0, 4 << 20);
        const char *specification = random_model_specification(
            task, random_model_new(task, seed, (RandomModelKind)(seed % 3)), 1);
        const Model *model = models_model(task, specification, NULL);
        Cover cover = (Cover)(seed % 2);
        const Suite *suite = suite_of(task, specification, cover);
        const bool *reached = goals_reached_by_search(task, model, cover, suite->goals.count);
        assert_string_equal(unreachable(task, suite), goals_marked(task, suite, reached, false));
        for (uint32_t at = 0; at < suite->tests.count; at++)
            passes += check_claims(task, suite, at, model);
        task_delete(task);
    }
    assert_true(passes > 48);
}

/* For Start, Sort, Waste, Boarding, Dest1 and Dest2: never, possibly or certainly. */
static const char *conveyor_locations_met(Task *task, const char *steps, Ticks tolerance) {
    const Suite *suite =
        suite_of(task, models_case(task, "conveyor").specification, COVER_LOCATIONS);
    Trace trace = models_trace(task, steps);
    const Taken *achieved = suite_achieved(task, suite, (Evidence[3]){{&trace, false}}, tolerance);
    char *letters = NEW_ARRAY(task, char, suite->goals.count + 1);
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        letters[goal] = "npc"[achieved[goal]];
    return letters;
}

static void counts_the_coverage_that_a_trace_shows(void **state) {
    const char *early = "[{'action':'ship1'},{'delay':0.5,'action':'end1'},{'action':'restart'},"
                        "{'action':'waste'}]";
    assert_string_equal(conveyor_locations_met(*state, early, 0), "cpnpcn");
    assert_string_equal(conveyor_locations_met(*state, early, TICKS_PER_UNIT), "cccccn");
    assert_string_equal(conveyor_locations_met(*state, "[{'delay':1}]", 0), "cpnpnn");
}

static void a_pass_does_not_cover_what_its_trace_rules_out(void **state) {
    const Suite *suite = suite_of(
        *state,
        "{'inputs':[],'outputs':['o'],'automata':[{'name':'M','initial':'A','locations':[{'name':"
        "'A'},{'name':'B'},{'name':'C'}],'edges':[{'from':'A','to':'B'},{'from':'A','to':'C','"
        "action':'o'}]}]}",
        COVER_EDGES);
    Trace trace = models_trace(*state, "[{'delay':1,'action':'o'}]");
    const Taken *achieved = suite_achieved(*state, suite, (Evidence[2]){{&trace, true}}, 0);
    assert_int_equal(achieved[0], TAKEN_NEVER);
    assert_int_equal(achieved[1], TAKEN_CERTAINLY);
}

static void base64_has_the_standard_digits(void **state) {
    const char *const plain[] = {"", "f", "fo", "foo", "\xFB\xFF\xFE!"};
    const char *const coded[] = {"", "Zg==", "Zm8=", "Zm9v", "+//+IQ=="};
    for (size_t at = 0; at < COUNT_OF(plain); at++) {
        Text out = {.task = *state}, back = {.task = *state};
        base64_encode(&out, plain[at], strlen(plain[at]));
        assert_string_equal(text_string(&out), coded[at]);
        assert_true(base64_decode(&back, coded[at]));
        assert_string_equal(text_string(&back), plain[at]);
    }
    const char *const wrong[] = {"Zg=", "Z===", "Zg==Zg==", "Zm9\xC3"};
    for (size_t at = 0; at < COUNT_OF(wrong); at++)
        assert_false(base64_decode(&(Text){.task = *state}, wrong[at]));
}

static const char *exported_conveyor(Task *task) {
    const char *conveyor = models_case(task, "conveyor").specification;
    Text file = {.task = task};
    export_suite(&file, conveyor, suite_of(task, conveyor, COVER_EDGES), EXPORT_SEPARATE);
    return file.bytes;
}

static void an_exported_suite_reads_back_whole(void **state) {
    const char *file = exported_conveyor(*state);
    Exported exported = export_read(*state, file, strlen(file));
    assert_string_equal(exported.name, "conveyor");
    Text again = {.task = *state};
    export_suite(&again, exported.specification, &exported.suite, EXPORT_SEPARATE);
    assert_string_equal(again.bytes, file);
}

/* Switches that each flip some time after a press, unseen until they report it. */
static const char *switches(Task *task, uint32_t count) {
    Text inputs = {.task = task}, outputs = inputs, clocks = inputs, automata = inputs;
    for (uint32_t at = 0; at < count; at++) {
        const char *comma = at ? "," : "";
        text_add_format(&inputs, "%s'press%u','poke%u'", comma, at, at);
        text_add_format(&outputs, "%s'done%u'", comma, at);
        text_add_format(&clocks, "%s'x%u'", comma, at);
        text_add_format(&automata,
                        "%s{'name':'S%u','initial':'A','locations':[{'name':'A'},{'name':'B',"
                        "'invariant':'x%u<=2'},{'name':'C','invariant':'x%u<=3'}],'edges':["
                        "{'from':'A','to':'B','action':'press%u','update':'x%u=0'},"
                        "{'from':'A','to':'A','action':'poke%u'},"
                        "{'from':'B','to':'C','guard':'x%u>=1'},"
                        "{'from':'C','to':'A','action':'done%u'}]}",
                        comma, at, at, at, at, at, at, at, at);
    }
    return task_format(task, "{'inputs':[%s],'outputs':[%s],'clocks':[%s],'automata':[%s]}",
                       inputs.bytes, outputs.bytes, clocks.bytes, automata.bytes);
}

static void tests_share_a_tester_and_are_the_same_for_any_threads(void **state) {
    const char *specification = switches(*state, 4);
    Compiled compiled = models_compile(*state, specification, NULL);
    Text files[2] = {{.task = *state}, {.task = *state}};
    for (uint32_t at = 0; at < COUNT_OF(files); at++) {
        const Suite *suite =
            suite_synthesize(*state, compiled_specification(&compiled), COVER_EDGES,
                             (SynthesisOptions){.threads = 1 + 2 * at});
        assert_string_equal(unreachable(*state, suite), "");
        assert_int_equal(suite->tests.count, 1);
        assert_true(check_claims(*state, suite, 0, compiled.model));
        /* Only a shared tester leaves the product without a slot for the purpose. */
        assert_int_equal(suite->tests.items[0].strategy->product->slots.count, 4);
        export_suite(&files[at], models_json(*state, specification), suite, EXPORT_PACKED);
    }
    assert_string_equal(files[0].bytes, files[1].bytes);
    Exported read = export_read(*state, files[0].bytes, files[0].length);
    assert_true(check_claims(*state, &read.suite, 0, compiled.model));
}

static void a_summary_says_why_tests_are_not_exact(void **state) {
    const Suite *suite =
        suite_of(*state, models_case(*state, "hidden-metronome").specification, COVER_EDGES);
    JsonWriter writer = {.text = {.task = *state}};
    write_object(&writer, NULL);
    write_suite_members(&writer, suite, NULL);
    assert_non_null(
        strstr(writer.text.bytes, "\"exact\":false,\"reason\":\"Internal steps repeat"));
    assert_non_null(strstr(writer.text.bytes, "\"determinizing\":"));
    Text words = {.task = *state};
    print_suite_inexactness(&words, suite);
    assert_non_null(strstr(words.bytes, "not exact. Internal steps repeat"));
}

typedef struct {
    Task *task;
    const char *file;
} Reading;

static void read_exported(void *context) {
    const Reading *reading = context;
    export_read(reading->task, reading->file, strlen(reading->file));
}

static void a_damaged_export_is_refused_with_the_cause(void **state) {
    const char *file = exported_conveyor(*state);
    const char *const rows[][3] = {
        {"\"version\": 1", "\"version\": 3", "of version 3"},
        {"\"version\": 1", "\"version\": 2", "\"packed\" is missing"},
        {"tactus-tests", "uppaal", "not an exported"},
        {"{", "[", "not an exported"},
        {"\"strategies\": [", "\"strategies\": [\"?\",", "/strategies/0\": this is not Base64"},
        {"\"strategies\"", "\"plans\"", "\"strategies\" is missing"},
        {"\"suite\"", "\"other\"", "exactly one strategy"},
        {"\"tests\":[", "\"tests\":[{},", "one test for each strategy"},
        {"\"goals\":[\"", "\"goals\":[\"more\",\"", "other goals"},
        {"\"goals\":[0", "\"goals\":[9", "/suite/tests/0/goals/0"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const char *old = strstr(file, rows[at][0]);
        assert_non_null(old);
        Reading reading = {*state, task_format(*state, "%.*s%s%s", (int)(old - file), file,
                                               rows[at][1], old + strlen(rows[at][0]))};
        Failure failure;
        assert_false(failure_catch(read_exported, &reading, &failure));
        assert_int_equal(failure.kind, FAILURE_INPUT);
        if (!strstr(failure.message, rows[at][2]))
            fail_msg("\"%s\" lacks \"%s\"", failure.message, rows[at][2]);
    }
}

static const char *joined(Task *task, Strings strings) {
    Text text = {.task = task};
    for (uint32_t at = 0; at < strings.count; at++)
        text_add_format(&text, "[%s]", strings.items[at]);
    return text_string(&text);
}

static void the_survivors_conform_or_show_only_beyond_the_suite(void **state) {
    const char *specification =
        "{'inputs':['i'],'outputs':['o','p'],'clocks':['x'],'automata':[{'name':'M','initial':'A',"
        "'locations':[{'name':'A'},{'name':'B','invariant':'x <= 5'},{'name':'C'}],'edges':["
        "{'from':'A','to':'B','action':'i','guard':'x > 6','update':'x = 0'},"
        "{'from':'B','to':'C','action':'o','guard':'x >= 2'}]}]}";
    const FaultModel *model =
        fault_model_new(*state, models_compile(*state, specification, NULL).specification, 0, 0);
    const Suite *suite = suite_of(*state, specification, COVER_EDGES);
    ScoreOptions options = {.seed = 1,
                            .rounds = 30,
                            .play = {.max_steps = 50, .max_time = TICKS_LONGEST},
                            .with_baseline = true};
    Score score = score_suite(*state, model, suite, options, thread_pool_new(*state, 2, NULL));
    Strings survivors = {0};
    for (uint32_t at = 0; at < score.results.count; at++) {
        MutantResult result = score.results.items[at];
        if (!result.killed)
            VECTOR_PUSH(*state, survivors,
                        task_format(*state, "%s: %s%s", FATE_NAMES[result.fate.fate],
                                    mutant_describe(*state, result.fault.mutant, result.fault.size),
                                    result.random_steps ? ", which random testing kills" : ""));
    }
    assert_string_equal(joined(*state, survivors),
                        "[conforming: M.B: \"x <= 5\" becomes \"x <= 4\"]"
                        "[conforming: M: A -> B (i): \"x > 6\" becomes \"x > 5\"]"
                        "[conforming: M: A -> B (i): \"x > 6\" holds at the bound itself]"
                        "[conforming: M: B -> C (o): \"x >= 2\" becomes \"x >= 3\"]"
                        "[conforming: M: B -> C (o): \"x >= 2\" fails at the bound itself]"
                        "[aimed_at: M: B -> C (o): it leads to B, which random testing kills]"
                        "[conforming: M: B -> C (o): it leads to A]"
                        "[conforming: M: B -> C (o): it also resets x]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_conveyor_needs_four_tests_for_nine_edges),
        TASK_TEST(lists_what_clocks_or_data_make_unreachable),
        TASK_TEST(chains_only_goals_that_the_tester_controls),
        TASK_TEST(random_suites_cover_exactly_what_is_reachable),
        TASK_TEST(counts_the_coverage_that_a_trace_shows),
        TASK_TEST(a_pass_does_not_cover_what_its_trace_rules_out),
        TASK_TEST(base64_has_the_standard_digits),
        TASK_TEST(an_exported_suite_reads_back_whole),
        TASK_TEST(tests_share_a_tester_and_are_the_same_for_any_threads),
        TASK_TEST(a_summary_says_why_tests_are_not_exact),
        TASK_TEST(a_damaged_export_is_refused_with_the_cause),
        TASK_TEST(the_survivors_conform_or_show_only_beyond_the_suite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
