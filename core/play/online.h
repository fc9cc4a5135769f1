/* Online tests: one online policy, played against one fresh implementation after another. Each of
 * those rounds has a monitor of its own, on the fly, and the policy keeps what it has learnt.
 *
 *     OnlineTest *test = online_test_new(task, specification, tolerance, options);
 *     while (steps are left && verdict != VERDICT_FAIL)
 *         verdict = play_test(task, online_test_begin(test), fresh implementation, ...).verdict;
 *
 * Any other verdict only ends a round, unless it is the monitor's pass: the purpose is met. */
#ifndef TACTUS_PLAY_ONLINE_H
#define TACTUS_PLAY_ONLINE_H

#include "core/play/session.h"
#include "core/policy/online.h"

typedef struct OnlineTest OnlineTest;

OnlineTest *online_test_new(Task *task, Specification specification, Ticks tolerance,
                            OnlineOptions options);

/* The session of the next round, which lives until the one after. That may also follow a round
 * that raised FAILURE_LIMIT. */
Session *online_test_begin(OnlineTest *test);

/* By part of the whole model, over all rounds. It stays at its address, and is NULL before the
 * first. */
const Taken *online_test_coverage(const OnlineTest *test);

#endif
