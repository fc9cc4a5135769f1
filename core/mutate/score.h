/* Mutation scores: a suite played against a simulator of each mutant, in virtual time. */
#ifndef TACTUS_MUTATE_SCORE_H
#define TACTUS_MUTATE_SCORE_H

#include "core/mutate/mutants.h"
#include "core/simulate/simulator.h"
#include "core/suite/suite.h"

typedef struct {
    uint64_t seed;
    PlayOptions play; /* of one play */
    uint32_t rounds;  /* how often each test is played, since a simulator makes choices */

    /* Also test each mutant at random, for as many steps as the whole suite takes against it. */
    bool with_baseline;
} ScoreOptions;

typedef struct {
    /* False if the mutant does not compile, or a run of it breaks a rule such as a variable's
     * range. It is then no implementation at all, and the rest is void. */
    bool viable;
    bool killed, killed_at_random;
    uint64_t steps; /* without the baseline, only up to the first fail */
} Fate;

/* One fate for each mutant, the same for any pool. Raises FAILURE_INPUT if the specification itself
 * fails the suite, as one with a timelock can: kills would then mean nothing. Reports the mutants
 * tried as PROGRESS_GOALS, in the phase "mutating". */
const Fate *mutants_try(Task *task, const Mutants *mutants, Specification specification,
                        const Suite *suite, ScoreOptions options, ThreadPool *pool);

#endif
