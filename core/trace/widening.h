/* Widening: forgetting the values of clocks that are above their ceilings, which is what keeps an
 * estimate from growing with the trace. It only adds states that are bisimilar to old ones. */
#ifndef TACTUS_TRACE_WIDENING_H
#define TACTUS_TRACE_WIDENING_H

#include "core/explore/unfolding.h"

typedef struct {
    const Unfolding *unfolding; /* knows each location's ceilings; NULL for a finished automaton */
    bool has_differences;

    /* The rest is for a finished automaton. */
    int32_t *ceilings; /* by clock, for all locations */
    int32_t largest_ceiling;
    Interner differences; /* its constraints on two clocks */
    bool renames;         /* then any clock may come to play the part of any other */
} Widening;

/* Takes one pass over the labels and shapes, and none over locations or edges. */
Widening widening_of_automaton(Task *task, const Automaton *automaton);

/* Replaces the one zone of `zones` by its widening. Rows after the clocks stay exact. */
void widening_apply(const Widening *widening, uint32_t location, ClockSet clocks,
                    WideFederation *zones);

#endif
