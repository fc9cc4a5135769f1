/* Refusals: the states that have no enabled edge for an input, and are not excused.
 *
 * A state is excused if it cannot wait, has no output, and must leave by internal steps that do not
 * cycle: an input then meets one of the states that it leads to. Under UNACCEPTED_AVOID an input is
 * allowed only if no possible state refuses it. A model that is played as a program ignores an
 * input where it refuses it.
 *
 * Only the system's processes count. The states of a whole model with an environment are therefore
 * looked up in its system alone, which it has under UNACCEPTED_AVOID.
 *
 * Refusals read guards and invariants negated, so they hold only for zones that are extrapolated
 * with each clock's larger bound on both sides. A location is worked out when it is first asked
 * for, at the cost of its edges and of the states that it must leave for at once. */
#ifndef TACTUS_EXPLORE_REFUSALS_H
#define TACTUS_EXPLORE_REFUSALS_H

#include "core/explore/space.h"

typedef struct RefusalFinder RefusalFinder;

/* Reads only the space's automaton and unfolding, which it may expand. Results live in `task`. One
 * thread at a time uses a finder, and after a failure it may only be deleted. */
RefusalFinder *refusal_finder_new(Task *task, const Space *space);
/* For a finished automaton of a whole model, given its system alone. */
RefusalFinder *refusal_finder_of_system(Task *task, const Automaton *whole, const Model *system);

/* Where the location refuses the input, which may be an instance that was never met. */
Condition refusal_finder_where(RefusalFinder *finder, uint32_t location, const char *input);
/* The same for all the inputs of a finished automaton. */
Refusals refusal_finder_all(RefusalFinder *finder, uint32_t location);

/* Where the location is excused. */
Condition refusal_finder_excused(RefusalFinder *finder, uint32_t location);

#endif
