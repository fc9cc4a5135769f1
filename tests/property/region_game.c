#include "tests/property/region_game.h"

#include "tests/support/testing.h"

/* How a region stands to the set W of all ranks below some bound. */
typedef struct {
    bool inside;
    ActionSet inputs, outputs; /* those into W */
    bool bad;                  /* outside W, with an output that leads outside W */
    bool leaves;               /* an input leads outside W */
} Stance;

static Stance stance_of(const RegionGame *game, uint32_t number, Rank bound) {
    const Region *region = game->graph->regions.items[number];
    Stance stance = {.inside = rank_below(game->ranks[number], bound)};
    for (int i = 0; i < region->edge_count; i++) {
        RegionEdge edge = region->edges[i];
        bool input = random_action_is_input(edge.action);
        if (rank_below(game->ranks[edge.target], bound))
            *(input ? &stance.inputs : &stance.outputs) |= 1U << edge.action;
        else if (input)
            stance.leaves = true;
        else if (!stance.inside)
            stance.bad = true;
    }
    return stance;
}

static uint32_t later_than(const RegionGame *game, uint32_t region) {
    return game->graph->regions.items[region]->later;
}

static RankCause controlled(const RegionGame *game, const Stance *stances, uint32_t region) {
    for (bool leaves = false;; region = later_than(game, region)) {
        Stance stance = stances[region];
        if (stance.bad)
            return CAUSE_NONE;
        if (stance.inside || stance.inputs)
            return CAUSE_REACHED;
        leaves |= stance.leaves;
        if (later_than(game, region) == NO_INDEX)
            return stance.outputs ? CAUSE_FORCED : CAUSE_NONE;
        if (later_than(game, region) == region)
            return stance.outputs && !leaves ? CAUSE_CORNERED : CAUSE_NONE;
    }
}

static RankCause hopeful(const RegionGame *game, const Stance *stances, uint32_t region) {
    for (bool lost = false;; region = later_than(game, region)) {
        Stance stance = stances[region];
        if (stance.inside || stance.inputs || stance.outputs)
            return !lost && stance.bad && stance.inputs ? CAUSE_TIE : CAUSE_LOSS;
        lost |= stance.bad;
        if (later_than(game, region) == NO_INDEX || later_than(game, region) == region)
            return CAUSE_NONE;
    }
}

/* Hands out one rank, and says whether any region got it. `stances` is scratch space. */
static bool add_level(RegionGame *game, Stance *stances, Rank rank) {
    uint32_t count = game->graph->regions.count;
    for (uint32_t region = 0; region < count; region++)
        stances[region] = stance_of(game, region, rank);
    bool grew = false;
    for (uint32_t region = 0; region < count; region++) {
        if (stances[region].inside)
            continue;
        game->causes[region] = (rank.steps ? controlled : hopeful)(game, stances, region);
        if (game->causes[region] != CAUSE_NONE) {
            game->ranks[region] = rank;
            grew = true;
        }
    }
    return grew;
}

const RegionGame *region_game_solve(Task *task, const RandomModel *model) {
    RegionGame *game = NEW(task, RegionGame);
    game->graph = region_graph_whole(task, model);
    uint32_t count = game->graph->regions.count;
    game->ranks = NEW_ARRAY(task, Rank, count);
    game->causes = NEW_ARRAY(task, RankCause, count);
    for (uint32_t region = 0; region < count; region++) {
        bool accepting = game->graph->regions.items[region]->accepting;
        game->ranks[region] = accepting ? (Rank){0, 0} : RANK_NONE;
        game->causes[region] = accepting ? CAUSE_ACCEPTING : CAUSE_NONE;
    }
    Stance *stances = NEW_ARRAY(task, Stance, count);
    for (uint32_t losses = 0; losses == 0 || add_level(game, stances, (Rank){losses, 0}); losses++)
        for (uint32_t steps = 1; add_level(game, stances, (Rank){losses, steps});)
            steps++;
    return game;
}

Rank region_game_rank(const RegionGame *game, const Concrete *state) {
    uint32_t count = game->graph->regions.count;
    uint32_t region = region_graph_find(game->graph, state);
    assert_true(region < count);
    return game->ranks[region];
}

static Moment window_end(const Ray *ray, const Stance *stances, int first, RandomAction input,
                         Rank rank) {
    int last = first;
    while (last + 1 < ray->count && stances[last + 1].inputs >> input & 1 &&
           !(rank.steps > 0 && stances[last + 1].bad))
        last++;
    RayPiece piece = ray->pieces[last];
    return (Moment){piece.end, !piece.instant && piece.end != TICKS_NEVER};
}

static RightMoves wait_for_output(const Ray *ray, const Stance *stances) {
    RightMoves moves = {.may_wait = true};
    for (int i = 0; i < ray->count; i++) {
        if (stances[i].outputs)
            moves.when = (Moment){ray->pieces[i].end, ray->pieces[i].instant};
        moves.expect |= stances[i].outputs;
    }
    assert_true(moves.expect);
    return moves;
}

RightMoves region_game_moves(const RegionGame *game, const Concrete *state) {
    Ray ray;
    region_graph_ray(game->graph, state, &ray);
    Rank rank = region_game_rank(game, state);
    Stance stances[RAY_PIECES];
    for (int i = 0; i < ray.count; i++)
        stances[i] = stance_of(game, ray.pieces[i].region, rank);
    RightMoves moves = {0};
    for (int i = 0; i < ray.count; i++) {
        moves.expect |= stances[i].outputs;
        if (!stances[i].inside && !stances[i].inputs)
            continue;
        moves.when = (Moment){ray.pieces[i].start, i > 0 && !ray.pieces[i].instant};
        moves.may_wait = stances[i].inside;
        moves.inputs = stances[i].inputs;
        for (RandomAction input = RANDOM_INPUT_A; input <= RANDOM_RESTART; input++)
            moves.latest[input] = window_end(&ray, stances, i, input, rank);
        return moves;
    }
    return wait_for_output(&ray, stances);
}
