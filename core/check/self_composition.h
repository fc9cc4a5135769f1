/* Self-composition: a product run twice side by side, agreeing on time and on every input and
 * output. Two states are together in some estimate exactly when it can reach them as a pair. */
#ifndef TACTUS_CHECK_SELF_COMPOSITION_H
#define TACTUS_CHECK_SELF_COMPOSITION_H

#include "core/explore/space.h"

typedef struct {
    uint32_t sides[2]; /* locations of the product */
} Pair;

typedef struct {
    Space space;
    VECTOR(Pair) pairs; /* by location */
    bool complete;      /* false if pairs far from the start were left without their edges */
} SelfComposition;

/* A pair's rows are those of its first side, then those of its second without row 0. `product`
 * is a finished automaton with at most LIMIT_CLOCKS / 2 clocks. */
SelfComposition self_composition_of(Task *task, const Space *product);

/* The valuations of a pair in which one side is in `zones`. */
Federation self_composition_lift(Task *task, const SelfComposition *composition, uint32_t location,
                                 uint32_t side, const Federation *zones);

#endif
