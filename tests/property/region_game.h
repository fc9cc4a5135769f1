/* Ranks and moves of a deterministic RandomModel, by brute force on its regions. Each definition of
 * docs/concepts.md is tried on every region at every level, with no shortcut. */
#ifndef TACTUS_TESTS_REGION_GAME_H
#define TACTUS_TESTS_REGION_GAME_H

#include "core/game/ranks.h"
#include "tests/property/region_graph.h"

/* The first clause that gave a region its rank. */
typedef enum {
    CAUSE_NONE,
    CAUSE_ACCEPTING,
    CAUSE_REACHED,
    CAUSE_FORCED,
    CAUSE_CORNERED,
    CAUSE_LOSS,
    CAUSE_TIE, /* a loss only because the implementation wins ties */
    CAUSES,
} RankCause;

typedef struct {
    RegionGraph *graph;
    Rank *ranks; /* by region */
    RankCause *causes;
} RegionGame;

const RegionGame *region_game_solve(Task *task, const RandomModel *model);
Rank region_game_rank(const RegionGame *game, const Concrete *state);

/* A delay, or with `open`, the moment just after it or just before it. */
typedef struct {
    Ticks delay; /* may be TICKS_NEVER */
    bool open;
} Moment;

/* Every move that the definition allows: where several are earliest, any will do. */
typedef struct {
    Moment when;
    bool may_wait;
    ActionSet inputs;
    Moment latest[RANDOM_ACTIONS]; /* for each of `inputs` */
    ActionSet expect;              /* the outputs that lower the rank at some time until `when` */
} RightMoves;

/* The state must have a rank, and not accept. */
RightMoves region_game_moves(const RegionGame *game, const Concrete *state);

#endif
