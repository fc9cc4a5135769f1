/* From the subset construction to an automaton. */
#ifndef TACTUS_TESTER_EMIT_H
#define TACTUS_TESTER_EMIT_H

#include "core/tester/subsets.h"

/* The reachable locations of `subsets`, with short guards. Anchors have the numbers of the
 * product's clocks, and the clocks that the tester makes come after those. Shapes still name clocks
 * that nothing reads. */
Automaton *subsets_emit(Task *task, const Automaton *product, const SubsetAutomaton *subsets);

#endif
