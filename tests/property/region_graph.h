/* The region graph of a RandomModel: its concrete states, with those merged that no run can tell
 * apart. Regions are numbered from 0, the initial one, and are expanded when first asked for.
 *
 * Two states share a region when their discrete parts are equal and, counting in grains, so are the
 * whole parts of all clocks and of their differences, and which of these are whole, as far as the
 * model's constants reach. The grain is normally one time unit. */
#ifndef TACTUS_TESTS_REGION_GRAPH_H
#define TACTUS_TESTS_REGION_GRAPH_H

#include "core/base/interner.h"
#include "tests/property/reference_semantics.h"

/* A set of actions, one bit for each. */
typedef unsigned ActionSet;

#define OUTPUT_ACTIONS (1U << RANDOM_OUTPUT_P | 1U << RANDOM_OUTPUT_Q | 1U << RANDOM_OUTPUT_R)

typedef struct {
    RandomAction action;
    uint32_t target;
} RegionEdge;

typedef struct {
    Concrete sample; /* a reachable state in it */
    bool accepting;
    bool instant; /* no time can pass within it */
    bool expanded;
    /* Where waiting leads next: itself if it has no end, NO_INDEX at a deadline. */
    uint32_t later;
    const RegionEdge *edges;
    int edge_count;
    bool knows_refused; /* region_estimate.c works these out when it first needs them */
    ActionSet refused;
} Region;

typedef struct {
    Task *task;
    const RandomModel *model;
    Ticks grain;
    bool has_stopwatch;
    Ticks maxima[ELAPSED + 1];               /* above its own, a clock's value no longer matters */
    Ticks spreads[ELAPSED + 1][ELAPSED + 1]; /* the same for a difference; -1 if never read */
    Interner keys;
    VECTOR(Region *) regions;
} RegionGraph;

/* All reachable regions, expanded. */
RegionGraph *region_graph_whole(Task *task, const RandomModel *model);
/* The initial region alone, of a graph that also tells the time: its stopwatch returns to zero at
 * every whole grain since the start. */
RegionGraph *region_graph_timed(Task *task, const RandomModel *model, Ticks grain);

const Region *region_graph_at(RegionGraph *graph, uint32_t region);
/* The state must be reachable. */
uint32_t region_graph_find(RegionGraph *graph, const Concrete *state);

/* For each region of a whole graph, whether some run leads from it to one that is `wanted`. */
const bool *region_graph_reaching(RegionGraph *graph, bool (*wanted)(const Region *region));

/* A region on a ray, and the delays that lead into it: `start` alone in an instant, else those
 * between `start` and `end`. The first piece always holds the delay 0. */
typedef struct {
    uint32_t region;
    bool instant;
    Ticks start, end; /* the end may be TICKS_NEVER */
} RayPiece;

enum { RAY_PIECES = 64 };

typedef struct {
    int count;
    RayPiece pieces[RAY_PIECES];
} Ray;

/* What waiting in `state` passes through, in a whole graph. */
void region_graph_ray(RegionGraph *graph, const Concrete *state, Ray *ray);

#endif
