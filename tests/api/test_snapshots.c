/* Where the specification may be, and what its simulator does next, through a server. */
#include "tests/support/testing.h"

#include "core/base/vector.h"
#include "tests/api/fixture.h"

/* After `rest`, nothing reads the clock or `last` before it is set again, nor ever `presses`. */
#define LAMP(presses)                                                                              \
    "{'semantics':'uppaal','inputs':['press'],'outputs':['glow','rest'],'declarations':'chan "     \
    "press, glow, rest; int[0,9] last; " presses ";','automata':[{'name':'L','initial':'Off',"     \
    "'declarations':'clock x;','locations':[{'name':'Off'},{'name':'Warm','invariant':'x <= 3'},"  \
    "{'name':'On','invariant':'x <= 5'}],'edges':[{'from':'Off','to':'Warm','sync':'press?',"      \
    "'update':'x = 0, last = 7, presses++'},{'from':'Warm','to':'On','sync':'glow!','guard':"      \
    "'x >= 1 && last == 7'},{'from':'On','to':'Off','sync':'rest!','update':'x = 0'}]}]}"
#define CYCLE "{'delay':4,'action':'press'},{'delay':2,'action':'glow'},{'delay':1,'action':'rest'}"
#define EXACTLY(time) "[{\"earliest\":" time ",\"latest\":" time "}]"

static Answer snapshot_of(Client *client, const char *query, const char *body) {
    return api_post(client, 200, path_join(client, "/v1/snapshot", query), body);
}

static void shows_values_that_judging_forgets(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *body = "{'specification':" LAMP("int presses") ",'trace':[" CYCLE ",{'at':907}]}";
    Answer last = snapshot_of(client, "", body);
    assert_text(last, "steps", "4");
    assert_text(last, "time", "907");
    assert_text(last, "locations", "{\"L\":[\"Off\"]}");
    assert_text(last, "variables", "{\"last\":[7],\"presses\":[1]}");
    assert_text(last, "clocks/L.x", EXACTLY("900"));
    assert_text(last, "edges", "[]");
    assert_text(last, "partial", "(absent)");

    Answer reset = snapshot_of(client, "?steps=3", body);
    assert_text(reset, "clocks/L.x", EXACTLY("0"));
    assert_text(reset, "edges", "[2]");
    Answer warm = snapshot_of(client, "?steps=1", body);
    assert_text(warm, "allowed/silence", "3");
    assert_text(warm, "allowed/outputs/0/windows", "[{\"earliest\":1,\"latest\":3}]");
}

static void leaves_out_what_it_cannot_follow(void **state) {
    Client *client = fixture_start(state, NULL);
    Answer answer = snapshot_of(
        client, "", "{'specification':" LAMP("int[0,1] presses") ",'trace':[" CYCLE "," CYCLE "]}");
    assert_text(answer, "steps", "6");
    assert_text(answer, "partial", "true");
    assert_text(answer, "variables", "{}");
    assert_text(answer, "clocks", "{}");
}

static void leaves_out_a_clock_whose_rate_is_dropped(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *body =
        "{\"trace\":[{\"delay\":2},{\"delay\":1,\"action\":\"o\"}],\"specification\":{"
        "\"format\":\"uppaal\",\"inputs\":[],\"outputs\":[\"o\"],\"source\":\"chan o; clock x, "
        "energy, unread; process P() { state A { energy' == 5 && x <= 9 }; init A; trans A -> A "
        "{ sync o!; assign unread = 0; }; } system P;\"}}";
    assert_text(client_expect(client, 200, "POST", "/v1/snapshot", body), "clocks",
                "{\"x\":" EXACTLY("3") "}");
}

static void gives_ranges_for_hidden_steps_and_a_tolerance(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *model =
        "{'specification':{'outputs':['o'],'inputs':[],'clocks':['x'],'automata':[{'name':'P',"
        "'initial':'A','locations':[{'name':'A'},{'name':'B'}],'edges':[{'from':"
        "'A','to':'B','guard':'x > 1 && x <= 2','update':'x = 0'}]}]}";
    Answer hidden = snapshot_of(client, "", path_join(client, model, ",'trace':[{'delay':9}]}"));
    assert_text(hidden, "locations/P", "[\"A\",\"B\"]");
    assert_text(hidden, "clocks/x",
                "[{\"earliest\":7,\"latest\":8,\"latest_excluded\":true},"
                "{\"earliest\":9,\"latest\":9}]");
    Answer blurred = snapshot_of(
        client, "?steps=2",
        "{'specification':" LAMP("int presses") ",'tolerance':0.25,'trace':[" CYCLE "]}");
    assert_text(blurred, "clocks/L.x", "[{\"earliest\":1.5,\"latest\":2.5}]");
}

static void stops_before_a_fault_of_the_model(void **state) {
    Answer answer = snapshot_of(
        fixture_start(state, NULL), "",
        "{'trace':[{'action':'i'},{'action':'i'}],'specification':{'inputs':['i'],'outputs':[],"
        "'declarations':'int[0,1] n;','automata':[{'name':'P','initial':'A','locations':[{'name':"
        "'A'}],'edges':[{'from':'A','to':'A','action':'i','update':'n++'}]}]}}");
    assert_text(answer, "steps", "1");
    assert_text(answer, "variables/n", "[1]");
}

static void refuses_what_is_no_trace(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *const rows[][2] = {
        {"'trace':[{'action':'pres'}]}", "did you mean"},
        {"'trace':{}}", "expected a list of steps"},
        {"'trace':[7]}", "/trace/0"},
        {"'trace':[],'tolerance':900000000}", "the tolerance must be"},
        {"'steps':[]}", "trace"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++)
        assert_problem(api_try_post(client, "/v1/snapshot",
                                    path_join(client, "{'specification':" LAMP("int presses") ",",
                                              rows[at][0])),
                       422, rows[at][1]);
}

static const char *pressed_run(Client *client) {
    const char *run = api_create(client, "/v1/runs", "{'specification':" LAMP("int presses") "}");
    api_post(client, 200, path_join(client, run, "/steps"), "{'step':0,'action':'press'}");
    return run;
}

static void a_fail_names_what_it_missed(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = pressed_run(client);
    assert_text(api_post(client, 200, path_join(client, run, "/steps"),
                         "{'step':1,'delay':0.5,'action':'glow'}"),
                "missed", "{\"deadlines\":{},\"edges\":[1]}");
    Answer before = api_get(client, path_join(client, run, "/snapshot"));
    assert_text(before, "steps", "1");
    assert_text(before, "locations/L", "[\"Warm\"]");
    assert_text(api_post(client, 200, path_join(client, pressed_run(client), "/steps"),
                         "{'step':1,'delay':4}"),
                "missed", "{\"deadlines\":{\"L\":\"Warm\"},\"edges\":[]}");
    assert_problem(client_send(client, "GET", path_join(client, run, "/simulation"), NULL), 409,
                   "cannot go on");
}

static void the_simulator_answers_within_the_window(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *run = pressed_run(client);
    double least = 3, greatest = 1;
    for (int seed = 0; seed < 20; seed++) {
        const char *path = client_format(client, "%s/simulation?seed=%d%s", run, seed,
                                         seed % 2 ? "&wait=3.1" : "");
        Answer answer = api_get(client, path);
        assert_text(answer, "output/action", "glow");
        assert_string_equal(api_get(client, path).body, answer.body);
        double delay = json_number_value(answer_find(answer, "output/delay"));
        least = delay < least ? delay : least;
        greatest = delay > greatest ? delay : greatest;
    }
    assert_true(least == 1 && greatest == 3);
    assert_text(api_get(client, path_join(client, run, "/simulation?wait=0.9")), "output", "null");
    assert_problem(client_send(client, "GET", path_join(client, run, "/simulation?wait=-1"), NULL),
                   400, "\\\"wait\\\"");
    assert_text(api_get(client, run), "steps", "1");
}

static void a_run_outlives_its_strategy(void **state) {
    Client *client = fixture_start(state, NULL);
    const char *strategy = client_solve_case(client, "conveyor");
    const char *run =
        api_create(client, "/v1/runs", client_format(client, "{'strategy':'%s'}", strategy));
    client_expect(client, 204, "DELETE", path_join(client, "/v1/strategies/", strategy), NULL);
    assert_text(api_get(client, path_join(client, run, "/sources")),
                "specification/automata/0/name", "Belt");
    assert_text(api_get(client, path_join(client, run, "/snapshot")), "clocks/x", EXACTLY("0"));
    client_expect(client, 204, "DELETE", run, NULL);
    client_expect(client, 404, "GET", path_join(client, run, "/snapshot"), NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(shows_values_that_judging_forgets),
        SERVER_TEST(leaves_out_what_it_cannot_follow),
        SERVER_TEST(leaves_out_a_clock_whose_rate_is_dropped),
        SERVER_TEST(gives_ranges_for_hidden_steps_and_a_tolerance),
        SERVER_TEST(stops_before_a_fault_of_the_model),
        SERVER_TEST(refuses_what_is_no_trace),
        SERVER_TEST(a_fail_names_what_it_missed),
        SERVER_TEST(the_simulator_answers_within_the_window),
        SERVER_TEST(a_run_outlives_its_strategy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
