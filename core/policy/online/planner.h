/* Planners: the search for a few legs that promise the most for their cost. */
#ifndef TACTUS_POLICY_ONLINE_PLANNER_H
#define TACTUS_POLICY_ONLINE_PLANNER_H

#include "core/policy/online/compass.h"
#include "core/policy/online/leeway.h"

typedef struct {
    uint32_t work;   /* in legs weighed, about */
    Ticks step_time; /* a wait this long costs as much as a step; 0 if time is free */
    bool may_start_afresh;
    bool heeds_data;        /* else states and values that were never seen count for nothing */
    const Compass *compass; /* or NULL; coming nearer to its goals is a gain */
} PlanOptions;

typedef struct OnlinePlanner OnlinePlanner;

/* The first input of each plan keeps to the leeway as it is then. */
OnlinePlanner *planner_for(Explorer *explorer, const Leeway *leeway);

/* Replaces `plan`. It is empty if no leg can be taken, and never ends in a hidden one. */
void planner_search(OnlinePlanner *planner, const Situation *from, PlanOptions options,
                    PlanLegs *plan);

/* Moves the leg, an input that comes `elapsed` after the last step, to the nearest delay of its
 * window that the leeway allows. Returns false if there is none. */
bool planner_keep_to_leeway(OnlinePlanner *planner, PlanLeg *leg, Span window, Ticks elapsed);

#endif
