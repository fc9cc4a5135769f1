/* Running a suite: its tests one after another, or side by side, into one report.
 *
 * The results are in the suite's order, and each is one that its test got, or could have got, with
 * no other test beside it. */
#ifndef TACTUS_RUN_SUITE_RUN_H
#define TACTUS_RUN_SUITE_RUN_H

#include "server/run/runner.h"

typedef struct {
    const Suite *suite;        /* a lone strategy is a suite of one test */
    Indices tests;             /* those to play, ascending */
    const char *specification; /* the suite's JSON document */
    uint32_t jobs;             /* the most tests at a time */
    /* Or NULL. Called on the caller's thread with each result, as soon as it is final. */
    void (*on_result)(Task *task, const Report *report, const TestResult *result);
} SuiteRunOptions;

/* Gives the report its results and, if it has a suite, their coverage. Tests run in `work`, and
 * cancelling that ends them. Once a test could not even take a step, the rest are not tried. */
void run_suite(Task *task, Task *work, const SuiteRunOptions *options, const RunOptions *run,
               Report *report);

#endif
