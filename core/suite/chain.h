/* Chains: the product of a flat automaton with the purpose "meet these goals, in this order".
 *
 * It holds one copy of the automaton for each goal, and an edge that meets a copy's goal leads on
 * to the next. One that meets the last goal leads to an accepting duplicate of its target, and the
 * duplicate's edges lead back into the last copy, so that later steps can still be judged. A
 * restart keeps the progress: an edge that was taken stays covered. */
#ifndef TACTUS_SUITE_CHAIN_H
#define TACTUS_SUITE_CHAIN_H

#include "core/base/limits.h"
#include "core/suite/goals.h"
#include "core/tester/marked.h"

typedef struct {
    uint32_t goals[LIMIT_CHAIN_GOALS];
    uint32_t length;
} Chain;

/* Takes time linear in the result, which shares labels and names with the goals' automaton, and
 * zones with `hulls`. Without those zones, the product gets none either. */
Product chain_product(Task *task, Task *hull_task, const Goals *goals, Hulls hulls, Chain chain);

/* The same on a tester of that automaton whose marks are the goals, and with its hulls. The result
 * is a tester too, in which the copies of a location share its name.
 *
 * It accepts as soon as the last goal is possible, as a tester of chain_product's would. The other
 * goals must be certain, so that one run is sure to meet them all. */
Product chain_tester(Task *task, Task *hull_task, const Goals *goals, const MarkedTester *marked,
                     Hulls hulls, Chain chain);

#endif
