/* Programs: a network in the form that steppers run.
 *
 * Most guards compare slots and clocks with constants, and most updates set them to constants.
 * Those are kept as plain arrays, and only the rest is left to a machine. */
#ifndef TACTUS_MODEL_PROGRAM_PROGRAM_H
#define TACTUS_MODEL_PROGRAM_PROGRAM_H

#include "core/model/analysis/clock_bounds.h"
#include "core/model/analysis/liveness.h"

/* The slot is at most `span` above `least`, counting round 32 bits, which also covers `!=`. */
typedef struct {
    uint32_t slot, least, span;
} SlotTest;

/* The tests, the constraints, and then `rest` and each term after it, all hold. */
typedef struct {
    const SlotTest *tests;
    uint32_t test_count;
    Conjunction constraints;
    const Term *rest;
} Predicate;

typedef struct {
    uint32_t slot;
    int32_t value;
} SlotValue;

typedef struct {
    const SlotValue *items;
    uint32_t count;
} SlotValues;

/* Either `term`, or else the other two. */
typedef struct {
    const Term *term;
    SlotValues stores;
    Update clocks;
} Effect;

/* A slot to put back after a step, unless one of its readers is then where it is live. */
typedef struct {
    SlotValue initial;
    LiveReaders readers;
} Ending;

typedef struct {
    Predicate guard;
    SyncKind sync;
    bool is_committed;
    bool may_be_urgent;
    uint32_t process, to, part, action;
    uint32_t channel; /* NO_INDEX if `channel_term` has to tell */
    const Term *channel_term;
    Effect effect;
    const Ending *endings;
    uint32_t ending_count;
    const int32_t *values; /* see NetworkEdge */
} ProgramEdge;

typedef struct {
    const ProgramEdge *edges; /* those that receive come last */
    uint32_t first_receiver, edge_count;
    LocationKind kind;
    bool has_invariant, has_urgent_edges, is_accepting;
    Predicate invariant;
    ClockDemands demands;
} ProgramLocation;

typedef struct {
    uint32_t action;
    bool is_broadcast, is_urgent, is_open;
} ProgramChannel;

typedef struct StandIn StandIn;

struct Program {
    const ProgramLocation *const *locations; /* by slot, then by location */
    uint32_t process_count;
    bool has_purpose; /* in the slot after the processes' */
    bool has_committed, has_receivers, has_urgent_edges;
    const ProgramChannel *channels;
    uint32_t channel_count;

    const Cell *cells;
    const int32_t *memory;
    uint32_t cell_count;
    const uint32_t *const *carried; /* by action: cells */
    uint32_t most_carried;
    const uint32_t *const *preset_slots; /* by action; NULL without an environment */

    uint32_t restart;
    const Predicate *restart_guard, *reach; /* or NULL */
    const int32_t *clock_bounds;            /* see ClockAnalysis.everywhere */
    const StandIn *stand_in;                /* NULL unless unaccepted inputs are ignored */
};

/* Gives slots to the relevant variables that can change, and fills in the whole model. */
Model *model_from_network(Network *network, Ranges *ranges, const bool *relevant);

#endif
