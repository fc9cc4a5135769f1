/* Conformance of one RandomModel to another, by brute force on the traces of a grid.
 *
 * The model is a program: it ignores an input where it refuses it, and once it is in a timelock it
 * gives no output and ignores every input. A step, which is a delay and perhaps an output, is wrong
 * if it follows a trace of the specification and the specification cannot take it. With an
 * environment, the trace is one of the whole, but the step is wrong only if the system alone cannot
 * take it, and that may keep silent in a timelock of its own. */
#ifndef TACTUS_TESTS_REGION_CONFORMANCE_H
#define TACTUS_TESTS_REGION_CONFORMANCE_H

#include "tests/property/region_estimate.h"

typedef struct {
    const RandomModel *model, *specification; /* their purposes do not count */
} ModelPair;

typedef struct {
    bool is_refuted;
    bool is_exhaustive; /* it was not refuted, on any trace of the grid however long */
    bool met_silence;   /* some trace led the model into a timelock */
    Trace trace;        /* which ends in the wrong step */
} GridSearch;

/* Breadth first, through at most so many combinations of estimates. */
GridSearch region_conformance_search(Task *task, ModelPair pair, Ticks grain, uint32_t most);

/* NULL if the model can give the trace, and its last step is the first that is wrong; else why
 * not. Its times may be any. */
const char *region_conformance_objection(Task *task, ModelPair pair, const Trace *trace);

#endif
