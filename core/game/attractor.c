/* The formulas of attractor.h, evaluated one zone at a time. A state's *ray* is the states that it
 * passes by waiting, and each formula asks what a ray meets first. So the states that win through
 * one zone are its past, less the pasts of the bad zones that come before it.
 *
 * All of it is cut to the hull of the states that remain, which shrinks from level to level. */
#include "core/game/attractor.h"

#include <assert.h>
#include <string.h>

#include "core/explore/space.h"

/* With fewer zones at a location, looking for the news costs more than it saves. */
enum { FEWEST_TO_NARROW = 4 };

Attractor *attractor_new(Task *task, const Arena *arena) {
    Attractor *attractor = NEW(task, Attractor);
    Federation empty = federation_new(task, 1);
    *attractor =
        (Attractor){.arena = arena,
                    .change = {.gained = empty, .won.added = empty, .remaining.added = empty},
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

/* Once this is false, the rest of the visit is skipped and its sets mean nothing. */
static bool afford(Attractor *attractor, size_t work) {
    attractor->work += work;
    return attractor->work <= attractor->work_limit;
}

static void revise(const Attractor *attractor, Revision *revision, ZoneList list) {
    federation_clear(&revision->added, attractor->shape->clocks.count);
    revision->kept.count = 0;
    for (uint32_t at = 0; at < list.count; at++)
        VECTOR_PUSH(revision->added.task, revision->kept, list.items[at]);
}

static const Bound *revision_zone(const Attractor *attractor, const Revision *revision,
                                  uint32_t at) {
    return at < revision->kept.count ? arena_zone(attractor->arena, revision->kept.items[at])
                                     : federation_zone(&revision->added, at - revision->kept.count);
}

static uint32_t remaining_count(const Attractor *attractor) {
    return revision_count(&attractor->change.remaining);
}

/* The hull lies within an invariant of one case. A tester's may have several. */
static void confine(const Attractor *attractor, Federation *federation) {
    if (attractor->shape->invariant.count != 1)
        federation_satisfy(federation, attractor->shape->clocks, attractor->shape->invariant);
}

/* edge_predecessors for the solver's inner loop: it reads the targets where the arena keeps them.
 * With none, it takes the hull of the edge's target. */
static void pull_edge(Attractor *attractor, Edge edge, ZoneList targets, Federation *into) {
    const Automaton *automaton = attractor->arena->automaton;
    const Label *label = automaton_label(automaton, edge);
    ClockSet clocks = attractor->shape->clocks;
    dbm_copy(attractor->base, attractor->scope, clocks.count);
    if (!dbm_satisfy(attractor->base, clocks.count, clocks, label->guard))
        return;
    if (!afford(attractor, (size_t)(targets.count + 1) * (into->count + targets.count + 1)))
        return;
    RowMap map;
    row_map_init(&map, automaton_shape(automaton, edge.target)->clocks, clocks, label->update, 0);
    if (targets.count == 0 &&
        dbm_pull(attractor->base, clocks.count, attractor->arena->hulls.zones[edge.target], &map))
        federation_add(into, attractor->base);
    for (uint32_t at = 0; at < targets.count; at++) {
        dbm_copy(attractor->zone, attractor->base, clocks.count);
        if (dbm_pull(attractor->zone, clocks.count, arena_zone(attractor->arena, targets.items[at]),
                     &map))
            federation_add(into, attractor->zone);
    }
}

typedef enum { BY_TESTER, BY_IMPLEMENTATION, BY_EITHER } Mover;
typedef enum { INTO_NEWS, INTO_WON, INTO_WON_OR_MORE, INTO_REMAINING } Destination;

static bool is_moved_by(const Automaton *automaton, Edge edge, Mover mover) {
    ActionKind kind = automaton_edge_kind(automaton, edge);
    return kind != ACTION_OTHER_VALUES &&
           mover != (kind == ACTION_OUTPUT ? BY_TESTER : BY_IMPLEMENTATION);
}

/* Sets `into` to the states from which the mover has an edge to the destination. */
static void find_predecessors(Attractor *attractor, Mover mover, Destination destination,
                              Federation *into) {
    const Arena *arena = attractor->arena;
    Edges edges = automaton_edges(arena->automaton, attractor->location);
    federation_clear(into, attractor->shape->clocks.count);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        if (!is_moved_by(arena->automaton, edge, mover))
            continue;
        ZoneList targets = destination == INTO_REMAINING
                               ? arena_remaining(arena, edge.target)
                               : arena_won_since(arena, edge.target,
                                                 destination == INTO_NEWS ? attractor->news : 0);
        if (targets.count > 1 && destination == INTO_WON_OR_MORE &&
            automaton_shape(arena->automaton, edge.target)->invariant.count == 1)
            pull_edge(attractor, edge, (ZoneList){0}, into);
        else if (targets.count > 0)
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
    const Revision *remaining = &attractor->change.remaining;
    for (uint32_t at = 0; at < revision_count(remaining); at++)
        if (!dbm_apart(revision_zone(attractor, remaining, at), zone, remaining->added.dim))
            return true;
    return false;
}

static bool subtract_from(const Attractor *attractor, Revision *revision, const Bound *zone) {
    uint32_t dim = revision->added.dim;
    bool changed = false;
    for (uint32_t at = revision->kept.count; at-- > 0;) {
        const Bound *kept = revision_zone(attractor, revision, at);
        if (dbm_includes(zone, kept, dim))
            changed = true;
        else if (dbm_apart(kept, zone, dim))
            continue;
        else
            federation_push(&revision->added, kept);
        revision->kept.items[at] = revision->kept.items[--revision->kept.count];
    }
    return federation_subtract_zone(&revision->added, zone) || changed;
}

/* False only if the zone was won already. */
static bool take_from_remaining(Attractor *attractor, const Bound *zone) {
    if (!attractor->arena->is_closed)
        return subtract_from(attractor, &attractor->change.remaining, zone);
    ZoneList won = arena_won(attractor->arena, attractor->location);
    for (uint32_t at = 0; at < won.count; at++)
        if (dbm_includes(arena_zone(attractor->arena, won.items[at]), zone,
                         attractor->change.gained.dim))
            return false;
    return true;
}

static void gain(Attractor *attractor, Federation *states) {
    confine(attractor, states);
    ArenaChange *change = &attractor->change;
    for (uint32_t at = 0;
         at < states->count && afford(attractor, remaining_count(attractor) + change->gained.count);
         at++)
        if (take_from_remaining(attractor, federation_zone(states, at)))
            federation_add(&change->gained, federation_zone(states, at));
}

static void exclude(Attractor *attractor, const Federation *spoilers) {
    Federation *safe = &attractor->safe;
    if (spoilers->count > 1)
        federation_drop_covered(safe, spoilers);
    for (uint32_t at = 0; at < spoilers->count && safe->count > 0; at++)
        if (afford(attractor, safe->count))
            federation_subtract_zone(safe, federation_zone(spoilers, at));
        else
            safe->count = 0;
}

static void merge(Attractor *attractor, Federation *federation) {
    if (afford(attractor, (size_t)federation->count * federation->count))
        federation_merge(federation);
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
    if (!afford(attractor, bad->count + 1) || !zone_past(attractor, past, goal) ||
        !may_gain(attractor, past))
        return;
    federation_clear(safe, bad->dim);
    federation_push(safe, past);
    for (uint32_t at = 0; at < bad->count && safe->count > 0; at++) {
        if (dbm_apart(past, federation_zone(bad, at), bad->dim))
            continue;
        federation_clear(&attractor->blocked, bad->dim);
        block(attractor, goal, past, federation_zone(bad, at));
        exclude(attractor, &attractor->blocked);
    }
    gain(attractor, safe);
}

/* Takes from `safe` the states whose ray meets `spoilers`, which it uses up. */
static void exclude_past(Attractor *attractor, Federation *spoilers) {
    federation_down(spoilers);
    exclude(attractor, spoilers);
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
    find_predecessors(attractor, BY_TESTER, INTO_REMAINING, leaves);
    federation_down(endless);
    federation_intersect(leaves, endless);
    attractor->is_settled &= leaves->count == 0;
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
    for (uint32_t at = 0; at < out->count && remaining_count(attractor) > 0; at++) {
        const Bound *past = federation_zone(out, at);
        if (!may_gain(attractor, past))
            continue;
        federation_clear(safe, out->dim);
        federation_push(safe, past);
        exclude(attractor, &attractor->bad);
        if (safe->count > 0 && !urgent) {
            exclude_too_late(attractor, past);
            exclude_leavers(attractor);
        }
        merge(attractor, safe);
        gain(attractor, safe);
    }
}

/* Sets `in` to the states in scope whose ray meets the news, or an edge to it. Others see nothing
 * that the last level of this kind did not. */
static void find_past_of_news(Attractor *attractor) {
    Federation *news = &attractor->in;
    find_predecessors(attractor, BY_EITHER, INTO_NEWS, news);
    ZoneList own = arena_won_since(attractor->arena, attractor->location, attractor->news);
    for (uint32_t at = 0; at < own.count; at++)
        federation_add(news, arena_zone(attractor->arena, own.items[at]));
    take_past(attractor, news);
}

/* Cuts the scope to the rays that the news concern. False if there are none. */
static bool narrow_scope(Attractor *attractor) {
    Federation *concerned = &attractor->in;
    find_past_of_news(attractor);
    for (uint32_t at = concerned->count; at-- > 0;)
        if (!may_gain(attractor, federation_zone(concerned, at)))
            federation_remove(concerned, at);
    if (concerned->count == 0)
        return false;
    federation_hull(concerned, attractor->zone);
    dbm_up(attractor->zone, concerned->dim);
    return dbm_intersect(attractor->scope, attractor->zone, concerned->dim);
}

static void gain_controlled(Attractor *attractor) {
    const Federation *in = &attractor->in;
    ZoneList won = arena_won(attractor->arena, attractor->location);
    if (won.count + remaining_count(attractor) >= FEWEST_TO_NARROW && !narrow_scope(attractor))
        return;
    find_predecessors(attractor, BY_TESTER, INTO_WON, &attractor->in);
    find_predecessors(attractor, BY_IMPLEMENTATION, INTO_WON_OR_MORE, &attractor->out);
    if (won.count == 0 && in->count == 0 && attractor->out.count == 0)
        return;
    find_predecessors(attractor, BY_IMPLEMENTATION, INTO_REMAINING, &attractor->bad);
    for (uint32_t at = 0; at < in->count && remaining_count(attractor) > 0; at++)
        gain_safe_past(attractor, federation_zone(in, at), block_input);
    for (uint32_t at = 0; at < won.count && remaining_count(attractor) > 0; at++)
        gain_safe_past(attractor, arena_zone(attractor->arena, won.items[at]), block_won);
    if (attractor->out.count > 0 && remaining_count(attractor) > 0)
        gain_forced(attractor);
}

static bool has_output(const Attractor *attractor) {
    Edges edges = automaton_edges(attractor->arena->automaton, attractor->location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (is_moved_by(attractor->arena->automaton, edges.items[at], BY_IMPLEMENTATION))
            return true;
    return false;
}

/* Where the implementation has no move, the two formulas agree. */
static void gain_level(Attractor *attractor, LevelKind kind) {
    if (kind == LEVEL_CONTROLLED && has_output(attractor)) {
        gain_controlled(attractor);
        return;
    }
    if (kind != LEVEL_ACCEPTING) {
        find_past_of_news(attractor);
    } else {
        load_invariant(attractor, &attractor->in);
        federation_satisfy(&attractor->in, attractor->shape->clocks, attractor->shape->accepting);
    }
    gain(attractor, &attractor->in);
}

/* Joins the zone with a kept one, which goes, if their union is convex. */
static bool absorb_kept(const Attractor *attractor, Revision *revision, Bound *zone) {
    HeldZone *kept = revision->kept.items;
    for (uint32_t at = revision->kept.count; at-- > 0;) {
        if (dbm_join(zone, arena_zone(attractor->arena, kept[at]), revision->added.dim)) {
            memmove(kept + at, kept + at + 1, (--revision->kept.count - at) * sizeof *kept);
            return true;
        }
    }
    return false;
}

/* federation_merge, where no two kept zones can be joined, nor two added ones. */
static void merge_revision(Attractor *attractor, Revision *revision) {
    Federation *added = &revision->added;
    for (bool grew = true;
         grew && afford(attractor, (size_t)added->count * revision->kept.count);) {
        grew = false;
        for (uint32_t at = 0; at < added->count; at++, task_check(added->task))
            while (absorb_kept(attractor, revision, federation_zone(added, at)))
                grew = true;
        uint32_t count = added->count;
        if (grew)
            merge(attractor, added);
        grew = added->count < count;
    }
}

static void complete_change(Attractor *attractor) {
    ArenaChange *change = &attractor->change;
    if (remaining_count(attractor) == 0) {
        load_invariant(attractor, &change->gained);
        return;
    }
    merge(attractor, &change->gained);
    revise(attractor, &change->won, arena_won(attractor->arena, attractor->location));
    federation_copy(&change->won.added, &change->gained);
    merge_revision(attractor, &change->won);
    merge(attractor, &change->remaining.added);
    merge_revision(attractor, &change->remaining);
}

static void begin_visit(Attractor *attractor, uint32_t location, Level level) {
    const Arena *arena = attractor->arena;
    assert(arena_remaining(arena, location).count > 0);
    attractor->location = location;
    attractor->news = level.news;
    attractor->shape = automaton_shape(arena->automaton, location);
    attractor->hull = arena->hulls.zones[location];
    attractor->is_settled = level.kind == LEVEL_CONTROLLED;
    attractor->work_limit = attractor->work + level.allowance;
    ZoneList remaining = arena_remaining(arena, location);
    uint32_t dim = attractor->shape->clocks.count;
    revise(attractor, &attractor->change.remaining, remaining);
    federation_clear(&attractor->change.gained, dim);
    dbm_copy(attractor->scope, arena_zone(arena, remaining.items[0]), dim);
    for (uint32_t at = 1; at < remaining.count; at++)
        dbm_hull(attractor->scope, arena_zone(arena, remaining.items[at]), dim);
}

VisitResult attractor_visit(Attractor *attractor, uint32_t location, Level level) {
    begin_visit(attractor, location, level);
    gain_level(attractor, level.kind);
    bool has_gained = attractor->change.gained.count > 0;
    if (has_gained)
        complete_change(attractor);
    if (afford(attractor, 1))
        return has_gained ? VISIT_GAINED : VISIT_IDLE;
    attractor->work = attractor->work_limit;
    return VISIT_TOO_COSTLY;
}
