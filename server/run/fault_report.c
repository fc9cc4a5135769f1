#include "server/run/fault_report.h"

#include "schema/compile.h"
#include "schema/printable.h"
#include "schema/suite.h"

const char *report_tolerance_warning(Task *task, const Report *report) {
    if (!report_is_of_faults(report) || report->tolerance <= report->suite->faults->tolerance)
        return NULL;
    return task_format(task,
                       "This suite was made for a tolerance of %s, but is run with %s, which may "
                       "excuse the faults that it aims at. Make it again with that --tolerance.",
                       time_text(report->suite->faults->tolerance, report->time_unit).digits,
                       time_text(report->tolerance, report->time_unit).digits);
}

typedef struct {
    Inquest *inquest;
    const Report *report;
    TestResult *result;
} Case;

static void find_suspects(void *context) {
    const Case *fail = context;
    Inquest *inquest = fail->inquest;
    if (!inquest->diagnoser)
        inquest->diagnoser =
            diagnoser_new(inquest->task, read_or_raise(inquest->task, inquest->specification),
                          fail->report->suite, fail->report->tolerance);
    Strings suspects = diagnose(inquest->diagnoser, fail->result->test, &fail->result->trace);
    fail->result->suspects = COPY_ARRAY(inquest->task, &suspects, 1);
}

/* A fail stands, whatever becomes of its explanation. */
void report_diagnose(Inquest *inquest, const Report *report, TestResult *result) {
    if (report_is_of_faults(report) && result->outcome == OUTCOME_FAIL && !inquest->has_given_up)
        inquest->has_given_up =
            !failure_catch(find_suspects, &(Case){inquest, report, result}, &(Failure){0});
}

const Taken *fault_report_rule_out(Task *task, const Report *report) {
    const Suite *suite = report->suite;
    Evidence *evidence = NEW_ARRAY(task, Evidence, suite->tests.count);
    Interner suspects = {0};
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        evidence[report_test_index(report, result)].passed =
            result->outcome == OUTCOME_PASS && !result->weakness;
        for (uint32_t item = 0; result->suspects && item < result->suspects->count; item++)
            interner_add_string(task, &suspects, result->suspects->items[item]);
    }
    const Taken *passed = suite_achieved(task, suite, evidence, report->tolerance);
    Taken *achieved = NEW_ARRAY(task, Taken, suite->goals.count);
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (interner_find_string(&suspects, suite->goals.items[goal]) == NO_INDEX)
            achieved[goal] = passed[goal];
    return achieved;
}

/* Without tests, a suite passes only if no mutant could have been told from the specification. */
static bool shows_nothing(const Report *report) {
    if (report->selection && report->selection->needs_no_pass)
        return false;
    const Suite *suite = report->suite;
    uint32_t harmless =
        suite_count_fate(suite, FATE_CONFORMING) + suite_count_fate(suite, FATE_INVALID);
    return report_count(report, OUTCOME_PASS) == 0 && harmless < suite->goals.count;
}

Outcome fault_report_outcome(const Report *report) {
    Outcome outcome = shows_nothing(report) ? OUTCOME_INCONCLUSIVE : OUTCOME_PASS;
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        if (result->outcome > outcome && !result->is_given_up)
            outcome = result->outcome;
    }
    return outcome;
}

static bool needs_ruling_out(const Suite *suite, uint32_t goal) {
    Fate fate = suite->faults->fates[goal].fate;
    return fate == FATE_AIMED_AT || fate == FATE_UNDECIDED;
}

uint32_t fault_report_total(const Report *report) {
    return suite_count_fate(report->suite, FATE_AIMED_AT) +
           suite_count_fate(report->suite, FATE_UNDECIDED);
}

static Strings not_ruled_out(Task *task, const Report *report) {
    Strings open = {0};
    const bool *is_left_out = report_goals_left_out(task, report);
    for (uint32_t goal = 0; goal < report->suite->goals.count; goal++)
        if (needs_ruling_out(report->suite, goal) && report->achieved[goal] == TAKEN_NEVER &&
            !is_left_out[goal])
            VECTOR_PUSH(task, open, report->suite->goals.items[goal]);
    return open;
}

static uint32_t count_left_out(Task *task, const Report *report) {
    return fault_report_total(report) - report_goals_achieved(report, TAKEN_POSSIBLY) -
           not_ruled_out(task, report).count;
}

static void print_first(Text *text, const char *start, const Strings *names, uint32_t shown) {
    for (uint32_t at = 0; at < names->count && at < shown; at++)
        text_add_line(text, "%s%s", start, names->items[at]);
    if (names->count > shown)
        text_add_line(text, "%sand %u more", start, names->count - shown);
}

void fault_report_print_suspects(Text *text, const Strings *suspects, uint32_t shown) {
    if (suspects->count == 0)
        text_add(text, "  No single mutant was found that would explain the trace.\n");
    else
        text_add_line(text, "  %u fault%s would explain the trace:", suspects->count,
                      suspects->count == 1 ? "" : "s");
    print_first(text, "    ", suspects, shown);
}

void fault_report_print_summary(Text *text, const Report *report, uint32_t shown) {
    Strings open = not_ruled_out(text->task, report);
    print_fault_counts(text, report->suite);
    text_add_format(text,
                    "\nPassing tests ruled out %u of the %u that are aimed at or undecided.\n",
                    report_goals_achieved(report, TAKEN_POSSIBLY), fault_report_total(report));
    print_first(text, "  not ruled out: ", &open, shown);
    uint32_t left_out = count_left_out(text->task, report);
    if (left_out > 0)
        text_add_format(text, "  left to the other tests: %u\n", left_out);
    if (shows_nothing(report) && fault_report_outcome(report) == OUTCOME_INCONCLUSIVE)
        text_add(text, "No test passed, so the suite is inconclusive.\n");
}

void write_fault_report_members(JsonWriter *writer, const Report *report) {
    uint32_t ruled_out = report_goals_achieved(report, TAKEN_POSSIBLY);
    write_object(writer, "coverage");
    write_integer(writer, "covered", ruled_out);
    write_integer(writer, "total", fault_report_total(report));
    write_object_end(writer);
    write_object(writer, "faults");
    write_fault_counts(writer, report->suite);
    write_integer(writer, "ruled_out", ruled_out);
    write_strings(writer, "not_ruled_out", not_ruled_out(writer->text.task, report));
    if (report->selection)
        write_integer(writer, "left_out", count_left_out(writer->text.task, report));
    write_object_end(writer);
    if (report->suite->faults->warning)
        write_string(writer, "warning", report->suite->faults->warning);
}
