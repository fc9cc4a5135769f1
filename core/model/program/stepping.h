/* What the parts of a stepper share. */
#ifndef TACTUS_MODEL_PROGRAM_STEPPING_H
#define TACTUS_MODEL_PROGRAM_STEPPING_H

#include "core/model/program/cases.h"
#include "core/model/program/enabled_inputs.h"
#include "core/model/program/program.h"
#include "core/model/stepper.h"

/* An edge whose guard does not fail on data alone. */
typedef struct Offer {
    const ProgramEdge *edge;
    Condition cases;
    const char *fault; /* if set, `cases` is where the guard runs into it */
    uint32_t channel;
    struct Offer *next;
} Offer;

/* What one call has found on a channel. It is stale unless `round` is that call's. */
typedef struct {
    uint64_t round;
    Offer *first, *last; /* the receivers */
} Listeners;

typedef struct {
    uint64_t round;
    uint32_t sender; /* NO_INDEX if there are several */
} Urge;

struct Stepper {
    Task *task;
    const Model *model;
    const Program *program;
    Machine machine;

    /* For stepper_describe, which may be called during a visit. */
    Scratch facts;
    VECTOR(Constraint) constraints;
    uint64_t describe_round;
    Urge *urges; /* by channel */

    /* For stepper_transitions. */
    Scratch scratch;
    uint64_t round;
    const int32_t *source;
    bool is_committed;
    void (*visit)(void *context, const Transition *transition);
    void *context;
    uint32_t visits;
    Listeners *listeners; /* by channel */
    const Offer **taken;
    uint32_t *parts;
    int32_t *target, *values;
    Assignment *resets; /* that set every clock to zero */
    EnabledInputs enabled;
    bool is_ignoring; /* the stand-in has taken the system's place */
};

static inline const ProgramLocation *stepper_location(const Stepper *stepper, const int32_t *state,
                                                      uint32_t slot) {
    return &stepper->program->locations[slot][state[slot]];
}

static inline bool predicate_tests_pass(const Predicate *predicate, const int32_t *state) {
    for (uint32_t i = 0; i < predicate->test_count; i++) {
        SlotTest test = predicate->tests[i];
        if ((uint32_t)state[test.slot] - test.least > test.span)
            return false;
    }
    return true;
}

/* Where the predicate holds or, if the stepper's machine has failed after this, runs into a fault.
 */
Condition stepper_evaluate(Stepper *stepper, Scratch *scratch, const Predicate *predicate,
                           const int32_t *state);
/* The machine's fault, after "on the edge NAME" or the like. */
const char *stepper_fault(Stepper *stepper, Scratch *scratch, const char *where, const char *name);
const char *stepper_edge_fault(Stepper *stepper, const ProgramEdge *edge);

/* Visits the step of the first `count` of `taken`, once for each of the cases and each move of the
 * purpose. `action` stands unless an edge has its own. */
void stepper_fire(Stepper *stepper, uint32_t count, Condition cases, uint32_t action);
void stepper_fire_restart(Stepper *stepper);

#endif
