/* Interruptions: outputs that come during a move's delay, and leave the move as it was.
 *
 * A heartbeat during a long wait brings the goal no nearer, but the time that passes does. So it is
 * no setback, and a policy that counts those must not give the test up for it. */
#ifndef TACTUS_POLICY_INTERRUPTION_H
#define TACTUS_POLICY_INTERRUPTION_H

#include "core/policy/policy.h"

/* Starts as all zeros. */
typedef struct {
    Ticks drift;      /* how much later the move ends than when it was first planned */
    uint32_t at_once; /* the steps since time last passed */
} Interruptions;

/* To be told of each step. `next` is the move that would follow it, or NULL if the step is known to
 * be more than an interruption. Returns whether `next` is just the rest of `planned`: it has the
 * same aim, and ends no later. A flood of outputs that lets no time pass is not excused. */
bool interruptions_excuse(Interruptions *interruptions, const Move *planned, Step step,
                          const Move *next);

#endif
