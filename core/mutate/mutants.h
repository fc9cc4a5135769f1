/* Mutants: a specification with one small fault in one process outside the environment. There are
 * a few for each edge and each invariant. Some still conform to the specification, such as one that
 * narrows an output's window, and no test can tell those apart from it. */
#ifndef TACTUS_MUTATE_MUTANTS_H
#define TACTUS_MUTATE_MUTANTS_H

#include "core/simulate/simulator.h"

typedef enum {
    MUTATION_BOUND_MOVED,    /* by one time unit, in a guard or an invariant */
    MUTATION_OUTPUT_CHANGED, /* to the next one declared */
    MUTATION_OUTPUT_DROPPED, /* the edge is taken in silence */
    MUTATION_RESET_LOST,
    MUTATION_TARGET_CHANGED, /* to the next location declared */
} MutationKind;

/* "bound moved", and so on. */
const char *mutation_name(MutationKind kind);

typedef struct {
    MutationKind kind;
    const char *description; /* the place and the change */
    uint32_t automaton, index;
    /* One of these takes the place of the automaton's location or edge at `index`. */
    const LocationSource *location;
    const EdgeSource *edge;
} Mutant;

typedef struct {
    const SpecificationSource *original; /* with its templates instantiated */
    VECTOR(Mutant) list;
} Mutants;

/* `model` is what the specification compiles to. The result refers to the specification. */
Mutants mutants_of(Task *task, const SpecificationSource *specification, const Model *model);

/* `whole` is NULL if the mutant does not compile. */
Specification mutant_compile(Task *task, const Mutants *mutants, const Mutant *mutant);

#endif
