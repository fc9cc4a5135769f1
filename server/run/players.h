/* Players: threads that play a suite's tests side by side, each with an adapter of its own.
 *
 * They take the tests in order. Each allocates in a task of its own, and publishes a result under
 * the lock, after which it never touches it. Only the thread that started them calls these. */
#ifndef TACTUS_RUN_PLAYERS_H
#define TACTUS_RUN_PLAYERS_H

#include "server/run/runner.h"

typedef struct Players Players;

/* Starts up to `jobs` threads, or none where only one would have work. They begin no further test
 * once one never began, or `task` is cancelled. Deleting the task ends their tests. */
Players *players_start(Task *task, const Suite *suite, Indices tests, uint32_t jobs,
                       const RunOptions *options);

/* Waits for the result of tests.items[at], which lives as long as the task. NULL if no player is
 * going to give one. */
const TestResult *players_await(Players *players, uint32_t at);

/* Waits until no player is left. */
void players_finish(Players *players);

#endif
