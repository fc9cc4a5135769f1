/* Habits: which of its own steps the implementation takes, and when, as far as it has shown.
 *
 * A program makes the same choice every time, so a plan that needs another would never come off.
 * Each output or hidden edge has three chances: at the start of its window, within, and at the end.
 * The tally counts how often each chance came, and how often it was taken. */
#ifndef TACTUS_POLICY_ONLINE_HABITS_H
#define TACTUS_POLICY_ONLINE_HABITS_H

#include "core/policy/online/situation.h"

typedef struct {
    PlanLeg leg;
    double hazard; /* that it is taken, if no earlier one was */
    double odds;   /* that it is the one taken, if no input comes first */
} OwnChance;

typedef VECTOR(OwnChance) OwnChances;

/* Adds the chances of an own edge, given its window. */
void habits_add_chances(Explorer *explorer, const Situation *situation, PlanLeg leg, Span window,
                        OwnChances *chances);
/* Once all are there. `must_leave` says that the situation has a deadline. */
void habits_settle_odds(OwnChances *chances, bool must_leave);
/* The odds that none is taken up to and including the delay. */
double habits_odds_of_silence(const OwnChances *chances, Ticks delay);

/* Where the implementation is most likely to take this own edge. */
Placement habits_placement(Explorer *explorer, const Situation *situation, PlanLeg leg);

/* Takes note that this leg, of any kind, is what really came. `scratch` may hold anything. */
void habits_learn(Explorer *explorer, const Situation *situation, PlanLeg leg, OwnChances *scratch);

#endif
