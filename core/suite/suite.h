/* Suites: a few strategies whose passes together cover every reachable edge, or every reachable
 * location, of a specification. docs/suites.md describes how they are chosen.
 *
 * A suite costs one exploration, and a few solved games for each goal that no other goal implies. A
 * finished suite never changes, and threads may share it. */
#ifndef TACTUS_SUITE_SUITE_H
#define TACTUS_SUITE_SUITE_H

#include "core/game/strategy.h"

typedef enum { COVER_EDGES, COVER_LOCATIONS } Cover;

/* "edges" or "locations". */
const char *cover_name(Cover cover);

typedef struct {
    const char *name; /* after the goals that it aims at */
    const Strategy *strategy;
    Indices goals; /* ascending: all that a pass implies */
} SuiteTest;

typedef struct {
    Cover cover;
    /* The name of each of the model's own edges or locations. Exactly those that no run reaches are
     * among the goals of no test. */
    Strings goals;
    VECTOR(SuiteTest) tests;
} Suite;

/* The specification has no purpose. Its system alone is all that the suite refers
 * to outside `task`. The strategies share memory, so none outlives the suite. Goes through the
 * phases of strategy_synthesize, and reports the goals settled so far as PROGRESS_GOALS. */
Suite *suite_synthesize(Task *task, Specification specification, Cover cover,
                        SynthesisOptions options);

/* For each goal, whether some test covers it. */
bool *suite_covered(Task *task, const Suite *suite);

#endif
