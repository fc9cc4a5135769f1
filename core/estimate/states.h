/* Sets of states: for each location, a federation of wide zones.
 *
 * A zone's rows are its location's clocks, then the elapsed time, then any rows that remember the
 * past. The elapsed time is the real time since the last step was logged, plus the tolerance; so at
 * that step it is between 0 and twice the tolerance. */
#ifndef TACTUS_ESTIMATE_STATES_H
#define TACTUS_ESTIMATE_STATES_H

#include "core/base/interner.h"
#include "core/zone/zone.h"

/* The discrete part of a state, and where its zone is kept. */
typedef struct {
    uint32_t location;
    bool marked; /* the run that led here did what its estimate watches for */
    /* 0 for the location's main group. Once that is crowded, zones in which clocks have exact
     * values, but for the tolerance, go to buckets by a hash of those values, since zones that are
     * far apart there include no other. */
    uint32_t bucket;
} Discrete;

typedef struct {
    Discrete discrete;
    WideFederation zones; /* never empty */
} Group;

typedef struct {
    Task *task;
    Ticks tolerance; /* only for choosing buckets */
    uint32_t extra;  /* the rows after the clocks */
    uint32_t count;  /* of groups; those after them only keep their memory */
    size_t size;     /* in zones */
    size_t compared; /* zones, by the last states_add */
    VECTOR(Group) groups;
    Interner keys; /* empty while there are few groups */
} States;

static inline States states_new(Task *task) {
    return (States){.task = task, .extra = 1};
}

static inline uint32_t states_elapsed_row(const States *states, const Group *group) {
    return group->zones.dim - states->extra;
}

void states_clear(States *states, uint32_t extra);
/* NULL if there is none. */
Group *states_find(const States *states, Discrete discrete);
/* Adds the zone unless it finds one that includes it. Ignores the given bucket. Returns the group
 * that took the zone, or NULL. */
Group *states_add(States *states, Discrete discrete, const WideBound *zone, uint32_t dim);
void states_copy(States *to, const States *from);
/* Both live in the same task. */
void states_swap(States *left, States *right);
/* True is certain; false may be wrong where there are buckets. */
bool states_equal(const States *left, const States *right);

#endif
