/* Online testing: moves that are planned step by step on a model that is never explored.
 *
 * The policy counts what each step has put to the test, and learns the implementation's habits. It
 * looks ahead, within a fixed amount of counted work, for what it has seen least or for the
 * purpose. It sends only inputs that every possible state allows under the specification's reading,
 * and keeps to the environment. Its memory is bounded, and the same seed and steps give the same
 * moves.
 *
 * It has no end of its own. Its verdict says that this implementation has nothing more to show: it
 * is stuck, it can no longer be failed, or a fresh one promises more. That is a pass only where the
 * specification offers nothing more and there is no purpose. core/play/online.h goes on from there.
 */
#ifndef TACTUS_POLICY_ONLINE_H
#define TACTUS_POLICY_ONLINE_H

#include "core/policy/policy.h"

typedef struct {
    uint64_t seed;
    bool has_purpose;
    bool may_start_afresh; /* the caller has fresh implementations to give */
    /* How long a time unit lasts, in real time. If that is given, a long wait must be worth its
     * time, and thinking is kept well within the tolerance. */
    Duration unit;
} OnlineOptions;

/* The monitor judges by `whole`, on the fly or not, and has taken no step yet. */
Policy *online_policy_new(Task *task, const Model *whole, Monitor *monitor, OnlineOptions options);

/* Goes on with all that it has learnt, for a fresh implementation and a monitor like the first.
 * This also mends it after FAILURE_LIMIT from an estimate. */
void online_policy_start_afresh(Policy *policy, Monitor *monitor);

/* For each part of the model: certainly, if every run that explains a step takes it in that step;
 * possibly, if some run did when the step came. */
const Taken *online_policy_coverage(const Policy *policy);

#endif
