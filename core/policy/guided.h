/* Move selection without an exact tester: which states of the estimate to play for.
 *
 * It starts with the best-ranked. Those may never be the real ones, so after a few steps that bring
 * no progress a new turn draws other ranked states, or the restart, and follows them until they are
 * ruled out or stall too. Each turn is more patient than the one before. The draws are seeded from
 * the steps. */
#ifndef TACTUS_POLICY_GUIDED_H
#define TACTUS_POLICY_GUIDED_H

#include "core/policy/estimate_move.h"

typedef struct Guided Guided;

/* `whole` is the monitor's estimate, which must outlive the result. `rank` is always its rank. */
Guided *guided_new(Task *task, const Strategy *strategy, const Estimate *whole, Rank rank);
void guided_start_over(Guided *guided, Rank rank);
/* To be called once `whole` has taken the step. */
void guided_step(Guided *guided, Step step, Rank rank);

/* The halves of guided_step. The first follows the step with the states that the turn is for, and
 * returns their rank. The second takes that, and may begin a new turn. */
Rank guided_follow(Guided *guided, Step step, Rank whole_rank);
void guided_weigh(Guided *guided, Step step, Rank rank);
const Move *guided_move(Task *task, const Guided *guided);

#endif
