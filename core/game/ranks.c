/* A state's rank depends only on what is reachable from it, so the game may be cut to any set that
 * holds the reachable states and is closed under steps. Two such sets race.
 *
 * Hulls are one zone for each location, and suit most models. But those of a tightly timed one hold
 * far more than it can reach, and there the ranks shatter. So once the game on hulls has proved
 * costly, a zone graph is searched beside it. If that ends, a second game starts on its zones. Both
 * count work and not time, so the winner is always the same. */
#include "core/game/ranks.h"

#include "core/game/levels.h"

enum {
    HEAD_START = 200000,
    HEAD_START_PER_EDGE = 500,
    LEADER_SHARE = 8,
    TURNS_PER_DOUBLING = 8,
    SEARCH_SHARE = 64,       /* a step of the search costs several of the game's */
    SEARCH_BOUNDS = 4 << 20, /* that it may hold beyond those of the game */
};

/* Extrapolating by lower and upper bounds apart would add much of what the hulls do. */
static Search *zone_graph_new(Task *task, const Automaton *automaton) {
    Space *space = NEW(task, Space);
    *space = space_of_automaton(task, automaton);
    return search_new(task, space, SEARCH_TIGHT);
}

typedef struct {
    Arena *arena;
    Levels *levels;
} Game;

static Game game_new(Arena *arena, ThreadPool *pool) {
    return (Game){arena, levels_new(arena, pool)};
}

static size_t next_turn(size_t work) {
    return work + work / TURNS_PER_DOUBLING + 1;
}

/* Returns the zone graph, or NULL if the game ends first. */
static Search *search_beside(Task *task, Game game) {
    Search *graph = zone_graph_new(task, game.arena->automaton);
    for (;;) {
        size_t work = levels_work(game.levels);
        if (graph->bounds < (size_t)SEARCH_BOUNDS + game.arena->zones.words.count &&
            search_race(graph, work / SEARCH_SHARE) == SEARCH_FINISHED)
            return graph;
        if (levels_advance(game.levels, next_turn(work)))
            return NULL;
    }
}

/* Both games compute the same ranks in the same order, so the one that is further gets most work.
 */
static Arena *first_to_end(Game leader, Game follower) {
    for (size_t work = levels_work(leader.levels);; work = next_turn(work)) {
        if (levels_advance(follower.levels, work / LEADER_SHARE))
            return follower.arena;
        if (rank_below(levels_rank(leader.levels), levels_rank(follower.levels))) {
            Game overtaken = leader;
            leader = follower;
            follower = overtaken;
        }
        if (levels_advance(leader.levels, work))
            return leader.arena;
    }
}

static Arena *race(Task *task, const Automaton *automaton, Hulls hulls, ThreadPool *pool) {
    Game on_hulls = game_new(arena_of_hulls(task, automaton, hulls), pool);
    if (levels_advance(on_hulls.levels,
                       HEAD_START + (size_t)HEAD_START_PER_EDGE * automaton->edges.count))
        return on_hulls.arena;
    Search *graph = search_beside(task_child(task), on_hulls);
    if (!graph)
        return on_hulls.arena;
    Game on_zones = game_new(arena_of_zone_graph(task, graph), pool);
    task_delete(graph->task);
    return first_to_end(on_hulls, on_zones);
}

static const Ranks *collect(Task *task, Arena *arena) {
    const Ranks *ranks = arena_ranks(task, arena);
    task_delete(arena->task);
    return ranks;
}

const Ranks *ranks_solve(Task *task, const Automaton *automaton, Hulls hulls, ThreadPool *pool) {
    return collect(task, race(task_child(task), automaton, hulls, pool));
}

const Ranks *ranks_solve_closed(Task *task, const Automaton *automaton, Hulls hulls,
                                ThreadPool *pool) {
    Arena *arena = arena_of_hulls(task_child(task), automaton, hulls);
    arena->is_closed = true;
    levels_advance(levels_new(arena, pool), SIZE_MAX);
    return collect(task, arena);
}

Rank ranks_initial(const Ranks *ranks, const Automaton *automaton) {
    for (uint32_t at = ranks->first[0]; at < ranks->first[1]; at++)
        if (dbm_holds_origin(ranks->bounds + ranks->zones[at].zone,
                             automaton_shape(automaton, 0)->clocks.count))
            return ranks->zones[at].rank;
    return RANK_NONE;
}
