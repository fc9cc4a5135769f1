/* The policy that plays by a strategy's ranks: exactly with an exact tester, and else as a guide.
 */
#ifndef TACTUS_POLICY_RANKED_H
#define TACTUS_POLICY_RANKED_H

#include "core/game/strategy.h"
#include "core/policy/policy.h"

/* The monitor follows the strategy's tester, and has taken no step yet. The policy is inconclusive
 * where no state has a rank. */
Policy *ranked_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor);

#endif
