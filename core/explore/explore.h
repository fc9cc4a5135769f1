/* Exploration: from a model to its finished product, and the zones that its runs stay within. */
#ifndef TACTUS_EXPLORE_EXPLORE_H
#define TACTUS_EXPLORE_EXPLORE_H

#include "core/base/thread_pool.h"
#include "core/explore/automaton.h"

/* For each location one zone over its clocks, closed under waiting within the invariant, that holds
 * all its reachable valuations and perhaps more. */
typedef struct {
    const Bound **zones;
} Hulls;

typedef struct {
    /* Every location and edge that a run can reach, and in a large model perhaps a few more. */
    const Automaton *automaton;
    Hulls hulls;
} Product;

/* The automaton lives in `task` and the hulls in `hull_task`; neither refers to the model. If a
 * real run reaches a fault, raises FAILURE_MODEL with a trace that lives in `task`.
 *
 * Under UNACCEPTED_AVOID its shapes list their refusals, unless it is deterministic: the one state
 * that a trace leads to then refuses just what it has no edge for. */
Product explore_model_on(Task *task, Task *hull_task, const Model *model, ThreadPool *pool);

/* The same product, on the calling thread alone. */
static inline Product explore_model(Task *task, Task *hull_task, const Model *model) {
    return explore_model_on(task, hull_task, model, NULL);
}

/* The same for any space (space.h) that lists no refusals. */
struct Space;
Product explore_space(Task *task, Task *hull_task, const struct Space *space);

/* Hulls for any finished automaton. A location that no run reaches may get NULL. */
Hulls explore_hulls(Task *task, const Automaton *automaton);

/* True proves that no reachable state enables an internal step, or one action towards two different
 * states. False means that some state of the hulls does. */
bool product_is_deterministic(Task *task, const Product *product);

/* A finished automaton with the same locations and edges, in which each location keeps only the
 * clocks that can be read before they are set. The shapes of `automaton` need not name any. */
Automaton *automaton_reduce_clocks(Task *task, const Automaton *automaton);

/* For each location of a finished automaton, the largest constant that each of its clocks can be
 * compared with before it is set, by row, from below and from above; or NO_CONSTANT. */
typedef struct {
    const int32_t **lower, **upper;
} LuBounds;

LuBounds automaton_lu_bounds(Task *task, const Automaton *automaton);

#endif
