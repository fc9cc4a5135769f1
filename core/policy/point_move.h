/* The rank and the move of an exact tester in one known state. docs/concepts.md defines moves. */
#ifndef TACTUS_POLICY_POINT_MOVE_H
#define TACTUS_POLICY_POINT_MOVE_H

#include "core/policy/policy.h"

Rank point_rank(const Point *point, const Ranks *ranks);

/* `rank` is the point's. Costs the ranked zones of its edges' targets, and allocates in `task`. */
const Move *point_move(Task *task, const Point *point, const Ranks *ranks, Rank rank);

#endif
