/* Files that were once misread, and exports that must keep their reading, as a shell runs them. */
#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"
#include "tests/support/testing.h"

#define INPUTS "cd $E/../tests/inputs; P='{\"reach\": \"Lamp.On\"}'; "
#define EXPORTS "X=$E/../tests/fixtures/exports; "

static void small_inputs_give_their_right_values(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 2, "cannot hold a comma", INPUTS "$T verdict comma.json \"$P\" glow.json");
    shell_expect(&shell, 0, "write \"1 <= n && n <= 3\"",
                 INPUTS "$T verdict chain.json \"$P\" glow.json");
    shell_expect(&shell, 1, "warning: the key \"tolerence\" is ignored; did you mean \"tolerance\"",
                 INPUTS "$T verdict lamp.json \"$P\" misspelt-trace.json");
    shell_expect(&shell, 0, "warning: the key \"unit\" means nothing here",
                 INPUTS "$T verdict lamp.json '{\"unit\": \"ms\", \"trace\": []}'");
    shell_expect(&shell, 1, "\"click\" can never fire",
                 INPUTS "$T verdict forgotten-output.xml \"$P\" glow.json --inputs press "
                        "--outputs glow");
    shell_expect(&shell, 2, "looks like YAML",
                 INPUTS "echo '- action: press' | $T verdict lamp.json -");
}

static void two_counters_are_covered_however_much_is_left_out(void **state) {
    static const char *const options[] = {
        "--environment User --inputs order --outputs done --values order=row,order=col",
        "--environment User", ""};
    Shell shell = shell_new(*state);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        shell_expect(&shell, 0, "\"covered\": 5,",
                     task_format(*state, INPUTS "$T suite two-counters.xml %s", options[i]));
        shell_expect(&shell, 0, "\"pass\"",
                     task_format(*state,
                                 INPUTS "$T verdict two-counters.xml %s "
                                        "'[{\"action\": \"order(1,1)\"}, {\"action\": \"done\"}]'",
                                 options[i]));
    }
}

static void a_two_way_channel_is_tested_in_both_directions(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "",
        "echo 'chan c; process Echo() { clock x; state A, B { x <= 2 }; init A; trans "
        "A -> B { sync c?; assign x = 0; }, B -> A { sync c!; }; } system Echo;' >echo.xta;"
        "sed 's/x <= 2/x <= 9/; s/sync c!/guard x > 5; &/' echo.xta >late.xta");
    const char *run = "$T run echo.xta --inputs c --outputs c --cover faults --virtual-time -- "
                      "$T simulate --inputs c --outputs c";
    shell_expect(&shell, 0, "pass", task_format(*state, "%s echo.xta", run));
    shell_expect(&shell, 1, "c!", task_format(*state, "%s late.xta", run));
}

static void an_edit_of_an_export_is_noticed_and_a_new_layout_is_none(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "",
                 "$T suite $E/door/specification.json -o suite.json &&"
                 "$T solve $E/conveyor/specification.json $E/conveyor/purpose.json -o test.json");
    shell_expect(&shell, 3, "running",
                 "python3 -m json.tool --sort-keys test.json >tidy.json &&"
                 "echo [] | $T verdict tidy.json -");
    shell_expect(&shell, 2, "solve again",
                 "sed 's/<= /<= 1/' test.json >edited.json; echo [] | $T verdict edited.json -");
    shell_expect(&shell, 2, "solve again",
                 "sed 's/<= /<= 1/' suite.json >edited.json; $T run edited.json -- true");
}

static void exports_of_releases_keep_their_reading(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 1, "\"fail\"",
                 EXPORTS "$T verdict $X/readings-2-comma.json "
                         "'[{\"action\": \"press\"}, {\"delay\": 2.25, \"action\": \"light\"}]'");
    /* A replay compiles the specification again, which must still have no input. */
    shell_expect(&shell, 0, "",
                 EXPORTS
                 "for file in $X/readings-?-closed.json $X/readings-?-heard-within.json; do "
                 "$T run $file --replay '[{\"action\": \"press\"}]' -- true 2>&1 |"
                 "grep '\"press\" is internal' || exit 1; done");
}

static void a_kept_reading_survives_a_new_job_and_its_export(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "", "cat $E/../tests/fixtures/readings-2.sqlite >tactus.db");
    process_start(shell.server, NULL);
    Client *client = client_new(*state, shell.server);
    Answer stored = api_get(client, "/v1/specifications");
    const char *comma = answer_text(stored, "items/0/id"),
               *closed = answer_text(stored, "items/1/id");
    Answer document = api_get(client, client_format(client, "/v1/specifications/%s", comma));
    assert_text(document, "edition", "1");
    assert_problem(
        client_send(client, "POST", "/v1/specifications", answer_text(document, "document")), 422,
        "cannot hold a comma");

    /* The fixture holds a job that would never end. */
    Answer jobs = api_get(client, "/v1/jobs");
    for (size_t i = 0; i < json_array_size(answer_find(jobs, "items")); i++) {
        const char *id = answer_text(jobs, client_format(client, "items/%zu/id", i));
        client_send(client, "POST", client_format(client, "/v1/jobs/%s/cancel", id), NULL);
    }
    const char *ids[] = {comma, closed};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        Answer job = client_finish_job(
            client,
            client_format(client, "{'specification': '%s', 'purpose': {'reach': 'Lamp.On'}}",
                          ids[i]));
        const char *path = client_format(client, "/v1/strategies/%s", answer_text(job, "strategy"));
        assert_text(api_get(client, path), "inputs", i ? "[]" : "[\"press\"]");
        assert_text(api_get(client, path_join(client, path, "/export")), "edition", "1");
    }
    process_stop(shell.server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(small_inputs_give_their_right_values),
        TASK_TEST(two_counters_are_covered_however_much_is_left_out),
        TASK_TEST(a_two_way_channel_is_tested_in_both_directions),
        TASK_TEST(an_edit_of_an_export_is_noticed_and_a_new_layout_is_none),
        TASK_TEST(exports_of_releases_keep_their_reading),
        TASK_TEST(a_kept_reading_survives_a_new_job_and_its_export),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
