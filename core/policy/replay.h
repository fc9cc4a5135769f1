/* The policy that sends the inputs of a saved trace again.
 *
 * Each input keeps its delay since the step before it, so one that followed an output follows that
 * output again, whenever it comes. An input that is not allowed at its time moves to the nearest
 * time at which it is, or else is left out. The policy passes at the end of the trace if it left
 * none out, and is otherwise inconclusive. It never waits where the specification needs an input
 * to go on, so any trace at all can be replayed without blaming a correct implementation. */
#ifndef TACTUS_POLICY_REPLAY_H
#define TACTUS_POLICY_REPLAY_H

#include "core/policy/policy.h"

/* The monitor follows with an estimate, as it does without a tester. The trace has only inputs and
 * outputs, and must outlive the policy. */
Policy *replay_policy_new(Task *task, const Trace *saved, const Monitor *monitor);

#endif
