/* Sessions: one test, followed step by step. A session is a monitor, which judges, and a policy,
 * which moves.
 *
 * The same steps always give the same answers. One thread at a time uses a session; any number may
 * share a strategy. After a failure a session may only be deleted: replay its steps for another. */
#ifndef TACTUS_PLAY_SESSION_H
#define TACTUS_PLAY_SESSION_H

#include "core/game/strategy.h"
#include "core/policy/attempts.h"

typedef struct {
    Judgement judgement;
    Rank rank;                /* RANK_NONE unless running */
    const Move *move;         /* NULL unless running */
    const TesterState *state; /* NULL unless the tester is exact and the state is known */
} TestStatus;

typedef struct Session Session;

/* The policy plans from the monitor, which has taken no step yet. */
Session *session_of(Task *task, Monitor *monitor, Policy *policy);

typedef struct {
    Ticks tolerance;
    const TesterState *start; /* as for monitor_new */
    uint32_t attempts; /* as for attempts_policy_new; but a test for a fault always has a bound */
} SessionOptions;

/* These play a strategy. */
Session *session_new_with(Task *task, const Strategy *strategy, SessionOptions options);
Session *session_new(Task *task, const Strategy *strategy, Ticks tolerance);
Session *session_new_at(Task *task, const Strategy *strategy, Ticks tolerance,
                        const TesterState *start);

/* As monitor_step. */
void session_step(Session *session, Step step);

/* The monitor's fail or pass comes first. Otherwise, whichever ended the test says why. */
Verdict session_verdict(const Session *session);
Monitor *session_monitor(const Session *session);
const Policy *session_policy(const Session *session);
/* Whether it is inconclusive because the implementation kept it from its goal, as it may. */
bool session_has_given_up(const Session *session);

/* These allocate their answers in `task`. A move needs a session that is running. */
Judgement session_judgement(Task *task, Session *session);
const Move *session_move(Task *task, Session *session);
TestStatus session_status(Task *task, Session *session);

#endif
