/* What a run of a suite for faults shows beyond its verdicts: which mutants would explain each
 * fail, and which the passes rule out. All but the first three need a report on such a suite.
 */
#ifndef TACTUS_RUN_FAULT_REPORT_H
#define TACTUS_RUN_FAULT_REPORT_H

#include "core/mutate/diagnosis.h"
#include "server/run/report.h"

static inline bool report_is_of_faults(const Report *report) {
    return report->suite && report->suite->faults;
}

/* A sentence if the tolerance is larger than the suite was made for; else NULL. */
const char *report_tolerance_warning(Task *task, const Report *report);

/* The search for the suspects of one run's fails. Start with the first two fields. */
typedef struct {
    Task *task;
    const char *specification; /* the suite's JSON document */
    Diagnoser *diagnoser;      /* NULL before the first fail */
    bool has_given_up;
} Inquest;

/* Gives the result its suspects, if it is a fail. Once the inquest's task is cancelled or has run
 * out, fails stay without. */
void report_diagnose(Inquest *inquest, const Report *report, TestResult *result);

/* What the results achieved: a mutant is ruled out if a test that aims at it passed and could have
 * failed, and it explains no fail. */
const Taken *fault_report_rule_out(Task *task, const Report *report);

/* A test that was given up counts against the suite only if no test passed. */
Outcome fault_report_outcome(const Report *report);

/* The mutants that needed ruling out: those that a test aims at, and the undecided. */
uint32_t fault_report_total(const Report *report);

/* These append lines for people, which name at most `shown` mutants. */
void fault_report_print_suspects(Text *text, const Strings *suspects, uint32_t shown);
void fault_report_print_summary(Text *text, const Report *report, uint32_t shown);

/* Adds "coverage" and "faults" to an open object. */
void write_fault_report_members(JsonWriter *writer, const Report *report);

#endif
