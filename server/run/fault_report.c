#include "server/run/fault_report.h"

#include "core/mutate/diagnosis.h"
#include "schema/compile.h"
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
    Task *task;
    const Report *report;
    const char *specification;
    VECTOR(Diagnosis) diagnoses;
} Inquest;

/* Two mutants may come to the same change, and so have one description. */
static void drop_repeats(Task *scratch, Strings *names) {
    Interner seen = {0};
    uint32_t count = 0;
    for (uint32_t at = 0; at < names->count; at++)
        if (interner_add_string(scratch, &seen, names->items[at]) == count)
            names->items[count++] = names->items[at];
    names->count = count;
}

static void diagnose_fails(void *context) {
    Inquest *inquest = context;
    Task *scratch = task_child(inquest->task);
    const SpecificationSource *source = read_or_raise(scratch, inquest->specification);
    diagnose(inquest->task, source, inquest->report->suite, inquest->report->tolerance,
             inquest->diagnoses.items, inquest->diagnoses.count);
    for (uint32_t at = 0; at < inquest->diagnoses.count; at++)
        drop_repeats(scratch, &inquest->diagnoses.items[at].faults);
    task_delete(scratch);
}

void report_diagnose(Task *task, Report *report, const char *specification, uint32_t first) {
    if (!report_is_of_faults(report))
        return;
    Inquest inquest = {.task = task, .report = report, .specification = specification};
    TestResult *results = report->results.items;
    for (uint32_t at = first; at < report->results.count; at++)
        if (results[at].outcome == OUTCOME_FAIL)
            VECTOR_PUSH(
                task, inquest.diagnoses,
                (Diagnosis){.test = &report->suite->tests.items[at], .trace = &results[at].trace});
    /* A fail stands, whatever becomes of its explanation. */
    if (inquest.diagnoses.count == 0 || !failure_catch(diagnose_fails, &inquest, &(Failure){0}))
        return;
    const Diagnosis *next = inquest.diagnoses.items;
    for (uint32_t at = first; at < report->results.count; at++)
        if (results[at].outcome == OUTCOME_FAIL)
            results[at].suspects = &next++->faults;
}

void fault_report_rule_out(Task *task, Report *report) {
    const Suite *suite = report->suite;
    Evidence *evidence = NEW_ARRAY(task, Evidence, report->results.count);
    Interner suspects = {0};
    for (uint32_t at = 0; at < report->results.count; at++) {
        const TestResult *result = &report->results.items[at];
        evidence[at].passed = result->outcome == OUTCOME_PASS && !result->weakness;
        for (uint32_t item = 0; result->suspects && item < result->suspects->count; item++)
            interner_add_string(task, &suspects, result->suspects->items[item]);
    }
    const Taken *passed = suite_achieved(task, suite, evidence, report->tolerance);
    Taken *achieved = NEW_ARRAY(task, Taken, suite->goals.count);
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (interner_find_string(&suspects, suite->goals.items[goal]) == NO_INDEX)
            achieved[goal] = passed[goal];
    report->achieved = achieved;
}

/* Without tests, a suite passes only if no mutant could have been told from the specification. */
static bool shows_nothing(const Report *report) {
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
    for (uint32_t goal = 0; goal < report->suite->goals.count; goal++)
        if (needs_ruling_out(report->suite, goal) && report->achieved[goal] == TAKEN_NEVER)
            VECTOR_PUSH(task, open, report->suite->goals.items[goal]);
    return open;
}

static void print_first(Text *text, const char *start, const Strings *names, uint32_t shown) {
    for (uint32_t at = 0; at < names->count && at < shown; at++)
        text_add_format(text, "%s%s\n", start, names->items[at]);
    if (names->count > shown)
        text_add_format(text, "%sand %u more\n", start, names->count - shown);
}

void fault_report_print_suspects(Text *text, const Strings *suspects, uint32_t shown) {
    if (suspects->count == 0)
        text_add(text, "  No single mutant was found that would explain the trace.\n");
    else
        text_add_format(text, "  %u fault%s would explain the trace:\n", suspects->count,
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
    write_object_end(writer);
    if (report->suite->faults->warning)
        write_string(writer, "warning", report->suite->faults->warning);
}
