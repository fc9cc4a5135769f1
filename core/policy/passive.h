/* The policy of a tester that only watches: it has no move and wants nothing, so a session with it
 * is a pass for as long as the trace conforms. */
#ifndef TACTUS_POLICY_PASSIVE_H
#define TACTUS_POLICY_PASSIVE_H

#include "core/policy/policy.h"

Policy *passive_policy_new(Task *task);

#endif
