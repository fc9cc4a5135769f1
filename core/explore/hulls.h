/* The hull search: a forward fixpoint that keeps one zone for each location, the convex hull of all
 * that arrives there.
 *
 * It finds a superset of the reachable states at a cost close to that of the discrete part alone,
 * which is all that the game needs. So a fault that it meets may not be real. It can be advanced a
 * little at a time. */
#ifndef TACTUS_EXPLORE_HULLS_H
#define TACTUS_EXPLORE_HULLS_H

#include "core/explore/search.h"

typedef struct {
    Bound *zone; /* NULL if the location was not reached */
    uint32_t growths;
    bool waiting;
} Hull;

typedef struct {
    Task *task;
    const Space *space;
    VECTOR(Hull) hulls; /* by location; may be too short */
    VECTOR(bool) taken; /* by edge; may be too short */
    Indices wave, next_wave;
    size_t work; /* edges tried */
    Bound *scratch, *next;
} HullSearch;

HullSearch *hull_search_new(Task *task, const Space *space);

/* Goes on until `work` has reached the given total. */
SearchStatus hull_search_advance(HullSearch *search, size_t work);

#endif
