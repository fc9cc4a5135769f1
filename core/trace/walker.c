#include "core/trace/walker.h"

#include <string.h>

enum {
    WORK_PER_ZONE = 256,
    WORK_PER_COMPARISON = 8,
    LARGEST_MERGE = 128, /* zones of one location; merging is quadratic */
    REPEATING_DEPTH = 48,
    /* Adding to this many zones of one location is slow, so depth there counts several times. */
    CROWD = 32,
    CROWDED_DEPTH = 8,
};

static Walker *walker_on(Task *task, const Automaton *automaton, Ticks tolerance) {
    Walker *walker = NEW(task, Walker);
    walker->task = task;
    walker->automaton = automaton;
    walker->tolerance = tolerance;
    walker->watched_part = NO_INDEX;
    walker->visited = walker->guarded = walker->entered = walker->pieces =
        wide_federation_new(task, 1);
    walker->anchor = states_new(task);
    walker->anchor.tolerance = tolerance;
    walker->passed = walker->next = walker->current = walker->anchor;
    return walker;
}

Walker *walker_new(Task *task, const Automaton *automaton, Ticks tolerance) {
    Walker *walker = walker_on(task, automaton, tolerance);
    walker->widening = widening_of_automaton(task, automaton);
    return walker;
}

Walker *walker_of_model(Task *task, const Model *model, Ticks tolerance) {
    Unfolding *unfolding = unfolding_new(task, model);
    Walker *walker = walker_on(task, unfolding_automaton(unfolding), tolerance);
    walker->unfolding = unfolding;
    walker->widening =
        (Widening){.unfolding = unfolding, .has_differences = model->has_differences};
    return walker;
}

void walker_begin(Walker *walker) {
    walker->work_limit = walker->work + (uint64_t)LIMIT_ESTIMATE_STEP_ZONES * WORK_PER_ZONE;
}

size_t walker_zones_visited(const Walker *walker) {
    return walker->work / WORK_PER_ZONE;
}

void walker_charge(Walker *walker, uint32_t dim, size_t comparisons) {
    walker->work += WORK_PER_ZONE + (uint64_t)dim * dim * dim + comparisons * WORK_PER_COMPARISON;
    if (walker->work > walker->work_limit)
        failure_raise(FAILURE_LIMIT,
                      "following this step would take the state estimate past its limit of %d "
                      "zones visited; split a long delay, or let the model hide less",
                      LIMIT_ESTIMATE_STEP_ZONES);
    task_check(walker->task);
}

static void check_size(size_t zones) {
    if (zones > LIMIT_ESTIMATE_ZONES)
        failure_raise(FAILURE_LIMIT,
                      "following this step would make the state estimate hold more than its limit "
                      "of %d zones; let the model hide less",
                      LIMIT_ESTIMATE_ZONES);
}

Edges walker_edges(Walker *walker, uint32_t location) {
    return walker->unfolding ? unfolding_edges(walker->unfolding, location)
                             : automaton_edges(walker->automaton, location);
}

/* Makes a copy of the zone the only one of `buffer`. */
static WideBound *load(WideFederation *buffer, const WideBound *zone, uint32_t dim) {
    wide_federation_clear(buffer, dim);
    wide_federation_push(buffer, zone);
    return buffer->bounds;
}

/* The same for a zone that is still to be written. */
static WideBound *blank(WideFederation *buffer, uint32_t dim) {
    wide_federation_clear(buffer, dim);
    if (buffer->capacity < (size_t)dim * dim) {
        buffer->bounds =
            task_resize(buffer->task, buffer->bounds, (size_t)dim * dim, sizeof(WideBound));
        buffer->capacity = (size_t)dim * dim;
    }
    buffer->count = 1;
    return buffer->bounds;
}

static const Group *insert(Walker *walker, States *states, Spot spot, const WideBound *zone,
                           uint32_t dim) {
    const Group *group = states_add(states, spot, zone, dim);
    walker_charge(walker, dim, states->compared);
    check_size(states->size);
    return group;
}

/* Leaves the result in `pieces`. */
static void widen(Walker *walker, uint32_t location, const WideBound *zone, uint32_t dim) {
    load(&walker->pieces, zone, dim);
    widening_apply(&walker->widening, location,
                   automaton_shape(walker->automaton, location)->clocks, &walker->pieces);
}

void walker_add(Walker *walker, States *states, Spot spot, const WideBound *zone, uint32_t dim) {
    widen(walker, spot.location, zone, dim);
    for (uint32_t at = 0; at < walker->pieces.count; at++)
        insert(walker, states, spot, wide_federation_zone(&walker->pieces, at), dim);
}

void walker_merge(Walker *walker, States *states) {
    for (uint32_t at = 0; at < states->count; at++) {
        WideFederation *zones = &states->groups.items[at].zones;
        if (zones->count < 2 || zones->count > LARGEST_MERGE)
            continue;
        walker_charge(walker, zones->dim, (size_t)zones->count * zones->count * zones->dim);
        states->size -= zones->count;
        wide_federation_merge(zones);
        states->size += zones->count;
    }
}

/* Takes the edge from the zone. Leaves the result in `entered`, and updates `spot`. */
static void take_edge(Walker *walker, Spot *spot, Edge edge, const WideBound *zone, uint32_t dim) {
    const Label *label = automaton_label(walker->automaton, edge);
    ClockSet clocks = automaton_shape(walker->automaton, spot->location)->clocks;
    WideBound *guarded = load(&walker->guarded, zone, dim);
    walker->entered.count = 0;
    walker->work += WORK_PER_COMPARISON + dim * dim;
    if (!wide_dbm_satisfy(guarded, dim, clocks, label->guard))
        return;
    if (label->fault)
        failure_raise(FAILURE_MODEL, "%s", label->fault);
    const Shape *target = automaton_shape(walker->automaton, edge.target);
    uint32_t extra = dim - clocks.count;
    wide_dbm_image(blank(&walker->entered, target->clocks.count + extra), target->clocks, guarded,
                   clocks, label->update, extra);
    wide_federation_satisfy(&walker->entered, target->clocks, target->invariant);
    spot->location = edge.target;
    for (uint32_t at = 0; walker->entered.count > 0 && at < label->part_count; at++) {
        spot->marked |= label->parts[at] == walker->watched_part;
        if (walker->parts_enabled)
            walker->parts_enabled[label->parts[at]] = true;
    }
}

/* A closure under way. */
typedef struct {
    Walker *walker;
    States *reached;
    bool waits;
    Ticks delay;
    Closure found;
} Closing;

static void enqueue(Walker *walker, Pending pending, const WideBound *zone, uint32_t dim) {
    pending.start = walker->queued.count;
    VECTOR_RESERVE(walker->task, walker->queued, (size_t)pending.start + dim * dim);
    wide_dbm_copy(walker->queued.items + pending.start, zone, dim);
    walker->queued.count += dim * dim;
    VECTOR_PUSH(walker->task, walker->queue, pending);
}

/* Counts a hidden step that comes later than its parent's. A long chain of those means a loop that
 * time unrolls, and the time that it has covered so far is a delay that is cheap to follow. */
static void note_depth(Closing *closing, Pending *pending, Span entry, bool crowded) {
    bool ends_later = entry.last > pending->entry.last && entry.last != INSTANT_NEVER;
    if (ends_later || entry.first > pending->entry.first)
        pending->depth += crowded ? CROWDED_DEPTH : 1;
    pending->entry = entry;
    if (pending->depth > closing->found.depth)
        closing->found.depth = pending->depth;
    if (pending->depth <= REPEATING_DEPTH || !closing->waits)
        return;
    Ticks covered =
        instant_floor(ends_later ? entry.last : entry.first) - 2 * closing->walker->tolerance;
    for (Ticks delay = TICKS_PER_UNIT; delay <= covered && delay < closing->delay; delay *= 2)
        closing->found.shorter = delay;
}

static void pass_time(const Closing *closing, const Shape *shape, WideFederation *zones) {
    if (!closing->waits || shape->urgent)
        return;
    Span within = SPAN_ALWAYS;
    if (closing->delay != TICKS_NEVER)
        within.last = instant_at(closing->delay + 2 * closing->walker->tolerance);
    wide_dbm_up(zones->bounds, zones->dim);
    span_confine_row(within, zones->bounds, zones->dim, shape->clocks.count);
    wide_federation_satisfy(zones, shape->clocks, shape->invariant);
}

/* Adds a zone that has just entered its location, and queues what is new. Uses up `guarded`. */
static void arrive(Closing *closing, Pending pending, const WideBound *zone, uint32_t dim) {
    Walker *walker = closing->walker;
    const Shape *shape = automaton_shape(walker->automaton, pending.spot.location);
    Span entry = span_of_row(zone, dim, shape->clocks.count);
    load(&walker->guarded, zone, dim);
    pass_time(closing, shape, &walker->guarded);
    for (uint32_t at = 0; at < walker->guarded.count; at++) {
        widen(walker, pending.spot.location, wide_federation_zone(&walker->guarded, at), dim);
        for (uint32_t i = 0; i < walker->pieces.count; i++) {
            const WideBound *piece = wide_federation_zone(&walker->pieces, i);
            const Group *group = insert(walker, closing->reached, pending.spot, piece, dim);
            if (!group)
                continue;
            pending.spot = group->spot;
            note_depth(closing, &pending, entry, group->zones.count > CROWD);
            enqueue(walker, pending, piece, dim);
        }
    }
}

static void arrive_all(Closing *closing, Pending pending, const WideFederation *zones) {
    for (uint32_t at = 0; at < zones->count; at++)
        arrive(closing, pending, wide_federation_zone(zones, at), zones->dim);
}

static void note_acceptance(Closing *closing, Pending pending, const WideBound *zone,
                            uint32_t dim) {
    Walker *walker = closing->walker;
    const Shape *shape = automaton_shape(walker->automaton, pending.spot.location);
    if (shape->accepting.count == 0)
        return;
    load(&walker->entered, zone, dim);
    wide_federation_satisfy(&walker->entered, shape->clocks, shape->accepting);
    for (uint32_t at = 0; at < walker->entered.count; at++) {
        Span times =
            span_of_row(wide_federation_zone(&walker->entered, at), dim, shape->clocks.count);
        closing->found.acceptance = instant_min(closing->found.acceptance, times.first);
    }
    if (walker->marks_acceptance && !pending.spot.marked) {
        pending.spot.marked = true;
        arrive_all(closing, pending, &walker->entered);
    }
}

/* False if a larger zone has taken this one's place since it was queued. */
static bool is_still_held(const WideFederation *zones, const WideBound *zone) {
    for (uint32_t at = zones->count; at-- > 0;)
        if (!memcmp(wide_federation_zone(zones, at), zone, sizeof *zone * zones->dim * zones->dim))
            return true;
    return false;
}

static void visit(Closing *closing, Pending pending) {
    Walker *walker = closing->walker;
    const WideFederation *held = &states_find(closing->reached, pending.spot)->zones;
    uint32_t dim = held->dim;
    const WideBound *zone = load(&walker->visited, walker->queued.items + pending.start, dim);
    if (!is_still_held(held, zone))
        return;
    note_acceptance(closing, pending, zone, dim);
    Edges edges = walker_edges(walker, pending.spot.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(walker->automaton, edges.items[at]) != ACTION_INTERNAL)
            continue;
        Pending next = pending;
        take_edge(walker, &next.spot, edges.items[at], zone, dim);
        arrive_all(closing, next, &walker->entered);
    }
}

/* Removes the first `count` items of the queue. */
static void dequeue(Walker *walker, uint32_t count) {
    walker->queue.count -= count;
    uint32_t start = walker->queue.count ? walker->queue.items[count].start : walker->queued.count;
    walker->queued.count -= start;
    memmove(walker->queued.items, walker->queued.items + start,
            walker->queued.count * sizeof(WideBound));
    for (uint32_t at = 0; at < walker->queue.count; at++) {
        walker->queue.items[at] = walker->queue.items[count + at];
        walker->queue.items[at].start -= start;
    }
}

static Closure close_states(Closing closing, const States *from) {
    Walker *walker = closing.walker;
    closing.found.acceptance = INSTANT_NEVER;
    states_clear(closing.reached, from->extra);
    walker->queue.count = walker->queued.count = 0;
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        arrive_all(&closing, (Pending){group->spot, {INSTANT_NEVER, INSTANT_NEVER}, 0, 0},
                   &group->zones);
    }
    while (walker->queue.count > 0 && !closing.found.shorter) {
        uint32_t wave = walker->queue.count;
        for (uint32_t at = 0; at < wave; at++) {
            visit(&closing, walker->queue.items[at]);
            check_size(walker->queue.count - wave);
        }
        dequeue(walker, wave);
    }
    return closing.found;
}

Closure walker_close(Walker *walker, const States *from, States *to) {
    return close_states((Closing){.walker = walker, .reached = to}, from);
}

Closure walker_close_within(Walker *walker, const States *from, Ticks delay, States *to) {
    return close_states((Closing){.walker = walker, .reached = to, .waits = true, .delay = delay},
                        from);
}

/* An edge whose fault came before its values were known is labelled with a whole family. */
static bool is_labelled(const Alphabet *alphabet, const Label *label, uint32_t action) {
    if (label->action == action || !label->fault || label->action == NO_ACTION)
        return label->action == action;
    const Action *family = &alphabet->actions.items[label->action];
    const char *name = alphabet->actions.items[action].name;
    size_t length = strlen(family->name);
    return family->value_count && strncmp(name, family->name, length) == 0 && name[length] == '(';
}

static void fire_zone(Walker *walker, Spot spot, const WideBound *zone, uint32_t dim,
                      uint32_t action, States *to) {
    Edges edges = walker_edges(walker, spot.location);
    walker_charge(walker, 0, edges.count / WORK_PER_COMPARISON);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (!is_labelled(&walker->automaton->alphabet,
                         automaton_label(walker->automaton, edges.items[at]), action))
            continue;
        Spot next = spot;
        take_edge(walker, &next, edges.items[at], zone, dim);
        for (uint32_t i = 0; i < walker->entered.count; i++)
            insert(walker, to, next, wide_federation_zone(&walker->entered, i),
                   walker->entered.dim);
    }
}

void walker_fire(Walker *walker, const States *from, const char *action, States *to) {
    states_clear(to, from->extra);
    uint32_t id = alphabet_find(&walker->automaton->alphabet, action);
    if (alphabet_kind(&walker->automaton->alphabet, id) == ACTION_INTERNAL)
        return;
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            fire_zone(walker, group->spot, wide_federation_zone(&group->zones, i), group->zones.dim,
                      id, to);
    }
}

void walker_pull(Walker *walker, uint32_t source, Edge edge, const WideBound *zone,
                 const Bound *target, WideFederation *into) {
    const Label *label = automaton_label(walker->automaton, edge);
    ClockSet clocks = automaton_shape(walker->automaton, source)->clocks;
    uint32_t dim = into->dim;
    walker_charge(walker, dim, into->count);
    WideBound *guarded = load(&walker->guarded, zone, dim);
    if (label->fault || !wide_dbm_satisfy(guarded, dim, clocks, label->guard))
        return;
    const Shape *shape = automaton_shape(walker->automaton, edge.target);
    WideFederation *goals = &walker->entered;
    if (target) {
        dbm_widen(blank(goals, shape->clocks.count), target, shape->clocks.count);
    } else {
        wide_dbm_universe(blank(goals, shape->clocks.count), shape->clocks.count);
        wide_federation_satisfy(goals, shape->clocks, shape->invariant);
    }
    RowMap map;
    row_map_init(&map, shape->clocks, clocks, label->update, 0);
    for (uint32_t at = 0; at < goals->count; at++) {
        WideBound *part = load(&walker->pieces, guarded, dim);
        if (wide_dbm_pull(part, dim, wide_federation_zone(goals, at), &map))
            wide_federation_add(into, part);
    }
}
