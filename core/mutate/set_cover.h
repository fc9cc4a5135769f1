/* Weighted set cover, greedily: few and cheap tests that between them catch all that any does. */
#ifndef TACTUS_MUTATE_SET_COVER_H
#define TACTUS_MUTATE_SET_COVER_H

#include "core/base/vector.h"

/* Each element lists the sets that hold it, and may have none. Costs are above 0. Returns for each
 * set whether it is chosen, allocated in `task`. No chosen set is redundant. */
bool *set_cover(Task *task, const Indices *elements, uint32_t element_count, const double *costs,
                uint32_t set_count);

#endif
