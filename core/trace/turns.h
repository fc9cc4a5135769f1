/* Turns: which states an inexact strategy plays for.
 *
 * It starts with the best-ranked of the estimate. Those may never be the real ones, so after a few
 * steps that bring no progress it draws other ranked states, or the restart, and follows them until
 * they are ruled out or stall too. Each turn is more patient than the one before. The draws are
 * seeded from the steps. */
#ifndef TACTUS_TRACE_TURNS_H
#define TACTUS_TRACE_TURNS_H

#include "core/trace/guide.h"

typedef struct Turns Turns;

/* `whole` is the session's estimate, which must outlive the turns. */
Turns *turns_new(Task *task, const Strategy *strategy, const Estimate *whole);
/* To be called once `whole` has taken the step, and has the rank `rank`. */
void turns_step(Turns *turns, Step step, Rank rank);
const Move *turns_move(Task *task, const Turns *turns);

#endif
