/* A model's behaviour as text, for tests of the language. Clock guards are shown, not consulted. */
#ifndef TACTUS_TESTS_LISTING_H
#define TACTUS_TESTS_LISTING_H

#include "core/model/stepper.h"

/* "A.Idle B.Busy n=2". Variables that have only one value are left out. */
const char *listing_state(Task *task, const Model *model, const int32_t *state);

/* One line a transition, "go(1) [x >= 2] {x = 0} -> A.Idle n=2", or with "fault: ..." after the
 * arrow. An unnamed step is "-". Empty guards and updates are left out. */
const char *listing_steps(Task *task, const Model *model, const int32_t *state);

/* "invariant x <= 3; urgent; accepting true", or as much of that as applies; or "impossible". */
const char *listing_facts(Task *task, const Model *model, const int32_t *state);

/* "x:3/- y:2/5": the lower and upper bounds of the active clocks. */
const char *listing_bounds(Task *task, const Model *model, const int32_t *state);

/* The state after the transitions with these positions, "0 2 1", from the initial one; or NULL. */
const int32_t *listing_walk(Task *task, const Model *model, const char *positions);

/* All of the above for the first states of a breadth-first search. */
const char *listing_of_model(Task *task, const Model *model, uint32_t most_states);

#endif
