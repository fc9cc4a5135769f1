/* Active clocks: those that can be read before they are set. Leaving out the others shrinks every
 * zone of a location, and is the largest single saving in the game. */
#ifndef TACTUS_EXPLORE_ACTIVITY_H
#define TACTUS_EXPLORE_ACTIVITY_H

#include "core/explore/explore.h"

/* Gives each location of `automaton`, which has no shapes yet, the one that its number names in
 * `shapes`, but with its active clocks. */
void automaton_adopt_shapes(Task *task, Automaton *automaton, const Shape *shapes,
                            uint32_t shape_count);

#endif
