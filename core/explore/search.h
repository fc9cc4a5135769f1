/* The zone graph: a breadth-first search that keeps every zone that no other includes.
 *
 * Unlike hulls it is exact: whatever path it finds, a real run takes. It can be advanced a little
 * at a time, and needs every invariant to be one conjunction. */
#ifndef TACTUS_EXPLORE_SEARCH_H
#define TACTUS_EXPLORE_SEARCH_H

#include "core/explore/constants.h"
#include "core/explore/space.h"
#include "core/explore/witness.h"

typedef enum {
    /* A real state can do all that a state of the zones can, and perhaps more. The faster one. */
    SEARCH_SIMULATED,
    /* A real state can do just the same, so that what a state cannot do is real too. */
    SEARCH_BISIMILAR,
    /* As the first, but zones may cross constraints on two clocks. If there are any, it finds all
     * real paths and perhaps more, in far fewer zones. */
    SEARCH_COARSE,
    /* The second, with that same licence: few states beyond the reachable ones. */
    SEARCH_TIGHT,
} SearchPrecision;

typedef enum { SEARCH_PAUSED, SEARCH_FINISHED, SEARCH_FAULT } SearchStatus;

typedef struct {
    Bound *zone;  /* closed under waiting; NULL once covered, unless the search keeps those */
    bool covered; /* another node includes it */
    uint32_t location;
    uint32_t parent, edge; /* how it was reached; NO_INDEX for a first node */
    uint32_t next;         /* the location's next node that is not covered */
} SearchNode;

typedef struct {
    Task *task;
    const Space *space;
    SearchPrecision precision;
    bool keeps_covered; /* set it before advancing, to read the earliest zones afterwards */
    VECTOR(SearchNode) nodes;
    uint32_t visited;
    Indices first_nodes;             /* by location; NO_INDEX, or too short, if it has none */
    VECTOR(bool) taken;              /* by edge; may be too short */
    uint32_t fault_node, fault_edge; /* after SEARCH_FAULT */
    size_t work;                     /* edges tried and zones compared */
    size_t bounds;                   /* in all the zones that were ever kept */

    /* Extrapolation must not move a zone across a constraint on the difference of two clocks. */
    Constants constants;
    VECTOR(Constraint) cuts;
    Federation pieces;
    Bound *current, *scratch, *next;
} Search;

Search *search_new(Task *task, const Space *space, SearchPrecision precision);

/* Goes on until `work` has reached the given total. */
SearchStatus search_advance(Search *search, size_t work);
/* The same, for a caller that wants only the end: it pauses as soon as that is unlikely within the
 * total, if each waiting node and one successor cost as much as the nodes before them. */
SearchStatus search_race(Search *search, size_t work);

static inline uint32_t search_first_node(const Search *search, uint32_t location) {
    return location < search->first_nodes.count ? search->first_nodes.items[location] : NO_INDEX;
}

/* Sets `hull` to that of the location's zones. False if it has none. */
bool search_hull(const Search *search, uint32_t location, Bound *hull);

Path search_path(Task *task, const Search *search, uint32_t node);

#endif
