/* Marks: what a trace tells of the model's edges that were taken. The subset construction works
 * them out beside its own steps, and drops no state that alone can meet one. Results live in the
 * task of the relations. marked.h says what a tester makes of them. */
#ifndef TACTUS_TESTER_MARKS_H
#define TACTUS_TESTER_MARKS_H

#include "core/tester/cell.h"

/* The valuations of the tester's clocks at which some state can take an edge with the mark. */
typedef struct {
    uint32_t action; /* NO_ACTION for all internal steps */
    uint32_t mark;
    Federation where;
} MarkWindow;

typedef VECTOR(MarkWindow) MarkWindows;

/* The marks of one stretch of a run: a closure, or an action and the steps that follow at once. */
typedef struct {
    const Relation *states;
    MarkWindows windows;
    uint64_t *passed; /* for each member, the set of marks that every way to it has passed */
    bool *has_way;    /* by member */
    uint32_t words;   /* of one set */
} Passage;

Passage passage_of_closure(const Relation *seeds, const Relation *closure);

/* `reached` is what closure_settle made of the states after the action. */
Passage passage_of_action(const Passage *closure, uint32_t action, const Relation *reached);

/* Whether `outer` can take an action with a mark wherever `inner` can. True without a marking. */
bool marks_cover(const Relation *outer, const Relation *inner);

/* A part of a cell's guard, with the ascending mark_code of all that is known there. */
typedef struct {
    Federation guard;
    Indices codes;
} MarkedGuard;

typedef VECTOR(MarkedGuard) MarkedGuards;

/* Disjoint parts that make up the guard. */
MarkedGuards marks_split(const Passage *action, const GuardCell *cell);

#endif
