/* From bytes to nodes, and from nodes to traces. */
#include <iconv.h>
#include <string.h>

#include "schema/trace.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"

#define BYTES(literal) ((Bytes){literal, sizeof(literal) - 1})

static const char *errors_of(const Node *node) {
    return models_lines(node->document->task, &node->document->diagnostics->errors);
}

static const char *why_unreadable(Task *task, Bytes bytes) {
    Diagnostics diagnostics = {.task = task};
    Node root;
    assert_false(node_parse(task, bytes, "", &diagnostics, &root));
    assert_int_equal(diagnostics.error_count, 1);
    return diagnostic_sentence(task, &diagnostics.errors.items[0]);
}

static Bytes encode(Task *task, const char *text, const char *encoding) {
    size_t left = strlen(text), room = 4 * left;
    char *input = task_string(task, text), *start = task_alloc(task, room, 1), *output = start;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &input, &left, &output, &room), 0);
    iconv_close(converter);
    return (Bytes){start, (size_t)(output - start)};
}

static void every_unicode_form_reads_the_same(void **state) {
    static const char *const FORMS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    static const char MARKED[] = "\xEF\xBB\xBF\r\n{\"arrêt\":\r\n [\"门𝄞\", 0.1]}\r\n";
    for (size_t i = 0; i < 2 * COUNT_OF(FORMS); i++) {
        Diagnostics diagnostics = {.task = *state};
        Node root;
        Bytes bytes = encode(*state, MARKED + (i % 2 ? 3 : 0), FORMS[i / 2]);
        assert_true(node_parse(*state, bytes, "", &diagnostics, &root));
        assert_string_equal(node_text(*state, &root), "{\"arrêt\":[\"门𝄞\",0.1]}");
    }
}

static void unreadable_text_names_its_cause_and_place(void **state) {
    const struct {
        Bytes bytes;
        const char *place, *cause;
    } rows[] = {
        {BYTES("{\r\n\"é\": \"arr\xEAt\"}"), "line 2, column 10", "0xEA is not UTF-8"},
        {BYTES("\xFF\xFE[\0]"), "line 1, column 2", "UTF-16LE, but is damaged"},
        {BYTES(" \n"), "line 2, column 1", "empty"},
        {BYTES("[1234567,\n 1, 2,]"), "line 2, column 7", "no comma may follow"},
        {BYTES("{\n// why\n}"), "line 2, column 1", "no comments"},
        {BYTES("{'a': 1}"), "line 1, column 2", "double quotes"},
        {BYTES("{“a”: 1}"), "line 1, column 2", "double quotes"},
        {BYTES("```json\n[]\n```"), "line 1, column 1", "Markdown"},
        {BYTES("<nta/>"), "line 1, column 1", "looks like XML"},
        {BYTES("[\"a\\u0000\"]"), "line 1", "may not hold \\u0000"},
        {BYTES("[01]"), "line 1", "not valid JSON"},
        {BYTES("[1.]"), "line 1", "not valid JSON"},
        {BYTES("[1-2]"), "line 1", "not valid JSON"},
        {BYTES("[-]"), "line 1", "not valid JSON"},
        {BYTES("{} {}"), "line 1, column 4", "end of file expected"},
        {BYTES("{\"a\": 1, \"a\": 2"), "line 1", "not valid JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *sentence = why_unreadable(*state, rows[i].bytes);
        assert_contains(sentence, rows[i].place);
        assert_contains(sentence, rows[i].cause);
    }
}

static const char *nested(Task *task, uint32_t depth) {
    char *text = task_alloc(task, 2 * depth + 1, 1);
    memset(text, '[', depth);
    memset(text + depth, ']', depth);
    return text;
}

static void nesting_is_bounded(void **state) {
    assert_int_equal(node_type((Node[]){models_parse(*state, nested(*state, LIMIT_JSON_DEPTH))}),
                     NODE_ARRAY);
    assert_contains(why_unreadable(*state, bytes_of_string(nested(*state, LIMIT_JSON_DEPTH + 1))),
                    "column 201: arrays and objects nest deeper than the limit of 200");
}

static void every_duplicate_key_gets_a_pointer(void **state) {
    Diagnostics diagnostics = {.task = *state};
    Node root;
    const char *text = models_json(
        *state, "{'a': [1, {'a': ',{'}, {'x/~': 1, 'x/\\u007e': 2}], 'b': {'a': 1}, 'b': 2}");
    assert_true(node_parse(*state, bytes_of_string(text), "/base", &diagnostics, &root));
    assert_string_equal(errors_of(&root),
                        "/base/a/2/x~1~0: duplicate key \"x/~\"; keep one of its values\n"
                        "/base/b: duplicate key \"b\"; keep one of its values\n");
}

static void numbers_keep_their_digits(void **state) {
    static const char TEXT[] = "[12345678.123456789,-0,1E+400,123456789012345678901234,\"1\\\"2\"]";
    Node root = models_parse(*state, TEXT);
    assert_string_equal(node_text(*state, &root), TEXT);
}

static void whole_numbers_are_checked(void **state) {
    Node root = models_parse(*state, "[7, 7.0, 70e-1, 7.5, 8, 99999999999999999999, '7']");
    for (uint32_t i = 0; i < node_count(&root); i++) {
        Node item = node_item(&root, i);
        int64_t value = -1;
        assert_int_equal(node_integer(&item, 0, 7, &value), i < 3);
        assert_int_equal(value, i < 3 ? 7 : -1);
    }
    assert_contains(errors_of(&root), "/3: expected a whole number from 0 to 7, but found 7.5\n");
    assert_contains(errors_of(&root), "/6: expected a number, but found a string\n");
}

static void one_slip_in_a_key_makes_one_error(void **state) {
    Node root = models_parse(*state, "{'gaurd': 'x', 'colour': 1, 'note': null}");
    Node guard, from, note;
    assert_true(node_fields(&root, (Field[]){{"guard", &guard, REQUIRED},
                                             {"from", &from, REQUIRED},
                                             {"note", &note, OPTIONAL},
                                             {0}}));
    assert_string_equal(
        errors_of(&root),
        "/gaurd: unknown key \"gaurd\"; did you mean \"guard\"?\n"
        "/colour: unknown key \"colour\"; the keys here are: \"guard\", \"from\", \"note\"\n"
        "/from: the key \"from\" is missing\n");
    assert_string_equal(node_pointer(*state, &guard), "/gaurd");
    assert_int_equal(node_type(&note), NODE_ABSENT);
}

static void parse_many_arrays(void *task) {
    Text text = {.task = task};
    for (int i = 0; i < 20000; i++)
        text_add(&text, i ? ",[]" : "[[]");
    text_add(&text, "]");
    models_parse(task, text.bytes);
}

static void parsing_stays_within_the_budget(void **state) {
    Failure failure;
    assert_false(
        failure_catch(parse_many_arrays, task_child_limited(*state, 0, 1 << 20), &failure));
    assert_int_equal(failure.kind, FAILURE_MEMORY);
    assert_true(failure_catch(parse_many_arrays, *state, &failure));
}

static void states_name_a_location_and_clocks(void **state) {
    const char *names[] = {"0", "x", "timer"};
    Automaton tester = {.locations = {.count = 12}, .clock_names = {names, 3, 3}};
    TesterState found;
    Node root = models_parse(*state, "{'location': '11', 'clocks': {'timer': 1.5}}");
    assert_true(read_state(*state, &root, &tester, &found));
    assert_int_equal(found.location, 11);
    assert_string_equal(found.clocks.items[0].name, "timer");
    assert_int_equal(found.clocks.items[0].value, 1500000000);

    root = models_parse(*state, "{'location': '12', 'clocks': {'timre': 1, '0': 0}}");
    assert_false(read_state(*state, &root, &tester, &found));
    assert_contains(errors_of(&root), "/location: the tester has no location");
    assert_contains(errors_of(&root), "no clock \"timre\"; did you mean \"timer\"?");
    assert_contains(errors_of(&root), "no clock \"0\"");
    assert_int_equal(location_of_id(&tester, "01"), NO_INDEX);
    assert_int_equal(location_of_id(&tester, "4294967296"), NO_INDEX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_unicode_form_reads_the_same),
        TASK_TEST(unreadable_text_names_its_cause_and_place),
        TASK_TEST(nesting_is_bounded),
        TASK_TEST(every_duplicate_key_gets_a_pointer),
        TASK_TEST(numbers_keep_their_digits),
        TASK_TEST(whole_numbers_are_checked),
        TASK_TEST(one_slip_in_a_key_makes_one_error),
        TASK_TEST(parsing_stays_within_the_budget),
        TASK_TEST(states_name_a_location_and_clocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
