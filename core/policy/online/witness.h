/* Witnesses: one run of the model that explains the steps so far, as far as a guess can.
 *
 * Hidden steps leave many runs possible, but features and habits need one. A witness keeps to the
 * plan where the steps allow it, else takes as few hidden steps as it can, and jumps to another run
 * once its own is ruled out. Verdicts never depend on it. It also notes the coverage, which does
 * not rest on its guesses. */
#ifndef TACTUS_POLICY_ONLINE_WITNESS_H
#define TACTUS_POLICY_ONLINE_WITNESS_H

#include "core/estimate/crossings.h"
#include "core/policy/online/habits.h"

typedef struct {
    Explorer *explorer;
    Estimate *estimate;
    Situation situation; /* always at a location of the estimate */
    Taken *parts;        /* the coverage */

    /* Scratch space for one step. */
    Crossings crossings;
    Indices onward;
    PlanLegs legs;
    OwnChances chances;
} WitnessRun;

/* The estimate is on the explorer's unfolding, and at its start. */
WitnessRun witness_run_new(Explorer *explorer, Estimate *estimate);

/* Steps the estimate, which must be able to, and counts what the step has tested. `planned` holds
 * hidden legs and then one that is not, or none at all. Returns whether that is what happened. */
bool witness_run_follow(WitnessRun *witness, Step step, const PlanLeg *planned, uint32_t count);

/* Moves it to a state that is drawn from the estimate. */
void witness_run_jump(WitnessRun *witness);

#endif
