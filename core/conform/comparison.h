/* Comparisons: a model and an observer side by side, unfolded on the fly. A run that reaches
 * COMPARISON_EXPOSED has a trace of the model that the observer's specification forbids.
 *
 * The observer decides which inputs are sent, and the model which outputs come. Time counts in the
 * observer's parts of a unit. Every guard includes its target's invariant, so an edge keeps its
 * meaning when it is led elsewhere. One thread at a time uses a comparison. */
#ifndef TACTUS_CONFORM_COMPARISON_H
#define TACTUS_CONFORM_COMPARISON_H

#include "core/conform/observer.h"
#include "core/explore/space.h"

/* Locations that nothing leaves. Location 0 is the initial one. */
enum {
    COMPARISON_EXPOSED = 1,
    COMPARISON_OUTSIDE, /* see Observer */
    COMPARISON_INVALID, /* the model has broken a rule, such as a variable's range */
};

typedef enum {
    /* It ignores the inputs that it refuses, and falls silent in a timelock. */
    ROLE_PROGRAM,
    /* It is cut down to the traces that the observer follows, and one more output. It may keep
     * silent in a timelock. Silence is never exposed, and COMPARISON_EXPOSED is accepting. */
    ROLE_SPECIFICATION,
} Role;

typedef struct Comparison Comparison;

/* Both have the same inputs and outputs. */
Comparison *comparison_new(Task *task, const Model *model, Role role, const Observer *observer);

const Space *comparison_space(const Comparison *comparison);

/* Whether any location so far has a timelock. */
bool comparison_may_fall_silent(const Comparison *comparison);

/* What went wrong on the first edge to COMPARISON_INVALID from the location, which has one. */
const char *comparison_fault(const Comparison *comparison, uint32_t location);

/* Appends a name for people. */
void comparison_print_location(Text *text, const Comparison *comparison, uint32_t location);

#endif
