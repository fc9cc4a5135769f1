/* The hull search: a forward fixpoint that keeps one zone for each location, the convex hull of all
 * that arrives there.
 *
 * It finds a superset of the reachable states at a cost close to that of the discrete part alone,
 * which is all that the game needs. So a fault that it meets may not be real. It can be advanced a
 * little at a time, and its result does not depend on the pool. */
#ifndef TACTUS_EXPLORE_HULLS_H
#define TACTUS_EXPLORE_HULLS_H

#include "core/base/thread_pool.h"
#include "core/explore/search.h"

/* What a search has found. Equal zones are kept once. */
typedef struct {
    Interner zones;
    Indices zone_of;    /* by location; NO_INDEX if it was not reached */
    VECTOR(bool) taken; /* by edge, for the locations reached */
} Reached;

typedef struct HullSearch HullSearch;

/* Fills `reached`, which starts zeroed and grows in `holder`. */
HullSearch *hull_search_new(Task *task, const Space *space, ThreadPool *pool, Task *holder,
                            Reached *reached);

/* Goes on until the work has reached the given total. */
SearchStatus hull_search_advance(HullSearch *search, size_t work);
/* The edges tried so far. */
size_t hull_search_work(const HullSearch *search);

#endif
