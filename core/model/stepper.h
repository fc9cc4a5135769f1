/* Steppers: the one successor function, on the discrete part of states.
 *
 * A stepper evaluates all that concerns data, and hands what concerns clocks to its caller as
 * constraints. It holds scratch space, so each thread needs its own. What it hands out is valid
 * until the next call of the same function on it; stepper_describe and stepper_clock_bounds may be
 * called from within a visit. */
#ifndef TACTUS_MODEL_STEPPER_H
#define TACTUS_MODEL_STEPPER_H

#include "core/model/model.h"

typedef struct Stepper Stepper;

Stepper *stepper_new(Task *task, const Model *model);

typedef struct {
    bool possible; /* false if an invariant fails on data alone */
    bool urgent;   /* time cannot pass */
    Conjunction invariant;
    Condition accepting;
    const char *fault; /* why an invariant or the purpose cannot be evaluated here, or NULL */
} StateFacts;

StateFacts stepper_describe(Stepper *stepper, const int32_t *state);
/* The invariant of one process, and whether its location is urgent or committed. This counts as a
 * call of stepper_describe. */
StateFacts stepper_describe_process(Stepper *stepper, const int32_t *state, uint32_t slot);

/* One step of the product: of an edge, a handshake, a broadcast or the restart, together with the
 * purpose's move. A guard with alternatives gives one transition for each. The target's invariant
 * is left to the caller.
 *
 * Under UNACCEPTED_IGNORED, an input also has transitions where the system has no enabled one. They
 * take none of the system's edges. */
typedef struct {
    uint32_t action; /* in the model's alphabet, or NO_ACTION */
    /* Those that the action carries, if it is a family. NULL stands for all the values that no
     * other transition of this state has, on an input that is ignored. */
    const int32_t *values;
    Conjunction guard;
    Update update;
    const uint32_t *parts; /* the edges taken */
    uint32_t part_count;
    const int32_t *target; /* NULL if there is a fault */
    /* A sentence that names the edge and what goes wrong if a run gets here with `guard` true, such
     * as a variable leaving its range; or NULL. */
    const char *fault;
} Transition;

/* Visits every transition whose guard does not fail on data alone, always in the same order.
 * `state` must stay as it is meanwhile. Raises FAILURE_LIMIT past LIMIT_STATE_TRANSITIONS. */
void stepper_transitions(Stepper *stepper, const int32_t *state,
                         void (*visit)(void *context, const Transition *transition), void *context);

/* For each clock, at least the largest constant that can bound it from below, and from above, in
 * this state or later before it is set; or NO_CONSTANT. A clock with neither is inactive. Guards
 * that are also taken negated, and differences of clocks, count both ways for their clocks. No
 * bound grows along a transition that leaves the clock alone. Both arrays have clock_count
 * entries. */
void stepper_clock_bounds(Stepper *stepper, const int32_t *state, int32_t *lower, int32_t *upper);

/* For each slot, whether some step puts it back to its initial value because nothing will read it.
 * Such a slot does not always hold what the model wrote. */
const bool *model_forgotten_slots(Task *task, const Model *model);

/* For each value of an input family that the environment writes before the step and not during it,
 * its slot, and for the others NO_INDEX. NULL if there is no such value. */
const uint32_t *model_preset_slots(const Model *model, uint32_t family);

#endif
