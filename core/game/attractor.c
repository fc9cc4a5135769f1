/* The formulas of attractor.h, evaluated one zone at a time. A state's *ray* is the states that it
 * passes by waiting, and each formula asks what a ray meets first. So the states that win through
 * one zone are its past, less the pasts of the bad zones that come before it.
 *
 * All of it is cut to the hull of the states that remain, which shrinks from level to level. */
#include "core/game/attractor.h"

#include <assert.h>

#include "core/explore/space.h"

Attractor *attractor_new(Task *task, const Arena *arena) {
    Attractor *attractor = NEW(task, Attractor);
    Federation empty = federation_new(task, 1);
    *attractor = (Attractor){.arena = arena,
                             .gained = empty,
                             .won = empty,
                             .remaining = empty,
                             .in = empty,
                             .out = empty,
                             .bad = empty,
                             .safe = empty,
                             .early = empty,
                             .blocked = empty,
                             .scope = automaton_zone_buffer(task, arena->automaton),
                             .base = automaton_zone_buffer(task, arena->automaton),
                             .zone = automaton_zone_buffer(task, arena->automaton)};
    return attractor;
}

static void load(const Attractor *attractor, Federation *federation, ZoneList list) {
    federation_clear(federation, attractor->shape->clocks.count);
    for (uint32_t at = 0; at < list.count; at++)
        federation_push(federation, arena_zone(attractor->arena, list.items[at]));
}

/* The hull lies within an invariant of one case. A tester's may have several. */
static void confine(const Attractor *attractor, Federation *federation) {
    if (attractor->shape->invariant.count != 1)
        federation_satisfy(federation, attractor->shape->clocks, attractor->shape->invariant);
}

/* edge_predecessors for the solver's inner loop: it reads the targets where the arena keeps them.
 */
static void pull_edge(Attractor *attractor, Edge edge, ZoneList targets, Federation *into) {
    const Automaton *automaton = attractor->arena->automaton;
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = attractor->shape->clocks;
    dbm_copy(attractor->base, attractor->scope, clocks.count);
    if (!dbm_satisfy(attractor->base, clocks.count, clocks, label->guard))
        return;
    RowMap map;
    row_map_init(&map, automaton_shape(automaton, edge.target)->clocks, clocks, label->update, 0);
    for (uint32_t at = 0; at < targets.count; at++) {
        dbm_copy(attractor->zone, attractor->base, clocks.count);
        if (dbm_pull(attractor->zone, clocks.count, arena_zone(attractor->arena, targets.items[at]),
                     &map))
            federation_add(into, attractor->zone);
    }
}

typedef enum { BY_TESTER, BY_IMPLEMENTATION } Mover;
typedef enum { INTO_WON, INTO_REMAINING } Destination;

/* Adds the states from which the mover has an edge to the destination. */
static void add_predecessors(Attractor *attractor, Mover mover, Destination destination,
                             Federation *into) {
    const Arena *arena = attractor->arena;
    Edges edges = automaton_edges(arena->automaton, attractor->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        ActionKind kind = automaton_edge_kind(arena->automaton, edge);
        if ((kind == ACTION_OUTPUT) != (mover == BY_IMPLEMENTATION) || kind == ACTION_OTHER_VALUES)
            continue;
        ZoneList targets = destination == INTO_WON ? arena_won(arena, edge.target)
                                                   : arena_remaining(arena, edge.target);
        if (targets.count > 0)
            pull_edge(attractor, edge, targets, into);
    }
    confine(attractor, into);
}

/* The states in scope from which waiting reaches `zone`. */
static bool zone_past(const Attractor *attractor, Bound *past, const Bound *zone) {
    uint32_t dim = attractor->shape->clocks.count;
    dbm_copy(past, zone, dim);
    if (!attractor->shape->urgent)
        dbm_down(past, dim);
    return !dbm_apart(past, attractor->scope, dim) && dbm_intersect(past, attractor->scope, dim);
}

static void take_past(const Attractor *attractor, Federation *federation) {
    if (attractor->shape->urgent)
        return;
    federation_down(federation);
    federation_intersect_zone(federation, attractor->scope);
}

/* False only if the zone holds no state that remains. */
static bool may_gain(const Attractor *attractor, const Bound *zone) {
    const Federation *remaining = &attractor->remaining;
    for (uint32_t at = 0; at < remaining->count; at++)
        if (!dbm_apart(federation_zone(remaining, at), zone, remaining->dim))
            return true;
    return false;
}

/* False only if the zone was won already. */
static bool take_from_remaining(Attractor *attractor, const Bound *zone) {
    if (!attractor->arena->is_closed)
        return federation_subtract_zone(&attractor->remaining, zone);
    const Federation *won = &attractor->won;
    for (uint32_t at = 0; at < won->count; at++)
        if (dbm_includes(federation_zone(won, at), zone, won->dim))
            return false;
    return true;
}

static void gain(Attractor *attractor, Federation *states) {
    confine(attractor, states);
    for (uint32_t at = 0; at < states->count; at++)
        if (take_from_remaining(attractor, federation_zone(states, at)))
            federation_add(&attractor->gained, federation_zone(states, at));
}

/* `bad` is not cut to the states outside W, which would shatter it. A ray that meets it inside W
 * has reached some won zone first, and a tie counts for nothing there. So there are two kinds of
 * goal, each with its way to find the states that one bad zone blocks. */
typedef void Blocking(Attractor *attractor, const Bound *goal, const Bound *goal_past,
                      const Bound *bad);

/* Those whose ray meets `bad` before it enters the goal. */
static void block_won(Attractor *attractor, const Bound *goal, const Bound *goal_past,
                      const Bound *bad) {
    Federation *blocked = &attractor->blocked;
    federation_push(blocked, bad);
    federation_intersect_zone(blocked, goal_past);
    federation_subtract_zone(blocked, goal);
    federation_down(blocked);
}

/* Those whose ray meets `bad` no later than the goal. */
static void block_input(Attractor *attractor, const Bound *goal, const Bound *goal_past,
                        const Bound *bad) {
    Federation *early = &attractor->early, *blocked = &attractor->blocked;
    federation_push(blocked, bad);
    federation_intersect_zone(blocked, goal_past);
    if (attractor->shape->urgent || blocked->count == 0)
        return;
    federation_down(blocked);
    federation_copy(early, blocked);
    federation_intersect_zone(early, goal);
    federation_subtract_zone(early, bad);
    federation_down(early);
    federation_subtract(blocked, early);
}

/* predt for one zone: the states that reach it and are not blocked. */
static void gain_safe_past(Attractor *attractor, const Bound *goal, Blocking *block) {
    const Federation *bad = &attractor->bad;
    Federation *safe = &attractor->safe;
    Bound *past = attractor->base;
    if (!zone_past(attractor, past, goal) || !may_gain(attractor, past))
        return;
    federation_clear(safe, bad->dim);
    federation_push(safe, past);
    for (uint32_t at = 0; at < bad->count && safe->count > 0; at++) {
        if (dbm_apart(past, federation_zone(bad, at), bad->dim))
            continue;
        federation_clear(&attractor->blocked, bad->dim);
        block(attractor, goal, past, federation_zone(bad, at));
        federation_subtract(safe, &attractor->blocked);
    }
    gain(attractor, safe);
}

/* Takes from `safe` the states whose ray meets `spoilers`, which it uses up. */
static void exclude_past(Attractor *attractor, Federation *spoilers) {
    federation_down(spoilers);
    federation_subtract(&attractor->safe, spoilers);
}

static void load_invariant(const Attractor *attractor, Federation *federation) {
    federation_clear(federation, attractor->shape->clocks.count);
    federation_push(federation, attractor->hull);
    confine(attractor, federation);
}

/* Without a deadline, only a tester that has no input to leave by is cornered. */
static void exclude_leavers(Attractor *attractor) {
    Federation *endless = &attractor->early, *leaves = &attractor->blocked;
    load_invariant(attractor, endless);
    for (uint32_t at = endless->count; at-- > 0;)
        if (!dbm_is_unbounded(federation_zone(endless, at), endless->dim))
            federation_remove(endless, at);
    if (endless->count == 0)
        return;
    federation_clear(leaves, endless->dim);
    add_predecessors(attractor, BY_TESTER, INTO_REMAINING, leaves);
    federation_down(endless);
    federation_intersect(leaves, endless);
    exclude_past(attractor, leaves);
}

/* Takes from `safe` the states whose ray goes on beyond `past`, the past of an output. */
static void exclude_too_late(Attractor *attractor, const Bound *past) {
    Federation *too_late = &attractor->blocked;
    federation_clear(too_late, attractor->safe.dim);
    federation_push(too_late, past);
    federation_up(too_late);
    federation_intersect_zone(too_late, attractor->scope);
    federation_subtract_zone(too_late, past);
    confine(attractor, too_late);
    exclude_past(attractor, too_late);
}

/* The forced and the cornered states. A ray that ends in Out ends in one of its zones, and taking
 * these one by one keeps the sets in far fewer pieces. Uses up `out` and `bad`. */
static void gain_forced(Attractor *attractor) {
    Federation *out = &attractor->out, *safe = &attractor->safe;
    bool urgent = attractor->shape->urgent;
    take_past(attractor, out);
    if (!urgent)
        federation_down(&attractor->bad);
    for (uint32_t at = 0; at < out->count && attractor->remaining.count > 0; at++) {
        const Bound *past = federation_zone(out, at);
        if (!may_gain(attractor, past))
            continue;
        federation_clear(safe, out->dim);
        federation_push(safe, past);
        federation_subtract(safe, &attractor->bad);
        if (safe->count > 0 && !urgent) {
            exclude_too_late(attractor, past);
            exclude_leavers(attractor);
        }
        federation_merge(safe);
        gain(attractor, safe);
    }
}

static void gain_controlled(Attractor *attractor) {
    const Federation *won = &attractor->won, *in = &attractor->in;
    if (won->count == 0 && in->count == 0 && attractor->out.count == 0)
        return;
    federation_clear(&attractor->bad, won->dim);
    add_predecessors(attractor, BY_IMPLEMENTATION, INTO_REMAINING, &attractor->bad);
    for (uint32_t at = 0; at < in->count && attractor->remaining.count > 0; at++)
        gain_safe_past(attractor, federation_zone(in, at), block_input);
    for (uint32_t at = 0; at < won->count && attractor->remaining.count > 0; at++)
        gain_safe_past(attractor, federation_zone(won, at), block_won);
    if (attractor->out.count > 0 && attractor->remaining.count > 0)
        gain_forced(attractor);
}

static void gain_cooperative(Attractor *attractor) {
    federation_unite(&attractor->in, &attractor->out);
    federation_unite(&attractor->in, &attractor->won);
    take_past(attractor, &attractor->in);
    gain(attractor, &attractor->in);
}

static void gain_level(Attractor *attractor, LevelKind kind) {
    if (kind == LEVEL_ACCEPTING) {
        load_invariant(attractor, &attractor->in);
        federation_satisfy(&attractor->in, attractor->shape->clocks, attractor->shape->accepting);
        gain(attractor, &attractor->in);
        return;
    }
    federation_clear(&attractor->in, attractor->won.dim);
    add_predecessors(attractor, BY_TESTER, INTO_WON, &attractor->in);
    federation_clear(&attractor->out, attractor->in.dim);
    add_predecessors(attractor, BY_IMPLEMENTATION, INTO_WON, &attractor->out);
    if (kind == LEVEL_CONTROLLED)
        gain_controlled(attractor);
    else
        gain_cooperative(attractor);
}

bool attractor_visit(Attractor *attractor, uint32_t location, LevelKind kind) {
    const Arena *arena = attractor->arena;
    assert(arena_remaining(arena, location).count > 0);
    attractor->location = location;
    attractor->shape = automaton_shape(arena->automaton, location);
    attractor->hull = arena->hulls.zones[location];
    load(attractor, &attractor->won, arena_won(arena, location));
    load(attractor, &attractor->remaining, arena_remaining(arena, location));
    federation_clear(&attractor->gained, attractor->won.dim);
    dbm_copy(attractor->scope, attractor->remaining.bounds, attractor->won.dim);
    for (uint32_t at = 1; at < attractor->remaining.count; at++)
        dbm_hull(attractor->scope, federation_zone(&attractor->remaining, at), attractor->won.dim);
    gain_level(attractor, kind);
    if (attractor->gained.count == 0)
        return false;
    federation_merge(&attractor->gained);
    if (attractor->remaining.count == 0) {
        load_invariant(attractor, &attractor->won);
        federation_copy(&attractor->gained, &attractor->won);
        return true;
    }
    federation_unite(&attractor->won, &attractor->gained);
    federation_merge(&attractor->won);
    federation_merge(&attractor->remaining);
    return true;
}
