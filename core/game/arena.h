/* The arena of a game being solved: for each location, the states won so far and those that remain.
 *
 * Both sets are lists of zones from one pool, in which equal zones are kept once. While a level is
 * computed the arena is only read, by any number of threads. It changes between levels, on one. */
#ifndef TACTUS_GAME_ARENA_H
#define TACTUS_GAME_ARENA_H

#include "core/base/notes.h"
#include "core/explore/search.h"
#include "core/game/ranks.h"

typedef struct {
    uint32_t zone;
    uint32_t level; /* the number of the level that made it */
} HeldZone;

/* A location's zones stand in `lists` from `first` on: the won ones, oldest first, and then the
 * remaining ones. */
typedef struct {
    uint32_t first, room;
    uint32_t won, remaining;
} Holding;

typedef struct {
    uint32_t location, zone;
} Gain;

/* The zones that an arena began with: a location's stand in `zones` from its `first` on. */
typedef struct {
    Indices first, zones;
} Extent;

/* The gains from `first` on have this rank, up to those of the next. */
typedef struct {
    uint32_t first;
    Rank rank;
} GainsOfRank;

typedef struct {
    Task *task;
    const Automaton *automaton;
    Hulls hulls;   /* they hold all of the arena's states, and may hold more */
    Extent extent; /* empty if they hold no more */
    /* Without outputs nothing asks which states are not won, and that set can take exponentially
     * many zones. In a closed arena, all states therefore count as remaining. */
    bool is_closed;
    Interner zones;
    Holding *holdings; /* by location */
    VECTOR(HeldZone) lists;
    uint32_t level;     /* the number of the one under way, from 1 */
    VECTOR(Gain) gains; /* by ascending rank */
    VECTOR(GainsOfRank) ranks;
} Arena;

/* At first every state remains: those of the hulls, or those of a search that has finished. */
Arena *arena_of_hulls(Task *task, const Automaton *automaton, Hulls hulls);
Arena *arena_of_zone_graph(Task *task, const Search *graph);

/* A list of the arena after a change: the zones that it keeps, and those that join them. */
typedef struct {
    VECTOR(HeldZone) kept;
    Federation added;
} Revision;

static inline uint32_t revision_count(const Revision *revision) {
    return revision->kept.count + revision->added.count;
}

/* What a level makes of one location. */
typedef struct {
    Federation gained;       /* the new states, perhaps with old ones */
    Revision won, remaining; /* if nothing remains, `gained` is all, and `won` is not set */
} ArenaChange;

/* Returns where the change starts in the report. */
uint32_t arena_report(const Arena *arena, Notes *report, const ArenaChange *change);
void arena_enter(Arena *arena, uint32_t location, const Notes *report, uint32_t start, Rank rank);

bool arena_start_is_won(const Arena *arena);
/* The gains by location, in `task`, cut to the arena's states. After this the arena may only be
 * deleted. */
const Ranks *arena_ranks(Task *task, Arena *arena);

typedef struct {
    const HeldZone *items;
    uint32_t count;
} ZoneList;

static inline ZoneList arena_won(const Arena *arena, uint32_t location) {
    Holding holding = arena->holdings[location];
    return (ZoneList){arena->lists.items + holding.first, holding.won};
}

/* The won zones that hold all that this level and later ones have gained. */
static inline ZoneList arena_won_since(const Arena *arena, uint32_t location, uint32_t level) {
    ZoneList won = arena_won(arena, location);
    uint32_t old = level ? won.count : 0;
    while (old > 0 && won.items[old - 1].level >= level)
        old--;
    return (ZoneList){won.items + old, won.count - old};
}

static inline ZoneList arena_remaining(const Arena *arena, uint32_t location) {
    Holding holding = arena->holdings[location];
    return (ZoneList){arena->lists.items + holding.first + holding.won, holding.remaining};
}

static inline const Bound *arena_zone(const Arena *arena, HeldZone held) {
    return interner_key(&arena->zones, held.zone);
}

#endif
