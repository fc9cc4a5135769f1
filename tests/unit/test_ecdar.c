/* Ecdar's components. */
#include "schema/specification.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"
#include "tests/unit/listing.h"

#define START "{'id': 'A', 'type': 'INITIAL'}"
#define COMPONENT(keys, locations, edges)                                                          \
    "{'name': 'C', " keys " 'locations': [" START locations "], 'edges': [" edges "]}"
#define EDGE(to, status, sync, more)                                                               \
    "{'sourceLocation': 'A', 'targetLocation': '" to "', 'status': '" status "', 'sync': '" sync   \
    "'" more "}"

static const char *steps_after(Task *task, const char *component, const char *walk) {
    const Model *model = models_model(task, component, NULL);
    return listing_steps(task, model, listing_walk(task, model, walk));
}

static void edges_give_the_interface_and_other_inputs_are_ignored(void **state) {
    static const char TEXT[] = COMPONENT(
        "'declarations': 'clock x;', 'global_declarations': 'broadcast chan 1, x;',",
        ", {'id': 'B', 'type': 'NORMAL'}",
        EDGE("B", "INPUT", "1", ", 'guard': 'x > 2'") "," EDGE("A", "OUTPUT", " x! ", ""));
    assert_string_equal(steps_after(*state, TEXT, ""),
                        "1 [C.x > 2] -> C.B\nx -> C.A\n1 [C.x <= 2] -> C.A\n");
    const Model *model = models_model(*state, TEXT, NULL);
    assert_int_equal(alphabet_kind(&model->alphabet, 0), ACTION_INPUT);
    assert_int_equal(alphabet_kind(&model->alphabet, 1), ACTION_OUTPUT);
    assert_string_equal(
        steps_after(*state,
                    COMPONENT("'unaccepted_inputs': 'avoid',", ", {'id': 'B', 'type': 'NORMAL'}",
                              EDGE("B", "INPUT", "a", "")),
                    "0"),
        "");
}

static void special_locations_keep_their_meaning(void **state) {
    static const char TEXT[] =
        COMPONENT("", ", {'id': 'U', 'type': 'UNIVERSAL'}, {'id': 'I', 'type': 'INCONSISTENT'}",
                  EDGE("U", "INPUT", "a", "") "," EDGE("I", "OUTPUT", "b", ""));
    assert_string_equal(steps_after(*state, TEXT, "0"), "a -> C.U\nb -> C.U\n");
    const Model *model = models_model(*state, TEXT, NULL);
    assert_string_equal(listing_facts(*state, model, listing_walk(*state, model, "1")), "urgent");
}

static void an_array_needs_the_global_declarations(void **state) {
#define INDEXED EDGE("A", "OUTPUT", "c[i]", ", 'select': 'i : int[0,1]'")
    assert_string_equal(
        steps_after(*state,
                    COMPONENT("'global_declarations': 'broadcast chan c[2];',", "", INDEXED), ""),
        "c[0] -> C.A\nc[1] -> C.A\n");
    assert_contains(models_faults(*state, COMPONENT("", "", INDEXED), NULL), "unknown name \"c\"");
}

static void what_could_be_misread_is_refused(void **state) {
    static const char *const ROWS[][2] = {
        {COMPONENT("", "", EDGE("A", "INPUT", "", "")), "/edges/0/sync: this edge has no channel"},
        {COMPONENT("", "", EDGE("A", "INPUT", "a!", "")), "the edge's status is INPUT"},
        {COMPONENT("", "", EDGE("A", "INNPUT", "a", "")), "/edges/0/status"},
        {COMPONENT("", "", EDGE("A", "INPUT", "a", ", 'gaurd': 'false'")), "mean \"guard\"?"},
        {COMPONENT("", "", EDGE("A", "INPUT", "a", ", 'guard': 'y > 1'")), "/edges/0/guard: "},
        {COMPONENT("'restrat': {'action': 'r'},", "", ""), "mean \"restart\"?"},
        {COMPONENT("'input': ['a'],", "", ""), "mean \"inputs\"?"},
        {COMPONENT("'declarations': 'urgent chan a;',", "", EDGE("A", "OUTPUT", "a", "")),
         "unknown name \"a\""},
        {COMPONENT("'global_declarations': 'chan c[2];',", ", {'id': 'U', 'type': 'UNIVERSAL'}",
                   INDEXED),
         "beside an array"},
        {COMPONENT("", "", EDGE("Z", "INPUT", "a", "")), "unknown location \"Z\""},
        {COMPONENT("", ", {'id': 'B', 'type': 'INITIAL'}", ""), "A is the initial location"},
        {COMPONENT("", ", {'id': 'B', 'type': 'NORMAL', 'urgency': 'PROHIBITED'}", ""),
         "prohibited locations"},
        {"{'name': 'C', 'locations': [{'id': 'A', 'type': 'NORMAL'}], 'edges': []}", "INITIAL"},
        {"{'name': 'C', 'locations': [{'name': 'A'}], 'edges': []}", "automata"},
    };
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        assert_contains(models_faults(*state, ROWS[i][0], NULL), ROWS[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(edges_give_the_interface_and_other_inputs_are_ignored),
        TASK_TEST(special_locations_keep_their_meaning),
        TASK_TEST(an_array_needs_the_global_declarations),
        TASK_TEST(what_could_be_misread_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
