/* Compasses: the way to goals that lie beyond a planner's sight.
 *
 * A goal is a location that may meet the purpose, or an edge of the model that is not covered yet.
 * The compass unfolds the model breadth first, a little at each call, without a look at its clocks,
 * and measures how many edges away the nearest goal is. That may be too hopeful, so it only guides.
 */
#ifndef TACTUS_POLICY_ONLINE_COMPASS_H
#define TACTUS_POLICY_ONLINE_COMPASS_H

#include "core/estimate/estimate.h"
#include "core/policy/online/situation.h"

/* Start with the explorer and, if there is no purpose, the coverage. */
typedef struct {
    Explorer *explorer;
    const Taken *coverage;
    uint32_t generation, expanded; /* the locations below this have been, by the compass */
    uint32_t calls;                /* since the last measuring */
    Indices distances;             /* by location */
} Compass;

/* Does about `work` on average, and less once the model is unfolded as far as it may be. */
void compass_update(Compass *compass, uint32_t work);

/* NO_INDEX if no way is known. */
static inline uint32_t compass_distance(const Compass *compass, uint32_t location) {
    return location < compass->distances.count ? compass->distances.items[location] : NO_INDEX;
}

#endif
