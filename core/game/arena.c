/* A change travels from the thread that found it to the one that enters it as a row of words: the
 * sizes of its two lists, and then its sets, each after the number of its zones. A kept zone is its
 * HeldZone. Any other is a key. Where nothing remains, there is only 0 and the gained set. */
#include "core/game/arena.h"

#include <string.h>

/* Returns where to write the location's zones. */
static HeldZone *resize_holding(Arena *arena, uint32_t location, uint32_t won, uint32_t remaining) {
    Holding *holding = &arena->holdings[location];
    if (won + remaining > holding->room) {
        holding->first = arena->lists.count;
        holding->room = won + remaining + holding->room;
        VECTOR_RESERVE(arena->task, arena->lists, (size_t)arena->lists.count + holding->room);
        arena->lists.count += holding->room;
    }
    holding->won = won;
    holding->remaining = remaining;
    return arena->lists.items + holding->first;
}

static Arena *arena_new(Task *task, const Automaton *automaton, Hulls hulls) {
    Arena *arena = NEW(task, Arena);
    *arena = (Arena){.task = task,
                     .automaton = automaton,
                     .hulls = hulls,
                     .holdings = NEW_ARRAY(task, Holding, automaton->locations.count)};
    VECTOR_RESERVE(task, arena->lists, (size_t)automaton->locations.count + 1);
    return arena;
}

/* Gives the location these states, which all remain. */
static void admit(Arena *arena, uint32_t location, Federation *states) {
    const Shape *shape = automaton_shape(arena->automaton, location);
    if (shape->invariant.count != 1)
        federation_satisfy(states, shape->clocks, shape->invariant);
    HeldZone *list = resize_holding(arena, location, 0, states->count);
    for (uint32_t at = 0; at < states->count; at++)
        list[at] = (HeldZone){interner_add(arena->task, &arena->zones, federation_zone(states, at),
                                           sizeof(Bound) * states->dim * states->dim),
                              0};
    task_check(arena->task);
}

Arena *arena_of_hulls(Task *task, const Automaton *automaton, Hulls hulls) {
    Arena *arena = arena_new(task, automaton, hulls);
    Federation states = federation_new(task, 1);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        if (!hulls.zones[location])
            continue;
        federation_clear(&states, automaton_shape(automaton, location)->clocks.count);
        federation_push(&states, hulls.zones[location]);
        admit(arena, location, &states);
    }
    return arena;
}

static void note_extent(Arena *arena) {
    Extent *extent = &arena->extent;
    VECTOR_PUSH(arena->task, extent->first, 0);
    for (uint32_t location = 0; location < arena->automaton->locations.count; location++) {
        ZoneList states = arena_remaining(arena, location);
        for (uint32_t at = 0; at < states.count; at++)
            VECTOR_PUSH(arena->task, extent->zones, states.items[at].zone);
        VECTOR_PUSH(arena->task, extent->first, extent->zones.count);
    }
}

Arena *arena_of_zone_graph(Task *task, const Search *graph) {
    const Automaton *automaton = graph->space->automaton;
    Hulls hulls = {NEW_ARRAY(task, const Bound *, automaton->locations.count)};
    Arena *arena = arena_new(task, automaton, hulls);
    Federation states = federation_new(task, 1);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        const Shape *shape = automaton_shape(automaton, location);
        federation_clear(&states, shape->clocks.count);
        for (uint32_t at = search_first_node(graph, location); at != NO_INDEX;
             at = graph->nodes.items[at].next)
            federation_push(&states, graph->nodes.items[at].zone);
        if (states.count == 0)
            continue;
        Bound *hull = NEW_ARRAY(task, Bound, (size_t)states.dim * states.dim);
        search_hull(graph, location, hull);
        shape_wait(shape, hull);
        hulls.zones[location] = hull;
        federation_merge(&states);
        admit(arena, location, &states);
    }
    note_extent(arena);
    return arena;
}

static void report_zones(const Arena *arena, Notes *report, const Federation *zones) {
    VECTOR_PUSH(report->task, report->words, zones->count);
    for (uint32_t at = 0; at < zones->count; at++)
        notes_add_key(report, &arena->zones, federation_zone(zones, at),
                      sizeof(Bound) * zones->dim * zones->dim);
}

static void report_revision(const Arena *arena, Notes *report, const Revision *revision) {
    VECTOR_PUSH(report->task, report->words, revision->kept.count);
    notes_add(report, revision->kept.items, revision->kept.count * sizeof(HeldZone));
    report_zones(arena, report, &revision->added);
}

uint32_t arena_report(const Arena *arena, Notes *report, const ArenaChange *change) {
    uint32_t start = report->words.count;
    uint32_t remaining = revision_count(&change->remaining);
    VECTOR_PUSH(report->task, report->words, remaining);
    if (remaining > 0)
        VECTOR_PUSH(report->task, report->words, revision_count(&change->won));
    report_zones(arena, report, &change->gained);
    if (remaining > 0) {
        report_revision(arena, report, &change->won);
        report_revision(arena, report, &change->remaining);
    }
    return start;
}

static uint32_t read_zone(Arena *arena, const uint32_t **words, uint32_t dim) {
    return notes_take_key(arena->task, &arena->zones, words, sizeof(Bound) * dim * dim);
}

static void read_revision(Arena *arena, const uint32_t **words, uint32_t dim, HeldZone *list) {
    for (uint32_t left = *(*words)++; left > 0; left--, *words += 2)
        *list++ = (HeldZone){(*words)[0], (*words)[1]};
    for (uint32_t left = *(*words)++; left > 0; left--)
        *list++ = (HeldZone){read_zone(arena, words, dim), arena->level};
}

void arena_enter(Arena *arena, uint32_t location, const Notes *report, uint32_t start, Rank rank) {
    uint32_t dim = automaton_shape(arena->automaton, location)->clocks.count;
    const uint32_t *words = report->words.items + start;
    uint32_t remaining = *words++;
    uint32_t won = remaining ? *words++ : *words;
    uint32_t gained = *words++;
    if (arena->ranks.count == 0 ||
        rank_below(arena->ranks.items[arena->ranks.count - 1].rank, rank))
        VECTOR_PUSH(arena->task, arena->ranks, (GainsOfRank){arena->gains.count, rank});
    HeldZone *list = resize_holding(arena, location, won, remaining);
    for (uint32_t at = 0; at < gained; at++) {
        uint32_t zone = read_zone(arena, &words, dim);
        VECTOR_PUSH(arena->task, arena->gains, (Gain){location, zone});
        if (remaining == 0)
            list[at] = (HeldZone){zone, arena->level};
    }
    if (remaining > 0) {
        read_revision(arena, &words, dim, list);
        read_revision(arena, &words, dim, list + won);
    }
}

bool arena_start_is_won(const Arena *arena) {
    ZoneList won = arena_won(arena, 0);
    for (uint32_t at = 0; at < won.count; at++)
        if (dbm_holds_origin(arena_zone(arena, won.items[at]),
                             automaton_shape(arena->automaton, 0)->clocks.count))
            return true;
    return false;
}

/* Adds the parts of the gain within the extent, but for those that `known` has at its location. */
static void add_parts(Arena *arena, Gain gain, Interner *known, Bound *part) {
    const Extent *extent = &arena->extent;
    uint32_t dim = automaton_shape(arena->automaton, gain.location)->clocks.count;
    const uint32_t *first = extent->first.items + gain.location;
    for (uint32_t at = first[0]; at < first[1]; at++, task_check(arena->task)) {
        const Bound *states = interner_key(&arena->zones, extent->zones.items[at]);
        dbm_copy(part, interner_key(&arena->zones, gain.zone), dim);
        if (dbm_apart(part, states, dim) || !dbm_intersect(part, states, dim))
            continue;
        uint32_t zone = interner_add(arena->task, &arena->zones, part, sizeof *part * dim * dim);
        uint32_t key[] = {gain.location, zone}, count = interner_count(known);
        if (interner_add(arena->task, known, key, sizeof key) == count)
            VECTOR_PUSH(arena->task, arena->gains, (Gain){gain.location, zone});
    }
}

/* A gain may hold states outside the arena. No step from those counts against them, so their rank
 * can be too low, and an estimate that is extrapolated or blurred would take it for its best. */
static void cut_gains(Arena *arena) {
    Gain *whole = COPY_ARRAY(arena->task, arena->gains.items, arena->gains.count);
    uint32_t count = arena->gains.count;
    arena->gains.count = 0;
    Interner known = {0};
    Bound *part = automaton_zone_buffer(arena->task, arena->automaton);
    for (uint32_t of = 0, at = 0; of < arena->ranks.count; of++) {
        uint32_t end = of + 1 < arena->ranks.count ? arena->ranks.items[of + 1].first : count;
        arena->ranks.items[of].first = arena->gains.count;
        for (; at < end; at++)
            add_parts(arena, whole[at], &known, part);
    }
}

/* Copies the zones that have a rank out of the arena, and points the gains at the copies. */
static void collect_bounds(Task *task, Arena *arena, Ranks *ranks) {
    const Interner *pool = &arena->zones;
    uint32_t *ends = NEW_ARRAY(arena->task, uint32_t, interner_count(pool));
    for (uint32_t at = 0; at < arena->gains.count; at++) {
        uint32_t *zone = &arena->gains.items[at].zone;
        uint32_t size = (uint32_t)(interner_key_size(pool, *zone) / sizeof(Bound));
        if (!ends[*zone])
            ends[*zone] = ranks->bound_count += size;
        *zone = ends[*zone] - size;
    }
    Bound *bounds = NEW_ARRAY(task, Bound, ranks->bound_count);
    for (uint32_t id = 0; id < interner_count(pool); id++)
        if (ends[id])
            memcpy((char *)(bounds + ends[id]) - interner_key_size(pool, id),
                   interner_key(pool, id), interner_key_size(pool, id));
    ranks->bounds = bounds;
}

const Ranks *arena_ranks(Task *task, Arena *arena) {
    if (arena->extent.first.count > 0)
        cut_gains(arena);
    Ranks *ranks = NEW(task, Ranks);
    collect_bounds(task, arena, ranks);
    uint32_t count = arena->automaton->locations.count;
    uint32_t *first = NEW_ARRAY(task, uint32_t, (size_t)count + 2);
    const Gain *gains = arena->gains.items;
    for (uint32_t at = 0; at < arena->gains.count; at++)
        first[gains[at].location + 2]++;
    for (uint32_t location = 0; location < count; location++)
        first[location + 2] += first[location + 1];
    RankedZone *zones = NEW_ARRAY(task, RankedZone, arena->gains.count);
    for (uint32_t at = 0, of = 0; at < arena->gains.count; at++) {
        while (of + 1 < arena->ranks.count && arena->ranks.items[of + 1].first == at)
            of++;
        zones[first[gains[at].location + 1]++] =
            (RankedZone){arena->ranks.items[of].rank, gains[at].zone};
    }
    ranks->first = first;
    ranks->zones = zones;
    return ranks;
}
