/* Runs on counter_workload's strategy, whose every answer is known beforehand. Nothing here
 * asserts, so any thread may play. */
#ifndef TACTUS_TESTS_API_COUNTER_RUN_H
#define TACTUS_TESTS_API_COUNTER_RUN_H

#include "tests/api/client.h"
#include "tests/support/workloads.h"

typedef struct {
    Id id; /* "" until it has started */
    int goal;
    int steps; /* those that were acknowledged */
} CounterRun;

typedef enum { PLAY_RIGHT, PLAY_UNANSWERED, PLAY_WRONG } Play;

/* PLAY_WRONG, with the answer printed, if one came and `right` is false. */
Play judge_answer(Answer answer, bool right);

/* Starts the run, or takes its next step; again, if that went unanswered. */
Play counter_run_advance(Client *client, CounterRun *run, const char *strategy);
bool counter_run_is_over(const CounterRun *run);

/* The server must have every acknowledged step, and at most one more. */
Play counter_run_verify(Client *client, const CounterRun *run);

/* Whether a strategy's first move is that of counter_workload with this goal. */
Play counter_strategy_verify(Client *client, const char *strategy, int goal);

#endif
