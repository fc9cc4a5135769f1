/* The fault-directed policy: it steers to where one fault would show, and watches until it would
 * have.
 *
 * It plays as if the implementation had the fault, by the ranks of a guide that follows the faulty
 * model and the specification together. It passes once the fault has had its chance, or the steps
 * rule it out. A correct implementation may keep it from that, and it then gives up. */
#ifndef TACTUS_POLICY_FAULT_H
#define TACTUS_POLICY_FAULT_H

#include "core/game/strategy.h"
#include "core/policy/policy.h"

/* The strategy has an aim, and the monitor follows that aim's specification on the fly. The test is
 * given up after `attempts` steps that bring the fault no nearer. */
Policy *fault_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor,
                         uint32_t attempts);

#endif
