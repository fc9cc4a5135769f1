/* What is inferred, suggested and proposed of a test interface, and channels that go both ways. */
#include "tests/support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/random.h"
#include "schema/specification.h"
#include "schema/summary.h"
#include "schema/uppaal/outline.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

static SpecificationSource *left_open(Task *task, const char *sketch) {
    SpecificationSource *source = sketch_read(task, sketch);
    source->infer_values = source->values.count == 0;
    return source;
}

/* "<set/1 >tell/0": the inputs and outputs, each with its number of values; or else the errors. */
static const char *interface_of(Task *task, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = task};
    Compiled compiled;
    if (!compile_sources(task, source, NULL, &diagnostics, &compiled))
        return models_lines(task, &diagnostics.errors);
    Text text = {.task = task};
    for (uint32_t i = 0; i < compiled.model->alphabet.actions.count; i++) {
        const Action *action = &compiled.model->alphabet.actions.items[i];
        if (action->kind != ACTION_INTERNAL)
            text_add_format(&text, "%s%c%s/%u", text.length ? " " : "",
                            action->kind == ACTION_INPUT ? '<' : '>', action->name,
                            action->value_count);
    }
    text_add(&text, compiled.system ? " +environment" : "");
    return text_string(&text);
}

static const char *warnings_as_json(Task *task, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = task};
    assert_non_null(model_compile(task, source, NULL, MODEL_WHOLE, &diagnostics));
    JsonWriter writer = {.text = {.task = task}};
    write_diagnostics(&writer, NULL, &diagnostics.warnings);
    return writer.text.bytes;
}

#define EXPECT_INTERFACE(sketch, expected)                                                         \
    assert_string_equal(interface_of(*state, left_open(*state, sketch)), expected)
#define EXPECT_WARNING(sketch, expected)                                                           \
    assert_contains(warnings_as_json(*state, left_open(*state, sketch)),                           \
                    models_json(*state, expected))

#define PACEMAKER(heart)                                                                           \
    "global broadcast chan sense, pace;\nautomaton Timer\nedge A A @sync pace?\n"                  \
    "automaton Pacer\nedge A A @sync pace!\n" heart "edge A A @sync pace?\n"                       \
    "system system Timer, Pacer, Body;\nenvironment Body\ninfer\n"
#define SENSED "edge A A @sync sense?\nautomaton Body\nedge A A @sync sense!\n"

static void channels_that_the_system_hears_itself_are_suggested(void **state) {
    EXPECT_INTERFACE(PACEMAKER(SENSED), "<sense/0 +environment");
    EXPECT_WARNING(PACEMAKER(SENSED), "may lack pace,");
    EXPECT_WARNING(PACEMAKER(SENSED), "'suggestion':{'inputs':['sense'],'outputs':['pace']}");
}

static void they_are_taken_where_the_interface_is_empty_or_refused(void **state) {
    EXPECT_INTERFACE(PACEMAKER("automaton Body\n"), ">pace/0 +environment");
    EXPECT_INTERFACE(PACEMAKER(SENSED) "global int n;\nvalues pace n",
                     "<sense/0 >pace/1 +environment");
    EXPECT_INTERFACE("global chan c;\nautomaton P\nedge A B @sync c?\nedge B A @sync c!\n"
                     "system system P;\ninfer",
                     "<c?/0 >c!/0");
}

#define CLOSED(client, server, more)                                                               \
    "global chan ask, tell; int[0,3] n;\nautomaton " server "\nedge A B @sync ask?\n"              \
    "edge B A @sync tell!\n" more "automaton " client "\nedge A B @sync ask!\n"                    \
    "edge B A @sync tell?\nsystem system " server ", " client ";\ninfer\n"
#define TAKEN "<ask/0 >tell/0 +environment"

static void names_give_an_environment_away(void **state) {
    EXPECT_INTERFACE(CLOSED("User", "Lamp", ""), TAKEN);
    EXPECT_INTERFACE(CLOSED("SampleUser2", "Lamp", ""), TAKEN);
    EXPECT_INTERFACE(CLOSED("room_env", "Lamp", ""), TAKEN);
    EXPECT_INTERFACE(CLOSED("Hand", "SUT", ""), TAKEN);
    EXPECT_WARNING(CLOSED("User", "Lamp", ""),
                   "'suggestion':{'environment':['User'],'inputs':['ask'],'outputs':['tell']}");
    EXPECT_INTERFACE(CLOSED("Diffuser", "UserInterface", ""), "");
}

static void an_environment_that_could_bring_a_refusal_is_not_taken(void **state) {
    EXPECT_INTERFACE(CLOSED("User", "Lamp", "edge A A @guard User.A\n"), "");
    const char *counting = "global chan c; int n;\nautomaton Lamp\nedge A A @sync c? @update n++\n"
                           "automaton User\nedge A A @sync c! @update n++\n"
                           "system system Lamp, User;\ninfer";
    EXPECT_INTERFACE(counting, "");
    assert_non_null(sketch_model(*state, counting, "{'reach': 'n == 4'}"));
}

static void the_first_edition_keeps_an_empty_interface(void **state) {
    const char *sketches[] = {CLOSED("User", "Lamp", ""), PACEMAKER("automaton Body\n")};
    for (size_t i = 0; i < COUNT_OF(sketches); i++) {
        SpecificationSource *source = left_open(*state, sketches[i]);
        source->edition = EDITION_1;
        assert_string_equal(interface_of(*state, source), i ? " +environment" : "");
    }
}

static void with_nothing_to_go_on_an_environment_is_proposed(void **state) {
    const char *sketch = CLOSED("Hand", "Lamp", "");
    const char *proposal = "{'environment':['Hand'],'inputs':['ask'],'outputs':['tell']}";
    EXPECT_INTERFACE(sketch, "");
    EXPECT_WARNING(sketch, "The processes: Lamp, Hand. The channels between them: ask (Hand -> "
                           "Lamp), tell (Lamp -> Hand).");
    EXPECT_WARNING(sketch, "--environment Hand");
    EXPECT_WARNING(sketch, proposal);
    JsonWriter outline = {.text = {.task = *state}};
    write_outline(&outline, NULL, left_open(*state, sketch), &(Diagnostics){.task = *state});
    assert_contains(outline.text.bytes, models_json(*state, proposal));
    EXPECT_WARNING("automaton P\nat A\nsystem system P;\ninfer", "No template is a likely");
}

static void a_channel_that_cannot_fire_comes_with_a_suggestion(void **state) {
    EXPECT_WARNING("global chan a[2], b;\ninputs a\nautomaton P\nedge A B @sync a[0]?\n"
                   "edge B A @sync b!\nsystem system P;",
                   "'suggestion':{'inputs':['a'],'outputs':['b']}");
    EXPECT_WARNING("global chan c;\nautomaton P\nedge A B @sync c?\nedge B A @sync c!\n"
                   "automaton Q\nedge A A @sync c!\nsystem system P, Q;",
                   "so this edge never fires");
}

#define SHARING(user)                                                                              \
    "global chan set[2], poke, done; int[0,2] a, b[2];\nautomaton Arm\n"                           \
    "edge A B @select i : int[0,1] @sync set[i]?\nedge A B @sync poke?\n"                          \
    "edge B A @guard a == b[0] @sync done!\nautomaton Hand\nedge A A @sync poke!\n" user           \
    "\nsystem system Arm, Hand;\nenvironment Hand\ninputs set poke\noutputs done\n"

static void values_are_bound_as_the_hint_would_bind_them(void **state) {
    const char *sketch =
        SHARING("edge A A @select i : int[0,2] @sync set[0]! @update b[0] = a = i");
    EXPECT_INTERFACE(sketch, "<set[0]/3 <set[1]/3 <poke/0 >done/0 +environment");
    EXPECT_WARNING(sketch, "'suggestion':{'values':{'set':['a','b']}}");
    assert_contains(sketch_remarks(*state, sketch, NULL), "add \"values\": {\"set\": [\"a\"]}");

    JsonWriter writer = {.text = {.task = *state}};
    write_specification(&writer, NULL,
                        specification_instantiate(*state, left_open(*state, sketch),
                                                  &(Diagnostics){.task = *state}));
    assert_contains(writer.text.bytes, "\"values\":{\"set\":[\"a\",\"b\"]}");
}

static void a_value_that_no_input_writes_goes_with_the_inputs(void **state) {
    EXPECT_INTERFACE(SHARING("edge A A @update a = 1\nedge A A @sync done? @update a = 0"),
                     "<set[0]/0 <set[1]/0 <poke/1 >done/0 +environment");
}

#define ALSO_WRITTEN(edge) SHARING("edge A A @sync set[0]! @update a = 0\n" edge " @update a = 1")

static void an_input_that_misses_a_hidden_write_gets_a_warning(void **state) {
    EXPECT_WARNING(ALSO_WRITTEN("edge A A"), "this hidden edge writes a, but the input \\'poke");
    const char *seen = ALSO_WRITTEN("edge A A @sync done?");
    assert_null(strstr(warnings_as_json(*state, left_open(*state, seen)), "hidden edge"));
}

static void values_that_are_given_are_not_added_to(void **state) {
    const char *sketch = SHARING("edge A A @sync set[0]! @update a = b[0] = 1\nvalues set a");
    assert_contains(interface_of(*state, left_open(*state, sketch)), "the environment writes b");
}

#define ECHO                                                                                       \
    "global chan c; int[0,2] n;\nautomaton P\nedge A B @sync c? @update n = 2\n"                   \
    "edge B A @sync c!\nsystem system P;\ninputs c\noutputs c\n"

static void a_two_way_channel_has_an_action_for_each_direction(void **state) {
    assert_string_equal(listing_steps(*state, sketch_model(*state, ECHO, NULL), (int32_t[]){0}),
                        "c? -> P.B\n");
    EXPECT_INTERFACE(ECHO "values c n", "<c?/1 >c!/1");
    EXPECT_INTERFACE(ECHO "values c! n", "<c?/0 >c!/1");
    const Model *model = sketch_model(*state, ECHO, "{'sequence': ['c', 'c']}");
    assert_contains(listing_facts(*state, model, listing_walk(*state, model, "0 0")), "accepting");

    JsonWriter writer = {.text = {.task = *state}};
    write_specification(
        &writer, NULL,
        specification_instantiate(*state, left_open(*state, ECHO), &(Diagnostics){.task = *state}));
    assert_string_equal(listing_of_model(*state, models_model(*state, writer.text.bytes, NULL), 9),
                        listing_of_model(*state, sketch_model(*state, ECHO, NULL), 9));
}

/* Two processes on each side. Each can send and receive on both channels, so none fires alone. */
static const char *random_network(Task *task, Random *random) {
    static const char *const indices[] = {"0", "1", "n", "1 - n"};
    static const char *const guards[] = {"", "", "@guard n == 0", "@guard x > 1",
                                         "@guard x < 3 || n"};
    Text text = {.task = task};
    text_add_format(&text, "global %s chan c[2]; int[0,1] n; clock x;\n",
                    random_below(random, 2) ? "broadcast" : "");
    for (const char *name = "PQEF"; *name; name++) {
        text_add_format(&text, "automaton %c\nat A @invariant n < 2\nat B @invariant n < 2\n",
                        *name);
        text_add(&text, "edge Z Z @sync c[n]!\nedge Z Z @sync c[n]?\n");
        for (int edge = 0; edge < 4; edge++) {
            const char *ends = &"A B A A"[2 * random_below(random, 3)];
            const char *guard = guards[random_below(random, COUNT_OF(guards))];
            text_add_format(&text, "edge %.3s %s @sync c[%s]%c %s\n", ends, guard,
                            indices[random_below(random, COUNT_OF(indices))], "!?"[edge % 2],
                            *name == 'P' ? "@update n = 1 - n" : "");
        }
    }
    text_add(&text, "system system P, Q, E, F;\nenvironment E F\n");
    return text.bytes;
}

typedef struct {
    const Model *model;
    Text *text;
    Strings lines;
} Steps;

/* The name of the action, with the mark that its sender calls for unless it has one. */
static void note_step(void *context, const Transition *transition) {
    Steps *steps = context;
    const Model *model = steps->model;
    Text line = {.task = steps->text->task};
    text_add(&line, model->alphabet.actions.items[transition->action].name);
    if (!strpbrk(line.bytes, "?!"))
        text_add_char(
            &line, "!?"[model->slots[model->parts[transition->parts[0]].process].in_environment]);
    for (uint32_t i = 0; i < transition->part_count; i++)
        text_add_format(&line, " %u", transition->parts[i]);
    text_add_format(&line, " [%u] %s\n", transition->guard.count,
                    listing_state(line.task, model, transition->target));
    VECTOR_PUSH(line.task, steps->lines, line.bytes);
}

static int compare_lines(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static const char *sorted_steps(Task *task, const Model *model, const int32_t *state) {
    Text text = {.task = task};
    Steps steps = {model, &text, {0}};
    stepper_transitions(stepper_new(task, model), state, note_step, &steps);
    if (steps.lines.count)
        qsort(steps.lines.items, steps.lines.count, sizeof *steps.lines.items, compare_lines);
    for (uint32_t i = 0; i < steps.lines.count; i++)
        text_add(&text, steps.lines.items[i]);
    return text_string(&text);
}

static void making_channels_two_way_changes_only_the_names_of_steps(void **state) {
    size_t compared = 0;
    for (uint32_t seed = 0; seed < testing_seeds(40); seed++) {
        Task *task = task_child(*state);
        const char *sketch = random_network(task, &(Random){seed});
        const Model *hidden = sketch_model(task, sketch, NULL);
        const Model *two_way =
            sketch_model(task, task_format(task, "%sinputs c\noutputs c", sketch), NULL);
        assert_int_equal(two_way->slot_count, 5);
        for (int32_t bits = 0; bits < 32; bits++) {
            int32_t slots[] = {bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3 & 1, bits >> 4};
            const char *expected = sorted_steps(task, hidden, slots);
            assert_string_equal(sorted_steps(task, two_way, slots), expected);
            compared += count_lines(expected);
        }
        task_delete(task);
    }
    assert_true(compared > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(channels_that_the_system_hears_itself_are_suggested),
        TASK_TEST(they_are_taken_where_the_interface_is_empty_or_refused),
        TASK_TEST(names_give_an_environment_away),
        TASK_TEST(an_environment_that_could_bring_a_refusal_is_not_taken),
        TASK_TEST(the_first_edition_keeps_an_empty_interface),
        TASK_TEST(with_nothing_to_go_on_an_environment_is_proposed),
        TASK_TEST(a_channel_that_cannot_fire_comes_with_a_suggestion),
        TASK_TEST(values_are_bound_as_the_hint_would_bind_them),
        TASK_TEST(a_value_that_no_input_writes_goes_with_the_inputs),
        TASK_TEST(an_input_that_misses_a_hidden_write_gets_a_warning),
        TASK_TEST(values_that_are_given_are_not_added_to),
        TASK_TEST(a_two_way_channel_has_an_action_for_each_direction),
        TASK_TEST(making_channels_two_way_changes_only_the_names_of_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
