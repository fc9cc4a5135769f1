/* Enabled inputs: where one state has an enabled transition for each input, gathered while its
 * transitions are visited. Under UNACCEPTED_IGNORED the state ignores the input everywhere else. */
#ifndef TACTUS_MODEL_PROGRAM_ENABLED_INPUTS_H
#define TACTUS_MODEL_PROGRAM_ENABLED_INPUTS_H

#include "core/model/program/scratch.h"
#include "core/model/stepper.h"

/* Start with `{.scratch = {.task = task}}`. */
typedef struct {
    Scratch scratch;
    Conjunction invariant;   /* of the state */
    Interner inputs;         /* each an action, and then the values that it carries */
    VECTOR(Condition) where; /* by input */
} EnabledInputs;

/* These work on the stepper's own `enabled` and source. The first forgets the state before. */
void enabled_inputs_begin(Stepper *stepper);
/* Takes in an input's transition, before the purpose moves, with `cases` for its guard. */
void enabled_inputs_add(Stepper *stepper, const Transition *transition, Condition cases);
/* The same for an input that is only to be listed in `inputs`. */
void enabled_inputs_mention(Stepper *stepper, uint32_t action, const int32_t *values);
/* The part of `cases` in which no transition takes the input. */
Condition enabled_inputs_outside(Stepper *stepper, const Transition *transition, Condition cases);

#endif
