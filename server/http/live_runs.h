/* Live runs: the sessions of the runs in use, kept so that a step need not replay those before it.
 *
 * Design. The store is the truth, and this is only a cache of it. One lock guards a hash table and
 * the order of use. An exchange claims a run, and then has it alone, without the lock; others that
 * want it are parked until it is released. A step holds its claim until it is committed, so nobody
 * sees a state that a crash could take back. Runs that lie idle, or for which there is no room, are
 * dropped, and rebuilt from their stored steps when they are next wanted. */
#ifndef TACTUS_HTTP_LIVE_RUNS_H
#define TACTUS_HTTP_LIVE_RUNS_H

#include "core/play/online.h"
#include "schema/compile.h"
#include "server/http/exchange.h"
#include "server/store/cache.h"

typedef struct {
    RunRecord record;
    Budget budget;
    Task *task;               /* holds the session and the pin of its strategy */
    Session *session;         /* NULL while the run is only in the store */
    const Strategy *strategy; /* NULL for an online run, which has the next two */
    Compiled compiled;
    OnlineTest *online;
    Ticks last_delay;
    Text last_action; /* empty if only time passed */
    Ticks elapsed;    /* the sum of the delays */
    bool is_slow;     /* its steps are not tried in LANE_INLINE */
    /* While this is false, releasing the run drops its session. */
    bool matches_store;
} LiveRun;

typedef struct LiveRuns LiveRuns;

/* Idle runs are kept up to `size` bytes, and all are dropped when `task` ends. */
LiveRuns *live_runs_new(Task *task, size_t size);

/* A hold on a run. It is released, at the latest, when its exchange's task ends. */
typedef struct {
    LiveRun *run; /* NULL once released */
} Claim;

/* NULL if another exchange has the run. This one is then parked, and its handler must return. */
Claim *live_runs_claim(LiveRuns *runs, Exchange *exchange, Id id);
/* Claims a run that has no id yet. It is kept under that of its record once it matches the store.
 */
Claim *live_runs_claim_new(LiveRuns *runs, Exchange *exchange);
void live_runs_release(Claim *claim);

/* Drops the runs that have been idle since before `time`, on clock_nanoseconds' scale. */
void live_runs_drop_idle(LiveRuns *runs, int64_t time);

size_t live_runs_count(LiveRuns *runs);

#endif
