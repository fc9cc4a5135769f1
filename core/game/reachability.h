/* Ranks for a product in which nothing is observable, so that the game is plain reachability. */
#ifndef TACTUS_GAME_REACHABILITY_H
#define TACTUS_GAME_REACHABILITY_H

#include "core/game/ranks.h"

/* The initial state and those on its shortest runs to the purpose get their true ranks. Others may
 * get a higher one, or none. That changes no verdict: no trace can rule those runs out, so the
 * estimate holds one of their states until the test passes. */
const Ranks *ranks_of_shortest_runs(Task *task, const Product *product, ThreadPool *pool);

#endif
