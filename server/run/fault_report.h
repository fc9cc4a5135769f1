/* What a run of a suite for faults shows beyond its verdicts: which mutants would explain each
 * fail, and which the passes rule out. All but the first three need a report on such a suite.
 */
#ifndef TACTUS_RUN_FAULT_REPORT_H
#define TACTUS_RUN_FAULT_REPORT_H

#include "server/run/report.h"

static inline bool report_is_of_faults(const Report *report) {
    return report->suite && report->suite->faults;
}

/* A sentence if the tolerance is larger than the suite was made for; else NULL. */
const char *report_tolerance_warning(Task *task, const Report *report);

/* Gives their suspects to the fails from the result `first` on. `specification` is the suite's JSON
 * document. If the task is cancelled or runs out, they stay without. */
void report_diagnose(Task *task, Report *report, const char *specification, uint32_t first);

/* Sets what the results achieved: a mutant is ruled out if a test that aims at it passed and could
 * have failed, and it explains no fail. */
void fault_report_rule_out(Task *task, Report *report);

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
