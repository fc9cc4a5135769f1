/* The subset construction itself, before guards are simplified and locations merged.
 *
 * Each of its locations is a key and a domain: a zone that holds every valuation with which a run
 * enters it. For each of those, the key gives the states of the estimate. Its clocks are the key's
 * and one more, the last, which starts on entry. */
#ifndef TACTUS_TESTER_SUBSETS_H
#define TACTUS_TESTER_SUBSETS_H

#include "core/tester/marks.h"

typedef struct {
    uint32_t action, target;
    const ClockOrigin *origins; /* of the target's clocks but the last */
    const Bound *guard;
    const uint32_t *codes; /* of marks */
    uint32_t code_count;
} SubsetEdge;

typedef struct {
    uint32_t key;
    uint32_t dim;         /* of the zones below but the domain, which lacks the last clock */
    const Clock *anchors; /* by row; 0 for the clocks that the tester makes */
    Bound *domain;
    uint32_t next_with_key; /* or NO_INDEX */
    uint32_t growths;       /* of the domain */
    bool waiting;           /* to be expanded for its present domain */

    /* The expansion, in a task of its own. */
    Task *task;
    Indices members;    /* the product's locations on entry */
    const Bound *reach; /* the domain and its future */
    Federation present, accepting;
    MarkWindows probes;       /* of the internal steps with marks */
    VECTOR(SubsetEdge) edges; /* those of one action stand together, and have disjoint guards */
} SubsetLocation;

/* Location 0 is the first. Others may have become unreachable. */
typedef VECTOR(SubsetLocation) SubsetAutomaton;

typedef struct {
    bool few_clocks; /* see cells_split */
    /* Each key gets one location, whose domain grows to a hull. That is fast, but takes in
     * valuations that no run has, and what they lead to may have no end. */
    bool hulls;
} Tactic;

SubsetAutomaton subset_construction(Task *task, Subject *subject, Tactic tactic);

#endif
