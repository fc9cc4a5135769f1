/* The games of one suite. Each is a chain of goals on the same automaton, so they share what they
 * can: above all one marked tester, in the place of a determinization for each. */
#ifndef TACTUS_SUITE_GAMES_H
#define TACTUS_SUITE_GAMES_H

#include "core/suite/chain.h"

typedef struct {
    Chain chain;
    /* The rest is the outcome. */
    Task *task; /* holds the strategy and nothing else */
    const Strategy *strategy;
    Rank rank;
    bool is_avoided; /* see strategy_is_avoided */
} Game;

typedef struct {
    const Goals *goals;
    Hulls hulls; /* of their automaton */
    const Model *system;
    uint32_t tester_clocks;
    uint64_t own_testers_work; /* see LIMIT_OWN_TESTERS_WORK */
    ThreadPool *pool;
    SuiteSeconds *seconds; /* to add to */
} GameSettings;

typedef struct Games Games;

/* Strategies, and what they share, live in `task`. The rest lives in `scratch`. */
Games *games_new(Task *task, Task *scratch, GameSettings settings);

/* Must name each goal, in this call or an earlier one, before a chain has it. Each call may cost a
 * determinization. */
void games_admit(Games *games, Indices goals);

/* Fills in the outcomes, which do not depend on the pool. */
void games_solve(Games *games, Game *batch, uint32_t count);

/* False once it is clear that further games will not be exact. */
bool games_may_be_exact(const Games *games);

#endif
