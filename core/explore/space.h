/* Spaces: what a forward search runs on, be it a finished automaton or an unfolding, and the steps
 * that such a search takes on zones. */
#ifndef TACTUS_EXPLORE_SPACE_H
#define TACTUS_EXPLORE_SPACE_H

#include "core/explore/explore.h"
#include "core/explore/unfolding.h"

typedef struct {
    const Automaton *automaton;
    Unfolding *unfolding; /* NULL if the automaton is finished */
    LuBounds lu;          /* only if it is */
} Space;

Space space_of_unfolding(Unfolding *unfolding);
Space space_of_automaton(Task *task, const Automaton *automaton);

Edges space_edges(const Space *space, uint32_t location);
ClockBounds space_bounds(const Space *space, uint32_t location);

/* Room for any one zone of the automaton. */
Bound *automaton_zone_buffer(Task *task, const Automaton *automaton);

/* Cuts a zone to the shape's invariant. An invariant of several cases cuts nothing. */
bool shape_confine(const Shape *shape, Bound *zone);
/* Lets time pass in a zone that is within the invariant. */
void shape_wait(const Shape *shape, Bound *zone);

/* Where an edge leads from `zone`, before time passes; false if nowhere. For an edge with a fault,
 * tells only whether its guard can hold. `scratch` and `next` are zone buffers. */
bool edge_successor(const Automaton *automaton, uint32_t source, Edge edge, const Bound *zone,
                    Bound *scratch, Bound *next);

/* Keeps the valuations of `zones`, over the source's clocks, in which the edge is enabled. */
void edge_enabled_within(const Automaton *automaton, uint32_t source, Edge edge, Federation *zones);

#endif
