/* Running tests against an adapter: each gets a fresh process or connection, and so a fresh
 * implementation. */
#ifndef TACTUS_RUN_RUNNER_H
#define TACTUS_RUN_RUNNER_H

#include "server/run/adapter.h"
#include "server/run/report.h"

typedef struct {
    AdapterOptions adapter;
    PlayOptions play;
    uint32_t attempts; /* as for attempts_policy_new */
    uint32_t retries;  /* how often an inconclusive test is played again */
} RunOptions;

/* Whatever goes wrong while the test runs is its result's error, and is not raised. */
TestResult run_test(Task *task, const SuiteTest *test, const RunOptions *options);

/* The same for a replay of a saved trace (core/play/replaying.h). */
TestResult run_replay(Task *task, const char *name, Specification specification, const Trace *saved,
                      const RunOptions *options);

/* Whether it ended in an error before its first step, as any other test then would. */
static inline bool result_never_began(const TestResult *result) {
    return result->outcome == OUTCOME_ERROR && result->trace.steps.count == 0;
}

/* For a test whose fail was not confirmed. That blames nobody, but is not passed over either. */
TestResult result_unconfirmed(TestResult result, const char *reason);

#endif
