/* Walks: a deterministic Automaton, run on one concrete valuation straight from its constraints.
 * This shows what a tester itself says, whatever a session would make of it. */
#ifndef TACTUS_TESTS_TESTER_WALK_H
#define TACTUS_TESTS_TESTER_WALK_H

#include "tests/property/region_estimate.h"

enum { WALK_CLOCKS = 32 };

/* Start with `{.tester = tester}`. */
typedef struct {
    const Automaton *tester;
    uint32_t location;
    Ticks clocks[WALK_CLOCKS];
} TesterWalk;

/* The tester must allow the step. RANDOM_UNNAMED lets only time pass. */
void tester_walk_step(TesterWalk *walk, Ticks delay, RandomAction action);

/* Raises FAILURE_INTERNAL if an action leads two ways. */
Forecast tester_walk_forecast(const TesterWalk *walk, Ticks grain);

#endif
