/* Runs a tester on exact clock values, by the letter of automaton.h and without zones. Each call
 * fails the test if it shows that the tester is not deterministic, or reads a clock that it does
 * not keep. */
#ifndef TACTUS_TESTS_TESTER_RUN_H
#define TACTUS_TESTS_TESTER_RUN_H

#include "core/game/strategy.h"

enum { TESTER_RUN_CLOCKS = 64 };

/* With only `tester` set, it is the initial state. */
typedef struct {
    const Automaton *tester;
    uint32_t location;
    Ticks clocks[TESTER_RUN_CLOCKS];
} TesterRun;

/* These return false, and leave the run as it was, if the tester does not allow the step. */
bool tester_run_wait(TesterRun *run, Ticks delay);
bool tester_run_take(TesterRun *run, const char *action);

bool tester_run_accepts(const TesterRun *run);
Rank tester_run_rank(const TesterRun *run, const Ranks *ranks);

#endif
