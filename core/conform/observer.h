/* Observers: an exact tester, completed so that it says where each wrong step leads.
 *
 * An observer has no invariants. Each edge's guard is just where the tester allows its action. An
 * output that the tester forbids leads to `exposed`, and so does the marker `overdue` wherever a
 * deadline has been missed. So does an output that has no edge at all. An observer never changes,
 * and threads may share it. */
#ifndef TACTUS_CONFORM_OBSERVER_H
#define TACTUS_CONFORM_OBSERVER_H

#include "core/explore/explore.h"

/* How far steps must keep from the tester's bounds, so that a tolerance cannot blur them. Time is
 * counted in parts of a unit, since constants are whole numbers. */
typedef struct {
    int32_t scale;  /* the parts in one unit */
    int32_t input;  /* an input must lie this far inside its guard */
    int32_t output; /* an output or a silence must lie more than this outside to be exposed */
} Margins;

#define NO_MARGINS ((Margins){.scale = 1})

typedef struct {
    const Automaton *automaton;
    LuBounds bounds;
    int32_t scale;
    /* Locations. Nothing is known after a step to `outside`: one that is wrong by less than the
     * margin, or one into an accepting location of the tester. */
    uint32_t exposed, outside;
    uint32_t overdue; /* an output that no model has */
} Observer;

/* Raises FAILURE_LIMIT if the scale makes a constant too large. */
const Observer *observer_new(Task *task, const Automaton *tester, Margins margins);

/* The bound in parts of a unit. Raises FAILURE_LIMIT unless zones of `dim` such bounds are safe. */
Bound bound_scale(Bound bound, int32_t scale, uint32_t dim);

#endif
