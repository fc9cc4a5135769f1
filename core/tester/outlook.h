/* Outlooks: all that an observer can tell of a relation's states without waiting.
 *
 * Two relations that are closed under internal steps and delay have the same traces, and accept
 * after the same ones, if each one's outlook covers the other's. */
#ifndef TACTUS_TESTER_OUTLOOK_H
#define TACTUS_TESTER_OUTLOOK_H

#include "core/tester/relation.h"

typedef struct {
    uint32_t action;
    Relation targets;
} Offer;

typedef struct {
    Task *task;
    Subject *subject;
    /* The valuations of the tester's clocks with some state, and with an accepting one. */
    Federation present, accepting;
    VECTOR(Offer) offers; /* one for each observable action that some state enables */
    Interner actions;
    Piece next; /* scratch space, as is the next */
    Bound *scratch;
} Outlook;

/* It lives in the relation's task. */
Outlook outlook_of(const Relation *relation);
void outlook_add(Outlook *outlook, Piece piece);

/* True proves that `inner` allows nothing more than `outer`. */
bool outlook_covers(const Outlook *outer, const Outlook *inner);

#endif
