/* Constraints on the difference of two clocks. A clock in one matters however large it grows, so a
 * tester could never forget it. But a difference changes only when a clock is set, and locations
 * can remember whether it holds (Bérard, Petit, Diekert and Gastin). */
#ifndef TACTUS_TESTER_DIFFERENCES_H
#define TACTUS_TESTER_DIFFERENCES_H

#include "core/explore/automaton.h"

/* A bisimilar product without such constraints, whose locations are copies of the given ones;
 * `product` itself if it has none, or so many that the copies would be too numerous. */
const Automaton *product_without_differences(Task *task, const Automaton *product);

#endif
