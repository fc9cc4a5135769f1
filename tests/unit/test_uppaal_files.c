/* UPPAAL's XML: its structure, places and encodings. The language within it is tested elsewhere. */
#include "schema/specification.h"
#include "schema/uppaal/envelope.h"
#include "schema/uppaal/outline.h"
#include "schema/uppaal/reader.h"
#include "tests/support/messages.h"
#include "tests/unit/uppaal_reading.h"

#define LOCATION "<location id='a'/><init ref='a'/>"
#define LOOP(labels) "<transition><source ref='a'/><target ref='a'/>" labels "</transition>"
#define TEMPLATE(name, body) "<template><name>" name "</name>" body "</template>"
#define NETWORK(body) "<nta>" body "<system>system T;</system></nta>"
#define SINGLE(body) NETWORK(TEMPLATE("T", body))

static const char LAMP[] =
    "<?xml version='1.0' encoding='utf-8'?>\r\n"
    "<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'absent.dtd'>\r\n"
    "<nta><!-- a lamp --><imports/><declaration>chan press; broadcast chan "
    "glow[2];</declaration>\r\n"
    "<template><name x='5' y='5'> Lamp </name><parameter>const int id</parameter>\r\n"
    "<declaration>clock x;</declaration>\r\n"
    "<location id='id0' x='-8' y='16.4' color='#ff0000'><name x='1' y='2'>Off</name></location>\r\n"
    "<location id='id1'><label kind='invariant' x='3' y='4'>x &lt;= 2</label>\r\n"
    "  <label kind='comments'>warming</label><label "
    "kind='testcodeEnter'>f();</label></location>\r\n"
    "<location id='id2'><name/><urgent/></location><location id='id3'><committed/></location>\r\n"
    "<init ref='id0'/>\r\n"
    "<transition id='t'><source ref='id0'/><target ref='id1'/><label kind='guard'> </label>\r\n"
    "  <label kind='synchronisation' x='7' y='8'>press?</label><nail x='1' y='1'/>\r\n"
    "  <label kind='assignment'>x := 0</label><nail x='2' y='2'/></transition>\r\n"
    "<transition><source ref='id1'/><target ref='id0'/><label kind='select'>i : "
    "int[0,1]</label>\r\n"
    "  <label kind='guard'><![CDATA[x > 1 && i < 1]]></label><label "
    "kind='testcode'>g();</label>\r\n"
    "  <label kind='synchronisation'>glow[id]!</label></transition></template>\r\n"
    "<instantiation>L = Lamp(1);</instantiation><system>system L;</system>\r\n"
    "<queries><query><formula>A[] true</formula><comment/></query></queries></nta>\r\n";

static void a_file_is_read_whole(void **state) {
    const SpecificationSource *source = reading_sound(*state, LAMP).source;
    assert_true(source->infer_interface);
    assert_string_equal(source->instantiation.text, "L = Lamp(1);");
    assert_string_equal(source->automata.items[0].parameters.text, "const int id");
    JsonWriter writer = {.text = {.task = *state}};
    write_specification(&writer, NULL, source);
    assert_contains(
        writer.text.bytes,
        models_json(*state,
                    "{'name':'Lamp','declarations':'clock x;','initial':'Off','locations':["
                    "{'name':'Off','layout':{'x':-8,'y':16,'color':'#ff0000',"
                    "'labels':{'name':{'x':1,'y':2}}}},"
                    "{'name':'id1','invariant':'x <= 2',"
                    "'layout':{'labels':{'invariant':{'x':3,'y':4}}}},"
                    "{'name':'id2','kind':'urgent'},{'name':'id3','kind':'committed'}],'edges':["
                    "{'from':'Off','to':'id1','sync':'press?','update':'x := 0','layout':{"
                    "'nails':[{'x':1,'y':1},{'x':2,'y':2}],'labels':{'sync':{'x':7,'y':8}}}},"
                    "{'from':'id1','to':'Off','select':'i : int[0,1]','sync':'glow[id]!',"
                    "'guard':'x > 1 && i < 1'}]}"));
}

static void errors_have_the_line_and_column_of_the_file(void **state) {
    const char *errors = reading_errors(
        *state, "\n<nta><declaration>clock é;</declaration><template><name>T</name>\r\n"
                "<location id='a'><name>A</name></location><init ref='a'/>\r\n"
                "<transition><source ref='a'/><target ref='a'/><label kind='guard'>\r\n"
                "  é &lt; 1 &amp;&amp; one &amp;&amp;\r\n"
                "é<!-- --> &gt; <![CDATA[ two]]></label></transition>\r\n"
                "</template><system>system T;</system></nta>");
    assert_contains(errors, "template T, edge A -> A, line 5, column 23: ");
}

static void an_unnamed_location_never_takes_a_name(void **state) {
    FileReading reading = reading_sound(
        *state, SINGLE(LOCATION "<location id='b'><name>a</name></location>"
                                "<transition><source ref='a'/><target ref='b'/></transition>"));
    const AutomatonSource *automaton = &reading.source->automata.items[0];
    assert_string_equal(automaton->initial.text, "a_");
    assert_string_equal(automaton->edges.items[0].from.text, "a_");
    assert_string_equal(automaton->edges.items[0].to.text, "a");
}

static void what_could_be_misread_is_refused(void **state) {
    static const char *const ROWS[][2] = {
        {NETWORK(TEMPLATE("T", LOCATION) "<lsc><name>S</name></lsc>"),
         "template S, line 1, column 74: live sequence charts"},
        {SINGLE("<location id='a'/><branchpoint id='b'/><init ref='b'/>"), "is a branchpoint"},
        {SINGLE(LOCATION "<group><page><location id='b'/></page></group>"), "<group> is not known"},
        {SINGLE(LOCATION LOOP("<guard>false</guard>")), "<guard> is not known"},
        {SINGLE(LOCATION LOOP("<lable kind='guard'>false</lable>")), "<lable> is not known"},
        {SINGLE(LOCATION LOOP("<label kind='updates'>n = 1</label>")), "is not known"},
        {SINGLE(LOCATION "<transistion/>"), "did you mean \"transition\"?"},
        {SINGLE(LOCATION LOOP("<label kind='gaurd'>false</label>")), "did you mean \"guard\"?"},
        {SINGLE(LOCATION LOOP("<label kind='invariant'>false</label>")), "known in <transition>"},
        {SINGLE(LOCATION LOOP("<label>false</label>")), "a label of the kind \"\""},
        {SINGLE(LOCATION LOOP("<label kind='guard'>1</label><label kind='guard'>0</label>")),
         "a second label guard"},
        {SINGLE(LOCATION LOOP("<label kind='guard'>1<b>0</b></label>")), "holds only text"},
        {SINGLE("<location id='a'><commited/></location><init ref='a'/>"), "\"committed\"?"},
        {SINGLE(LOCATION "<location id='a'/>"), "the id \"a\" is used twice"},
        {SINGLE(LOCATION "<location/>"), "<location> has no id"},
        {SINGLE(LOCATION "<init ref='b'/>"), "a second init"},
        {SINGLE("<location id='a'/>"), "<template> has no initial location"},
        {SINGLE(LOCATION "<transition><source ref='a'/></transition>"), "has no target"},
        {SINGLE(LOCATION "<transition><source ref='a'/><target ref='z'/></transition>"), "\"z\""},
        {NETWORK("<imports>library</imports>" TEMPLATE("T", LOCATION)), "imports are not"},
        {"<nta>" TEMPLATE("T", LOCATION) "</nta>", "declares no system"},
        {"<html/>", "not a UPPAAL model"},
        {"", "the file is empty"},
        {"<nta>\n<template>\n</nta>", "<template> from line 2 is not closed"},
        {"<nta><system>a < b</system></nta>", "write < as &lt;"},
        {"<!DOCTYPE nta [<!ENTITY a 'b'>]>" SINGLE(LOCATION), "declares an entity"},
        {"<!DOCTYPE nta [<!ENTITY a SYSTEM 'absent'>]>" SINGLE(LOCATION), "declares an entity"},
        {"<!DOCTYPE nta [<!ATTLIST nta a CDATA 'b'>]>" SINGLE(LOCATION), "a list of attributes"},
        {"<!DOCTYPE nta SYSTEM 'absent'>" SINGLE(
             LOCATION LOOP("<label kind='guard'>&not;1</label>")),
         "the entity &not; is not defined"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const char *errors = reading_errors(*state, ROWS[i][0]);
        assert_contains(errors, ROWS[i][1]);
        assert_contains(errors, "line ");
        assert_line_count(errors, 1);
    }
}

static void nesting_is_bounded(void **state) {
    Text text = {.task = *state};
    for (int depth = 0; depth <= LIMIT_XML_DEPTH; depth++)
        text_add(&text, "<a>");
    assert_contains(reading_errors(*state, text.bytes), "deeper than the limit of 200");
}

static void what_cannot_matter_gets_a_warning(void **state) {
    static const char FILE_TEXT[] =
        "<nta><template><name>T</name>"
        "<location id='a'><label kind='exponentialrate'>1:2</label></location><init ref='a'/>"
        "<transition controllable='false'><source ref='a'/><target ref='a'/>"
        "<label kind='probability'>2</label><label kind='requirement'>R1</label></transition>"
        "<history><entry by='me'><name>first</name></entry></history>"
        "</template>" TEMPLATE("Draft",
                               "<branchpoint id='b'/>") "<system>system T; // Draft</system></nta>";
    const char *warnings = reading_sound(*state, FILE_TEXT).warnings;
    assert_contains(warnings, "template T, location a, line 1, column 47: the exponential rate");
    assert_contains(warnings, "`controllable` marks are ignored");
    assert_contains(warnings, "does not use this template");
    assert_contains(warnings, "probabilities are ignored");
    assert_contains(warnings, "\"requirement\" is not known in <transition>, and is skipped");
    assert_contains(warnings, "<history> is not known in <template>, and is skipped");
}

static void a_branch_is_drawn_through_its_branchpoint(void **state) {
    FileReading reading = reading_sound(
        *state, testing_read_file(*state, "tests/fuzz/corpus/uppaal_model/branchpoint.xml"));
    assert_contains(reading_as_json(*state, reading),
                    models_json(*state, "'edges':[{'from':'a','to':'a',"
                                        "'select':'i : int[0,1], i_ : int[0,1]','sync':'go!',"
                                        "'update':'n = i // first\\n, n -= i_',"
                                        "'layout':{'nails':[{'x':1,'y':2}]}}]"));
}

static void code_pages_are_read_only_where_declared(void **state) {
#define NAMED(name) SINGLE("<location id='a'><name>" name "</name></location><init ref='a'/>")
#define DECLARING(encoding) "<?xml version='1.0' encoding='" encoding "'?>\n"
    static const char *const READABLE[][2] = {
        {DECLARING("ISO-8859-1") NAMED("Arr\xEAt"), "Arrêt"},
        {DECLARING("windows-1251") NAMED("\xD1\xF2\xEE\xEF"), "Стоп"},
        {DECLARING("ISO-8859-1") NAMED("Arrêt"), "Arrêt"},
        {"\xEF\xBB\xBF" DECLARING("utf-16") NAMED("Arrêt"), "Arrêt"},
        {NETWORK(
             "<!-- \xE9 --><declaration>// \xE9\n/* \xE8 */</declaration>" TEMPLATE("T", LOCATION)),
         "a"},
    };
    for (size_t i = 0; i < COUNT_OF(READABLE); i++) {
        FileReading reading = reading_sound(*state, READABLE[i][0]);
        assert_string_equal(reading.source->automata.items[0].initial.text, READABLE[i][1]);
    }
    assert_contains(reading_errors(*state, DECLARING("utf-8") NAMED("Arr\xEAt")),
                    "line 2, column 56: this character is not UTF-8");
    assert_contains(reading_errors(*state, DECLARING("klingon") NAMED("Arr\xEAt")), "\"klingon\"");
}

static void an_interface_goes_into_the_envelope(void **state) {
    const char *inputs[] = {"go"}, *values[] = {"go=a", "stop=b", "go=c"}, *wrong[] = {"go"};
    Interface interface = {.inputs = {inputs, 1, 1},
                           .outputs = {inputs, 0, 1},
                           .values = {values, 3, 3},
                           .restart = "again"};
    Diagnostics diagnostics = {.task = *state};
    Node older = models_parse(*state, "{'format': 'uppaal', 'source_file': 'f', 'inputs': ['old'],"
                                      " 'environment': ['U']}");
    Bytes file = {"<\0a\0/\0>\0", 8};
    assert_string_equal(uppaal_envelope_amend(*state, &older, &file, &interface, &diagnostics),
                        models_json(*state, "{'inputs':['go'],'outputs':[],"
                                            "'values':{'go':['a','c'],'stop':['b']},"
                                            "'restart':{'action':'again'},'source':'<a/>',"
                                            "'format':'uppaal','environment':['U']}"));
    assert_contains(reading_of(*state, LAMP, &(Interface){.values = {wrong, 1, 1}}).errors,
                    "write CHANNEL=VARIABLE");
}

static void an_outline_needs_no_sound_interface(void **state) {
    const char *inputs[] = {"absent"};
    Diagnostics diagnostics = {.task = *state};
    Node root =
        models_parse(*state, uppaal_envelope(*state, bytes_of_string(LAMP),
                                             &(Interface){.inputs = {inputs, 1, 1}}, &diagnostics));
    JsonWriter writer = {.text = {.task = *state}};
    assert_true(write_outline(&writer, NULL, read_specification(*state, &root), &diagnostics));
    assert_string_equal(
        writer.text.bytes,
        models_json(*state, "{'processes':[{'name':'L','template':'Lamp'}],'channels':["
                            "{'name':'press','elements':[],'broadcast':false,'urgent':false,"
                            "'senders':[],'receivers':['L']},"
                            "{'name':'glow','elements':['glow[0]','glow[1]'],'broadcast':true,"
                            "'urgent':false,'senders':['L'],'receivers':[]}]}"));
}

static void read_lamp(void *task) {
    Diagnostics diagnostics = {.task = task};
    assert_true(
        uppaal_read(task, bytes_of_string(LAMP), "", &diagnostics, &(SpecificationSource){0}));
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    bool is_read = false;
    for (long count = 1; !is_read; count++) {
        Budget budget;
        budget_init(&budget, NULL, 0, 0);
        atomic_store(&budget.allocations_left, count);
        Task *task = task_new(&budget);
        Failure failure;
        is_read = failure_catch(read_lamp, task, &failure);
        assert_int_equal(failure.kind, is_read ? FAILURE_NONE : FAILURE_MEMORY);
        task_delete(task);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_file_is_read_whole),
        TASK_TEST(errors_have_the_line_and_column_of_the_file),
        TASK_TEST(an_unnamed_location_never_takes_a_name),
        TASK_TEST(what_could_be_misread_is_refused),
        TASK_TEST(nesting_is_bounded),
        TASK_TEST(what_cannot_matter_gets_a_warning),
        TASK_TEST(a_branch_is_drawn_through_its_branchpoint),
        TASK_TEST(code_pages_are_read_only_where_declared),
        TASK_TEST(an_interface_goes_into_the_envelope),
        TASK_TEST(an_outline_needs_no_sound_interface),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
