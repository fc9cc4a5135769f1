/* Fault models: the mutants of a specification, sized for a tolerance, and all that it takes to
 * compare each with the original. One never changes, and threads may share it. */
#ifndef TACTUS_MUTATE_FAULT_MODEL_H
#define TACTUS_MUTATE_FAULT_MODEL_H

#include "core/conform/conform.h"
#include "core/mutate/mutants.h"
#include "core/suite/suite.h"

/* A mutant at one size. */
typedef struct {
    const Mutant *mutant;
    int32_t size;
} Fault;

typedef VECTOR(Fault) Faults;

/* By how many time units bounds move, so as to show beyond the tolerance. */
int32_t fault_size(Ticks tolerance);

/* A fault that cannot show at that size is tried at these multiples of it. */
enum { FAULT_SIZE_COUNT = 4 };
extern const int32_t FAULT_SIZE_FACTORS[FAULT_SIZE_COUNT];

/* From the one that leaves the most room for a tolerance, to the exact one. */
typedef enum {
    OBSERVER_ROBUST,
    OBSERVER_BEYOND_TOLERANCE,
    OBSERVER_EXACT,
    OBSERVER_COUNT
} Strictness;

typedef struct {
    Specification specification; /* as it judges tests: under `avoid`, unless it says otherwise */
    Mutants mutants;
    Ticks tolerance;
    int32_t size;     /* by which bounds move */
    int32_t patience; /* in time units: after so long, waiting changes nothing */
    size_t work;      /* for comparing one mutant */
    /* Without a tester it has no observers, and its oracle may have to work on the fly. */
    Reference reference;
    const Observer *observers[OBSERVER_COUNT]; /* the same one, without a tolerance */
} FaultModel;

/* The source must compile, and outlive the result. A specification that cannot be explored within
 * half of the budget just has no tester. */
const FaultModel *fault_model_new(Task *task, const SpecificationSource *source, Ticks tolerance,
                                  uint32_t tester_clocks);

/* Every mutant at the model's size. */
Faults fault_model_faults(Task *task, const FaultModel *model);

/* Sets `compiled` to the mutant, and returns NULL; or else why it is no model. */
const char *fault_compile(Task *task, const FaultModel *model, Fault fault,
                          Specification *compiled);

/* A fault's comparison with the specification, and the search of it so far. */
typedef struct {
    Conformance found;
    Comparison *comparison; /* NULL if it could not be made */
    Search *search;
} Compared;

Compared fault_compare(Task *task, const FaultModel *model, const Model *program,
                       Strictness strictness);

/* `proved` is the fate of a fault in which nothing is exposed. */
FaultFate fault_fate_of(Conformance found, Fate proved);

/* FATE_AIMED_AT stands for a fault that some test could show. Any cause lives in `task`. */
FaultFate fault_classify(Task *task, const FaultModel *model, const Model *program);

/* Calls body(context) with `*task` set to a child of `parent` that has the memory for one fault,
 * and deletes that. Returns NULL; or, in `parent`, a sentence on the limit or fault that ended it.
 */
const char *fault_attempt(Task *parent, Task **task, void (*body)(void *context), void *context);

/* If the fate is that no test can show the fault, the least of a few larger sizes at which one
 * could; else 0. */
int32_t fault_larger_size(Task *task, const FaultModel *model, Fault fault, Fate fate);

#endif
