/* What came of running tests, for people and for programs. */
#ifndef TACTUS_RUN_REPORT_H
#define TACTUS_RUN_REPORT_H

#include "core/play/shrink.h"
#include "core/suite/achieved.h"
#include "schema/json/writer.h"
#include "server/run/line_log.h"
#include "server/run/spool.h"

/* In rising order of what a user must hear first. */
typedef enum {
    OUTCOME_PASS,
    OUTCOME_INCONCLUSIVE,
    OUTCOME_ERROR, /* of the harness: there is no verdict */
    OUTCOME_FAIL,
    OUTCOME_COUNT,
} Outcome;

typedef struct {
    const char *name;
    const SuiteTest *test; /* NULL for an online test or a replay */
    Outcome outcome;
    Judgement judgement; /* after an error, only its reason counts */
    Trace trace;
    double seconds;
    const char *reading;     /* of unaccepted inputs, or NULL if the test never began */
    const char *weakness;    /* a sentence on why it could not have failed; or NULL */
    Strings retried;         /* why each earlier play was inconclusive */
    const LineLog *line_log; /* NULL without a map */
    /* After a fail. */
    const Shrunk *shrunk;    /* NULL unless that was tried */
    const char *command;     /* repeats it */
    bool is_given_up;        /* inconclusive, as a correct implementation may make it */
    const Strings *suspects; /* the mutants that would explain a fail; NULL unless looked for */
} TestResult;

/* How far an online test has come. */
typedef struct {
    uint64_t seed, steps, rounds;
    /* The rounds that ended because no fault could be blamed any more, and why the last one did. */
    uint64_t setbacks;
    Text last_setback;
    Spool *spool; /* the steps of the last round, of which the first `kept_steps` count */
    uint32_t kept_steps;
} OnlineProgress;

/* Which tests were to be played, where that need not be all. */
typedef struct {
    uint32_t total;         /* the tests that there are */
    uint32_t shard, shards; /* from 1; both 0 without shards */
    /* A correct program may pass none of this shard's tests: to show a pass is left to others. */
    bool needs_no_pass;
} TestSelection;

typedef struct {
    const char *name; /* of the specification */
    Ticks tolerance;
    Duration time_unit;
    VECTOR(TestResult) results;
    const Suite *suite;             /* NULL for a lone strategy */
    const Taken *achieved;          /* for each goal of the suite */
    const TestSelection *selection; /* or NULL */
    const OnlineProgress *online;   /* NULL for any other test */
} Report;

const char *outcome_name(Outcome outcome);
uint32_t report_count(const Report *report, Outcome outcome);
Outcome report_outcome(const Report *report);
/* Where the result's test stands in the report's suite, from 0. */
uint32_t report_test_index(const Report *report, const TestResult *result);
/* For each goal, whether it has tests, and the selection left them all out. */
const bool *report_goals_left_out(Task *task, const Report *report);
/* The goals that are met at least as surely as `least`. */
uint32_t report_goals_achieved(const Report *report, Taken least);

/* These append lines for people. A result shows its last steps unless it is a pass. */
void report_print_result(Text *text, const Report *report, const TestResult *result);
void report_print_steps(Text *text, const Report *report, const Trace *trace, uint32_t first);
/* Every goal of a suite's test, one on each line. */
void report_print_goals(Text *text, const Report *report, const TestResult *result);
/* What qualifies the result: its weakness, its earlier plays, and unmatched lines. */
void report_print_remarks(Text *text, const TestResult *result);
/* The end of a fail's result, for one that was printed before it had a shrunk trace or a command.
 */
void report_print_follow_up(Text *text, const Report *report, const TestResult *result);
void report_print_summary(Text *text, const Report *report);

/* {name, title?, goals?, verdict, step, reason, allowed?, cannot_fail?, retried?, tolerance,
 * unaccepted_inputs?, trace}, which `tactus verdict` reads. The verdict is "error" where there is
 * none. */
void write_test_result(JsonWriter *writer, const Report *report, const TestResult *result);
/* Adds all of those but the trace to an open object; and for an online test "seed", "steps",
 * "rounds" and "setbacks". */
void write_result_members(JsonWriter *writer, const Report *report, const TestResult *result);
/* Among those: what a replay inherits, which is "tolerance", "time_unit" and "unaccepted_inputs";
 * and after a fail "command", "shrunk", "shrink_replays" and "shrink_cut_short". */
void write_replay_members(JsonWriter *writer, const Report *report, const TestResult *result);
void write_follow_up_members(JsonWriter *writer, const Report *report, const TestResult *result);
/* The shrunk trace as a result of its own, or null if nothing smaller failed. */
void write_shrunk(JsonWriter *writer, const char *key, const Report *report,
                  const TestResult *result);
/* {verdict, selection?, tests, coverage?}. */
void write_report(JsonWriter *writer, const Report *report);

/* Appends a JUnit XML document, in which an inconclusive test counts as skipped. */
void report_print_junit(Text *text, const Report *report);

#endif
