#include "tests/support/testing.h"

#include <string.h>

#include "core/monitor/monitor.h"
#include "core/monitor/possible.h"
#include "schema/status.h"
#include "tests/support/models.h"
#include "tests/support/steps.h"

#define NEVER_MET "{'reach':'false'}"

typedef enum { BY_TESTER, BY_PRODUCT, ON_THE_FLY, ORACLE_KINDS } OracleKind;

static Oracle oracle_of(Task *task, const char *specification, const char *purpose,
                        OracleKind kind) {
    if (kind == ON_THE_FLY) {
        Compiled compiled = models_compile(task, specification, purpose);
        return (Oracle){.specification = compiled_specification(&compiled)};
    }
    const Strategy *strategy = models_strategy(task, specification, purpose);
    return (Oracle){.specification.system = strategy->system,
                    .product = strategy->product,
                    .tester = kind == BY_TESTER ? strategy->tester : strategy->product,
                    .exact = kind == BY_TESTER && strategy->exact};
}

static void follow(Task *task, Monitor *monitor, const char *steps) {
    Trace trace = trace_of(task, steps);
    for (uint32_t at = 0; at < trace.steps.count; at++)
        monitor_step(monitor, trace.steps.items[at]);
}

/* The reason, and then each state in brackets. */
static const char *explanation_of(Task *task, Monitor *monitor) {
    Judgement judgement = monitor_judgement(task, monitor);
    assert_int_equal(judgement.verdict, VERDICT_FAIL);
    const PossibleStates *before = &judgement.allowed->before;
    Text text = {.task = task};
    text_add_format(&text, "%s ", judgement.reason);
    for (uint32_t at = 0; at < before->list.count; at++) {
        text_add(&text, "{");
        possible_state_print(&text, &before->list.items[at], before->time_unit);
        text_add(&text, "}");
    }
    text_add(&text, before->has_more ? " more" : before->is_approximate ? " roughly" : ".");
    return text_string(&text);
}

static void expect_words(const char *text, const char *words) {
    if (!strstr(text, words))
        fail_msg("\"%s\" is not in: %s", words, text);
}

typedef struct {
    const char *steps, *tolerance, *reason, *states;
} Row;

/* Whatever judges, the explanation is the same. */
static void expect_rows(Task *task, const char *specification, const char *purpose, const Row *rows,
                        size_t count) {
    for (OracleKind kind = 0; kind < ORACLE_KINDS; kind++) {
        Oracle oracle = oracle_of(task, specification, purpose, kind);
        for (const Row *row = rows; row < rows + count; row++) {
            Monitor *monitor = monitor_new(task, oracle, ticks(row->tolerance), NULL);
            follow(task, monitor, row->steps);
            const char *explanation = explanation_of(task, monitor);
            expect_words(explanation, row->reason);
            expect_words(explanation, row->states);
            assert_string_equal(explanation_of(task, monitor), explanation);
        }
    }
}

static void explains_the_conveyor_in_its_own_clock(void **state) {
    Case conveyor = models_case(*state, "conveyor");
    const Row rows[] = {
        {"1: 5.5:", "0", "misses the deadline of 5 (x <= 3) in Belt.Boarding;",
         " {Belt.Start, x = 1}{Belt.Sort, x in [0, 1]}{Belt.Boarding, x in [0, 1]}."},
        {"2:past", "0",
         "The edge \"Belt: Boarding -> Start (past)\" needs x == 3, but x in [0, 2].",
         "{Belt.Sort, x = 0}"},
        {"1:ship2 0.25: 0.25:end2", "0", "(end2)\" needs x == 1, but x = 0.5.",
         " {Belt.Dest2, x = 0.25}."},
        {"1:ship2 0.25: 0.25:end2", "0.1", "(end2)\" needs x == 1, but x in [0.3, 0.7].",
         " {Belt.Dest2, x in [0.05, 0.45]}."},
        {"3.5:waste", "0", "was in Belt.Boarding, x in [0.5, 3], where no edge can give waste.",
         "{Belt.Start, x = 0}"},
    };
    expect_rows(*state, conveyor.specification, NEVER_MET, rows, COUNT_OF(rows));
}

static void names_the_edge_that_variables_rule_out(void **state) {
    const Row rows[] = {
        {"0:set(0) 70:get(0) 1:miss", "0", "where the edge \"R: Asked -> Idle (miss)\" cannot give",
         "{R.Asked, live[0] = 1, found = 1, "},
        {"0:set(0) 70:get(0) 6:", "0", "deadline of 5 (r <= 5) in R.Asked;", "t[0] = 70"},
    };
    expect_rows(*state, testing_read_file(*state, "tests/inputs/unseen-expiry.json"), NEVER_MET,
                rows, COUNT_OF(rows));
}

static void tells_whose_deadline_it_was_in_real_time(void **state) {
    const char *model =
        "{'time_unit':'10ms','inputs':['i','j'],'outputs':['o','p'],'clocks':['x','y'],'automata':["
        "{'name':'P','initial':'A','locations':[{'name':'A'},{'name':'B','invariant':'x <= 50'},"
        "{'name':'U','kind':'urgent'}],'edges':[{'from':'A','to':'B','action':'i','update':'x=0'},"
        "{'from':'B','to':'A','action':'o','guard':'x > 20'},{'from':'A','to':'U','action':'j'},"
        "{'from':'U','to':'A','action':'o'}]},{'name':'Q','initial':'C','locations':[{'name':'C'},"
        "{'name':'D'}],'edges':[{'from':'C','to':'D','guard':'y >= 100'},"
        "{'from':'D','to':'D','action':'p','guard':'y <= 200'}]}]}";
    const Row rows[] = {
        {"0:i 60:o", "0", "deadline of 500ms (x <= 500ms) in P.B;", "{P.B, Q.C, x = 0"},
        {"0:j 1:", "0", "(no time may pass) in P.U;", "{P.U, Q.C"},
        {"0:i 20:o", "0", "\"P: B -> A (o)\" needs x > 200ms, but x = 200ms.", "{P.B"},
        {"30:p", "0", "\"Q: C -> D\", which must come first, needs y >= 1s, but y = 300ms.",
         "{P.A"},
        {"0:i 19.99:o", "0", "needs x > 200ms, but x = 199.9ms.", "{P.B"},
        /* Past every constant. */
        {"950:p", "0", "\"Q: D -> D (p)\" needs y <= 2s, but y = 9.5s.", "{P.A"},
    };
    expect_rows(*state, model, NEVER_MET, rows, COUNT_OF(rows));
}

static void shows_the_system_without_its_environment(void **state) {
    const char *model =
        "{'semantics':'uppaal','inputs':[],'outputs':['o'],'environment':['E'],'declarations':"
        "'chan o;','automata':[{'name':'S','initial':'A','declarations':'clock x;','locations':"
        "[{'name':'A','invariant':'x <= 4'},{'name':'B'}],'edges':[{'from':'A','to':'B','sync':"
        "'o!','guard':'x >= 2'}]},{'name':'E','initial':'A','locations':[{'name':'A'}],'edges':"
        "[{'from':'A','to':'A','sync':'o?'}]}]}";
    const Row rows[] = {
        {"1: 0.5:o", "0", "\"S: A -> B (o!)\" needs S.x >= 2, but S.x = 1.5.", " {S.A, S.x = 1}."},
        {"5:", "0.25", "(S.x <= 4) in S.A;", " {S.A, S.x = 0}."},
    };
    expect_rows(*state, model, NEVER_MET, rows, COUNT_OF(rows));
}

static void lists_a_bounded_number_of_states(void **state) {
    const char *model = "{'inputs':[],'outputs':['o'],'declarations':'int[0,99] n;','automata':[{"
                        "'name':'M','initial':'A','locations':[{'name':'A'}],'edges':[{'from':'A',"
                        "'to':'A','guard':'n < 99','update':'n++'}]}]}";
    const Row row = {"1:o", "0", "; or elsewhere, where no edge", "{M.A, n = 7} more"};
    expect_rows(*state, model, NEVER_MET, &row, 1);
}

/* The conveyor's tester is determinized, so only its history tells the belt's state. */
static void remembers_only_the_end_of_a_long_trace(void **state) {
    Case conveyor = models_case(*state, "conveyor");
    Oracle oracle = oracle_of(*state, conveyor.specification, NEVER_MET, BY_TESTER);
    assert_ptr_not_equal(oracle.tester, oracle.product);
    for (int restarts = 0; restarts < 2; restarts++) {
        Task *task = task_child(*state);
        Monitor *monitor = monitor_new(task, oracle, 0, NULL);
        size_t sizes[2];
        for (size_t half = 0; half < COUNT_OF(sizes); half++) {
            for (int count = 0; count < LIMIT_HISTORY_STEPS; count++)
                monitor_step(monitor, (Step){4 * TICKS_PER_UNIT, "past"});
            sizes[half] = task_size(task);
        }
        assert_int_equal(sizes[0], sizes[1]);
        follow(task, monitor, restarts ? "1:waste 0:restart 1:ship1 0.5:end1" : "1:ship1 0.5:end1");
        expect_words(explanation_of(task, monitor),
                     restarts ? " {Belt.Dest1, x = 0}." : " {Belt.Dest1, x = 0} roughly");
    }
}

static void writes_the_states_as_json(void **state) {
    const char *keys = testing_read_file(*state, "tests/inputs/unseen-expiry.json");
    Monitor *monitor = monitor_new(*state, oracle_of(*state, keys, NULL, ON_THE_FLY), 0, NULL);
    follow(*state, monitor, "0:set(0) 70:get(0) 1:miss");
    Judgement judgement = monitor_judgement(*state, monitor);
    JsonWriter writer = {.text = {.task = *state}};
    write_judgement(&writer, NULL, &judgement);
    expect_words(text_string(&writer.text),
                 models_json(*state, "'possible_states':[{'locations':{'R':'Asked'},'variables':{"
                                     "'live[0]':1,'found':1},'clocks':{'r':{'earliest':0,'latest':"
                                     "0},'t[0]':{'earliest':70,'latest':70}}}]"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(explains_the_conveyor_in_its_own_clock),
        TASK_TEST(names_the_edge_that_variables_rule_out),
        TASK_TEST(tells_whose_deadline_it_was_in_real_time),
        TASK_TEST(shows_the_system_without_its_environment),
        TASK_TEST(lists_a_bounded_number_of_states),
        TASK_TEST(remembers_only_the_end_of_a_long_trace),
        TASK_TEST(writes_the_states_as_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
