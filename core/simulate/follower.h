/* Followers: the state estimate of a model that was never explored, and what it allows next.
 *
 * Times count from the start of the trace. A step costs what the estimate's does, and an outlook
 * what a wait of the model's largest constant would. */
#ifndef TACTUS_SIMULATE_FOLLOWER_H
#define TACTUS_SIMULATE_FOLLOWER_H

#include "core/base/random.h"
#include "core/model/model.h"

typedef struct Follower Follower;

Follower *follower_new(Task *task, const Model *model);

/* That of the last step. */
Ticks follower_time(const Follower *follower);

/* Waits until `time`, if that is still ahead, and then takes `action`, unless that is NULL. If the
 * model cannot do that, returns false and stays as it was. */
bool follower_step(Follower *follower, Ticks time, const char *action);

/* Whether follower_step could wait until `time`, which is still ahead. */
bool follower_can_wait(const Follower *follower, Ticks time);

/* The action may come at every tick from `first` to `last`. */
typedef struct {
    const char *action; /* lives as long as the follower */
    Ticks first, last;
    bool first_is_open, last_is_open; /* the model's own bound lies one tick outside */
} Opening;

/* Those of one action stand together. They are not joined, so that each guard's bounds show. */
typedef VECTOR(Opening) Openings;

typedef struct {
    Openings inputs, outputs;
    Ticks horizon;  /* how far this looks */
    Ticks deadline; /* the last tick of silence, or TICKS_NEVER if that is not before the horizon */
} Outlook;

/* Valid until the next step that succeeds. */
const Outlook *follower_outlook(Follower *follower);

/* Draws an action uniformly from those that have an opening from `time` on, and then one of those
 * openings, which it cuts to start no earlier. Returns false if there is none. */
bool openings_draw(const Openings *openings, Ticks time, Random *random, Opening *opening);

/* How many different actions there are. */
uint32_t openings_actions(const Openings *openings);

#endif
