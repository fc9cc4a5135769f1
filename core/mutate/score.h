/* Mutation scores: a suite played against each mutant as a program, in virtual time. */
#ifndef TACTUS_MUTATE_SCORE_H
#define TACTUS_MUTATE_SCORE_H

#include "core/mutate/fault_model.h"
#include "core/play/play.h"

typedef struct {
    uint64_t seed;
    PlayOptions play; /* of one play */
    uint32_t rounds;  /* the varied plays of each test, besides the early and the late ones */

    /* Also test each mutant at random: for `baseline_steps`, or if that is 0, for as many as all
     * those plays take against the specification. */
    bool with_baseline;
    uint64_t baseline_steps;
} ScoreOptions;

typedef struct {
    Fault fault;
    bool killed;
    FaultFate fate;        /* FATE_AIMED_AT stands for one that a test could catch */
    uint64_t steps;        /* up to the first fail */
    uint64_t random_steps; /* up to the first fail of random testing; 0 if there is none */
    int32_t larger_size;   /* at which it is tried again, or 0 */
} MutantResult;

typedef struct {
    VECTOR(MutantResult) results;
    uint32_t tests;
    uint64_t suite_steps;    /* of one play of each against the early specification */
    uint64_t baseline_steps; /* that each mutant was given; 0 without the baseline */
} Score;

/* The same for any pool, and the suite's part the same with and without the baseline. Raises
 * FAILURE_INPUT if the specification itself fails the suite, as one with a timelock can: kills
 * would then mean nothing. Reports the mutants tried as PROGRESS_GOALS, in the phase "mutating". */
Score score_suite(Task *task, const FaultModel *model, const Suite *suite, ScoreOptions options,
                  ThreadPool *pool);

#endif
