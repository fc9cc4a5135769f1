/* Detours: moves along the route that has been tried least, in place of those of the best rank.
 * They never leave the states that have a rank, and they vary when an input is sent. */
#ifndef TACTUS_POLICY_DETOUR_H
#define TACTUS_POLICY_DETOUR_H

#include "core/policy/policy.h"
#include "core/policy/routes.h"

typedef struct Detour Detour;

/* The monitor follows the strategy's tester. */
Detour *detour_new(Task *task, const Strategy *strategy, const Monitor *monitor, Routes *routes);

/* Plans a route from where the monitor is. With `strays`, it leaves that once, for any input. */
void detour_begin(Detour *detour, bool strays);

/* Whether the step that the monitor has just followed has led further along the route. */
bool detour_has_advanced(Detour *detour);

/* The next move, in `task`; or NULL where the route ends, or cannot be followed. One call for each
 * step. A wait may have no end. */
const Move *detour_move(Task *task, Detour *detour);

/* Plans the last move again, after an output has come `left` before its end. An input keeps its
 * moment if it can. Returns NULL if that way is closed now. */
const Move *detour_resume(Task *task, Detour *detour, Ticks left);

#endif
