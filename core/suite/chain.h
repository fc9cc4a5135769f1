/* Chains: the product of a flat automaton with the purpose "meet these goals, in this order".
 *
 * It holds one copy of the automaton for each goal, and an edge that meets a copy's goal leads on
 * to the next. One that meets the last goal leads to an accepting duplicate of its target, and the
 * duplicate's edges lead back into the last copy, so that later steps can still be judged. A
 * restart keeps the progress: an edge that was taken stays covered. */
#ifndef TACTUS_SUITE_CHAIN_H
#define TACTUS_SUITE_CHAIN_H

#include "core/suite/goals.h"

/* Takes time linear in the result, which shares labels and names with the goals' automaton, and
 * zones with `hulls`. Without those zones, the product gets none either. */
Product chain_product(Task *task, Task *hull_task, const Goals *goals, Hulls hulls,
                      const uint32_t *chain, uint32_t length);

#endif
