/* Expanding many locations of an unfolding on several threads. The automaton comes out just as if
 * unfolding_edges had been called for each in turn. */
#ifndef TACTUS_EXPLORE_EXPANSION_H
#define TACTUS_EXPLORE_EXPANSION_H

#include "core/base/thread_pool.h"
#include "core/explore/unfolding.h"

typedef struct Expansion Expansion;

Expansion *expansion_new(Task *task, Unfolding *unfolding, ThreadPool *pool);
/* The locations are distinct. Those that are expanded already are passed over. */
void expansion_run(Expansion *expansion, const uint32_t *locations, uint32_t count);

#endif
