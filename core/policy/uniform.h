/* Uniformly random testing, as a yardstick for other policies.
 *
 * Each move draws uniformly among waiting and the inputs that the specification allows, and then a
 * uniform delay. The policy passes where the specification offers nothing more. */
#ifndef TACTUS_POLICY_UNIFORM_H
#define TACTUS_POLICY_UNIFORM_H

#include "core/estimate/forecast.h"
#include "core/policy/policy.h"

/* The monitor follows an estimate. */
Policy *uniform_policy_new(Task *task, const Monitor *monitor, uint64_t seed);

/* One such move, for which it updates the forecast. */
Move uniform_move(Forecast *forecast, const Estimate *estimate, Random *random);

#endif
