/* Deterministic random models in simulated play. The strategy promises:
 *
 * 1. No conforming implementation gets fail.
 * 2. At no losses, every implementation that does not stay silent for ever gets a verdict.
 * 3. With a restart always in reach, every fair implementation does. */
#include <string.h>

#include "tests/property/region_match.h"
#include "tests/support/testing.h"

/* What a conforming implementation can make of a move. */
typedef struct {
    Ticks delay;
    RandomAction action;
    Concrete target;
    Rank rank; /* (0, 0) if the purpose is met on the way */
} Reply;

typedef VECTOR(Reply) Replies;

static void add_reply(const Match *match, const Ray *ray, Reply reply, Replies *replies) {
    reply.rank = region_game_rank(match->game, &reply.target);
    for (int i = 0; i < ray->count; i++) {
        RayPiece piece = ray->pieces[i];
        bool passed = piece.instant ? piece.start <= reply.delay : piece.start < reply.delay;
        if (passed && match->game->graph->regions.items[piece.region]->accepting)
            reply.rank = (Rank){0, 0};
    }
    VECTOR_PUSH(match->trial->task, *replies, reply);
}

/* Adds the steps after `delay` that take one of `actions`. */
static void add_replies(const Match *match, const Concrete *state, const Ray *ray, Ticks delay,
                        ActionSet actions, Replies *replies) {
    Concrete later = concrete_after(state, delay);
    ConcreteSteps steps;
    concrete_steps(match->trial->model, &later, &steps);
    for (int i = 0; i < steps.count; i++) {
        ConcreteStep step = steps.items[i];
        if (actions >> step.action & 1)
            add_reply(match, ray, (Reply){delay, step.action, step.target, RANK_NONE}, replies);
    }
}

/* Some delay of the piece up to `limit`, in few decimals; or -1 if there is none. */
static Ticks delay_within(Random *random, RayPiece piece, bool first_piece, Ticks limit) {
    Ticks first = piece.start + !(piece.instant || first_piece);
    Ticks last = piece.end == TICKS_NEVER ? first + 2 * TICKS_PER_UNIT : piece.end - !piece.instant;
    last = last < limit ? last : limit;
    if (first > last)
        return -1;
    Ticks skipped = (last - first) / 4 * (Ticks)random_below(random, 4);
    return ticks_shortest_between(first + skipped, last);
}

/* Every output in every region until the move's delay is over, and the silence that lets the move
 * happen. Silence without end is left out. Empty once a window holds no delay of nine places. */
static Replies list_replies(const Match *match, const Concrete *state, const Move *move) {
    Ray ray;
    region_graph_ray(match->game->graph, state, &ray);
    Replies replies = {0};
    for (int i = 0; i < ray.count; i++) {
        if (i > 0 && ray.pieces[i].end - ray.pieces[i].start == 1)
            return (Replies){0};
        Ticks delay = delay_within(&match->trial->random, ray.pieces[i], i == 0, move->delay);
        if (delay >= 0)
            add_replies(match, state, &ray, delay, OUTPUT_ACTIONS, &replies);
    }
    if (move->delay != TICKS_NEVER && concrete_can_wait(match->trial->model, state, move->delay)) {
        Reply silence = {.delay = move->delay, .target = concrete_after(state, move->delay)};
        if (move->kind == MOVE_SEND)
            add_replies(match, state, &ray, move->delay, 1U << random_action_named(move->action),
                        &replies);
        else
            add_reply(match, &ray, silence, &replies);
    }
    REQUIRE(replies.count > 0, "the move leaves no way to conform");
    return replies;
}

typedef enum { STYLE_HOSTILE, STYLE_FAIR } Style;

/* A hostile implementation takes a reply of the highest rank. A fair one gives each a chance, and
 * favours the lowest, or games with many losses would take too long. */
static Reply choose_reply(Random *random, Replies replies, Style style) {
    Reply chosen = replies.items[random_below(random, replies.count)];
    if (style == STYLE_FAIR && random_below(random, 3) == 0)
        return chosen;
    for (uint32_t i = 0; i < replies.count; i++) {
        Rank rank = replies.items[i].rank;
        if (style == STYLE_FAIR ? rank_below(rank, chosen.rank) : rank_below(chosen.rank, rank))
            chosen = replies.items[i];
    }
    return chosen;
}

/* Holds every status against the reference, which never says fail: that is the first promise.
 * Returns false if the play ran out of decimal places. */
static bool play(const Match *match, Concrete state, Style style, uint32_t moves,
                 Verdict *verdict) {
    Trial *trial = match->trial;
    Session *session = match_session_at(trial->task, match, &state);
    for (Rank rank = region_game_rank(match->game, &state);; moves--) {
        TestStatus status = session_status(trial->task, session);
        match_check(match, &state, rank, &status);
        *verdict = status.judgement.verdict;
        if (*verdict != VERDICT_RUNNING || moves == 0)
            return true;
        Replies replies = list_replies(match, &state, status.move);
        if (replies.count == 0)
            return false;
        Reply reply = choose_reply(&trial->random, replies, style);
        trial_step(trial, session, reply.delay, reply.action);
        REQUIRE(rank.losses > 0 || rank_below(reply.rank, rank), "control is lost at no losses");
        state = reply.target;
        rank = reply.rank;
    }
}

typedef struct {
    uint32_t won_against_hostile, won_against_fair;
} Wins;

static bool allows_restart(const Region *region) {
    for (int i = 0; i < region->edge_count; i++)
        if (region->edges[i].action == RANDOM_RESTART)
            return true;
    return false;
}

static bool can_always_restart(RegionGraph *graph) {
    return !memchr(region_graph_reaching(graph, allows_restart), false, graph->regions.count);
}

static void keeps_its_promises(Trial *trial) {
    enum { STARTS = 6, HOSTILE_MOVES = 12, FAIR_MOVES = 1000 };
    Match match = match_new(trial, 1);
    Wins *wins = trial->tally;
    RegionGraph *graph = match.game->graph;
    bool fairness_wins = rank_exists(match.game->ranks[0]) && can_always_restart(graph);
    for (int round = 0; round < STARTS; round++) {
        uint32_t region = round ? random_below(&trial->random, graph->regions.count) : 0;
        Concrete start = graph->regions.items[region]->sample;
        Rank rank = match.game->ranks[region];
        Verdict verdict;
        uint32_t moves = rank.losses == 0 ? rank.steps : HOSTILE_MOVES;
        if (play(&match, start, STYLE_HOSTILE, moves, &verdict) && rank.losses == 0) {
            REQUIRE(verdict == VERDICT_PASS, "a hostile implementation escapes at no losses");
            wins->won_against_hostile += rank.steps > 1;
        }
        if (fairness_wins && play(&match, start, STYLE_FAIR, FAIR_MOVES, &verdict)) {
            REQUIRE(verdict == VERDICT_PASS, "a fair implementation gets no verdict");
            wins->won_against_fair += rank.losses > 1;
        }
    }
}

static void the_three_promises_hold_in_play(void **state) {
    Wins wins = {0};
    trial_run(*state, RANDOM_DETERMINISTIC, testing_seeds(1000), keeps_its_promises, &wins);
    assert_true(wins.won_against_hostile >= 100);
    assert_true(wins.won_against_fair >= 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(the_three_promises_hold_in_play)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
