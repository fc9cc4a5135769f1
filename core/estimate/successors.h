/* Successors: the steps of an automaton on sets of states, and the scratch space that they need.
 *
 * Work is counted, and an operation that passes the allowance of successors_begin raises
 * FAILURE_LIMIT. No set that is passed in may be the one that is written. */
#ifndef TACTUS_ESTIMATE_SUCCESSORS_H
#define TACTUS_ESTIMATE_SUCCESSORS_H

#include "core/estimate/extrapolation.h"
#include "core/estimate/states.h"
#include "core/explore/refusals.h"
#include "core/zone/spans.h"

/* A zone that waits for its internal steps to be taken. */
typedef struct {
    Discrete discrete;
    Span entry;     /* the elapsed time when it was entered */
    uint32_t depth; /* how often that moved on along the way here */
    uint32_t start; /* of its matrix in `queued` */
} Pending;

typedef struct {
    Task *task;
    const Automaton *automaton;
    Unfolding *unfolding; /* NULL if the automaton is finished */
    Extrapolation extrapolation;
    Ticks tolerance;
    /* Both NULL until a refusal is asked for. */
    Task *refusal_task;
    RefusalFinder *refusals;

    /* What marks a run. */
    bool marks_acceptance;
    uint32_t watched_part; /* or NO_INDEX */
    bool *parts_enabled;   /* if not NULL, set for each part that is taken from some state */
    /* If not NULL, told of each edge that is taken from some state. */
    void (*on_edge)(void *context, uint32_t source, Edge edge);
    void *on_edge_context;

    uint64_t work, work_limit; /* in bounds read */

    VECTOR(Pending) queue;
    VECTOR(WideBound) queued;
    WideFederation visited, guarded, entered, pieces;
    States passed, next, current, anchor; /* for callers, who do not keep anything there */
} Successors;

/* On the automaton or, if that is NULL, on an unfolding of the model. */
Successors *successors_new(Task *task, const Automaton *automaton, const Model *model,
                           Ticks tolerance);

/* Starts an operation, with the allowance of one step. */
void successors_begin(Successors *successors);
size_t successors_zones_visited(const Successors *successors);
/* Counts the work of comparing `comparisons` zones with one that was just made. */
void successors_charge(Successors *successors, uint32_t dim, size_t comparisons);

/* This may move the shapes and labels of an unfolding. */
Edges successors_edges(Successors *successors, uint32_t location);

/* Extrapolates the zone, which is within the invariant, and adds it. */
void successors_add(Successors *successors, States *states, Discrete discrete,
                    const WideBound *zone, uint32_t dim);
/* The same states in fewer zones, where that is cheap. */
void successors_merge(Successors *successors, States *states);

typedef struct {
    Instant acceptance; /* the elapsed time at the first accepting state, or INSTANT_NEVER */
    uint32_t depth;     /* the longest chain of hidden steps, each later than the one before */
    /* If not 0, hidden steps keep repeating, the closure is incomplete, and this is a shorter delay
     * to try. */
    Ticks shorter;
} Closure;

/* The states that internal steps reach from `from`, with no time passing. */
Closure successors_close(Successors *successors, const States *from, States *to);
/* Those that time and internal steps reach until a step logged after `delay` must have come. The
 * delay may be TICKS_NEVER. */
Closure successors_close_within(Successors *successors, const States *from, Ticks delay,
                                States *to);

/* The states that the action leads to, before any internal step. */
void successors_fire(Successors *successors, const States *from, const char *action, States *to);

/* Adds to `into` the part of `zone` from which the edge leads into `target`, a zone over the
 * clocks of the edge's target; or, if that is NULL, in which the edge is enabled. */
void successors_pull(Successors *successors, uint32_t source, Edge edge, const WideBound *zone,
                     const Bound *target, WideFederation *into);

/* Sets `refusing` to the part of the group that refuses the input. This may move the shapes, labels
 * and edges of an unfolding. */
void successors_refusing(Successors *successors, const Group *group, const char *input,
                         WideFederation *refusing);

#endif
