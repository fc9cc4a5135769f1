/* .xta files and Ecdar's components, on the command line and on the server. */
#include <string.h>

#include "schema/compile.h"
#include "schema/export.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

#define INPUTS TACTUS_SOURCE_DIR "/tests/inputs/"
#define GLOW_AFTER(delay)                                                                          \
    "echo '[{\"delay\": 0, \"action\": \"press\"}, {\"delay\": \"" delay                           \
    "\", \"action\": \"glow\"}]' | "
#define LAMP_ON " '{\"reach\": \"Lamp.On\"}' "

static void an_xta_file_needs_no_options_and_no_suffix(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "\"pass\"",
                 "cp " INPUTS "lamp.xta lamp\n" GLOW_AFTER("15") "$T verdict lamp" LAMP_ON "-");
    shell_expect(&shell, 1, "\"fail\"", GLOW_AFTER("5") "$T verdict lamp" LAMP_ON "-");
    shell_expect(&shell, 0, "pass",
                 "$T suite lamp -o tests.json &&"
                 "$T run tests.json --virtual-time -- $T simulate lamp");
    shell_expect(&shell, 2, "slip:15:25: template Lamp, edge Warming -> On: expected",
                 "sed s/guard/gaurd/ lamp > slip; $T check slip");
}

static void a_component_takes_its_projects_declarations_along(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "SLOWEST = 5",
                 "cp -r " INPUTS "ecdar . && cd ecdar/Components &&"
                 "$T suite Kettle.json -o ../../tests.json && cat ../../tests.json");
    shell_expect(&shell, 0, "pass",
                 "$T run tests.json --virtual-time -- $T simulate ecdar/Components/Kettle.json");
    shell_expect(&shell, 2, "GlobalDeclarations.json",
                 "sed -i s/5/five/ ecdar/Global*; $T check ecdar/Components/Kettle.json");
    shell_expect(&shell, 2, "/locations/1/invariant: ",
                 "rm ecdar/Global*; $T check ecdar/Components/Kettle.json");
}

static void an_exported_component_still_ignores_inputs(void **state) {
    Shell shell = shell_new(*state);
    assert_int_equal(shell_run(&shell,
                               "$T suite " INPUTS "ecdar/Components/Kettle.json"
                               " --cover faults -o tests.json >/dev/null 2>&1 && cat tests.json"),
                     0);
    Exported tests = export_read(*state, shell.output, strlen(shell.output));
    assert_int_equal(read_or_raise(*state, tests.specification)->unaccepted_inputs,
                     UNACCEPTED_IGNORED);
}

static void the_server_takes_both_as_they_are(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *lamp = testing_read_file(client->task, "tests/inputs/lamp.xta");
    const char *id =
        answer_text(client_expect(client, 201, "POST", "/v1/specifications", lamp), "id");
    Answer flat =
        client_expect(client, 200, "GET",
                      client_format(client, "/v1/specifications/%s?form=instantiated", id), NULL);
    assert_string_equal(answer_text(flat, "document/inputs"), "[\"press\"]");
    assert_string_equal(answer_text(flat, "document/time_unit"), "100ms");
    Answer slip = client_send(client, "POST", "/v1/specifications", "process P() {\n state A B; }");
    assert_problem(slip, 422, "line 2, column 10");

    const char *kettle =
        testing_read_file(client->task, "tests/inputs/ecdar/Components/Kettle.json");
    assert_problem(client_send(client, "POST", "/v1/specifications", kettle), 422, "SLOWEST");
    client_expect(
        client, 201, "POST", "/v1/specifications",
        client_format(client, "{'global_declarations': 'const int SLOWEST = 5;', %s", kettle + 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(an_xta_file_needs_no_options_and_no_suffix),
        TASK_TEST(a_component_takes_its_projects_declarations_along),
        TASK_TEST(an_exported_component_still_ignores_inputs),
        SERVER_TEST(the_server_takes_both_as_they_are),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
