/* The rank hierarchy, level by level.
 *
 * Each level is computed from the whole of the one before. The locations that can change are
 * visited in parallel, and each member of the thread pool writes its findings to its own report.
 * One thread then enters them in the arena, in the order of the visits, so threads cannot affect
 * the result. */
#include "core/game/ranks.h"

#include <assert.h>
#include <string.h>

#include "core/explore/predecessors.h"
#include "core/game/attractor.h"

enum { VISITS_PER_BATCH = 16 };

/* A set of locations that keeps the order of arrival. */
typedef struct {
    Indices locations;
    bool *holds;
} Agenda;

typedef struct {
    Task *task;
    Attractor *attractor;
    /* For each visit that gained: the sizes of `gained`, `won` and `remaining`, then their zones.
     * Each is its number in the arena, or NO_INDEX and its matrix if it is not there yet. */
    Indices report;
} Member;

/* Where the findings of a visit stand. */
typedef struct {
    uint32_t member, start; /* start is NO_INDEX if the visit gained nothing */
} Outcome;

typedef struct {
    uint32_t location;
    RankedZone ranked;
} Gain;

typedef struct {
    Task *task;
    ThreadPool *pool;
    Arena arena;
    Predecessors predecessors;
    Member **members;
    LevelKind kind;
    Indices visits;
    VECTOR(Outcome) outcomes;
    Agenda for_step; /* touched by the last level */
    Agenda for_loss; /* touched since the last loss */
    VECTOR(Gain) gains;
} Solver;

static void report_zones(Member *member, const Arena *arena, const Federation *zones) {
    uint32_t size = zones->dim * zones->dim;
    for (uint32_t at = 0; at < zones->count; at++) {
        const Bound *zone = federation_zone(zones, at);
        uint32_t id = interner_find(&arena->zones, zone, size * sizeof *zone);
        VECTOR_RESERVE(member->task, member->report, (size_t)member->report.count + 1 + size);
        member->report.items[member->report.count++] = id;
        if (id == NO_INDEX) {
            memcpy(member->report.items + member->report.count, zone, size * sizeof *zone);
            member->report.count += size;
        }
    }
}

static void visit(void *context, uint32_t number, uint32_t index) {
    Solver *solver = context;
    Member *member = solver->members[number];
    task_check(member->task);
    solver->outcomes.items[index] = (Outcome){number, NO_INDEX};
    if (!attractor_visit(member->attractor, solver->visits.items[index], solver->kind))
        return;
    solver->outcomes.items[index].start = member->report.count;
    const Federation *sets[] = {&member->attractor->gained, &member->attractor->won,
                                &member->attractor->remaining};
    for (size_t at = 0; at < COUNT_OF(sets); at++)
        VECTOR_PUSH(member->task, member->report, sets[at]->count);
    for (size_t at = 0; at < COUNT_OF(sets); at++)
        report_zones(member, &solver->arena, sets[at]);
}

static uint32_t read_zone(Solver *solver, const uint32_t **report, uint32_t dim) {
    uint32_t id = *(*report)++;
    if (id != NO_INDEX)
        return id;
    id = interner_add(solver->task, &solver->arena.zones, *report, sizeof(Bound) * dim * dim);
    *report += dim * dim;
    return id;
}

/* Returns where to write the location's zones. */
static uint32_t *resize_holding(Solver *solver, uint32_t location, uint32_t won,
                                uint32_t remaining) {
    Indices *lists = &solver->arena.lists;
    Holding *holding = &solver->arena.holdings[location];
    if (won + remaining > holding->room) {
        holding->first = lists->count;
        holding->room = won + remaining + holding->room;
        VECTOR_RESERVE(solver->task, *lists, (size_t)lists->count + holding->room);
        lists->count += holding->room;
    }
    holding->won = won;
    holding->remaining = remaining;
    return lists->items + holding->first;
}

static void agenda_add(Task *task, Agenda *agenda, uint32_t location) {
    if (!agenda->holds[location])
        VECTOR_PUSH(task, agenda->locations, location);
    agenda->holds[location] = true;
}

static void touch(Solver *solver, uint32_t location) {
    if (solver->for_step.holds[location])
        return;
    agenda_add(solver->task, &solver->for_step, location);
    agenda_add(solver->task, &solver->for_loss, location);
}

static void enter_gain(Solver *solver, uint32_t location, const uint32_t *report, Rank rank) {
    uint32_t dim = automaton_shape(solver->arena.automaton, location)->clocks.count;
    uint32_t gained = report[0], won = report[1], remaining = report[2];
    report += 3;
    for (uint32_t at = 0; at < gained; at++) {
        uint32_t zone = read_zone(solver, &report, dim);
        VECTOR_PUSH(solver->task, solver->gains, (Gain){location, {rank, zone}});
    }
    uint32_t *list = resize_holding(solver, location, won, remaining);
    for (uint32_t at = 0; at < won + remaining; at++)
        list[at] = read_zone(solver, &report, dim);
    touch(solver, location);
    const Predecessors *predecessors = &solver->predecessors;
    for (uint32_t at = predecessors->first[location]; at < predecessors->first[location + 1]; at++)
        touch(solver, predecessors->in_edges[at].source);
}

/* Empties the agenda into the visits, without the locations that are wholly won. */
static void plan_visits(Solver *solver, Agenda *agenda) {
    solver->visits.count = 0;
    for (uint32_t at = 0; at < agenda->locations.count; at++) {
        uint32_t location = agenda->locations.items[at];
        agenda->holds[location] = false;
        if (solver->arena.holdings[location].remaining > 0)
            VECTOR_PUSH(solver->task, solver->visits, location);
    }
    agenda->locations.count = 0;
    VECTOR_RESERVE(solver->task, solver->outcomes, solver->visits.count);
}

static bool holds_origin(const Bound *zone, uint32_t dim) {
    for (uint32_t at = 0; at < dim * dim; at++)
        if (zone[at] < BOUND_ZERO)
            return false;
    return true;
}

static bool start_is_won(const Arena *arena) {
    ZoneList won = arena_won(arena, 0);
    for (uint32_t at = 0; at < won.count; at++)
        if (holds_origin(arena_zone(arena, won.items[at]),
                         automaton_shape(arena->automaton, 0)->clocks.count))
            return true;
    return false;
}

/* Returns whether the level holds any new state. */
static bool solve_level(Solver *solver, LevelKind kind, Rank rank) {
    if (solver->arena.is_closed && start_is_won(&solver->arena))
        return false;
    plan_visits(solver, kind == LEVEL_CONTROLLED ? &solver->for_step : &solver->for_loss);
    solver->kind = kind;
    for (uint32_t number = 0; number < thread_pool_size(solver->pool); number++)
        solver->members[number]->report.count = 0;
    thread_pool_run(solver->pool, solver->visits.count, VISITS_PER_BATCH, visit, solver);
    uint32_t gains_before = solver->gains.count;
    for (uint32_t at = 0; at < solver->visits.count; at++) {
        Outcome outcome = solver->outcomes.items[at];
        if (outcome.start != NO_INDEX)
            enter_gain(solver, solver->visits.items[at],
                       solver->members[outcome.member]->report.items + outcome.start, rank);
    }
    Budget *budget = task_budget(solver->task);
    budget_report(budget, PROGRESS_LOSSES, rank.losses);
    budget_report(budget, PROGRESS_STEPS, rank.steps);
    budget_report(budget, PROGRESS_ZONES, solver->gains.count);
    return solver->gains.count > gains_before;
}

/* At first every state remains, and the locations that can accept are on the agenda. */
static void fill_arena(Solver *solver) {
    Arena *arena = &solver->arena;
    Federation states = federation_new(solver->task, 1);
    VECTOR_RESERVE(solver->task, arena->lists, 1);
    for (uint32_t location = 0; location < arena->automaton->locations.count; location++) {
        const Shape *shape = automaton_shape(arena->automaton, location);
        if (!arena->hulls.zones[location])
            continue;
        task_check(solver->task);
        federation_clear(&states, shape->clocks.count);
        federation_push(&states, arena->hulls.zones[location]);
        if (shape->invariant.count != 1)
            federation_satisfy(&states, shape->clocks, shape->invariant);
        uint32_t *list = resize_holding(solver, location, 0, states.count);
        for (uint32_t at = 0; at < states.count; at++)
            list[at] = interner_add(solver->task, &arena->zones, federation_zone(&states, at),
                                    sizeof(Bound) * states.dim * states.dim);
        if (shape->accepting.count > 0)
            agenda_add(solver->task, &solver->for_loss, location);
    }
}

static Solver *solver_new(Task *task, const Automaton *automaton, Hulls hulls, ThreadPool *pool) {
    uint32_t count = automaton->locations.count;
    Solver *solver = NEW(task, Solver);
    *solver = (Solver){.task = task,
                       .pool = pool,
                       .arena = {automaton, hulls, .holdings = NEW_ARRAY(task, Holding, count)},
                       .predecessors = automaton_predecessors(task, automaton),
                       .members = NEW_ARRAY(task, Member *, thread_pool_size(pool)),
                       .for_step.holds = NEW_ARRAY(task, bool, count),
                       .for_loss.holds = NEW_ARRAY(task, bool, count)};
    for (uint32_t number = 0; number < thread_pool_size(pool); number++) {
        Task *own = task_child(task);
        solver->members[number] = NEW(own, Member);
        *solver->members[number] =
            (Member){.task = own, .attractor = attractor_new(own, &solver->arena)};
    }
    fill_arena(solver);
    return solver;
}

/* Copies the zones that have a rank out of the arena, and points the gains at the copies. */
static void collect_bounds(Task *task, Solver *solver, Ranks *ranks) {
    const Interner *pool = &solver->arena.zones;
    uint32_t *ends = NEW_ARRAY(solver->task, uint32_t, interner_count(pool));
    for (uint32_t at = 0; at < solver->gains.count; at++) {
        uint32_t *zone = &solver->gains.items[at].ranked.zone;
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

static const Ranks *collect(Task *task, Solver *solver) {
    Ranks *ranks = NEW(task, Ranks);
    collect_bounds(task, solver, ranks);
    uint32_t count = solver->arena.automaton->locations.count;
    uint32_t *first = NEW_ARRAY(task, uint32_t, (size_t)count + 2);
    for (uint32_t at = 0; at < solver->gains.count; at++)
        first[solver->gains.items[at].location + 2]++;
    for (uint32_t location = 0; location < count; location++)
        first[location + 2] += first[location + 1];
    RankedZone *zones = NEW_ARRAY(task, RankedZone, solver->gains.count);
    const Gain *gains = solver->gains.items;
    for (uint32_t at = 0; at < solver->gains.count; at++) {
        assert(at == 0 || !rank_below(gains[at].ranked.rank, gains[at - 1].ranked.rank));
        zones[first[gains[at].location + 1]++] = gains[at].ranked;
    }
    ranks->first = first;
    ranks->zones = zones;
    return ranks;
}

static const Ranks *solve(Task *task, Solver *solver) {
    for (Rank rank = {0, 0};
         solve_level(solver, rank.losses ? LEVEL_COOPERATIVE : LEVEL_ACCEPTING, rank);
         rank = (Rank){rank.losses + 1, 0}) {
        do
            rank.steps++;
        while (solve_level(solver, LEVEL_CONTROLLED, rank));
    }
    const Ranks *ranks = collect(task, solver);
    task_delete(solver->task);
    return ranks;
}

const Ranks *ranks_solve(Task *task, const Automaton *automaton, Hulls hulls, ThreadPool *pool) {
    return solve(task, solver_new(task_child(task), automaton, hulls, pool));
}

const Ranks *ranks_solve_closed(Task *task, const Automaton *automaton, Hulls hulls,
                                ThreadPool *pool) {
    Solver *solver = solver_new(task_child(task), automaton, hulls, pool);
    solver->arena.is_closed = true;
    return solve(task, solver);
}

Rank ranks_initial(const Ranks *ranks, const Automaton *automaton) {
    for (uint32_t at = ranks->first[0]; at < ranks->first[1]; at++)
        if (holds_origin(ranks->bounds + ranks->zones[at].zone,
                         automaton_shape(automaton, 0)->clocks.count))
            return ranks->zones[at].rank;
    return RANK_NONE;
}
