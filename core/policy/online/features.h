/* Features: what a leg puts to the test. Each kind is there for a kind of fault, and one that was
 * seen seldom is worth more. */
#ifndef TACTUS_POLICY_ONLINE_FEATURES_H
#define TACTUS_POLICY_ONLINE_FEATURES_H

#include "core/policy/online/situation.h"

typedef enum {
    FEATURE_EDGE,       /* of the model: one that is missing, or gives the wrong output */
    FEATURE_VARIANT,    /* with its values */
    FEATURE_BOUND,      /* an input at a place in its window: a guard or a timer that was moved */
    FEATURE_PAIR,       /* two edges of a process in a row: a wrong target */
    FEATURE_TIMED_PAIR, /* two legs in a row, with their places: a reset that was added */
    FEATURE_TRIPLE,
    FEATURE_RESET,   /* a clock is read, and the leg that set it: a reset that was lost */
    FEATURE_SHOWN,   /* an output or a silence, and a leg that nothing has confirmed yet */
    FEATURE_STATE,   /* a leg from a location of the product: a wrong guard on data */
    FEATURE_VALUE,   /* a variable's new value: a counter that goes wrong far out */
    FEATURE_PURPOSE, /* it is met */
    FEATURE_KIND_COUNT,
} FeatureKind;

/* A leg of a large broadcast has more, which are left out. */
enum { MOST_FEATURES = 40 };

typedef struct {
    uint32_t count;
    TallyKey keys[MOST_FEATURES];
    FeatureKind kinds[MOST_FEATURES];
} Features;

void features_of_leg(Explorer *explorer, const Situation *situation, PlanLeg leg,
                     Features *features);

/* Counted with them: that a leg has come to this location. */
TallyKey feature_of_arrival(const Explorer *explorer, uint32_t location);

/* Counts them as seen. */
void features_count(Explorer *explorer, const Situation *situation, PlanLeg leg);

#endif
