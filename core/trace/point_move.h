/* The move of an exact tester in one known state. docs/concepts.md defines moves. */
#ifndef TACTUS_TRACE_POINT_MOVE_H
#define TACTUS_TRACE_POINT_MOVE_H

#include "core/trace/point.h"
#include "core/trace/session.h"

/* `rank` is the point's. Costs the ranked zones of its edges' targets, and allocates in `task`. */
const Move *point_move(Task *task, const Point *point, const Ranks *ranks, Rank rank);

#endif
