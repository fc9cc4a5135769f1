/* Uniformly random testing, as a yardstick for suites.
 *
 * Each step draws uniformly among waiting and the inputs that the specification allows, and then a
 * uniform delay. Where the specification offers nothing more, the test starts afresh. */
#ifndef TACTUS_MUTATE_BASELINE_H
#define TACTUS_MUTATE_BASELINE_H

#include "core/simulate/simulator.h"

/* Whether a simulator of `implementation` breaks `specification` within so many steps. */
bool baseline_finds_fault(Task *task, Scopes specification, Scopes implementation, uint64_t seed,
                          uint64_t steps);

#endif
