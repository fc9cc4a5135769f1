/* A least fixpoint, backwards, on zones with one more row for the time that has passed. A state is
 * live if waiting takes that row to 1, or leads to an output, or to a hidden step into a live
 * state. Most locations are live for their own sake, so the fixpoint starts with one location, and
 * takes in twice as many layers of hidden successors whenever some state is still in question. What
 * it found to be live stays so for later questions.
 *
 * A state that is not live is bound for a timelock, but may take inputs in other locations on its
 * way. It is stuck only if that way ends within its own deadline. */
#include "core/conform/divergence.h"

#include "core/explore/edge.h"

typedef struct {
    Federation live; /* its task is NULL until it is seeded */
    bool is_all_live, is_answered;
    Condition stuck;
    uint32_t question; /* the last that took the location in */
} Liveness;

struct Divergence {
    Task *task;
    Unfolding *unfolding;
    const Automaton *automaton;
    VECTOR(Liveness) locations;
    uint32_t question;
    Indices members;
    Federation found, rest;
};

Divergence *divergence_new(Task *task, Unfolding *unfolding) {
    Divergence *divergence = NEW(task, Divergence);
    *divergence = (Divergence){.task = task,
                               .unfolding = unfolding,
                               .automaton = unfolding_automaton(unfolding),
                               .found = federation_new(task, 1),
                               .rest = federation_new(task, 1)};
    return divergence;
}

static bool has_deadline(const Shape *shape) {
    Conjunction invariant = shape->invariant.items[0];
    for (uint32_t at = 0; at < invariant.count; at++)
        if (invariant.items[at].right == 0)
            return true;
    return shape->urgent;
}

static Liveness *liveness_of(Divergence *divergence, uint32_t location) {
    while (divergence->locations.count <= location)
        VECTOR_PUSH(divergence->task, divergence->locations, (Liveness){0});
    return &divergence->locations.items[location];
}

/* The states of the invariant in which the time passed is within the two bounds. */
static void load_invariant(Divergence *divergence, Federation *zones, uint32_t location,
                           Bound least, Bound most) {
    const Shape *shape = automaton_shape(divergence->automaton, location);
    uint32_t passed = shape->clocks.count, dim = passed + 1;
    Bound *zone = task_resize(divergence->task, NULL, (size_t)dim * dim, sizeof *zone);
    dbm_universe(zone, dim);
    federation_clear(zones, dim);
    if (shape_confine(shape, zone, dim) && dbm_constrain(zone, dim, 0, passed, least) &&
        dbm_constrain(zone, dim, passed, 0, most))
        federation_push(zones, zone);
    task_free(divergence->task, zone);
}

/* Leaves in `rest` the states that are not known to be live with no time passed. */
static void find_rest(Divergence *divergence, uint32_t location) {
    load_invariant(divergence, &divergence->rest, location, BOUND_ZERO, BOUND_ZERO);
    federation_subtract(&divergence->rest, &liveness_of(divergence, location)->live);
}

/* Adds the states that reach `found` by waiting. Returns whether any is new. */
static bool add_past_of_found(Divergence *divergence, uint32_t location) {
    const Shape *shape = automaton_shape(divergence->automaton, location);
    Liveness *liveness = liveness_of(divergence, location);
    if (!shape->urgent)
        federation_down(&divergence->found);
    federation_satisfy(&divergence->found, shape->clocks, shape->invariant);
    if (federation_includes(divergence->task, &liveness->live, &divergence->found))
        return false;
    federation_unite(&liveness->live, &divergence->found);
    find_rest(divergence, location);
    liveness->is_all_live = divergence->rest.count == 0;
    return true;
}

static void seed(Divergence *divergence, uint32_t location) {
    const Automaton *automaton = divergence->automaton;
    Liveness *liveness = liveness_of(divergence, location);
    if (liveness->live.task)
        return;
    liveness->live =
        federation_new(divergence->task, automaton_shape(automaton, location)->clocks.count + 1);
    liveness->is_all_live = !has_deadline(automaton_shape(automaton, location));
    if (liveness->is_all_live)
        return;
    load_invariant(divergence, &divergence->found, location, BOUND_UP_TO(-1), BOUND_NONE);
    add_past_of_found(divergence, location);
}

/* An edge with a fault counts as a way out: the model is wrong there, but not silent. */
static bool pull_edge(Divergence *divergence, uint32_t location, Edge edge) {
    const Automaton *automaton = divergence->automaton;
    ActionKind kind = automaton_edge_kind(automaton, edge);
    if (kind != ACTION_OUTPUT && kind != ACTION_INTERNAL)
        return false;
    bool is_hidden_step = kind == ACTION_INTERNAL && edge.target != NO_INDEX;
    if (is_hidden_step)
        seed(divergence, edge.target);
    load_invariant(divergence, &divergence->found, location, BOUND_ZERO, BOUND_NONE);
    if (is_hidden_step && !liveness_of(divergence, edge.target)->is_all_live)
        edge_predecessors(automaton, location, edge, &liveness_of(divergence, edge.target)->live,
                          &divergence->found);
    else
        edge_enabled_within(automaton, location, edge, &divergence->found);
    return add_past_of_found(divergence, location);
}

static void solve_members(Divergence *divergence) {
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t at = divergence->members.count; at-- > 0; task_check(divergence->task)) {
            uint32_t location = divergence->members.items[at];
            Edges edges = unfolding_edges(divergence->unfolding, location);
            for (uint32_t i = 0; i < edges.count && !liveness_of(divergence, location)->is_all_live;
                 i++)
                changed |= pull_edge(divergence, location, edges.items[i]);
        }
    }
}

static void take_in(Divergence *divergence, uint32_t location) {
    seed(divergence, location);
    Liveness *liveness = liveness_of(divergence, location);
    if (liveness->is_all_live || liveness->question == divergence->question)
        return;
    liveness->question = divergence->question;
    VECTOR_PUSH(divergence->task, divergence->members, location);
}

static void take_in_successors(Divergence *divergence, uint32_t location) {
    Edges edges = unfolding_edges(divergence->unfolding, location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (automaton_edge_kind(divergence->automaton, edges.items[at]) == ACTION_INTERNAL &&
            edges.items[at].target != NO_INDEX)
            take_in(divergence, edges.items[at].target);
}

static void solve(Divergence *divergence, uint32_t location) {
    Indices *members = &divergence->members;
    divergence->question++;
    members->count = 0;
    take_in(divergence, location);
    for (uint32_t expanded = 0; expanded < members->count;) {
        solve_members(divergence);
        if (liveness_of(divergence, location)->is_all_live)
            return;
        uint32_t known = members->count;
        while (expanded < members->count && (expanded < known || members->count < 2 * known))
            take_in_successors(divergence, members->items[expanded++]);
        if (expanded == members->count && members->count > known)
            solve_members(divergence);
    }
}

/* Drops the last row from the states in which it is within `bound` of another. */
static Federation without_time_passed(Task *task, const Federation *states, uint32_t other,
                                      Bound bound) {
    uint32_t dim = states->dim, passed = dim - 1, *rows = NEW_ARRAY(task, uint32_t, passed);
    Bound *zone = NEW_ARRAY(task, Bound, (size_t)dim * dim),
          *projected = NEW_ARRAY(task, Bound, (size_t)passed * passed);
    for (uint32_t row = 0; row < passed; row++)
        rows[row] = row;
    Federation result = federation_new(task, passed);
    for (uint32_t at = 0; at < states->count; at++) {
        dbm_copy(zone, federation_zone(states, at), dim);
        if (!dbm_constrain(zone, dim, passed, other, bound))
            continue;
        dbm_select(projected, passed, zone, dim, rows);
        federation_add(&result, projected);
    }
    return result;
}

/* A state that is live with p passed can go on for 1 - p more. That takes it past a deadline
 * x <= c if p - x < 1 - c. */
static void spare_those_that_outlast(Federation *stuck, const Federation *live, uint32_t row,
                                     Bound deadline) {
    Federation outlasting =
        without_time_passed(stuck->task, live, row, BOUND_NEGATE(deadline) + BOUND_BELOW(1));
    federation_subtract(stuck, &outlasting);
}

static Condition find_stuck(Divergence *divergence, uint32_t location) {
    const Shape *shape = automaton_shape(divergence->automaton, location);
    const Federation *live = &liveness_of(divergence, location)->live;
    Task *scratch = task_child(divergence->task);
    find_rest(divergence, location);
    Federation stuck = without_time_passed(scratch, &divergence->rest, 0, BOUND_ZERO);
    if (shape->urgent)
        spare_those_that_outlast(&stuck, live, 0, BOUND_ZERO);
    Conjunction invariant = shape->invariant.items[0];
    for (uint32_t at = 0; at < invariant.count; at++) {
        Constraint limit = invariant.items[at];
        if (limit.right == 0)
            spare_those_that_outlast(&stuck, live, clock_set_row(shape->clocks, limit.left),
                                     limit.bound);
    }
    federation_merge(&stuck);
    Condition condition = federation_condition(divergence->task, &stuck, shape->clocks);
    task_delete(scratch);
    return condition;
}

Condition divergence_stuck(Divergence *divergence, uint32_t location) {
    if (!liveness_of(divergence, location)->is_answered)
        solve(divergence, location);
    Liveness *liveness = liveness_of(divergence, location);
    if (!liveness->is_answered && !liveness->is_all_live)
        liveness->stuck = find_stuck(divergence, location);
    liveness->is_answered = true;
    return liveness->stuck;
}
