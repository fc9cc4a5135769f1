/* From a draft to an automaton. */
#ifndef TACTUS_TESTER_EMIT_H
#define TACTUS_TESTER_EMIT_H

#include "core/tester/draft.h"

/* The reachable locations of the draft, with short guards. Anchors have the numbers of the
 * product's clocks, and the clocks that the tester makes come after those. Shapes still name clocks
 * that nothing reads. */
Automaton *draft_emit(Task *task, const Automaton *product, const Draft *draft);

#endif
