/* Models: a specification and a purpose, checked and compiled into one value, whatever format they
 * came from. A model never changes, and threads may share it. stepper.h runs it.
 *
 * The discrete part of a state is a vector of slots: one for the location of each process, then one
 * for the purpose's if it has any, then one for each integer that matters.
 *
 * Compiling takes time about linear in the model once it is expanded, and goes through the folders
 * here: syntax/ parses, checker/ makes the terms of terms/, network/ joins them into processes,
 * analysis/ finds what matters, and program/ lays that out for steppers. */
#ifndef TACTUS_MODEL_MODEL_H
#define TACTUS_MODEL_MODEL_H

#include "core/model/alphabet.h"
#include "core/model/source.h"
#include "core/zone/constraint.h"

typedef enum { SLOT_PROCESS, SLOT_PURPOSE, SLOT_VARIABLE } SlotKind;

typedef struct {
    const char *name; /* "Train(0)", "purpose", "Gate.list[2]" */
    SlotKind kind;
    int32_t least, greatest;        /* of what runs can write: often less than was declared */
    const char *const *value_names; /* the locations' names, from 0; NULL for a variable */
    const Place *value_places;      /* where they stand in the document; NULL if that is unknown */
    bool in_environment;
} Slot;

/* An edge of one process as the user wrote it: the values of a `select` share one. */
typedef struct {
    const char *name; /* "Belt: Start -> Waste (waste)", distinct within the model */
    uint32_t process; /* its slot */
    uint32_t from, to;
    Place place;
} Part;

typedef struct Program Program;

typedef struct Model {
    const Slot *slots;
    uint32_t slot_count;
    const int32_t *initial;
    const char *const *clock_names; /* indexed by clock; that of clock 0 is "0" */
    uint32_t clock_count;           /* clock 0 included */
    Alphabet alphabet;
    const Place *action_places; /* by action; that of a hidden channel is an edge that uses it */
    const Part *parts;          /* without the purpose's edges and the restart */
    uint32_t part_count;
    Duration time_unit; /* or NO_TIME_UNIT */
    UnacceptedInputs unaccepted_inputs;
    /* Under UNACCEPTED_AVOID, in a whole with an environment: what decides on its refusals. */
    const struct Model *system_alone;
    bool has_environment;
    bool has_differences; /* some constraint compares two clocks */
    const Program *program;
} Model;

typedef enum {
    MODEL_WHOLE,
    /* The processes outside the environment, open to whatever it might do: a trace is the
     * implementation's fault only if this cannot follow it. It ignores the purpose, numbers actions
     * as the whole does, and may reach faults that the whole cannot. */
    MODEL_SYSTEM_ALONE,
} ModelScope;

/* A specification in both scopes, which share only the names of actions. */
typedef struct {
    const Model *whole;
    const Model *system; /* NULL unless there is an environment */
} Specification;

/* Returns NULL if it adds errors to `diagnostics`. Without a purpose, no state accepts. The sources
 * must live as long as the model. A limit that no one place is to blame for raises FAILURE_LIMIT.
 */
const Model *model_compile(Task *task, const SpecificationSource *specification,
                           const PurposeSource *purpose, ModelScope scope,
                           Diagnostics *diagnostics);

/* The whole without a purpose, and without the analyses that save work: every variable has its true
 * value, and every clock is active and never extrapolated. It has the same traces, but may have far
 * more states, and may meet faults in values that nothing depends on. */
const Model *model_compile_literally(Task *task, const SpecificationSource *specification,
                                     Diagnostics *diagnostics);

/* Both scopes, without a purpose, of a source that is known to compile. Raises FAILURE_INPUT, with
 * the first fault, if it does not. */
Specification specification_compile(Task *task, const SpecificationSource *source);

bool restart_has_guard(const SpecificationSource *specification);

/* Reports the faults that show without a specification. */
void purpose_check_alone(Task *task, const PurposeSource *purpose, Diagnostics *diagnostics);

/* The same specification in DIALECT_JSON, with templates instantiated and layouts kept. It compiles
 * to a model with the same traces. Returns NULL if it adds errors to `diagnostics`. */
const SpecificationSource *specification_instantiate(Task *task,
                                                     const SpecificationSource *specification,
                                                     Diagnostics *diagnostics);

#endif
