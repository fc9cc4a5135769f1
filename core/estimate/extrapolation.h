/* Extrapolation: forgetting the values of clocks that are above their largest constants, which is
 * what keeps an estimate from growing with the trace. It only adds states that are bisimilar to old
 * ones. */
#ifndef TACTUS_ESTIMATE_EXTRAPOLATION_H
#define TACTUS_ESTIMATE_EXTRAPOLATION_H

#include "core/explore/constants.h"
#include "core/explore/unfolding.h"

typedef struct {
    const Unfolding *unfolding; /* knows each location's constants; NULL for a finished automaton */
    bool has_differences;
    bool is_suspended;

    /* The rest is for a finished automaton. */
    Constants constants;      /* `compared` also counts what diagonal constraints can come to */
    int32_t largest_constant; /* of those; it serves every clock if clocks are renamed */
} Extrapolation;

/* Takes one pass over the labels and shapes, and none over locations or edges. */
Extrapolation extrapolation_of_automaton(Task *task, const Automaton *automaton);

/* Replaces the one zone of `zones` by its extrapolation. Rows after the clocks stay exact. */
void extrapolation_apply(const Extrapolation *extrapolation, uint32_t location, ClockSet clocks,
                         WideFederation *zones);

#endif
