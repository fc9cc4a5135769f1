/* Specifications and purposes in JSON. */
#include "schema/specification.h"
#include "schema/summary.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"

static const char LAMP[] =
    "{'inputs': ['press'], 'outputs': ['glow'], 'clocks': ['x'], 'automata': [{'name': 'Lamp',"
    " 'initial': 'Off', 'locations': [{'name': 'Off'}, {'name': 'On', 'invariant': 'x <= 2'}],"
    " 'edges': [{'from': 'Off', 'to': 'On', 'action': 'press', 'update': 'x = 0'},"
    "           {'from': 'On', 'to': 'Off', 'action': 'glow'}]}]}";

static void every_key_survives_reading_and_writing(void **state) {
    const char *text = models_json(
        *state, "{'name':'n','description':'é','semantics':'uppaal','inputs':['a'],'outputs':['b'],"
                "'internals':['h'],'environment':['P'],'values':{'a':['v','w']},"
                "'restart':{'action':'r','guard':'v > 0'},'clocks':['x'],'declarations':'int v;',"
                "'automata':[{'name':'P','declarations':'int w;','initial':'B','locations':["
                "{'name':'A','invariant':'x < 1','kind':'urgent','layout':{'x':0.1,'y':[-2]}},"
                "{'name':'B','kind':'committed'}],'edges':[{'from':'A','to':'B','action':'a',"
                "'select':'i : int[0,1]','sync':'c!','guard':'i > 0','update':'v = i',"
                "'layout':{}}]}]}");
    Node root = models_parse(*state, text);
    JsonWriter writer = {.text = {.task = *state}};
    write_specification(&writer, NULL, read_specification(*state, &root));
    assert_int_equal(root.document->diagnostics->error_count, 0);
    assert_string_equal(writer.text.bytes, text);
}

static void faults_of_shape_and_of_meaning_come_together(void **state) {
    const char *faults =
        models_faults(*state,
                      "{'inputs': ['press', 7], 'clokcs': ['x'], 'name': 'a', 'name': 'b',"
                      " 'automata': [{'name': 'Lamp', 'initial': 'Off',"
                      "  'locations': [{'name': 'Off', 'kind': 'urgnet'}, {'invariant': 'x <= '}],"
                      "  'edges': [{'from': 'Off', 'to': 'Of', 'gaurd': 'x > 1 && y < 2'},"
                      "            {'to': 'Off', 'action': 'pres'}]}]}",
                      "{'reach': 'Lamp.Of', 'note': 1}");
    static const char *const EXPECTED[] = {
        "/specification/name: duplicate key",
        "/specification/clokcs: unknown key \"clokcs\"; did you mean \"clocks\"?",
        "/specification/inputs/1: expected a string, but found a number",
        "/specification/automata/0/locations/0/kind: expected one of \"urgent\", \"committed\"",
        "/specification/automata/0/locations/1/name: the key \"name\" is missing",
        "/specification/automata/0/locations/1/invariant: automaton Lamp",
        "/specification/automata/0/edges/0/gaurd: unknown key",
        "/specification/automata/0/edges/0/gaurd: automaton Lamp, edge Off -> Of",
        "/specification/automata/0/edges/0/to: ",
        "/specification/automata/0/edges/1/from: the key \"from\" is missing",
        "/specification/automata/0/edges/1/action: ",
        "/purpose/note: unknown key",
        "/purpose/reach: ",
    };
    for (size_t i = 0; i < COUNT_OF(EXPECTED); i++)
        assert_contains(faults, EXPECTED[i]);
    assert_contains(faults, "column 10");
    assert_line_count(faults, COUNT_OF(EXPECTED));
}

static void expect_one_fault(const char *faults, const char *expected) {
    assert_contains(faults, expected);
    assert_line_count(faults, 1);
}

static void a_gap_in_a_specification_is_one_fault(void **state) {
    static const char *const ROWS[][2] = {
        {"[]", "/specification: expected an object"},
        {"{}", "/specification/automata: the key \"automata\" is missing"},
        {"{'automata': []}", "/automata: this needs at least one automaton"},
        {"{'automata': [null]}", "/automata/0: expected an object, but found null"},
        {"{'automata': [{'initial': 'A', 'locations': [{'name': 'A'}], 'edges': []}]}", "/0/name"},
        {"{'automata': [{'name': 'P', 'locations': [{'name': 'A'}], 'edges': []}]}", "/initial"},
        {"{'automata': [{'name': 'P', 'initial': 'A', 'edges': [{'from': 'A', 'to': 'B'}]}]}",
         "/locations: the key"},
        {"{'format': 'uppaal'}", "/source: the key \"source\" is missing"},
        {"{'format': 'uppaal', 'source_file': 'lamp.xml'}", "only the command line opens files"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        expect_one_fault(models_faults(*state, ROWS[i][0], NULL), ROWS[i][1]);
}

static void a_gap_in_a_purpose_is_one_fault(void **state) {
    static const char *const ROWS[][2] = {
        {"{'name': 'n'}", "/purpose: a purpose needs one of"},
        {"{'reach': 'true', 'sequence': ['glow']}", "/purpose: a purpose has only one of"},
        {"{'raech': 'Lamp.On'}", "did you mean \"reach\"?"},
        {"{'sequence': []}", "/purpose/sequence: this needs at least one action"},
        {"{'initial': 'S', 'locations': [{'name': 'S'}], 'edges': []}", "/purpose/accept: the key"},
        {"{'initial': 'S', 'accept': ['S'], 'locations': [{'name': 'S', 'invariant': 'x < 1'}],"
         " 'edges': []}",
         "/purpose/locations/0/invariant: a purpose only watches"},
        {"{'initial': 'S', 'accept': ['S'], 'locations': [{'name': 'S'}],"
         " 'edges': [{'from': 'S', 'to': 'S'}]}",
         "/purpose/edges/0/action: the key"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        expect_one_fault(models_faults(*state, LAMP, ROWS[i][0]), ROWS[i][1]);
}

static void summaries_agree_with_the_cases(void **state) {
    Strings names = models_case_names(*state);
    assert_true(names.count > 0);
    for (uint32_t i = 0; i < names.count; i++) {
        JsonWriter writer = {.text = {.task = *state}};
        write_object(&writer, NULL);
        write_summary_members(&writer, models_case_strategy(*state, names.items[i]), NULL);
        write_object_end(&writer);
        Node summary = models_parse(*state, writer.text.bytes);
        Node expected = node_member(models_case(*state, names.items[i]).root, "summary");
        for (Node member = node_first(&expected); member.value; member = node_next(&member)) {
            Node found = node_member(&summary, member.key);
            assert_string_equal(node_text(*state, &found), node_text(*state, &member));
        }
        bool is_exact = strstr(writer.text.bytes, "\"exact\":true") != NULL;
        assert_int_equal(node_member(&summary, "reason").value == NULL, is_exact);
    }
}

static void diagnostics_carry_their_place_twice(void **state) {
    Diagnostics diagnostics = {.task = *state};
    diagnostics_error(&diagnostics, (Place){"/source", "template T", 3, 7}, "wrong");
    diagnostics_error(&diagnostics, (Place){0}, "odd");
    JsonWriter writer = {.text = {.task = *state}};
    write_diagnostics(&writer, NULL, &diagnostics.errors);
    assert_string_equal(writer.text.bytes,
                        models_json(*state, "[{'pointer':'/source','message':'template T, line 3, "
                                            "column 7: wrong','line':3,'column':7},"
                                            "{'pointer':'','message':'odd'}]"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_key_survives_reading_and_writing),
        TASK_TEST(faults_of_shape_and_of_meaning_come_together),
        TASK_TEST(a_gap_in_a_specification_is_one_fault),
        TASK_TEST(a_gap_in_a_purpose_is_one_fault),
        TASK_TEST(summaries_agree_with_the_cases),
        TASK_TEST(diagnostics_carry_their_place_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
