/* Mutants: a specification with one small fault in the system, never in its environment.
 *
 * A mutant is a few edits to the checked network, so it means what the compiler means: precedence,
 * scopes and functions need no second reading. Some mutants still conform to the specification,
 * such as one that narrows an output's window, and no test can tell those apart from it.
 *
 * A list never changes, and threads may share it. */
#ifndef TACTUS_MUTATE_MUTANTS_H
#define TACTUS_MUTATE_MUTANTS_H

#include "core/model/model.h"

typedef enum {
    MUTATION_BOUND_MOVED,
    MUTATION_TIMER_MOVED, /* several bounds that belong together */
    MUTATION_DEADLINE_DROPPED,
    MUTATION_OUTPUT_CHANGED,
    MUTATION_OUTPUT_DROPPED, /* the edge is taken in silence */
    MUTATION_EDGE_MISSING,
    MUTATION_SOURCE_CHANGED,
    MUTATION_TARGET_CHANGED,
    MUTATION_RESET_LOST,
    MUTATION_RESET_ADDED,
    MUTATION_CONSTANT_CHANGED,
    MUTATION_COMPARISON_CHANGED,
    MUTATION_UPDATE_CHANGED,
    MUTATION_VALUE_IGNORED, /* that of an input */
    MUTATION_VALUE_WRONG,   /* that of an output */
    MUTATION_INPUT_NOT_IGNORED,
    MUTATION_KIND_COUNT
} MutationKind;

/* "bound moved", and so on. */
const char *mutation_name(MutationKind kind);

typedef struct {
    uint32_t process; /* its slot */
    uint32_t location;
} ProcessLocation;

typedef struct Mutation Mutation;

/* Parts, process slots, locations, clocks and actions have the original's numbers. An edge that a
 * mutant adds counts as the part that it was copied from. The slots of variables may differ. */
typedef struct {
    MutationKind kind;
    bool is_sized; /* it moves bounds, by as many time units as the caller says */
    Indices parts; /* the edges that it changes, ascending */
    /* Where it changes an invariant, or an edge that leaves. Its runs are the original's until one
     * of them is in such a location or about to enter it. None means that it may differ anywhere.
     */
    VECTOR(ProcessLocation) locations;
    const Mutation *mutation;
} Mutant;

typedef struct {
    const SpecificationSource *original;
    VECTOR(Mutant) list;
} Mutants;

/* Always the same list for one specification, of at most LIMIT_MUTANTS. `ignores_inputs` says that
 * the specification promises to ignore the inputs that it has no edge for, which adds the mutants
 * that do not. The specification must compile, and live as long as the result. */
Mutants mutants_of(Task *task, const SpecificationSource *specification, bool ignores_inputs);

/* In both of these, `size` is from 1 up, and matters only to a sized mutant. No bound on a single
 * clock moves below zero. */

/* One line, with the place and the change: `Door.Open: "x <= 5" becomes "x <= 6"`. */
const char *mutant_describe(Task *task, const Mutant *mutant, int32_t size);

typedef struct {
    Specification models;
    const char *why_invalid; /* NULL, or else there are no models */
} CompiledMutant;

/* Takes as long as compiling the original. A valid mutant may still have a run that breaks a rule,
 * such as a variable's range. */
CompiledMutant mutant_compile(Task *task, const Mutants *mutants, const Mutant *mutant,
                              int32_t size);

#endif
