/* Closures: what internal steps and delays make of a relation. Results live in its task. */
#ifndef TACTUS_TESTER_CLOSURE_H
#define TACTUS_TESTER_CLOSURE_H

#include "core/tester/relation.h"

/* A relation with the observables of all the states that `seeds` lead to unobserved. The last of
 * the tester's clocks must be zero in every seed: it tells how long ago that was. Gives up if a
 * hidden cycle keeps showing through. */
Relation closure_of(const Relation *seeds);

/* A relation whose closure has the same observables, in which states that cannot wait are replaced
 * by their internal successors wherever those allow all that they did. `passed` gets all the
 * states on the way. */
Relation closure_settle(const Relation *seeds, Relation *passed);

#endif
