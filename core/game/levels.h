/* The rank hierarchy, computed level by level. It can be advanced a little at a time. */
#ifndef TACTUS_GAME_LEVELS_H
#define TACTUS_GAME_LEVELS_H

#include "core/game/arena.h"

typedef struct Levels Levels;

/* Works in the arena's task. */
Levels *levels_new(Arena *arena, ThreadPool *pool);

/* Goes on until the work has reached the given total. Returns whether the hierarchy is complete;
 * in a closed arena, that is once the initial state has a rank. `levels` is then freed. */
bool levels_advance(Levels *levels, size_t work);

/* That of the level under way. */
Rank levels_rank(const Levels *levels);
/* Operations on zones so far, which do not depend on the pool. */
size_t levels_work(const Levels *levels);

#endif
