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

typedef struct {
    LevelKind kind;
    /* What was won before the level of this number has had its effect under this kind already. */
    uint32_t news;
    size_t allowance; /* of work, for each visit */
} Level;

typedef enum { VISIT_IDLE, VISIT_GAINED, VISIT_TOO_COSTLY } VisitResult;

/* One thread's working space. */
typedef struct {
    const Arena *arena;
    uint32_t location, news;
    const Shape *shape;
    const Bound *hull;
    /* The hull of the states that remain. Nothing outside it can spoil a ray: one that leaves it is
     * won by then, and has met nothing bad unless it did so inside. */
    Bound *scope;
    ArenaChange change;
    bool is_settled; /* unless a successor gains, the next controlled level adds nothing here */
    Federation in, out, bad, safe, early, blocked;
    Bound *base, *zone;
    size_t work, work_limit; /* operations on zones, over all visits */
} Attractor;

Attractor *attractor_new(Task *task, const Arena *arena);

/* The location must have states that remain. If the level adds some, `change` and `is_settled` tell
 * of them. A visit that would pass its allowance uses that up, and finds nothing. */
VisitResult attractor_visit(Attractor *attractor, uint32_t location, Level level);

#endif
