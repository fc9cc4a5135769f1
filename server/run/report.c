#include "server/run/report.h"

#include <inttypes.h>

#include "core/monitor/possible.h"
#include "schema/printable.h"
#include "schema/status.h"
#include "schema/trace.h"
#include "server/run/fault_report.h"

#define STEPS_SHOWN 10
#define SUSPECTS_SHOWN 5
#define MUTANTS_SHOWN 10

/* Why a goal is not covered for certain. */
static const char uncertain[] = "uncertain", missed[] = "missed", unreachable[] = "unreachable",
                  left_out[] = "left_out";

const char *outcome_name(Outcome outcome) {
    static const char *const names[] = {[OUTCOME_PASS] = "pass",
                                        [OUTCOME_INCONCLUSIVE] = "inconclusive",
                                        [OUTCOME_ERROR] = "error",
                                        [OUTCOME_FAIL] = "fail"};
    return names[outcome];
}

uint32_t report_count(const Report *report, Outcome outcome) {
    uint32_t count = 0;
    for (uint32_t at = 0; at < report->results.count; at++)
        count += report->results.items[at].outcome == outcome;
    return count;
}

Outcome report_outcome(const Report *report) {
    if (report_is_of_faults(report))
        return fault_report_outcome(report);
    Outcome outcome = OUTCOME_PASS;
    for (uint32_t at = 0; at < report->results.count; at++)
        if (report->results.items[at].outcome > outcome)
            outcome = report->results.items[at].outcome;
    return outcome;
}

uint32_t report_test_index(const Report *report, const TestResult *result) {
    return (uint32_t)(result->test - report->suite->tests.items);
}

const bool *report_goals_left_out(Task *task, const Report *report) {
    if (!report->selection)
        return NEW_ARRAY(task, bool, report->suite->goals.count);
    bool *is_left_out = suite_covered(task, report->suite);
    for (uint32_t index = 0; index < report->results.count; index++) {
        const Indices *goals = &report->results.items[index].test->goals;
        for (uint32_t at = 0; at < goals->count; at++)
            is_left_out[goals->items[at]] = false;
    }
    return is_left_out;
}

uint32_t report_goals_achieved(const Report *report, Taken least) {
    uint32_t count = 0;
    for (uint32_t goal = 0; goal < report->suite->goals.count; goal++)
        count += report->achieved[goal] >= least;
    return count;
}

void report_print_steps(Text *text, const Report *report, const Trace *trace, uint32_t first) {
    Ticks time = 0;
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        time += step.delay;
        if (at >= first)
            text_add_line(text, "    step %u, at %s: %s", at,
                          time_text(time, report->time_unit).digits,
                          step.action ? step.action : "(silence)");
    }
}

static bool is_of_suite(const Report *report, const TestResult *result) {
    return report->suite && result->test;
}

void report_print_goals(Text *text, const Report *report, const TestResult *result) {
    if (!is_of_suite(report, result))
        return;
    text_add(text, "  Goals:\n");
    for (uint32_t at = 0; at < result->test->goals.count; at++)
        text_add_line(text, "    %s", report->suite->goals.items[result->test->goals.items[at]]);
}

void report_print_remarks(Text *text, const TestResult *result) {
    if (result->weakness)
        text_add_line(text, "  Warning: %s", result->weakness);
    for (uint32_t at = 0; at < result->retried.count; at++)
        text_add_line(text, "  Played again, since play %u was inconclusive: %s", at + 1,
                      result->retried.items[at]);
    line_log_print(text, result->line_log, result->outcome != OUTCOME_PASS);
}

static void print_possible_states(Text *text, const Judgement *judgement) {
    const PossibleStates *states = &judgement->allowed->before;
    if (states->list.count > 0)
        text_add_line(text, "  Before step %u, the model could be in%s:", judgement->step,
                      states->is_approximate ? " (going by the last steps alone)" : "");
    for (uint32_t at = 0; at < states->list.count; at++) {
        Text state = {.task = text->task};
        possible_state_print(&state, &states->list.items[at], states->time_unit);
        text_add_line(text, "    %s", text_string(&state));
    }
    text_add(text, states->has_more ? "    and other states\n" : "");
    text_add(text, states->list.count > 0 ? "  The last steps:\n" : "");
}

void report_print_result(Text *text, const Report *report, const TestResult *result) {
    uint32_t steps = result->trace.steps.count;
    uint64_t taken = report->online ? report->online->steps : steps;
    text_add_line(text, "%s: %s (%" PRIu64 " step%s)", outcome_name(result->outcome), result->name,
                  taken, taken == 1 ? "" : "s");
    if (is_of_suite(report, result))
        text_add_line(text, "  Aims at %s", result->test->title);
    text_add_line(text, "  %s", result->judgement.reason);
    report_print_remarks(text, result);
    if (report->online && report->online->setbacks > 0)
        text_add_line(text,
                      "  Warning: %" PRIu64 " of %" PRIu64
                      " rounds lost the power to fail. The last: %s",
                      report->online->setbacks, report->online->rounds,
                      text_string(&report->online->last_setback));
    if (result->suspects)
        fault_report_print_suspects(text, result->suspects, SUSPECTS_SHOWN);
    if (result->judgement.allowed)
        print_possible_states(text, &result->judgement);
    if (result->outcome != OUTCOME_PASS && (!report->online || report->online->kept_steps == steps))
        report_print_steps(text, report, &result->trace,
                           steps > STEPS_SHOWN ? steps - STEPS_SHOWN : 0);
    report_print_follow_up(text, report, result);
}

/* For each goal, why it is not covered for certain; or NULL. */
static const char **shortfalls_of(Task *task, const Report *report) {
    const bool *reachable = suite_covered(task, report->suite);
    const bool *is_left_out = report_goals_left_out(task, report);
    const char **shortfalls = NEW_ARRAY(task, const char *, report->suite->goals.count);
    for (uint32_t goal = 0; goal < report->suite->goals.count; goal++) {
        if (report->achieved[goal] == TAKEN_NEVER)
            shortfalls[goal] = is_left_out[goal] ? left_out
                               : reachable[goal] ? missed
                                                 : unreachable;
        else if (report->achieved[goal] == TAKEN_POSSIBLY)
            shortfalls[goal] = uncertain;
    }
    return shortfalls;
}

static void print_coverage(Text *text, const Report *report) {
    const Suite *suite = report->suite;
    text_add_line(text, "Coverage achieved: %u of %u %s, %u of them for certain",
                  report_goals_achieved(report, TAKEN_POSSIBLY), suite->goals.count,
                  cover_name(suite->cover), report_goals_achieved(report, TAKEN_CERTAINLY));
    const char **shortfalls = shortfalls_of(text->task, report);
    uint32_t elsewhere = 0;
    for (uint32_t goal = 0; goal < suite->goals.count; goal++) {
        elsewhere += shortfalls[goal] == left_out;
        if (shortfalls[goal] && shortfalls[goal] != left_out)
            text_add_line(text, "  %s: %s", shortfalls[goal], suite->goals.items[goal]);
    }
    if (elsewhere > 0)
        text_add_format(text, "  left to the other tests: %u\n", elsewhere);
}

void report_print_summary(Text *text, const Report *report) {
    const Suite *suite = report->suite;
    if (!suite && report->results.count > 0)
        return;
    text_add_format(text, "\nTests: %u", report->results.count);
    if (report->selection)
        text_add_format(text, " of %u", report->selection->total);
    if (report->selection && report->selection->shards > 0)
        text_add_format(text, " (shard %u/%u)", report->selection->shard,
                        report->selection->shards);
    for (Outcome outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        if (report_count(report, outcome) > 0)
            text_add_format(text, ", %s: %u", outcome_name(outcome), report_count(report, outcome));
    if (report->online)
        text_add_format(text, "; seed: %" PRIu64 ", rounds: %" PRIu64, report->online->seed,
                        report->online->rounds);
    uint32_t weak = 0;
    for (uint32_t at = 0; at < report->results.count; at++)
        weak += report->results.items[at].weakness != NULL;
    if (weak > 0)
        text_add_format(text, " (%u lost the power to fail)", weak);
    text_add_char(text, '\n');
    if (report_is_of_faults(report))
        fault_report_print_summary(text, report, MUTANTS_SHOWN);
    else if (suite)
        print_coverage(text, report);
}

static void write_online_members(JsonWriter *writer, const OnlineProgress *online) {
    write_integer(writer, "seed", (int64_t)online->seed);
    write_integer(writer, "steps", (int64_t)online->steps);
    write_integer(writer, "rounds", (int64_t)online->rounds);
    write_integer(writer, "setbacks", (int64_t)online->setbacks);
    if (online->setbacks > 0)
        write_string(writer, "last_setback", text_string(&online->last_setback));
}

static void write_goals(JsonWriter *writer, const Suite *suite, const SuiteTest *test) {
    write_string(writer, "title", test->title);
    write_array(writer, "goals");
    for (uint32_t at = 0; at < test->goals.count; at++)
        write_string(writer, NULL, suite->goals.items[test->goals.items[at]]);
    write_array_end(writer);
}

void write_result_members(JsonWriter *writer, const Report *report, const TestResult *result) {
    write_string(writer, "name", result->name);
    if (is_of_suite(report, result))
        write_goals(writer, report->suite, result->test);
    if (result->outcome == OUTCOME_ERROR) {
        write_string(writer, "verdict", outcome_name(result->outcome));
        write_null(writer, "step");
        write_string(writer, "reason", result->judgement.reason);
    } else {
        write_judgement_members(writer, &result->judgement);
    }
    if (result->weakness)
        write_string(writer, "cannot_fail", result->weakness);
    if (result->is_given_up)
        write_bool(writer, "given_up", true);
    if (result->suspects)
        write_strings(writer, "faults", *result->suspects);
    if (result->retried.count > 0)
        write_strings(writer, "retried", result->retried);
    write_line_log_members(writer, result->line_log, result->outcome != OUTCOME_PASS);
    write_replay_members(writer, report, result);
    write_follow_up_members(writer, report, result);
    if (report->online)
        write_online_members(writer, report->online);
}

void write_test_result(JsonWriter *writer, const Report *report, const TestResult *result) {
    write_object(writer, NULL);
    write_result_members(writer, report, result);
    write_trace(writer, "trace", &result->trace);
    write_object_end(writer);
}

static void write_goals_short(JsonWriter *writer, const Report *report, const char **shortfalls,
                              const char *shortfall) {
    write_array(writer, shortfall);
    for (uint32_t goal = 0; goal < report->suite->goals.count; goal++)
        if (shortfalls[goal] == shortfall)
            write_string(writer, NULL, report->suite->goals.items[goal]);
    write_array_end(writer);
}

static void write_selection(JsonWriter *writer, const TestSelection *selection) {
    write_object(writer, "selection");
    write_integer(writer, "total", selection->total);
    if (selection->shards > 0) {
        write_integer(writer, "shard", selection->shard);
        write_integer(writer, "shards", selection->shards);
    }
    write_object_end(writer);
}

void write_report(JsonWriter *writer, const Report *report) {
    write_object(writer, NULL);
    write_string(writer, "verdict", outcome_name(report_outcome(report)));
    if (report->selection)
        write_selection(writer, report->selection);
    write_array(writer, "tests");
    for (uint32_t at = 0; at < report->results.count; at++)
        write_test_result(writer, report, &report->results.items[at]);
    write_array_end(writer);
    if (report_is_of_faults(report)) {
        write_fault_report_members(writer, report);
    } else if (report->suite) {
        write_object(writer, "coverage");
        write_integer(writer, "covered", report_goals_achieved(report, TAKEN_POSSIBLY));
        write_integer(writer, "total", report->suite->goals.count);
        const char **shortfalls = shortfalls_of(writer->text.task, report);
        write_goals_short(writer, report, shortfalls, uncertain);
        write_goals_short(writer, report, shortfalls, missed);
        write_goals_short(writer, report, shortfalls, unreachable);
        if (report->selection)
            write_goals_short(writer, report, shortfalls, left_out);
        write_object_end(writer);
    }
    write_object_end(writer);
}
