/* Followers: the state estimate of a model that was never explored, with its forecast at hand.
 * Times count from the start of the trace. */
#ifndef TACTUS_SIMULATE_FOLLOWER_H
#define TACTUS_SIMULATE_FOLLOWER_H

#include "core/estimate/forecast.h"

typedef struct Follower Follower;

Follower *follower_new(Task *task, const Model *model);

/* That of the last step. */
Ticks follower_time(const Follower *follower);

/* Waits until `time`, if that is still ahead, and then takes `action`, unless that is NULL. If the
 * model cannot do that, returns false and stays as it was. */
bool follower_step(Follower *follower, Ticks time, const char *action);

/* Whether follower_step could wait until `time`, which is still ahead. */
bool follower_can_wait(const Follower *follower, Ticks time);

/* Valid until the next step that succeeds. */
const Forecast *follower_forecast(Follower *follower);

#endif
