/* Conformance of one model to another: tioco, within the specification's environment.
 *
 * The model is taken as a program. It ignores an input that it refuses (refusals.h), and falls
 * silent in a timelock. It conforms if, after every trace of the specification that it can follow,
 * each output and each delay that it can give is allowed. */
#ifndef TACTUS_CONFORM_CONFORM_H
#define TACTUS_CONFORM_CONFORM_H

#include "core/conform/comparison.h"
#include "core/conform/reference.h"
#include "core/explore/search.h"

typedef enum {
    CONFORMANCE_UNDECIDED,
    CONFORMANCE_PROVED,
    CONFORMANCE_REFUTED,
    CONFORMANCE_INVALID, /* no run is wrong before it breaks a rule of the model, and some does */
} ConformanceKind;

typedef struct {
    ConformanceKind kind;
    const char *cause;   /* a sentence, if it is undecided or invalid */
    const Trace *trace;  /* if it is refuted: a short one, which ends in the wrong step */
    Judgement judgement; /* the specification's fail of that trace */
} Conformance;

/* Searches the comparison's zone graph, breadth first, until a step is exposed, or it has done
 * so much work. Sets only the kind and the cause, and leaves the search in `task`. */
Conformance conformance_search(Task *task, const Comparison *comparison, size_t work,
                               Search **search);

/* Adds the trace and the judgement to what a search without margins has refuted. If the oracle does
 * not fail that trace, the result is undecided. */
Conformance conformance_confirm(Task *task, const Search *search, const Oracle *oracle);

/* A source that compiles, as the model in a comparison: it ignores inputs only where it refuses
 * them, whatever it says itself. */
Specification specification_as_program(Task *task, const SpecificationSource *source);

/* All of it, for a specification without a purpose. Running out of the task's budget, or passing a
 * limit, leaves it undecided. Raises FAILURE_INPUT, naming the actions, unless both have the same
 * inputs and outputs and the same unit of time. */
Conformance conformance_decide(Task *task, Specification model, Specification specification,
                               uint32_t tester_clocks);

/* The model that stands for the implementation: the system alone, if there is an environment. */
static inline const Model *implementation_of(Specification specification) {
    return specification.system ? specification.system : specification.whole;
}

#endif
