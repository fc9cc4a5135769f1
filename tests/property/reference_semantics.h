/* What a RandomModel does, one concrete state at a time. This is the root of the reference: it is
 * written for being obviously right, and uses neither zones nor compiled models. */
#ifndef TACTUS_TESTS_REFERENCE_SEMANTICS_H
#define TACTUS_TESTS_REFERENCE_SEMANTICS_H

#include "core/base/ticks.h"
#include "tests/property/random_model.h"

/* The last clock is the observer's stopwatch, which no model reads and no restart resets. */
enum { ELAPSED = RANDOM_CLOCKS + 1, CONCRETE_STEPS = 64 };

/* A state of the product. Zeroed, it is the initial one. */
typedef struct {
    int locations[RANDOM_PROCESSES];
    int purpose, variable;
    Ticks clocks[ELAPSED + 1];
} Concrete;

typedef struct {
    RandomAction action;
    Concrete target;
    bool moves_system; /* some process outside the environment takes an edge */
} ConcreteStep;

typedef struct {
    int count;
    ConcreteStep items[CONCRETE_STEPS];
} ConcreteSteps;

bool concrete_accepts(const RandomModel *model, const Concrete *state);
bool concrete_is_urgent(const RandomModel *model, const Concrete *state);
/* The state after `delay`, whether or not the model lets that much time pass. */
Concrete concrete_after(const Concrete *state, Ticks delay);
bool concrete_can_wait(const RandomModel *model, const Concrete *state, Ticks delay);
/* Those on which an input is ignored are among them, if that is how the model is read. */
void concrete_steps(const RandomModel *model, const Concrete *state, ConcreteSteps *steps);
/* Whether a state of a model has no step for the input, and is not excused. `system` is that
 * model's random_system_alone. */
bool concrete_refuses(const RandomModel *system, const Concrete *state, RandomAction input);

const char *concrete_text(Task *task, const RandomModel *model, const Concrete *state);

#endif
