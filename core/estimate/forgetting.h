/* Forgetting: what keeps the estimate of a model in bounded memory, however many discrete states
 * its trace passes through. See unfolding_forget for what it does to numbers and names. */
#ifndef TACTUS_ESTIMATE_FORGETTING_H
#define TACTUS_ESTIMATE_FORGETTING_H

#include "core/estimate/estimate.h"
#include "core/explore/unfolding.h"

/* NULL on a finished automaton. */
Unfolding *estimate_unfolding(const Estimate *estimate);

/* If the unfolding has grown large, it forgets all locations but those of these estimates. They are
 * copies of one, and any other copy may afterwards only be assigned to or started again. Returns
 * whether that happened. `location`, unless NULL, is kept and renumbered too. */
bool estimates_forget(Estimate *const *estimates, uint32_t count, uint32_t *location);

#endif
