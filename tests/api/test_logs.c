/* Logs judged by a specification alone, on the command line and on a server. */
#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

/* A lamp glows from 1 to 3 units after it is pressed, and cannot be pressed meanwhile. */
#define LAMP                                                                                       \
    "{'inputs': ['press'], 'outputs': ['glow'], 'clocks': ['x'], 'time_unit': '100ms', "           \
    "'automata': [{'name': 'Lamp', 'initial': 'Off', "                                             \
    "'locations': [{'name': 'Off'}, {'name': 'Warm', 'invariant': 'x <= 3'}], 'edges': ["          \
    "{'from': 'Off', 'to': 'Warm', 'action': 'press', 'update': 'x = 0'}, "                        \
    "{'from': 'Warm', 'to': 'Off', 'action': 'glow', 'guard': 'x >= 1'}]}]}"

typedef struct {
    const char *log, *option, *value;
    const char *verdict, *step, *line;
} Judged;

static const Judged CASES[] = {
    {"time,action\n0,press\n3,glow\n", NULL, NULL, "pass", "null", "null"},
    {"Bench 2\n\nEvent;Time\npress;0,5\n\nglow;1,25\npress;9\n", NULL, NULL, "fail", "1", "6"},
    {"time,action\n0,press\n1,press\n9,glow\n", NULL, NULL, "inconclusive", "1", "3"},
    {"{'timestamp': '2024-03-13T10:00:00Z', 'event': 'press'}\n"
     "{'timestamp': '2024-03-13T11:00:00.31+01:00', 'event': 'glow'}\n",
     NULL, NULL, "fail", "1", "2"},
    {"time,action\n1700000000,press\n1700000002,glow\n", "time-unit", "1s", "pass", "null", "null"},
    {"time,action\n0,press\n200,glow\n", "log-unit", "1ms", "pass", "null", "null"},
    {"time,action\n0,press\n3.1,glow\n", "tolerance", "10ms", "pass", "null", "null"},
    {"time,action\n0,press\n1,cron\n4,cron\n", "ignore-unknown", "true", "fail", "1", "4"},
    {"when,action\n0,glow\n", "time-column", "when", "fail", "0", "2"},
    {"[{'action': 'glow'}]", NULL, NULL, "fail", "0", "(absent)"},
    {"{'name': 'a', 'verdict': 'pass', 'trace': [{'action': 'press'}, {'delay': 3.1, 'action': "
     "'glow'}], 'tolerance': 0.1}",
     NULL, NULL, "pass", "null", "(absent)"},
};

static void assert_judged(Answer answer, const Judged *expected) {
    assert_text(answer, "verdict", expected->verdict);
    assert_text(answer, "step", expected->step);
    assert_text(answer, "line", expected->line);
    bool ignores = expected->option && strcmp(expected->option, "ignore-unknown") == 0;
    assert_text(answer, "ignored", ignores ? "2" : "(absent)");
}

static Shell shell_with_lamp(Task *task) {
    Shell shell = shell_new(task);
    shell_expect(&shell, 0, "", "echo \"" LAMP "\" | tr \\' '\"' > lamp.json");
    return shell;
}

static void the_command_line_needs_no_purpose(void **state) {
    Shell shell = shell_with_lamp(*state);
    for (const Judged *row = CASES; row < CASES + COUNT_OF(CASES); row++) {
        const char *option =
            row->option ? task_format(*state, "--%s=%s", row->option, row->value) : "";
        int code = shell_run(&shell, task_format(*state,
                                                 "printf %%s \"%s\" | tr \\' '\"' | $T verdict "
                                                 "lamp.json - %s",
                                                 row->log, option));
        assert_int_equal(code, row->verdict[0] == 'p' ? 0 : row->verdict[0] == 'f' ? 1 : 3);
        assert_judged(answer_of_text(*state, shell.output), row);
    }
}

static void the_server_says_the_same(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *path =
        path_join(client, api_create(client, "/v1/specifications", LAMP), "/verdict");
    for (const Judged *row = CASES; row < CASES + COUNT_OF(CASES); row++) {
        const char *query =
            row->option ? client_format(client, "?%s=%s", row->option, row->value) : "";
        assert_judged(api_post(client, 200, path_join(client, path, query), row->log), row);
    }
    Answer backwards = api_try_post(client, path, "time,action\n2,press\n1,glow\n");
    assert_problem(backwards, 422, "line 3: time runs backwards");
    assert_text(backwards, "errors/0/line", "3");
    assert_problem(api_try_post(client, path, "{'time': 1}\n{'time'"), 400, "line 2");
    assert_problem(api_try_post(client, path, "{'state': {'location': '0'}}"), 422, "a strategy");
    assert_problem(api_try_post(client, path_join(client, path, "?log_unit=1"), "[]"), 400,
                   "duration");
    assert_problem(api_try_post(client, path_join(client, path, "?tolerence=1"), "[]"), 400,
                   "did you mean");
    assert_problem(api_try_post(client, "/v1/specifications/none/verdict", "[]"), 404, "none");
}

static void a_strategy_takes_every_form(void **state) {
    static const char *const FORMS[] = {
        "[{'action': 'go'}]", "{'trace': [{'action': 'go'}]}", "{'action': 'go'}\n",
        "time\tevent\n0\tgo\n",
        /* A run's state is where it stands, and not where its trace starts. */
        "{'verdict': 'running', 'state': {'location': '1'}, 'trace': [{'action': 'go'}]}"};
    Client *client = fixture_start(state, NULL);
    const char *path =
        client_format(client, "/v1/strategies/%s/move", client_solve_case(client, "forced-output"));
    const char *move = answer_text(api_post(client, 200, path, FORMS[0]), "move");
    assert_holds(move, "wait");
    for (size_t i = 1; i < COUNT_OF(FORMS); i++)
        assert_text(api_post(client, 200, path, FORMS[i]), "move", move);
}

static void faults_name_the_file_and_the_line(void **state) {
    Shell shell = shell_with_lamp(*state);
    /* The rows are out of order, so the fail at the first means nothing. */
    shell_expect(
        &shell, 2, "log.csv: line 3: time runs backwards",
        "printf 'time,event\\n2,glow\\n1,press\\n' > log.csv; $T verdict lamp.json log.csv");
    shell_expect(&shell, 0, "is ignored; did you mean \"tolerance\"",
                 "echo '{\"tolerence\": 0.1, \"trace\": []}' | $T verdict lamp.json -");
    shell_expect(&shell, 2, "--move needs a PURPOSE", "echo [] | $T verdict lamp.json - --move");
    shell_expect(&shell, 2, "only one file", "$T verdict - - < lamp.json");
    shell_expect(&shell, 0, "pass", "echo [] > none.json; cat lamp.json | $T verdict - none.json");
}

static void a_purpose_has_its_line_too(void **state) {
    Shell shell = shell_with_lamp(*state);
    shell_expect(&shell, 0, "\"line\": 3",
                 "printf 'time,event\\n0,press\\n2,glow\\n3,press\\n' | "
                 "$T verdict lamp.json '{\"sequence\": [\"glow\"]}' -");
}

static void reasons_are_in_the_time_unit_that_was_given(void **state) {
    Shell shell = shell_with_lamp(*state);
    shell_expect(&shell, 0, "", "printf 'time,event\\n0,press\\n0.5,glow\\n' > early.csv");
    shell_expect(&shell, 1, "4ms", "$T verdict --time-unit 8ms lamp.json early.csv");
    shell_expect(&shell, 1, "4ms",
                 "$T verdict --time-unit 8ms lamp.json '{\"sequence\": [\"glow\"]}' early.csv");
}

/* Three years in milliseconds. The second clock is never reset, and still counts. */
static void a_log_may_last_longer_than_any_test(void **state) {
    static const char *const WAYS[] = {"", "--tolerance 0.1", "'{\"sequence\": [\"glow\"]}'",
                                       "'{\"sequence\": [\"glow\"]}' --tolerance 0.1"};
    Shell shell = shell_with_lamp(*state);
    shell_expect(
        &shell, 0, "",
        "sed 's/\"x\"]/\"x\", \"y\"]/; s/x >= 1/x >= 1 \\&\\& y - x >= 5/' lamp.json > aged.json; "
        "{ echo time,event; echo 2020-01-01,; for y in 2021 2022 2023; do for m in $(seq -w 12); "
        "do "
        "echo $y-$m-01T00:00:00,press; echo $y-$m-01T00:00:00.002,glow; done; done; } > log.csv; "
        "sed '$s/002/0005/' log.csv > early.csv");
    for (size_t i = 0; i < COUNT_OF(WAYS); i++) {
        const char *command =
            task_format(*state, "$T verdict --time-unit 1ms aged.json %s", WAYS[i]);
        shell_expect(&shell, 0, "\"pass\"", task_format(*state, "%s log.csv", command));
        shell_expect(&shell, 1, "\"line\": 74", task_format(*state, "%s early.csv", command));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(the_command_line_needs_no_purpose),
        SERVER_TEST(the_server_says_the_same),
        SERVER_TEST(a_strategy_takes_every_form),
        TASK_TEST(faults_name_the_file_and_the_line),
        TASK_TEST(a_purpose_has_its_line_too),
        TASK_TEST(reasons_are_in_the_time_unit_that_was_given),
        TASK_TEST(a_log_may_last_longer_than_any_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
