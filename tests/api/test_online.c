/* Online tests, from a shell and through a server. */
#include "tests/support/testing.h"

#include "core/base/vector.h"
#include "tests/api/fixture.h"
#include "tests/api/shell.h"

#define CONVEYOR " $E/conveyor/specification.json"
#define QUOTA " " TACTUS_SOURCE_DIR "/tests/inputs/quota.json"
#define ONLINE(model, options) "$T run" model " --online --virtual-time " options " -- $T simulate"

static void no_fault_by_a_bound_is_a_pass(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "9 of 9 edges",
                 ONLINE(CONVEYOR, "--max-steps 300 --junit j.xml") CONVEYOR " --manner varied");
    assert_holds(shell.output, "pass: online (300 steps)");
    shell_expect(&shell, 0, "name=\"seed\" value=\"1\"", "cat j.xml");
    shell_expect(&shell, 0, "the model's time", ONLINE(QUOTA, "--max-time 40") QUOTA);
    shell_expect(&shell, 0, "real time",
                 ONLINE(QUOTA, "--timeout 1s --max-steps 99999999999") QUOTA);
}

/* The adapter sends the signal, once it has had some inputs. */
static void so_is_none_by_an_interrupt(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "when it was interrupted",
        "export T; echo 'n=0; while read -r line; do n=$((n + 1)); [ $n != 40 ] || kill -INT $1; "
        "echo \"$line\"; done | $T simulate" QUOTA "' > a.sh\n"
        "env --default-signal=INT $T run" QUOTA " --online --virtual-time --trace t.json "
        "-- sh -c 'exec sh a.sh $PPID'");
    shell_expect(&shell, 0, "\"verdict\": \"pass\"", "$T verdict" QUOTA " t.json");
}

/* A lamp that glows soon after it is pressed, and never burns. */
static Shell shell_with_lamp(Task *task) {
    Shell shell = shell_new(task);
    shell_expect(
        &shell, 0, "",
        "echo \"{'inputs': ['press'], 'outputs': ['glow', 'burn'], 'clocks': ['x'], 'automata': "
        "[{'name': 'L', 'initial': 'Off', 'locations': [{'name': 'Off'}, {'name': 'Warm', "
        "'invariant': 'x <= 3'}], 'edges': [{'from': 'Off', 'to': 'Warm', 'action': 'press', "
        "'update': 'x = 0'}, {'from': 'Warm', 'to': 'Off', 'action': 'glow', 'guard': 'x >= "
        "1'}]}]}\" | tr \\' '\"' > m.json");
    return shell;
}

/* Runs an adapter that is the given arms of a `case` on each line. */
#define LAMP_RUN(options, arms)                                                                    \
    "env --default-signal=INT $T run m.json --online --trace t.json " options " -- sh -c '"        \
    "while read -r line; do case $line in " arms                                                   \
    " start*) echo ready;; stop) echo stopped;; esac; done'"
#define WALL_CLOCK "--time-unit 10ms --tolerance 10s"
#define INTERRUPT "kill -INT $PPID;;"

static void an_interrupt_never_turns_a_fail_into_a_pass(void **state) {
    Shell shell = shell_with_lamp(*state);
    shell_expect(&shell, 1, "burn",
                 LAMP_RUN("--virtual-time", "wait*) echo after 0 burn;; stop) " INTERRUPT));
    shell_expect(&shell, 1, "burn", "$T verdict m.json t.json");
    shell_expect(&shell, 1, "burn",
                 LAMP_RUN(WALL_CLOCK, "start*) echo ready; echo output burn;; stop) " INTERRUPT));
    /* Only the answer to "stop" tells a silent lamp from a hung adapter. */
    shell_expect(&shell, 3, "interrupted before it could confirm",
                 LAMP_RUN("--time-unit 10ms --tolerance 500ms", "stop) " INTERRUPT));
}

static void a_pass_needs_a_round_that_could_fail(void **state) {
    Shell shell = shell_with_lamp(*state);
    shell_expect(
        &shell, 3, "no round had kept the power to fail",
        LAMP_RUN(WALL_CLOCK " --max-steps 5", "input*) echo late busy; echo output burn;;"));
    shell_expect(
        &shell, 0, "1 of 2 rounds lost",
        LAMP_RUN(
            WALL_CLOCK " --max-steps 4",
            "start*) echo ready; if mkdir once; then printf \"late busy\\noutput burn\\n\"; fi;; "
            "input*) echo output glow;;"));
}

static void a_purpose_must_be_met(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "The purpose was met",
                 ONLINE(QUOTA, "'{\"sequence\": [\"over\"]}' --watch 3") QUOTA);
    shell_expect(&shell, 3, "the purpose was not met",
                 ONLINE(QUOTA, "'{\"sequence\": [\"over\"]}' --max-steps 5") QUOTA);
}

static void the_same_seed_gives_the_same_run(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 0, "\"seed\": 7",
        "play() { " ONLINE(QUOTA, "--max-steps 50 --json --seed $1") QUOTA
        "; }\n"
        "play 7 > a; play 7 > b; play 8 | sed s/8,$/7,/ > c; cmp a b && ! cmp -s a c && cat a");
}

/* The program goes wrong after more steps than stay in memory. */
static void a_late_fail_has_its_whole_trace(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(
        &shell, 1, "step 6000,",
        "echo '{\"inputs\": [], \"outputs\": [\"tick\", \"tock\"], \"clocks\": [\"x\"], "
        "\"declarations\": \"int n;\", \"automata\": [{\"name\": \"M\", \"initial\": \"A\", "
        "\"locations\": [{\"name\": \"A\", \"invariant\": \"x <= 1\"}], \"edges\": [{\"from\": "
        "\"A\", \"to\": \"A\", \"action\": \"tick\", \"guard\": \"x == 1\", \"update\": \"x = "
        "0\"}]}]}' > m.json\n"
        "sed 's/x == 1/x == 1 \\&\\& n < 6000/; s/x = 0/x = 0, n++/' m.json > p.json\n" ONLINE(
            " m.json", "--trace t.json") " p.json --manner early");
    shell_expect(&shell, 1, "\"step\": 6000", "$T verdict m.json t.json");
}

static void a_late_adapter_is_replaced(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 0, "The adapter was late: busy",
                 "$T run" QUOTA " --online --time-unit 1ms --tolerance 10s --max-steps 3 -- sh -c '"
                 "read -r line; printf \"ready\\nlate busy\\n\"; "
                 "while read -r line; do [ \"$line\" != stop ] || echo stopped; done'");
}

static void mistakes_are_named(void **state) {
    Shell shell = shell_new(*state);
    shell_expect(&shell, 2, "either --online or --cover", ONLINE(QUOTA, "--cover edges"));
    shell_expect(&shell, 2, "--seed is for --online",
                 "$T run" QUOTA " --cover edges --seed 2 -- true");
    shell_expect(&shell, 2, "holds exported tests",
                 "$T suite" QUOTA " -o s.json; " ONLINE(" s.json", ""));
    shell_expect(&shell, 4, "No verdict: the adapter", "$T run" QUOTA " --online -- true");
    shell_expect(&shell, 4, "tactus run SPEC --online",
                 "sed 's/LIMIT = 10/LIMIT = 99999999/'" QUOTA
                 " | $T solve - '{\"reach\": \"n < 0\"}' --memory-mb 2");
}

/* Plays a quota that never runs out. */
static Answer answer_move(Client *client, const char *run, Answer last, bool *is_asked) {
    const char *action = *is_asked ? "under" : answer_text(last, "move/action");
    const char *step = client_format(client, "{'step': %s, 'delay': %s", answer_text(last, "steps"),
                                     *is_asked ? "0" : answer_text(last, "move/delay"));
    *is_asked = strcmp(action, "get") == 0;
    return api_post(client, 200, path_join(client, run, "/steps"),
                    action[0] == '(' ? path_join(client, step, "}")
                                     : client_format(client, "%s, 'action': '%s'}", step, action));
}

static void a_run_outlives_the_server_and_its_documents(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *quota = testing_read_file(client->task, "tests/inputs/quota.json");
    Answer stored = client_expect(client, 201, "POST", "/v1/specifications", quota);
    const char *id = answer_text(stored, "id");
    const char *runs[] = {
        api_create(client, "/v1/runs",
                   client_format(client, "{'specification': '%s', 'seed': 3}", id)),
        api_create(client, "/v1/runs",
                   client_format(client, "{'specification': %s, 'seed': 3}", quota))};
    client_expect(client, 204, "DELETE", path_join(client, "/v1/specifications/", id), NULL);
    Answer answers[2];
    for (size_t at = 0; at < COUNT_OF(runs); at++) {
        bool is_asked = false;
        answers[at] = api_get(client, runs[at]);
        for (int step = 0; step < 200 && !strcmp(answer_text(answers[at], "verdict"), "running");
             step++) {
            if (at == 1 && step == 9) {
                process_kill(fixture_process(state));
                process_start(fixture_process(state), NULL);
            }
            answers[at] = answer_move(client, runs[at], answers[at], &is_asked);
        }
        assert_text(answers[at], "verdict", "fail");
        assert_text(answers[at], "names/specification", "redis-counter");
        assert_text(answers[at], "coverage", "{\"covered\":3,\"total\":4}");
    }
    assert_text(api_get(client, runs[0]), "trace", answer_text(api_get(client, runs[1]), "trace"));
    Answer list = api_get(client, "/v1/runs");
    assert_text(list, "items/0/specification", id);
    assert_text(list, "items/1/strategy", "null");
    assert_text(list, "items/1/seed", "3");
    client_expect(client, 204, "DELETE", runs[0], NULL);
}

static void a_request_is_for_one_kind_of_run(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer stored = client_expect(client, 201, "POST", "/v1/specifications",
                                  testing_read_file(client->task, "tests/inputs/quota.json"));
    const char *start = path_join(client, "{'specification': '",
                                  path_join(client, answer_text(stored, "id"), "', "));
    const char *const refused[][2] = {{"'strategy': 'a'}", "exactly one"},
                                      {"'attempts': 2}", "only for a run of a strategy"},
                                      {"'seed': -1}", "/seed"},
                                      {"'purpose': {'reach': 'm == 1'}}", "/purpose/reach"},
                                      {"'purpose': 'nothing'}", "/purpose"}};
    for (size_t at = 0; at < COUNT_OF(refused); at++)
        assert_problem(api_try_post(client, "/v1/runs", path_join(client, start, refused[at][0])),
                       422, refused[at][1]);
    assert_problem(api_try_post(client, "/v1/runs", "{'specification': 'nothing'}"), 422,
                   "/specification");
    assert_problem(api_try_post(client, "/v1/runs", "{'strategy': 'a', 'seed': 1}"), 422, "/seed");
    Answer run =
        api_post(client, 201, "/v1/runs",
                 path_join(client, start, "'purpose': {'reach': 'n == 1'}, 'tolerance': 0.1}"));
    assert_text(run, "move/action", "incr");
    assert_text(api_post(client, 200, path_join(client, answer_header(run, "Location"), "/steps"),
                         "{'step': 0, 'action': 'incr'}"),
                "verdict", "pass");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(no_fault_by_a_bound_is_a_pass),
        TASK_TEST(so_is_none_by_an_interrupt),
        TASK_TEST(an_interrupt_never_turns_a_fail_into_a_pass),
        TASK_TEST(a_pass_needs_a_round_that_could_fail),
        TASK_TEST(a_purpose_must_be_met),
        TASK_TEST(the_same_seed_gives_the_same_run),
        TASK_TEST(a_late_fail_has_its_whole_trace),
        TASK_TEST(a_late_adapter_is_replaced),
        TASK_TEST(mistakes_are_named),
        SERVER_TEST(a_run_outlives_the_server_and_its_documents),
        SERVER_TEST(a_request_is_for_one_kind_of_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
