/* The coverage that a run of a suite really achieved. */
#ifndef TACTUS_SUITE_ACHIEVED_H
#define TACTUS_SUITE_ACHIEVED_H

#include "core/suite/suite.h"
#include "core/trace/estimate.h"

typedef struct {
    const Trace *trace; /* NULL if the test gave none */
    bool passed;
} Evidence;

/* For each goal, what the best of the traces shows: that every run of the specification with that
 * trace meets it, or only that some run does, as hidden steps may leave open. `evidence` has an
 * item for each test. A trace counts up to its first wrong step, and not at all if it is past the
 * limits on estimates; a pass always shows its test's goals to be possible. */
const Taken *suite_achieved(Task *task, const Suite *suite, const Evidence *evidence,
                            Ticks tolerance);

#endif
