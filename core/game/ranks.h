/* The rank hierarchy of a timed game. docs/concepts.md defines ranks. */
#ifndef TACTUS_GAME_RANKS_H
#define TACTUS_GAME_RANKS_H

#include "core/base/thread_pool.h"
#include "core/explore/explore.h"

typedef struct {
    uint32_t losses, steps;
} Rank;

/* The rank of a state that cannot reach the purpose. It is above all others. */
#define RANK_NONE ((Rank){UINT32_MAX, UINT32_MAX})

static inline bool rank_exists(Rank rank) {
    return rank.losses != UINT32_MAX;
}

static inline bool rank_below(Rank left, Rank right) {
    return left.losses != right.losses ? left.losses < right.losses : left.steps < right.steps;
}

/* Every valuation of the zone has this rank or a lower one. */
typedef struct {
    Rank rank;
    uint32_t zone; /* where its matrix, over the location's clocks, starts in `bounds` */
} RankedZone;

/* The zones of a location stand in ascending rank and may overlap, so a state's rank is that of the
 * first that holds it. They lie within the invariant. Equal matrices are kept once. */
typedef struct {
    const uint32_t *first; /* for each location, and one more: where its zones start */
    const RankedZone *zones;
    const Bound *bounds;
    uint32_t bound_count;
} Ranks;

/* Internal steps count as the tester's own. The result does not depend on the pool, and is right
 * for every state that is reachable from location 0 with all clocks at zero. Any other state
 * may lack its rank, but never gets a lower one. */
const Ranks *ranks_solve(Task *task, const Automaton *automaton, Hulls hulls, ThreadPool *pool);
/* For an automaton without outputs, but only up to the rank of the initial state. */
const Ranks *ranks_solve_closed(Task *task, const Automaton *automaton, Hulls hulls,
                                ThreadPool *pool);

/* The rank of location 0 with every clock at zero. */
Rank ranks_initial(const Ranks *ranks, const Automaton *automaton);

#endif
