/* Which mutants a model has, and that each does what its description says. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/mutate/mutants.h"
#include "tests/support/models.h"
#include "tests/unit/listing.h"

enum { MOST_STATES = 60 };

#define REDIS "examples/redis/specification.json"

static Mutants mutants_from(Task *task, const char *specification) {
    return mutants_of(task, models_compile(task, specification, NULL).specification, true);
}

static const char *listed(Task *task, const char *specification, MutationKind kind) {
    Mutants mutants = mutants_from(task, specification);
    Text text = {.task = task};
    for (uint32_t i = 0; i < mutants.list.count; i++)
        if (mutants.list.items[i].kind == kind)
            text_add_format(&text, "%s\n", mutant_describe(task, &mutants.list.items[i], 1));
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] == '"')
            text.bytes[i] = '\'';
    return text_string(&text);
}

static const Mutant *find(Task *task, const Mutants *mutants, const char *description,
                          int32_t size) {
    for (uint32_t i = 0; i < mutants->list.count; i++)
        if (strcmp(mutant_describe(task, &mutants->list.items[i], size),
                   models_json(task, description)) == 0)
            return &mutants->list.items[i];
    fail_msg("there is no mutant %s", description);
    return NULL;
}

static const Model *compiled(Task *task, const char *specification, const char *description,
                             int32_t size) {
    Mutants mutants = mutants_from(task, specification);
    CompiledMutant mutant =
        mutant_compile(task, &mutants, find(task, &mutants, description, size), size);
    assert_null(mutant.why_invalid);
    return mutant.models.whole;
}

/* `edits` are pairs of a text and what replaces it, up to a NULL. The mutant must behave as the
 * specification does after those edits. */
static void expect_as_edited(Task *task, const char *specification, const char *description,
                             int32_t size, const char *const *edits) {
    const char *text = models_json(task, specification);
    for (; *edits; edits += 2) {
        const char *old = models_json(task, edits[0]), *at = strstr(text, old);
        assert_non_null(at);
        text = task_format(task, "%.*s%s%s", (int)(at - text), text, models_json(task, edits[1]),
                           at + strlen(old));
    }
    assert_string_equal(
        listing_of_model(task, compiled(task, specification, description, size), MOST_STATES),
        listing_of_model(task, models_model(task, text, NULL), MOST_STATES));
}

#define EXPECT_AS(task, specification, description, size, ...)                                     \
    expect_as_edited(task, specification, description, size,                                       \
                     (const char *const[]){__VA_ARGS__, NULL})

static const char *steps_after(Task *task, const Model *model, const char *positions) {
    return listing_steps(task, model, listing_walk(task, model, positions));
}

static const char lamp[] =
    "{'inputs':['press'],'outputs':['glow','buzz'],'clocks':['x'],'automata':[{'name':'M',"
    "'initial':'A','locations':[{'name':'A'},{'name':'B','invariant':'x <= 5'},"
    "{'name':'C','kind':'urgent'}],'edges':["
    "{'from':'A','to':'B','action':'press','guard':'x > 0','update':'x = 0'},"
    "{'from':'B','to':'C','action':'glow','guard':'2 <= x'}]}]}";

static void a_small_automaton_has_every_fault_of_its_graph(void **state) {
    static const char *const expected[MUTATION_KIND_COUNT] = {
        [MUTATION_BOUND_MOVED] = "M.B: 'x <= 5' becomes 'x <= 4'\n"
                                 "M.B: 'x <= 5' becomes 'x <= 6'\n"
                                 "M: A -> B (press): 'x > 0' becomes 'x > 1'\n"
                                 "M: A -> B (press): 'x > 0' holds at the bound itself\n"
                                 "M: B -> C (glow): '2 <= x' becomes '1 <= x'\n"
                                 "M: B -> C (glow): '2 <= x' becomes '3 <= x'\n"
                                 "M: B -> C (glow): '2 <= x' fails at the bound itself\n",
        [MUTATION_TIMER_MOVED] = "M.B: the window for leaving, on x, moves by -1\n"
                                 "M.B: the window for leaving, on x, moves by +1\n",
        [MUTATION_DEADLINE_DROPPED] = "M.C: it is not urgent\nM.B: 'x <= 5' is left out\n",
        [MUTATION_OUTPUT_CHANGED] = "M: B -> C (glow): it gives buzz\n",
        [MUTATION_OUTPUT_DROPPED] = "M: B -> C (glow): it gives no output\n",
        [MUTATION_EDGE_MISSING] = "M: A -> B (press): it is missing\n"
                                  "M: B -> C (glow): it is missing\n",
        [MUTATION_SOURCE_CHANGED] = "M: A -> B (press): it starts from B\n"
                                    "M: A -> B (press): it starts from C\n"
                                    "M: B -> C (glow): it starts from C\n"
                                    "M: B -> C (glow): it starts from A\n",
        [MUTATION_TARGET_CHANGED] = "M: A -> B (press): it leads to A\n"
                                    "M: A -> B (press): it leads to C\n"
                                    "M: B -> C (glow): it leads to B\n"
                                    "M: B -> C (glow): it leads to A\n",
        [MUTATION_RESET_LOST] = "M: A -> B (press): 'x = 0' is left out\n",
        [MUTATION_RESET_ADDED] = "M: B -> C (glow): it also resets x\n",
        [MUTATION_INPUT_NOT_IGNORED] =
            "M: A -> B (press): it is also taken from B, and then leads to B\n"
            "M: A -> B (press): it is also taken from B, and then leads to C\n"
            "M: A -> B (press): it is also taken from B, and then leads to A\n"
            "M: A -> B (press): it is also taken from C, and then leads to B\n"
            "M: A -> B (press): it is also taken from C, and then leads to C\n"
            "M: A -> B (press): it is also taken from C, and then leads to A\n"
            "M: A -> B (press): it is taken whatever its guard\n",
    };
    for (MutationKind kind = 0; kind < MUTATION_KIND_COUNT; kind++)
        assert_string_equal(listed(*state, lamp, kind), expected[kind] ? expected[kind] : "");
    Mutants plain = mutants_of(*state, models_compile(*state, lamp, NULL).specification, false);
    assert_int_equal(plain.list.count, mutants_from(*state, lamp).list.count - 7);
}

static void faults_of_the_graph_do_what_they_say(void **state) {
    Task *task = *state;
    EXPECT_AS(task, lamp, "M.C: it is not urgent", 1, ",'kind':'urgent'", "");
    EXPECT_AS(task, lamp, "M.B: 'x <= 5' is left out", 1, "x <= 5", "");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it gives buzz", 1, "'action':'glow'",
              "'action':'buzz'");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it gives no output", 1, "'action':'glow',", "");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it is missing", 1, "2 <= x", "false");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it starts from A", 1, "'from':'B'", "'from':'A'");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it leads to A", 1, "'to':'C'", "'to':'A'");
    EXPECT_AS(task, lamp, "M: B -> C (glow): it also resets x", 1, "2 <= x'",
              "2 <= x','update':'x = 0'");
    EXPECT_AS(task, lamp, "M: B -> C (glow): '2 <= x' fails at the bound itself", 1, "2 <= x",
              "2 < x");
    EXPECT_AS(task, lamp, "M: A -> B (press): it is taken whatever its guard", 1, "x > 0", "");
    EXPECT_AS(task, lamp, "M: A -> B (press): it is also taken from C, and then leads to A", 1,
              "2 <= x'}",
              "2 <= x'},{'from':'C','to':'A','action':'press','guard':'x > 0','update':'x = 0'}");
}

static void bounds_move_by_the_size_but_not_below_zero(void **state) {
    Task *task = *state;
    EXPECT_AS(task, lamp, "M.B: 'x <= 5' becomes 'x <= 12'", 7, "x <= 5", "x <= 12");
    EXPECT_AS(task, lamp, "M.B: 'x <= 5' becomes 'x <= 0'", 7, "x <= 5", "x <= 0");
    EXPECT_AS(task, lamp, "M.B: the window for leaving, on x, moves by -3", 3, "x <= 5", "x <= 2",
              "2 <= x", "0 <= x");
    Mutants mutants = mutants_from(task, lamp);
    assert_true(find(task, &mutants, "M.B: 'x <= 5' becomes 'x <= 6'", 1)->is_sized);
    assert_false(find(task, &mutants, "M.B: 'x <= 5' is left out", 1)->is_sized);
}

static void a_mutant_past_a_limit_says_so(void **state) {
    const char *specification =
        "{'outputs':['o'],'clocks':['x','y'],'automata':[{'name':'M','initial':'A','locations':"
        "[{'name':'A'}],'edges':[{'from':'A','to':'A','action':'o','guard':'x > 9 && y > 9'}]}]}";
    Mutants mutants = mutants_from(*state, specification);
    CompiledMutant mutant =
        mutant_compile(*state, &mutants, &mutants.list.items[1], LIMIT_CLOCK_CONSTANT);
    assert_non_null(strstr(mutant.why_invalid, "LIMIT_CLOCK_CONSTANT"));
}

static void precedence_and_functions_are_kept(void **state) {
    Task *task = *state;
    const char *text = testing_read_file(task, "tests/inputs/reset-in-function.json");
    EXPECT_AS(task, text, "M.B: 'x <= N >> 1' becomes 'x <= (N >> 1) + 1'", 1, "N >> 1", "5");
    EXPECT_AS(task, text, "M: A -> B (go): in start(), 'x = 0' is left out", 1, "x = 0;", "");
}

static const char two_callers[] =
    "{'inputs':['a','b'],'outputs':['o'],'clocks':['x','y'],'environment':['E'],"
    "'declarations':'void start() { x = y = 0; }','automata':["
    "{'name':'M','initial':'A','locations':[{'name':'A'}],'edges':["
    "{'from':'A','to':'A','action':'a','update':'start()'},"
    "{'from':'A','to':'A','action':'b','update':'start()'},"
    "{'from':'A','to':'A','action':'o','guard':'x < y'}]},"
    "{'name':'E','initial':'I','locations':[{'name':'I','invariant':'x <= 3'}],'edges':["
    "{'from':'I','to':'I','update':'start()'}]}]}";

static void a_function_is_faulty_for_one_caller_or_all_but_not_for_the_environment(void **state) {
    Task *task = *state;
    const char *rest = "o [x - y < 0] -> M.A E.I\n- {y = 0, x = 0} -> M.A E.I\n";
    const Model *model =
        compiled(task, two_callers, "M: A -> A (b): in start(), 'x = y = 0' becomes 'y = 0'", 1);
    assert_string_equal(
        steps_after(task, model, ""),
        task_format(task, "a {y = 0, x = 0} -> M.A E.I\nb {y = 0} -> M.A E.I\n%s", rest));
    model = compiled(task, two_callers, "M, in start(): 'y = 0' is left out", 1);
    assert_string_equal(steps_after(task, model, ""),
                        task_format(task, "a {x = 0} -> M.A E.I\nb {x = 0} -> M.A E.I\n%s", rest));
    assert_string_equal(listed(task, two_callers, MUTATION_DEADLINE_DROPPED), "");
    EXPECT_AS(task, two_callers, "M: A -> A (o): the bound of 'x < y' moves by -2", 2, "x < y",
              "x < y - 2");
}

static void a_timer_moves_wherever_it_is_spelt(void **state) {
    Task *task = *state;
    const char *redis = testing_read_file(task, REDIS);
    EXPECT_AS(task, redis, "TTL: each bound that uses it moves by -20", 20, "TTL = 100",
              "TTL = 80");
    EXPECT_AS(task, redis, "Key.Volatile: each bound of 100 on t moves by +3", 3, "t <= TTL",
              "t <= 103", "t >= TTL", "t >= 103");
    Mutants mutants = mutants_from(task, redis);
    const Mutant *timer = find(task, &mutants, "TTL: each bound that uses it moves by +1", 1);
    const uint32_t parts[] = {3, 14, 15};
    const ProcessLocation locations[] = {{0, 1}, {0, 4}};
    assert_int_equal(timer->parts.count, COUNT_OF(parts));
    assert_memory_equal(timer->parts.items, parts, sizeof parts);
    assert_int_equal(timer->locations.count, COUNT_OF(locations));
    assert_memory_equal(timer->locations.items, locations, sizeof locations);
}

static const char store[] =
    "{'inputs':['set'],'outputs':['value'],'declarations':'int[0,2] v; int[0,2] w;',"
    "'values':{'set':['v'],'value':['w']},'automata':[{'name':'M','initial':'A',"
    "'locations':[{'name':'A'}],'edges':["
    "{'from':'A','to':'A','action':'set','select':'i : int[1,2]','update':'v = i, w = i'},"
    "{'from':'A','to':'A','action':'value'}]}]}";

static void a_mishandled_value_is_still_the_one_that_was_sent(void **state) {
    Task *task = *state;
    const char *const cases[][2] = {
        {"M: A -> A (set): v keeps its old value",
         "set(1) -> M.A v=0 w=1\nset(2) -> M.A v=0 w=2\nvalue(0) -> M.A v=0 w=0\n"},
        {"M: A -> A (set): every choice has the effect of the first",
         "set(1) -> M.A v=1 w=1\nset(2) -> M.A v=1 w=1\nvalue(0) -> M.A v=0 w=0\n"},
        {"M: A -> A (value): it carries w - 1",
         "set(1) -> M.A v=1 w=1\nset(2) -> M.A v=2 w=2\nvalue(2) -> M.A v=0 w=0\n"},
        {"M: A -> A (set): it is missing for choice 2 of 2",
         "set(1) -> M.A v=1 w=1\nvalue(0) -> M.A v=0 w=0\n"},
        {"M: A -> A (set): 'w = i' becomes 'w = i + 1'",
         "set(1) -> M.A v=1 w=2\nset(2) -> M.A v=2 w=2\nvalue(0) -> M.A v=0 w=0\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(steps_after(task, compiled(task, store, cases[i][0], 1), ""),
                            cases[i][1]);
    assert_null(strstr(listed(task, store, MUTATION_UPDATE_CHANGED), "v = i"));
}

static const char channels[] =
    "{'semantics':'uppaal','inputs':['put'],'outputs':['got','lost'],'environment':['E'],"
    "'declarations':'chan put, got, lost; int[0,1] v; int[0,1] w;',"
    "'values':{'put':['v'],'got':['w']},'automata':["
    "{'name':'M','initial':'A','locations':[{'name':'A'},{'name':'B'}],'edges':["
    "{'from':'A','to':'B','sync':'put?','update':'w = v'},{'from':'B','to':'A','sync':'got!'}]},"
    "{'name':'E','initial':'I','locations':[{'name':'I'}],'edges':["
    "{'from':'I','to':'I','sync':'put!','select':'i : int[0,1]','update':'v = i'},"
    "{'from':'I','to':'I','sync':'got?'}]}]}";

static void channels_and_an_environment_take_faults_too(void **state) {
    Task *task = *state;
    Mutants mutants = mutants_from(task, channels);
    const Mutant *stuck = find(task, &mutants, "M: A -> B (put?): v is always taken for 1", 1);
    CompiledMutant both = mutant_compile(task, &mutants, stuck, 1);
    const char *steps = "put(0) -> M.B E.I v=0 w=1\nput(1) -> M.B E.I v=0 w=1\n";
    assert_string_equal(steps_after(task, both.models.whole, ""), steps);
    assert_string_equal(steps_after(task, both.models.system, ""), steps);
    const Model *changed = compiled(task, channels, "M: B -> A (got!): it gives lost", 1);
    assert_memory_equal(steps_after(task, changed, "1"), "lost -> M.A", strlen("lost -> M.A"));
    const Model *silent = compiled(task, channels, "M: B -> A (got!): it gives no output", 1);
    assert_memory_equal(steps_after(task, silent, "1"), "- -> M.A", strlen("- -> M.A"));
}

static const char counter[] =
    "{'inputs':['up'],'outputs':['full'],'declarations':'const int N = 3; int[0,9] n; bool on;"
    "int unread; bool reached() { return n == 2 * N; }','automata':[{'name':'M','initial':'A',"
    "'locations':[{'name':'A'}],'edges':["
    "{'from':'A','to':'A','action':'up','guard':'n < N','update':'n++, on = true, unread = 1'},"
    "{'from':'A','to':'A','action':'full','guard':'on && reached()'}]}]}";

static void data_has_faults_in_constants_comparisons_and_updates(void **state) {
    Task *task = *state;
    assert_string_equal(listed(task, counter, MUTATION_CONSTANT_CHANGED),
                        "M: A -> A (up): 'n < N' becomes 'n < N + 1'\n"
                        "M: A -> A (up): 'n < N' becomes 'n < N - 1'\n"
                        "M, in reached(): 'n == 2 * N' becomes 'n == 2 * N + 1'\n"
                        "M, in reached(): 'n == 2 * N' becomes 'n == 2 * N - 1'\n"
                        "N: each number that uses it is 1 less\n"
                        "N: each number that uses it is 1 more\n"
                        "n: it starts at 1\n"
                        "on: it starts at 1\n");
    assert_string_equal(listed(task, counter, MUTATION_UPDATE_CHANGED),
                        "M: A -> A (up): 'n++' is left out\n"
                        "M: A -> A (up): 'n++' steps by 2\n"
                        "M: A -> A (up): 'on = true' is left out\n"
                        "M: A -> A (up): 'on = true' becomes 'on = false'\n"
                        "M, in reached(): for the result, 'n == 2 * N' becomes '!(n == 2 * N)'\n");
    EXPECT_AS(task, counter, "M: A -> A (up): 'n < N' becomes 'n <= N'", 1, "n < N", "n <= N");
    EXPECT_AS(task, counter, "M: A -> A (up): 'n++' steps by 2", 1, "n++", "n += 2");
    EXPECT_AS(task, counter, "M, in reached(): 'n == 2 * N' becomes 'n <= 2 * N'", 1, "==", "<=");
    EXPECT_AS(task, counter, "M: A -> A (full): 'on && reached()' has || for &&", 1, "&&", "||");
    EXPECT_AS(task, counter, "M: A -> A (full): 'on && reached()' becomes 'on && true'", 1,
              "on && reached()", "on");
    EXPECT_AS(task, counter, "n: it starts at 1", 1, "n;", "n = 1;");
}

static const char *ring(Task *task, uint32_t length) {
    Text text = {.task = task};
    text_add(&text, "{'inputs':['i'],'automata':[{'name':'M','initial':'L0','locations':[");
    for (uint32_t i = 0; i < length; i++)
        text_add_format(&text, "%s{'name':'L%u'}", i ? "," : "", i);
    text_add(&text, "],'edges':[");
    for (uint32_t i = 0; i < length; i++)
        text_add_format(&text, "%s{'from':'L%u','to':'L%u','action':'i'}", i ? "," : "", i,
                        (i + 1) % length);
    text_add(&text, "]}]}");
    return text.bytes;
}

static void a_large_automaton_keeps_some_faults_of_each_kind_at_every_edge(void **state) {
    enum { LENGTH = 200 };
    Mutants mutants = mutants_from(*state, ring(*state, LENGTH));
    assert_int_equal(mutants.list.count, LIMIT_MUTANTS);
    uint32_t counts[LENGTH][MUTATION_KIND_COUNT] = {0};
    for (uint32_t i = 0; i < mutants.list.count; i++)
        counts[mutants.list.items[i].parts.items[0]][mutants.list.items[i].kind]++;
    for (uint32_t part = 0; part < LENGTH; part++) {
        assert_int_equal(counts[part][MUTATION_EDGE_MISSING], 1);
        assert_int_equal(counts[part][MUTATION_SOURCE_CHANGED], 4);
        assert_int_equal(counts[part][MUTATION_TARGET_CHANGED], 5);
    }
    assert_int_equal(mutants_from(*state, ring(*state, 3 * LIMIT_MUTANTS)).list.count,
                     LIMIT_MUTANTS);
}

static void every_mutant_of_the_cases_compiles_with_the_same_names(void **state) {
    Strings names = models_case_names(*state);
    for (uint32_t i = 0; i < names.count; i++) {
        Task *task = task_child(*state);
        const char *specification = models_case(task, names.items[i]).specification;
        const Model *original = models_model(task, specification, NULL);
        Mutants mutants = mutants_from(task, specification);
        assert_true(mutants.list.count > 0);
        for (uint32_t j = 0; j < mutants.list.count; j++) {
            const Model *model =
                mutant_compile(task, &mutants, &mutants.list.items[j], 2).models.whole;
            assert_non_null(model);
            assert_int_equal(model->part_count, original->part_count);
            assert_int_equal(model->alphabet.actions.count, original->alphabet.actions.count);
        }
        task_delete(task);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_small_automaton_has_every_fault_of_its_graph),
        TASK_TEST(faults_of_the_graph_do_what_they_say),
        TASK_TEST(bounds_move_by_the_size_but_not_below_zero),
        TASK_TEST(a_mutant_past_a_limit_says_so),
        TASK_TEST(precedence_and_functions_are_kept),
        TASK_TEST(a_function_is_faulty_for_one_caller_or_all_but_not_for_the_environment),
        TASK_TEST(a_timer_moves_wherever_it_is_spelt),
        TASK_TEST(a_mishandled_value_is_still_the_one_that_was_sent),
        TASK_TEST(channels_and_an_environment_take_faults_too),
        TASK_TEST(data_has_faults_in_constants_comparisons_and_updates),
        TASK_TEST(a_large_automaton_keeps_some_faults_of_each_kind_at_every_edge),
        TASK_TEST(every_mutant_of_the_cases_compiles_with_the_same_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
