/* The locations whose hulls have grown make up the next wave. Their edges are sorted by target, and
 * each target joins all that arrives to its hull, lets it wait, extrapolates it and cuts it to the
 * invariant. So hulls only grow, and extrapolation leaves them finitely many values.
 *
 * Targets are worked on in parallel, from the hulls as they were before the wave. One thread then
 * enters the new ones in a fixed order. */
#include "core/explore/hulls.h"

#include "core/base/notes.h"
#include "core/explore/expansion.h"

/* A hull that has grown this often gives up each bound that moves again. Otherwise a loop of one
 * time unit would be unrolled up to the largest constant. */
enum { GROWTHS_BEFORE_WIDENING = 24 };
enum { TARGETS_PER_BATCH = 32, FEWEST_WORDS_TO_SWEEP = 1 << 16 };

typedef struct {
    uint32_t source, edge;
    uint32_t next; /* at the same target, or NO_INDEX */
} Arrival;

typedef struct {
    uint32_t location;
    uint32_t member, note; /* where its new hull stands; the note is NO_INDEX if it has none */
} Target;

typedef struct {
    Notes notes;
    Bound *joined, *old, *scratch, *next;
} Member;

struct HullSearch {
    Task *task, *holder;
    const Space *space;
    ThreadPool *pool;
    Expansion *expansion; /* if the space is an unfolding */
    Reached *reached;
    size_t work;
    size_t hull_words;       /* that the hulls would take if none were shared */
    VECTOR(uint8_t) growths; /* by location */
    Indices first_arrivals;  /* by location; NO_INDEX between waves */
    Indices wave;
    VECTOR(Arrival) arrivals;
    VECTOR(Target) targets;
    Member **members;
};

static uint32_t dim_of(const HullSearch *search, uint32_t location) {
    return automaton_shape(search->space->automaton, location)->clocks.count;
}

static const Bound *hull_of(const HullSearch *search, uint32_t location) {
    uint32_t id = search->reached->zone_of.items[location];
    return id == NO_INDEX ? NULL : interner_key(&search->reached->zones, id);
}

static void cover_locations(HullSearch *search) {
    const Automaton *automaton = search->space->automaton;
    Reached *reached = search->reached;
    while (reached->zone_of.count < automaton->locations.count) {
        VECTOR_PUSH(search->holder, reached->zone_of, NO_INDEX);
        VECTOR_PUSH(search->task, search->first_arrivals, NO_INDEX);
        VECTOR_PUSH(search->task, search->growths, 0);
    }
    while (reached->taken.count < automaton->edges.count)
        VECTOR_PUSH(search->holder, reached->taken, false);
}

/* Makes the member's `joined` the location's new hull, and returns where that is noted. */
static uint32_t note_hull(const HullSearch *search, Member *member, uint32_t location) {
    const Shape *shape = automaton_shape(search->space->automaton, location);
    uint32_t dim = shape->clocks.count, note = member->notes.words.count;
    Bound *zone = member->joined;
    shape_wait(shape, zone);
    if (search->growths.items[location] == GROWTHS_BEFORE_WIDENING) {
        dbm_copy(member->old, hull_of(search, location), dim);
        dbm_drop_growing_bounds(member->old, zone, dim);
        zone = member->old;
    }
    ClockBounds bounds = space_bounds(search->space, location);
    dbm_extrapolate(zone, dim, bounds.lower, bounds.upper);
    shape_confine(shape, zone, dim);
    notes_add_key(&member->notes, &search->reached->zones, zone, sizeof *zone * dim * dim);
    return note;
}

static bool follow(const HullSearch *search, Member *member, Arrival arrival) {
    const Automaton *automaton = search->space->automaton;
    task_check(member->notes.task);
    return edge_successor(automaton, arrival.source, automaton->edges.items[arrival.edge],
                          hull_of(search, arrival.source), dim_of(search, arrival.source),
                          member->scratch, member->next);
}

static void join_arrivals(void *context, uint32_t number, uint32_t index) {
    HullSearch *search = context;
    Member *member = search->members[number];
    Target *target = &search->targets.items[index];
    uint32_t dim = dim_of(search, target->location);
    const Bound *hull = hull_of(search, target->location);
    for (uint32_t at = search->first_arrivals.items[target->location]; at != NO_INDEX;
         at = search->arrivals.items[at].next) {
        if (!follow(search, member, search->arrivals.items[at]))
            continue;
        search->reached->taken.items[search->arrivals.items[at].edge] = true;
        if (hull && dbm_includes(hull, member->next, dim))
            continue;
        if (hull)
            dbm_hull(member->next, hull, dim);
        Bound *joined = member->next;
        member->next = member->joined;
        hull = member->joined = joined;
    }
    target->member = number;
    target->note = hull == member->joined ? note_hull(search, member, target->location) : NO_INDEX;
}

/* Returns false if one of the edges runs into a fault. */
static bool gather_arrivals(HullSearch *search, uint32_t source) {
    const Automaton *automaton = search->space->automaton;
    Location location = automaton->locations.items[source];
    search->work += location.edge_count;
    for (uint32_t at = location.first_edge; at < location.first_edge + location.edge_count; at++) {
        uint32_t target = automaton->edges.items[at].target;
        if (target == NO_INDEX) {
            if (follow(search, search->members[0], (Arrival){source, at, NO_INDEX}))
                return false;
            continue;
        }
        uint32_t *first = &search->first_arrivals.items[target];
        if (*first == NO_INDEX)
            VECTOR_PUSH(search->task, search->targets, (Target){.location = target});
        VECTOR_PUSH(search->task, search->arrivals, (Arrival){source, at, *first});
        *first = search->arrivals.count - 1;
    }
    return true;
}

static void enter_hull(HullSearch *search, Target target) {
    size_t dim = dim_of(search, target.location);
    const uint32_t *note = search->members[target.member]->notes.words.items + target.note;
    search->reached->zone_of.items[target.location] =
        notes_take_key(search->holder, &search->reached->zones, &note, sizeof(Bound) * dim * dim);
    uint8_t *growths = &search->growths.items[target.location];
    search->hull_words += *growths == 0 ? dim * dim + 2 : 0;
    *growths += *growths < GROWTHS_BEFORE_WIDENING;
    VECTOR_PUSH(search->task, search->wave, target.location);
}

/* Drops the zones that hulls have outgrown, once those are most of all. */
static void sweep(HullSearch *search) {
    Reached *reached = search->reached;
    if (reached->zones.words.count < 2 * search->hull_words + FEWEST_WORDS_TO_SWEEP)
        return;
    Interner old = reached->zones;
    reached->zones = (Interner){0};
    for (uint32_t *id = reached->zone_of.items;
         id < reached->zone_of.items + reached->zone_of.count; id++, task_check(search->task))
        if (*id != NO_INDEX)
            *id = interner_add(search->holder, &reached->zones, interner_key(&old, *id),
                               interner_key_size(&old, *id));
    interner_free(search->holder, &old);
}

static void expand_wave(HullSearch *search) {
    if (search->expansion)
        expansion_run(search->expansion, search->wave.items, search->wave.count);
    for (uint32_t at = 0; !search->expansion && at < search->wave.count; at++)
        space_edges(search->space, search->wave.items[at]);
    cover_locations(search);
}

/* Returns false if it meets a fault. */
static bool run_wave(HullSearch *search) {
    expand_wave(search);
    search->arrivals.count = search->targets.count = 0;
    for (uint32_t at = 0; at < search->wave.count; at++)
        if (!gather_arrivals(search, search->wave.items[at]))
            return false;
    for (uint32_t number = 0; number < thread_pool_size(search->pool); number++)
        search->members[number]->notes.words.count = 0;
    thread_pool_run(search->pool, search->targets.count, TARGETS_PER_BATCH, join_arrivals, search);
    search->wave.count = 0;
    for (uint32_t at = 0; at < search->targets.count; at++) {
        Target target = search->targets.items[at];
        search->first_arrivals.items[target.location] = NO_INDEX;
        if (target.note != NO_INDEX)
            enter_hull(search, target);
    }
    sweep(search);
    return true;
}

SearchStatus hull_search_advance(HullSearch *search, size_t work) {
    while (search->wave.count > 0) {
        if (search->work >= work)
            return SEARCH_PAUSED;
        if (!run_wave(search))
            return SEARCH_FAULT;
    }
    return SEARCH_FINISHED;
}

size_t hull_search_work(const HullSearch *search) {
    return search->work;
}

static Member *member_new(Task *task, const Automaton *automaton) {
    Member *member = NEW(task, Member);
    *member = (Member){.notes = {.task = task},
                       .joined = automaton_zone_buffer(task, automaton),
                       .old = automaton_zone_buffer(task, automaton),
                       .scratch = automaton_zone_buffer(task, automaton),
                       .next = automaton_zone_buffer(task, automaton)};
    return member;
}

HullSearch *hull_search_new(Task *task, const Space *space, ThreadPool *pool, Task *holder,
                            Reached *reached) {
    HullSearch *search = NEW(task, HullSearch);
    *search = (HullSearch){.task = task,
                           .holder = holder,
                           .space = space,
                           .pool = pool,
                           .expansion = space->unfolding && !space->methods
                                            ? expansion_new(task, space->unfolding, pool)
                                            : NULL,
                           .reached = reached,
                           .members = NEW_ARRAY(task, Member *, thread_pool_size(pool))};
    for (uint32_t number = 0; number < thread_pool_size(pool); number++)
        search->members[number] = member_new(task_child(task), space->automaton);
    cover_locations(search);
    dbm_zero(search->members[0]->joined, dim_of(search, 0));
    enter_hull(search, (Target){.note = note_hull(search, search->members[0], 0)});
    return search;
}

Hulls explore_hulls(Task *task, const Automaton *automaton) {
    Task *scratch = task_child(task);
    Space space = space_of_automaton(scratch, automaton);
    Reached reached = {0};
    HullSearch *search = hull_search_new(scratch, &space, NULL, scratch, &reached);
    hull_search_advance(search, SIZE_MAX);
    const Bound **copies = NEW_ARRAY(scratch, const Bound *, interner_count(&reached.zones));
    const Bound **zones = NEW_ARRAY(task, const Bound *, automaton->locations.count);
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        uint32_t id = reached.zone_of.items[location], dim = dim_of(search, location);
        if (id != NO_INDEX && !copies[id])
            copies[id] = COPY_ARRAY(task, hull_of(search, location), (size_t)dim * dim);
        zones[location] = id == NO_INDEX ? NULL : copies[id];
    }
    task_delete(scratch);
    return (Hulls){zones};
}
