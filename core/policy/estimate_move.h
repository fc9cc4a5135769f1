/* Ranks and moves for an estimate, which is what a tolerance or an inexact strategy leaves in place
 * of one known state. The estimate is one of the strategy's tester.
 *
 * A move serves the best-ranked states. With a tolerance it takes an input whose window is safe for
 * every timing if there is one, and otherwise aims at the middle of a window. */
#ifndef TACTUS_POLICY_ESTIMATE_MOVE_H
#define TACTUS_POLICY_ESTIMATE_MOVE_H

#include "core/estimate/symbolic.h"
#include "core/game/strategy.h"
#include "core/policy/policy.h"

/* The lowest rank of any state. */
Rank estimate_rank(const Estimate *estimate, const Ranks *ranks);

/* Sets `part` to the valuations of the group that are in one of its location's ranked zones. */
void estimate_ranked_part(const Estimate *estimate, const Group *group, const Bound *ranked_zone,
                          WideFederation *part);

typedef struct {
    Ticks patience; /* how long to wait for an output that has no last moment, or TICKS_NEVER */
    Ticks lateness; /* how far into its window to send an input */
} Pace;

/* Needs a state with a rank. These allocate in `task`. */
const Move *estimate_move(Task *task, const Strategy *strategy, const Estimate *estimate,
                          Pace pace);
/* Sends the restart; NULL if no state can take one by waiting alone. */
const Move *estimate_move_to_restart(Task *task, const Strategy *strategy,
                                     const Estimate *estimate);

/* An edge, by its place among those of its location. */
typedef struct {
    uint32_t location, edge;
    bool is_greedy; /* only its moments that lead to the lowest rank will do */
} Leg;

/* The move for that edge alone, into any rank; NULL if no state can take it so. */
Move *estimate_move_along(Task *task, const Strategy *strategy, const Estimate *estimate, Leg leg);

#endif
