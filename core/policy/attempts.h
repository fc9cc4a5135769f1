/* The policy for an implementation that need not be fair.
 *
 * It plays by rank until the implementation does something else than was hoped for, which ends an
 * attempt. Later attempts take turns between the best route and others. When too many have been in
 * vain, it gives up. docs/concepts.md says which attempts count. */
#ifndef TACTUS_POLICY_ATTEMPTS_H
#define TACTUS_POLICY_ATTEMPTS_H

#include "core/game/strategy.h"
#include "core/policy/policy.h"

/* LIMIT_ATTEMPTS_DEFAULT; or LIMIT_ATTEMPTS_VARIED, for an implementation that varies
 * (variation.h). */
#define ATTEMPTS_DEFAULT UINT32_MAX

/* As ranked_policy_new, which is what a limit of 0 gives. With any other, every wait has an end. */
Policy *attempts_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor,
                            uint32_t limit);

#endif
