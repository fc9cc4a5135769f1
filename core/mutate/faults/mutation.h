/* Mutations: what one mutant does to a checked network.
 *
 * Checking a specification always gives the same network. So a mutation is worked out on one
 * network, and later applied to a fresh one. It names edges by their parts, and terms by their
 * origins in the user's text, which the values of a `select` or a quantifier share. */
#ifndef TACTUS_MUTATE_FAULTS_MUTATION_H
#define TACTUS_MUTATE_FAULTS_MUTATION_H

#include "core/model/analysis/interval.h"
#include "core/model/network/network.h"
#include "core/mutate/mutants.h"

/* The comments give the meaning of Mutation's `value`, and then of its `other`. */
typedef enum {
    /* Of the terms at its sites. */
    EDIT_MOVE_BOUND, /* the direction, 1 or -1 */
    EDIT_COMPARE,    /* a constraint's new operator */
    EDIT_JOIN,       /* the new operator before an operand */
    EDIT_SWAP_CONNECTIVE,
    EDIT_ADD,     /* the amount; the sum stays within `range` */
    EDIT_STEP,    /* the new step of ++ or -- */
    EDIT_REPLACE, /* the constant */
    EDIT_NEGATE,
    EDIT_SKIP_RESET,

    /* Of the edges of its parts. */
    EDIT_REMOVE,     /* the position among the values of the `select`, or -1 for all */
    EDIT_SET_SOURCE, /* the location */
    EDIT_SET_TARGET, /* the location */
    EDIT_COPY,       /* the copy's source, and its target */
    EDIT_DROP_GUARD,
    EDIT_SET_ACTION, /* the action */
    EDIT_SILENCE,
    EDIT_ADD_RESET,   /* the clock */
    EDIT_KEEP_VALUE,  /* the cell that the input leaves as it was */
    EDIT_FIX_VALUE,   /* the cell, and the value that the system sees in it */
    EDIT_FIX_CHOICE,  /* the position of the value of the `select` whose update all get */
    EDIT_SHIFT_VALUE, /* the cell, and by how much the action's value is off, round its range */

    EDIT_LET_TIME_PASS, /* in its locations */
    EDIT_START_AT,      /* the cell, and its initial value */
} EditKind;

typedef VECTOR(ProcessLocation) ProcessLocations;

struct Mutation {
    EditKind edit;
    int32_t value, other;
    Interval range;
    Indices parts; /* ascending */
    ProcessLocations locations;
    Interner sites; /* of the terms to edit in those edges' labels and those invariants */

    /* The description. That of a moved bound depends on the size, and is finished from these two:
     * the bound, within its label. Where several bounds move, they are empty. */
    const char *description;
    Excerpt bound, label;
    bool bounds_difference; /* so it may fall below zero */
};

/* The number of the term's site in the set, to which it is added if it is new. */
uint32_t site_number(Task *task, Interner *sites, const Term *term);
bool sites_hold(const Interner *sites, const Term *term);

/* rewrite.c: the edits of terms. Other edges and the environment may share a term or a function, so
 * a rewriter changes nothing, and gives copies. */
typedef struct {
    Checker *checker;
    const Mutation *mutation;
    int32_t size;
    const Function **copies; /* by number */
} Rewriter;

Rewriter rewriter_new(Checker *checker, const Mutation *mutation, int32_t size);
/* Accepts NULL. */
Term *rewriter_copy(Rewriter *rewriter, const Term *term);

void mutation_apply(const Mutation *mutation, int32_t size, Network *network);

#endif
