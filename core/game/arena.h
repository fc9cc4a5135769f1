/* The arena of a game being solved: for each location, the states won so far and those that remain.
 *
 * Both sets are lists of zones from one pool, in which equal zones are kept once. While a level is
 * computed the arena is only read, by any number of threads. It changes between levels, on one. */
#ifndef TACTUS_GAME_ARENA_H
#define TACTUS_GAME_ARENA_H

#include "core/game/ranks.h"

/* A location's zones stand in `lists` from `first` on, the won ones before the remaining ones. */
typedef struct {
    uint32_t first, room;
    uint32_t won, remaining;
} Holding;

typedef struct {
    const Automaton *automaton;
    Hulls hulls;
    /* Without outputs nothing asks which states are not won, and that set can take exponentially
     * many zones. In a closed arena, all states therefore count as remaining. */
    bool is_closed;
    Interner zones;
    Holding *holdings; /* by location */
    Indices lists;
} Arena;

typedef struct {
    const uint32_t *items;
    uint32_t count;
} ZoneList;

static inline ZoneList arena_won(const Arena *arena, uint32_t location) {
    Holding holding = arena->holdings[location];
    return (ZoneList){arena->lists.items + holding.first, holding.won};
}

static inline ZoneList arena_remaining(const Arena *arena, uint32_t location) {
    Holding holding = arena->holdings[location];
    return (ZoneList){arena->lists.items + holding.first + holding.won, holding.remaining};
}

static inline const Bound *arena_zone(const Arena *arena, uint32_t id) {
    return interner_key(&arena->zones, id);
}

#endif
