/* The closure is a breadth-first search over zones, in which a zone that another includes is not
 * followed. Time passes in each zone as it is entered, up to the delay of the step in hand. The
 * search also measures how deep chains of hidden steps get, so that its caller can cut a long delay
 * short before a hidden loop is unrolled lap by lap. */
#include "core/estimate/successors.h"

#include <string.h>

#include "core/explore/edge.h"

enum {
    WORK_PER_ZONE = 256,
    WORK_PER_COMPARISON = 8,
    LARGEST_MERGE = 128, /* zones of one location; merging is quadratic */
    REPEATING_DEPTH = 48,
    /* Adding to this many zones of one location is slow, so depth there counts several times. */
    CROWD = 32,
    CROWDED_DEPTH = 8,
};

Successors *successors_new(Task *task, const Automaton *automaton, const Model *model,
                           Ticks tolerance) {
    Successors *successors = NEW(task, Successors);
    successors->task = task;
    successors->tolerance = tolerance;
    successors->watched_part = NO_INDEX;
    successors->visited = successors->guarded = successors->entered = successors->pieces =
        wide_federation_new(task, 1);
    successors->anchor = states_new(task);
    successors->anchor.tolerance = tolerance;
    successors->passed = successors->next = successors->current = successors->anchor;
    if (automaton) {
        successors->automaton = automaton;
        successors->extrapolation = extrapolation_of_automaton(task, automaton);
    } else {
        successors->unfolding = unfolding_new(task, model);
        successors->automaton = unfolding_automaton(successors->unfolding);
        successors->extrapolation = (Extrapolation){.unfolding = successors->unfolding,
                                                    .has_differences = model->has_differences};
    }
    return successors;
}

void successors_begin(Successors *successors) {
    successors->work_limit = successors->work + (uint64_t)LIMIT_ESTIMATE_STEP_ZONES * WORK_PER_ZONE;
}

size_t successors_zones_visited(const Successors *successors) {
    return successors->work / WORK_PER_ZONE;
}

void successors_charge(Successors *successors, uint32_t dim, size_t comparisons) {
    successors->work +=
        WORK_PER_ZONE + (uint64_t)dim * dim * dim + comparisons * WORK_PER_COMPARISON;
    if (successors->work > successors->work_limit)
        failure_raise(FAILURE_LIMIT,
                      "following this step would take the state estimate past its limit of %d "
                      "zones visited; split a long delay, or let the model hide less",
                      LIMIT_ESTIMATE_STEP_ZONES);
    task_check(successors->task);
}

static void check_size(size_t zones) {
    if (zones > LIMIT_ESTIMATE_ZONES)
        failure_raise(FAILURE_LIMIT,
                      "following this step would make the state estimate hold more than its limit "
                      "of %d zones; let the model hide less",
                      LIMIT_ESTIMATE_ZONES);
}

Edges successors_edges(Successors *successors, uint32_t location) {
    return successors->unfolding ? unfolding_edges(successors->unfolding, location)
                                 : automaton_edges(successors->automaton, location);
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

static const Group *insert(Successors *successors, States *states, Discrete discrete,
                           const WideBound *zone, uint32_t dim) {
    const Group *group = states_add(states, discrete, zone, dim);
    successors_charge(successors, dim, states->compared);
    check_size(states->size);
    return group;
}

/* Leaves the result in `pieces`. */
static void extrapolate(Successors *successors, uint32_t location, const WideBound *zone,
                        uint32_t dim) {
    load(&successors->pieces, zone, dim);
    extrapolation_apply(&successors->extrapolation, location,
                        automaton_shape(successors->automaton, location)->clocks,
                        &successors->pieces);
}

void successors_add(Successors *successors, States *states, Discrete discrete,
                    const WideBound *zone, uint32_t dim) {
    extrapolate(successors, discrete.location, zone, dim);
    for (uint32_t at = 0; at < successors->pieces.count; at++)
        insert(successors, states, discrete, wide_federation_zone(&successors->pieces, at), dim);
}

void successors_merge(Successors *successors, States *states) {
    for (uint32_t at = 0; at < states->count; at++) {
        WideFederation *zones = &states->groups.items[at].zones;
        if (zones->count < 2 || zones->count > LARGEST_MERGE)
            continue;
        successors_charge(successors, zones->dim, (size_t)zones->count * zones->count * zones->dim);
        states->size -= zones->count;
        wide_federation_merge(zones);
        states->size += zones->count;
    }
}

/* Takes the edge from the zone. Leaves the result in `entered`, and updates `discrete`. */
static void take_edge(Successors *successors, Discrete *discrete, Edge edge, const WideBound *zone,
                      uint32_t dim) {
    const Label *label = automaton_label(successors->automaton, edge);
    const Automaton *automaton = successors->automaton;
    WideFederation *entered = &successors->entered;
    uint32_t extra = dim - automaton_shape(automaton, discrete->location)->clocks.count;
    const Shape *target =
        automaton_shape(automaton, label->fault ? discrete->location : edge.target);
    successors->work += WORK_PER_COMPARISON + dim * dim;
    WideBound *next = blank(entered, target->clocks.count + extra);
    entered->count = wide_edge_successor(automaton, discrete->location, edge, zone, dim,
                                         blank(&successors->guarded, dim), next);
    if (entered->count == 0)
        return;
    if (label->fault)
        failure_raise(FAILURE_MODEL, "%s", label->fault);
    if (target->invariant.count > 1)
        wide_federation_satisfy(entered, target->clocks, target->invariant);
    if (successors->on_edge && entered->count > 0)
        successors->on_edge(successors->on_edge_context, discrete->location, edge);
    discrete->location = edge.target;
    for (uint32_t at = 0; entered->count > 0 && at < label->part_count; at++) {
        discrete->marked |= label->parts[at] == successors->watched_part;
        if (successors->parts_enabled)
            successors->parts_enabled[label->parts[at]] = true;
    }
}

/* A closure under way. */
typedef struct {
    Successors *successors;
    States *reached;
    bool waits;
    Ticks delay;
    Closure found;
} Closing;

static void enqueue(Successors *successors, Pending pending, const WideBound *zone, uint32_t dim) {
    pending.start = successors->queued.count;
    VECTOR_RESERVE(successors->task, successors->queued, (size_t)pending.start + dim * dim);
    wide_dbm_copy(successors->queued.items + pending.start, zone, dim);
    successors->queued.count += dim * dim;
    VECTOR_PUSH(successors->task, successors->queue, pending);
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
        instant_floor(ends_later ? entry.last : entry.first) - 2 * closing->successors->tolerance;
    for (Ticks delay = TICKS_PER_UNIT; delay <= covered && delay < closing->delay; delay *= 2)
        closing->found.shorter = delay;
}

static void pass_time(const Closing *closing, const Shape *shape, WideFederation *zones) {
    if (!closing->waits || shape->urgent)
        return;
    Span within = SPAN_ALWAYS;
    if (closing->delay != TICKS_NEVER)
        within.last = instant_at(closing->delay + 2 * closing->successors->tolerance);
    wide_dbm_up(zones->bounds, zones->dim);
    span_confine_row(within, zones->bounds, zones->dim, shape->clocks.count);
    wide_federation_satisfy(zones, shape->clocks, shape->invariant);
}

/* Adds a zone that has just entered its location, and queues what is new. Uses up `guarded`. */
static void arrive(Closing *closing, Pending pending, const WideBound *zone, uint32_t dim) {
    Successors *successors = closing->successors;
    const Shape *shape = automaton_shape(successors->automaton, pending.discrete.location);
    Span entry = span_of_row(zone, dim, shape->clocks.count);
    load(&successors->guarded, zone, dim);
    pass_time(closing, shape, &successors->guarded);
    for (uint32_t at = 0; at < successors->guarded.count; at++) {
        extrapolate(successors, pending.discrete.location,
                    wide_federation_zone(&successors->guarded, at), dim);
        for (uint32_t i = 0; i < successors->pieces.count; i++) {
            const WideBound *piece = wide_federation_zone(&successors->pieces, i);
            const Group *group = insert(successors, closing->reached, pending.discrete, piece, dim);
            if (!group)
                continue;
            pending.discrete = group->discrete;
            note_depth(closing, &pending, entry, group->zones.count > CROWD);
            enqueue(successors, pending, piece, dim);
        }
    }
}

static void arrive_all(Closing *closing, Pending pending, const WideFederation *zones) {
    for (uint32_t at = 0; at < zones->count; at++)
        arrive(closing, pending, wide_federation_zone(zones, at), zones->dim);
}

static void note_acceptance(Closing *closing, Pending pending, const WideBound *zone,
                            uint32_t dim) {
    Successors *successors = closing->successors;
    const Shape *shape = automaton_shape(successors->automaton, pending.discrete.location);
    if (shape->accepting.count == 0)
        return;
    load(&successors->entered, zone, dim);
    wide_federation_satisfy(&successors->entered, shape->clocks, shape->accepting);
    for (uint32_t at = 0; at < successors->entered.count; at++) {
        Span times =
            span_of_row(wide_federation_zone(&successors->entered, at), dim, shape->clocks.count);
        closing->found.acceptance = instant_min(closing->found.acceptance, times.first);
    }
    if (successors->marks_acceptance && !pending.discrete.marked) {
        pending.discrete.marked = true;
        arrive_all(closing, pending, &successors->entered);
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
    Successors *successors = closing->successors;
    const WideFederation *held = &states_find(closing->reached, pending.discrete)->zones;
    uint32_t dim = held->dim;
    const WideBound *zone =
        load(&successors->visited, successors->queued.items + pending.start, dim);
    if (!is_still_held(held, zone))
        return;
    note_acceptance(closing, pending, zone, dim);
    Edges edges = successors_edges(successors, pending.discrete.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(successors->automaton, edges.items[at]) != ACTION_INTERNAL)
            continue;
        Pending next = pending;
        take_edge(successors, &next.discrete, edges.items[at], zone, dim);
        arrive_all(closing, next, &successors->entered);
    }
}

/* Removes the first `count` items of the queue. */
static void dequeue(Successors *successors, uint32_t count) {
    successors->queue.count -= count;
    uint32_t start =
        successors->queue.count ? successors->queue.items[count].start : successors->queued.count;
    successors->queued.count -= start;
    memmove(successors->queued.items, successors->queued.items + start,
            successors->queued.count * sizeof(WideBound));
    for (uint32_t at = 0; at < successors->queue.count; at++) {
        successors->queue.items[at] = successors->queue.items[count + at];
        successors->queue.items[at].start -= start;
    }
}

static Closure close_states(Closing closing, const States *from) {
    Successors *successors = closing.successors;
    closing.found.acceptance = INSTANT_NEVER;
    states_clear(closing.reached, from->extra);
    successors->queue.count = successors->queued.count = 0;
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        arrive_all(&closing, (Pending){group->discrete, {INSTANT_NEVER, INSTANT_NEVER}, 0, 0},
                   &group->zones);
    }
    while (successors->queue.count > 0 && !closing.found.shorter) {
        uint32_t wave = successors->queue.count;
        for (uint32_t at = 0; at < wave; at++) {
            visit(&closing, successors->queue.items[at]);
            check_size(successors->queue.count - wave);
        }
        dequeue(successors, wave);
    }
    return closing.found;
}

Closure successors_close(Successors *successors, const States *from, States *to) {
    return close_states((Closing){.successors = successors, .reached = to}, from);
}

Closure successors_close_within(Successors *successors, const States *from, Ticks delay,
                                States *to) {
    return close_states(
        (Closing){.successors = successors, .reached = to, .waits = true, .delay = delay}, from);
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

static void fire_zone(Successors *successors, Discrete discrete, const WideBound *zone,
                      uint32_t dim, uint32_t action, States *to) {
    Edges edges = successors_edges(successors, discrete.location);
    action = automaton_action_at(successors->automaton, discrete.location, action);
    successors_charge(successors, 0, edges.count / WORK_PER_COMPARISON);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (!is_labelled(&successors->automaton->alphabet,
                         automaton_label(successors->automaton, edges.items[at]), action))
            continue;
        Discrete next = discrete;
        take_edge(successors, &next, edges.items[at], zone, dim);
        for (uint32_t i = 0; i < successors->entered.count; i++)
            insert(successors, to, next, wide_federation_zone(&successors->entered, i),
                   successors->entered.dim);
    }
}

void successors_fire(Successors *successors, const States *from, const char *action, States *to) {
    states_clear(to, from->extra);
    uint32_t id = alphabet_find(&successors->automaton->alphabet, action);
    if (alphabet_kind(&successors->automaton->alphabet, id) == ACTION_INTERNAL)
        return;
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++)
            fire_zone(successors, group->discrete, wide_federation_zone(&group->zones, i),
                      group->zones.dim, id, to);
    }
}

void successors_pull(Successors *successors, uint32_t source, Edge edge, const WideBound *zone,
                     const Bound *target, WideFederation *into) {
    const Automaton *automaton = successors->automaton;
    successors_charge(successors, into->dim, into->count);
    if (automaton_label(automaton, edge)->fault)
        return;
    WideFederation *found = &successors->guarded, *goal = &successors->entered;
    load(found, zone, into->dim);
    if (target) {
        uint32_t dim = automaton_shape(automaton, edge.target)->clocks.count;
        dbm_widen(blank(goal, dim), target, dim);
        wide_edge_predecessors(automaton, source, edge, goal, found);
    } else {
        wide_edge_enabled_within(automaton, source, edge, found);
    }
    wide_federation_unite(into, found);
}

void successors_refusing(Successors *successors, const Group *group, const char *input,
                         WideFederation *refusing) {
    if (!successors->refusals) {
        successors->refusal_task = task_child(successors->task);
        successors->refusals = refusal_finder_new(
            successors->refusal_task,
            &(Space){.automaton = successors->automaton, .unfolding = successors->unfolding});
    }
    uint32_t location = group->discrete.location;
    Condition where = refusal_finder_where(successors->refusals, location, input);
    wide_federation_clear(refusing, group->zones.dim);
    if (where.count == 0)
        return;
    successors_charge(successors, group->zones.dim, (size_t)group->zones.count * where.count);
    wide_federation_copy(refusing, &group->zones);
    wide_federation_satisfy(refusing, automaton_shape(successors->automaton, location)->clocks,
                            where);
}
