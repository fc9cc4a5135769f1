/* One level of the rank hierarchy, at one location.
 *
 * With W the states won so far, In and Out the states with an input and an output into W, and Bad
 * those outside W with an output that stays outside W:
 *
 *     controlled  = predt(W + In, Bad) + (past(Out) - past(Bad + (Inv - past(Out)) + Leaves))
 *     cooperative = past(W + In + Out)
 *
 * Leaves is empty under a deadline, and otherwise the states with an input to outside W. */
#ifndef TACTUS_GAME_ATTRACTOR_H
#define TACTUS_GAME_ATTRACTOR_H

#include "core/game/arena.h"

typedef enum { LEVEL_ACCEPTING, LEVEL_CONTROLLED, LEVEL_COOPERATIVE } LevelKind;

/* One thread's working space. */
typedef struct {
    const Arena *arena;
    uint32_t location;
    const Shape *shape;
    const Bound *hull;
    /* The hull of the states that remain. Nothing outside it can spoil a ray: one that leaves it is
     * won by then, and has met nothing bad unless it did so inside. */
    Bound *scope;
    Federation gained, won, remaining; /* the result */
    Federation in, out, bad, safe, early, blocked;
    Bound *base, *zone;
} Attractor;

Attractor *attractor_new(Task *task, const Arena *arena);

/* Returns whether the level adds states at the location, which must have some that remain. If so,
 * `gained` holds them, perhaps with old ones, and `won` and `remaining` are the new sets. */
bool attractor_visit(Attractor *attractor, uint32_t location, LevelKind kind);

#endif
