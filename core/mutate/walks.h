/* Walks: online tests as they went against the specification's own programs. They need no tester,
 * and they are single runs, so they find what a comparison cannot: a fault in a model that is too
 * large or hides too much, or a route that works for a program with fixed habits. */
#ifndef TACTUS_MUTATE_WALKS_H
#define TACTUS_MUTATE_WALKS_H

#include "core/mutate/aim.h"

typedef struct {
    VECTOR(Recording) of_habit[HABITS];
} Walks;

Walks walks_new(Task *task, const FaultModel *model, ThreadPool *pool);

/* Looks for a walk whose moves fail the fault in this habit, and makes a short test that replays
 * it, in a child of `holder`. */
bool walks_aim(const Walks *walks, const Target *target, uint32_t habit, Task *holder,
               Candidate *candidate);

#endif
