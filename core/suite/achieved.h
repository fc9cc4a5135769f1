/* The coverage that a run of a suite really achieved. */
#ifndef TACTUS_SUITE_ACHIEVED_H
#define TACTUS_SUITE_ACHIEVED_H

#include "core/estimate/estimate.h"
#include "core/suite/suite.h"

typedef struct {
    const Trace *trace; /* NULL if the test gave none */
    bool passed;
} Evidence;

/* For each goal, what the best of the traces shows: that every run of the specification with that
 * trace meets it, and for a hidden edge that an output shows it; or only that some run does, as
 * hidden steps may leave open. `evidence` has an item for each test. A trace counts up to its first
 * wrong step. Only where a trace is past the limits on estimates is a pass taken at its word: a
 * hidden goal passes once it is possible, and the same step may go on to rule it out. */
const Taken *suite_achieved(Task *task, const Suite *suite, const Evidence *evidence,
                            Ticks tolerance);

#endif
