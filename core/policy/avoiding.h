/* Avoiding refused inputs without an exact tester. Ranks on a product know nothing of the other
 * states that the implementation may be in, so each move is held against the whole estimate. */
#ifndef TACTUS_POLICY_AVOIDING_H
#define TACTUS_POLICY_AVOIDING_H

#include "core/policy/policy.h"

/* Under UNACCEPTED_AVOID, cuts the window of an input to delays that are allowed, or else waits
 * until there are some. NULL if waiting leads to none. Any other move stays as it is, NULL
 * included. Allocates in `task`. */
const Move *move_avoiding_refusals(Task *task, const Estimate *estimate, const Move *move);

#endif
