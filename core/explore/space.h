/* Spaces: what a forward search runs on: a finished automaton, an unfolding, or an automaton that
 * its owner spells out as it is asked. */
#ifndef TACTUS_EXPLORE_SPACE_H
#define TACTUS_EXPLORE_SPACE_H

#include "core/explore/edge.h"
#include "core/explore/explore.h"
#include "core/explore/unfolding.h"

typedef struct {
    Edges (*edges)(void *context, uint32_t location);
    ClockBounds (*bounds)(const void *context, uint32_t location);
} SpaceMethods;

typedef struct Space {
    const Automaton *automaton;
    Unfolding *unfolding;        /* or NULL */
    const SpaceMethods *methods; /* or NULL */
    void *context;
    LuBounds lu; /* with neither, the automaton is finished */
} Space;

Space space_of_unfolding(Unfolding *unfolding);
Space space_of_automaton(Task *task, const Automaton *automaton);

Edges space_edges(const Space *space, uint32_t location);
ClockBounds space_bounds(const Space *space, uint32_t location);

/* Room for any one zone of the automaton. */
Bound *automaton_zone_buffer(Task *task, const Automaton *automaton);

/* Lets time pass in a zone that is within the invariant. */
void shape_wait(const Shape *shape, Bound *zone);

#endif
