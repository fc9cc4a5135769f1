/* Excuses: the states that an input passes over, because they are left at once and unseen.
 *
 * A state is transient if it cannot wait, has no output, and has an internal step. It is excused if
 * it is transient and no endless chain of internal steps leads from it through transient states.
 * Steps that only the environment takes do not count. */
#ifndef TACTUS_EXPLORE_EXCUSES_H
#define TACTUS_EXPLORE_EXCUSES_H

#include "core/explore/space.h"

typedef struct Excuses Excuses;

/* Reads only the space's automaton and unfolding, which it may expand. */
Excuses *excuses_new(Task *task, const Space *space);

/* The excused valuations of the location, valid until the next call. On an unfolding, raises
 * FAILURE_LIMIT if that takes a search of more than LIMIT_ESTIMATE_ZONES zones. */
const Federation *excuses_at(Excuses *excuses, uint32_t location);

#endif
