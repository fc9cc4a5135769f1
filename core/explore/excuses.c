/* No time passes among transient states, so a search forwards from those of one location comes to
 * an end, and most often at once. Of the states that it finds, those that can go on for ever are a
 * greatest fixpoint: keep only the ones with a step to one that is kept. Every location whose
 * transient states were all found is settled by the same search, and later searches stop there. */
#include "core/explore/excuses.h"

#include "core/base/limits.h"

typedef struct {
    bool is_settled;
    Federation transient;
    /* The transient states that can go on for ever; until it is settled, those that a search has
     * found and not yet ruled out. */
    Federation endless;
} Transience;

struct Excuses {
    Task *task;
    Space space;
    VECTOR(Transience *) locations; /* NULL, or too short, where nothing was asked */
    Federation excused;
};

typedef struct {
    uint32_t location;
    const Bound *zone;
} TransientZone;

typedef struct {
    Task *task;
    Excuses *excuses;
    Indices found; /* locations, in order */
    VECTOR(TransientZone) queue;
    Bound *scratch, *next;
} CycleFinder;

Excuses *excuses_new(Task *task, const Space *space) {
    Excuses *excuses = NEW(task, Excuses);
    *excuses = (Excuses){.task = task, .space = *space, .excused = federation_new(task, 1)};
    return excuses;
}

static bool is_system_step(const Automaton *automaton, Edge edge) {
    if (automaton_edge_kind(automaton, edge) != ACTION_INTERNAL)
        return false;
    const Label *label = automaton_label(automaton, edge);
    for (uint32_t at = 0; at < label->part_count; at++)
        if (!automaton->slots.items[automaton->parts.items[label->parts[at]].process]
                 .in_environment)
            return true;
    return false;
}

static bool is_output(const Automaton *automaton, Edge edge) {
    return automaton_edge_kind(automaton, edge) == ACTION_OUTPUT;
}

/* A tester, whose invariants may have several cases, has no internal steps to excuse it. */
static Federation states_that_cannot_wait(Task *task, const Shape *shape) {
    Federation states = federation_new(task, shape->clocks.count);
    if (shape->invariant.count != 1)
        return states;
    Conjunction invariant = shape->invariant.items[0];
    if (shape->urgent)
        return federation_of_condition(task, shape->clocks, shape->invariant);
    for (uint32_t at = 0; at < invariant.count; at++) {
        Constraint limit = invariant.items[at];
        if (limit.right != 0 || BOUND_IS_STRICT(limit.bound))
            continue;
        Constraint reached = {0, limit.left, BOUND_UP_TO(-BOUND_VALUE(limit.bound))};
        Federation due = federation_of_condition(task, shape->clocks, shape->invariant);
        federation_satisfy(&due, shape->clocks, (Condition){&(Conjunction){&reached, 1}, 1});
        federation_unite(&states, &due);
    }
    return states;
}

/* The part of `states` in which an edge of one kind is enabled. */
static Federation enabling(const Space *space, uint32_t location, const Federation *states,
                           bool (*counts)(const Automaton *automaton, Edge edge)) {
    Federation all = federation_new(states->task, states->dim), one = all;
    Edges edges = states->count > 0 ? space_edges(space, location) : (Edges){0};
    for (uint32_t at = 0; at < edges.count; at++) {
        if (!counts(space->automaton, edges.items[at]))
            continue;
        federation_copy(&one, states);
        edge_enabled_within(space->automaton, location, edges.items[at], &one);
        federation_unite(&all, &one);
    }
    return all;
}

static Transience *transience_at(Excuses *excuses, uint32_t location) {
    while (excuses->locations.count <= location)
        VECTOR_PUSH(excuses->task, excuses->locations, NULL);
    if (excuses->locations.items[location])
        return excuses->locations.items[location];
    Task *scratch = task_child(excuses->task);
    const Space *space = &excuses->space;
    Federation due = states_that_cannot_wait(scratch, automaton_shape(space->automaton, location));
    Federation leaving = enabling(space, location, &due, is_system_step);
    Federation speaking = enabling(space, location, &leaving, is_output);
    federation_subtract(&leaving, &speaking);
    Transience *known = excuses->locations.items[location] = NEW(excuses->task, Transience);
    known->transient = known->endless = federation_new(excuses->task, due.dim);
    known->is_settled = leaving.count == 0;
    federation_copy(&known->transient, &leaving);
    task_delete(scratch);
    return known;
}

/* Takes in the transient part of a zone, or all transient states if that is NULL. */
static void find(CycleFinder *finder, uint32_t location, const Bound *zone) {
    Transience *known = transience_at(finder->excuses, location);
    uint32_t dim = known->transient.dim;
    for (uint32_t at = 0; at < known->transient.count && !known->is_settled; at++) {
        dbm_copy(finder->scratch, federation_zone(&known->transient, at), dim);
        bool is_first = known->endless.count == 0;
        if ((zone && !dbm_intersect(finder->scratch, zone, dim)) ||
            !federation_add(&known->endless, finder->scratch))
            continue;
        if (is_first)
            VECTOR_PUSH(finder->task, finder->found, location);
        VECTOR_PUSH(
            finder->task, finder->queue,
            (TransientZone){location, COPY_ARRAY(finder->task, finder->scratch, dim * dim)});
    }
}

/* Asked anew for each edge, since finding a location may expand it and so move all edges. */
static bool system_step_at(const Excuses *excuses, uint32_t location, uint32_t index, Edge *edge) {
    *edge = automaton_edges(excuses->space.automaton, location).items[index];
    return edge->target != NO_INDEX && is_system_step(excuses->space.automaton, *edge);
}

static void forget_unsettled(const CycleFinder *finder) {
    for (uint32_t at = 0; at < finder->found.count; at++) {
        Transience *known = finder->excuses->locations.items[finder->found.items[at]];
        if (!known->is_settled)
            federation_free(&known->endless);
    }
}

static _Noreturn void give_up(const CycleFinder *finder) {
    forget_unsettled(finder);
    task_delete(finder->task);
    failure_raise(FAILURE_LIMIT,
                  "more than %d zones follow each other unseen with no time passing, too many to "
                  "tell whether they cycle (LIMIT_ESTIMATE_ZONES)",
                  LIMIT_ESTIMATE_ZONES);
}

static void search_forwards(CycleFinder *finder) {
    const Space *space = &finder->excuses->space;
    for (uint32_t next = 0; next < finder->queue.count; next++) {
        if (space->unfolding && next > LIMIT_ESTIMATE_ZONES)
            give_up(finder);
        TransientZone from = finder->queue.items[next];
        uint32_t dim = automaton_shape(space->automaton, from.location)->clocks.count;
        Edge edge;
        for (uint32_t at = 0; at < automaton_edges(space->automaton, from.location).count; at++) {
            task_check(finder->task);
            if (system_step_at(finder->excuses, from.location, at, &edge) &&
                edge_successor(space->automaton, from.location, edge, from.zone, dim,
                               finder->scratch, finder->next))
                find(finder, edge.target, finder->next);
        }
    }
}

/* Returns whether it ruled out any state. */
static bool keep_those_that_go_on(const CycleFinder *finder, uint32_t location) {
    const Excuses *excuses = finder->excuses;
    const Automaton *automaton = excuses->space.automaton;
    Federation *endless = &excuses->locations.items[location]->endless;
    Federation ending = federation_new(finder->task, endless->dim), going = ending;
    federation_copy(&ending, endless);
    Edge edge;
    for (uint32_t at = 0; ending.count > 0 && at < automaton_edges(automaton, location).count;
         at++) {
        if (!system_step_at(excuses, location, at, &edge) ||
            edge.target >= excuses->locations.count || !excuses->locations.items[edge.target])
            continue;
        federation_copy(&going, &ending);
        edge_predecessors(automaton, location, edge,
                          &excuses->locations.items[edge.target]->endless, &going);
        federation_subtract(&ending, &going);
    }
    bool ruled_out = federation_subtract(endless, &ending);
    federation_free(&ending);
    federation_free(&going);
    return ruled_out;
}

static void settle(Excuses *excuses, uint32_t location) {
    Task *scratch = task_child(excuses->task);
    CycleFinder finder = {.task = scratch,
                          .excuses = excuses,
                          .scratch = automaton_zone_buffer(scratch, excuses->space.automaton),
                          .next = automaton_zone_buffer(scratch, excuses->space.automaton)};
    find(&finder, location, NULL);
    search_forwards(&finder);
    for (uint32_t at = 0; at < finder.found.count; at++) {
        Transience *known = excuses->locations.items[finder.found.items[at]];
        known->is_settled = federation_includes(scratch, &known->endless, &known->transient);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t at = finder.found.count; at-- > 0; task_check(scratch))
            changed |= keep_those_that_go_on(&finder, finder.found.items[at]);
    }
    forget_unsettled(&finder);
    task_delete(scratch);
}

const Federation *excuses_at(Excuses *excuses, uint32_t location) {
    const Transience *known = transience_at(excuses, location);
    if (!known->is_settled)
        settle(excuses, location);
    federation_copy(&excuses->excused, &known->transient);
    federation_subtract(&excuses->excused, &known->endless);
    return &excuses->excused;
}
