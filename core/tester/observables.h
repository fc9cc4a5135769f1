/* Observables: all that an observer can tell of a relation's states without waiting.
 *
 * Two relations that are closed under internal steps and delay have the same traces, and accept
 * after the same ones, if each one's observables cover the other's. */
#ifndef TACTUS_TESTER_OBSERVABLES_H
#define TACTUS_TESTER_OBSERVABLES_H

#include "core/tester/relation.h"

typedef struct {
    uint32_t action;
    Relation targets;
} ActionTargets;

typedef struct {
    Task *task;
    Subject *subject;
    /* The valuations of the tester's clocks with some state, and with an accepting one. */
    Federation present, accepting;
    VECTOR(ActionTargets) offers; /* one for each observable action that some state enables */
    Interner actions;
    /* For each of the subject's inputs, those with a state that refuses it; NULL for none. */
    Federation *refused;
    Piece next; /* scratch space, as is the next */
    Bound *scratch;
} Observables;

/* It lives in the relation's task. */
Observables observables_of(const Relation *relation);
void observables_add(Observables *observables, Piece piece);

/* The states after an action, at the valuations where no state refuses it. */
Relation observables_after(const Observables *observables, const ActionTargets *offer);

/* True proves that `inner` enables and refuses nothing more than `outer`. */
bool observables_covers(const Observables *outer, const Observables *inner);

#endif
