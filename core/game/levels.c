/* Each level is computed from the whole of the one before. The locations that can change are
 * visited in parallel, and each member of the thread pool writes its findings to its own report.
 * One thread then enters them in the arena, in the order of the visits, so threads cannot affect
 * the result.
 *
 * One visit can cost more than all before it. So each has an allowance, and those that pass it are
 * postponed, to be made again with more. Between such rounds the work can pause. */
#include "core/game/levels.h"

#include "core/explore/predecessors.h"
#include "core/game/attractor.h"

/* A batch should take long enough to be worth sharing, and no longer. */
enum { WORK_PER_BATCH = 256, MOST_VISITS_PER_BATCH = 32 };

/* A set of locations that keeps the order of arrival. */
typedef struct {
    Indices locations;
    bool *holds;
} Agenda;

typedef struct {
    Attractor *attractor;
    Notes report;
} Member;

/* Where the findings of a visit stand. */
typedef struct {
    uint32_t start;
    uint16_t member;
    uint8_t result; /* a VisitResult */
    bool is_settled;
} Outcome;

struct Levels {
    Task *task;
    Arena *arena;
    ThreadPool *pool;
    Predecessors predecessors;
    Member **members;
    Rank rank;          /* of the next level */
    uint32_t last_loss; /* the number of the last level that was not controlled */
    Level level;
    Indices visits;
    Indices pending; /* positions in `visits` */
    uint32_t batch;
    VECTOR(Outcome) outcomes;
    Agenda for_step; /* touched by the last level */
    Agenda for_loss; /* touched since the last loss */
};

static void visit(void *context, uint32_t number, uint32_t index) {
    Levels *levels = context;
    Member *member = levels->members[number];
    uint32_t position = levels->pending.items[index];
    task_check(member->report.task);
    Attractor *attractor = member->attractor;
    VisitResult result = attractor_visit(attractor, levels->visits.items[position], levels->level);
    uint32_t start = result == VISIT_GAINED
                         ? arena_report(levels->arena, &member->report, &attractor->change)
                         : NO_INDEX;
    levels->outcomes.items[position] =
        (Outcome){start, (uint16_t)number, (uint8_t)result, attractor->is_settled};
}

static void agenda_add(Task *task, Agenda *agenda, uint32_t location) {
    if (!agenda->holds[location])
        VECTOR_PUSH(task, agenda->locations, location);
    agenda->holds[location] = true;
}

static void touch(Levels *levels, uint32_t location) {
    if (levels->for_step.holds[location])
        return;
    agenda_add(levels->task, &levels->for_step, location);
    agenda_add(levels->task, &levels->for_loss, location);
}

static void enter(Levels *levels, uint32_t location, Outcome outcome) {
    arena_enter(levels->arena, location, &levels->members[outcome.member]->report, outcome.start,
                levels->rank);
    if (outcome.is_settled)
        agenda_add(levels->task, &levels->for_loss, location);
    else
        touch(levels, location);
    const Predecessors *predecessors = &levels->predecessors;
    for (uint32_t at = predecessors->first[location]; at < predecessors->first[location + 1]; at++)
        touch(levels, predecessors->sources[at]);
}

/* Empties the agenda into the visits, without the locations that are wholly won. */
static void plan_visits(Levels *levels, Agenda *agenda) {
    Task *task = levels->task;
    levels->visits.count = 0;
    for (uint32_t at = 0; at < agenda->locations.count; at++) {
        uint32_t location = agenda->locations.items[at];
        agenda->holds[location] = false;
        if (arena_remaining(levels->arena, location).count == 0)
            continue;
        VECTOR_PUSH(task, levels->pending, levels->visits.count);
        VECTOR_PUSH(task, levels->visits, location);
    }
    agenda->locations.count = 0;
    VECTOR_RESERVE(task, levels->outcomes, levels->visits.count);
}

static void plan_level(Levels *levels) {
    for (uint32_t number = 0; number < thread_pool_size(levels->pool); number++)
        levels->members[number]->report.words.count = 0;
    uint32_t last = levels->arena->level++;
    if (levels->rank.steps > 0) {
        levels->level = (Level){.kind = LEVEL_CONTROLLED, .news = last};
        plan_visits(levels, &levels->for_step);
        return;
    }
    levels->level = (Level){.kind = levels->rank.losses ? LEVEL_COOPERATIVE : LEVEL_ACCEPTING,
                            .news = levels->last_loss};
    levels->last_loss = levels->arena->level;
    plan_visits(levels, &levels->for_loss);
}

/* The pending visits share `work`. The next round's batches are sized by what they cost. */
static void make_visits(Levels *levels, size_t work) {
    Indices *pending = &levels->pending;
    size_t before = levels_work(levels), count = pending->count;
    levels->level.allowance = work / 2 / count + 1;
    thread_pool_run(levels->pool, pending->count, levels->batch, visit, levels);
    size_t batch = 1 + WORK_PER_BATCH * count / (levels_work(levels) - before);
    levels->batch = batch < MOST_VISITS_PER_BATCH ? (uint32_t)batch : MOST_VISITS_PER_BATCH;
    pending->count = 0;
    for (size_t at = 0; at < count; at++)
        if (levels->outcomes.items[pending->items[at]].result == VISIT_TOO_COSTLY)
            pending->items[pending->count++] = pending->items[at];
}

/* Returns whether the level holds any new state. */
static bool enter_level(Levels *levels) {
    Arena *arena = levels->arena;
    uint32_t gains_before = arena->gains.count;
    for (uint32_t at = 0; at < levels->visits.count; at++)
        if (levels->outcomes.items[at].result == VISIT_GAINED)
            enter(levels, levels->visits.items[at], levels->outcomes.items[at]);
    Budget *budget = task_budget(arena->task);
    budget_report(budget, PROGRESS_LOSSES, levels->rank.losses);
    budget_report(budget, PROGRESS_STEPS, levels->rank.steps);
    budget_report(budget, PROGRESS_ZONES, arena->gains.count);
    return arena->gains.count > gains_before;
}

bool levels_advance(Levels *levels, size_t work) {
    while (!levels->arena->is_closed || !arena_start_is_won(levels->arena)) {
        if (levels->pending.count == 0)
            plan_level(levels);
        while (levels->pending.count > 0) {
            if (levels_work(levels) >= work)
                return false;
            make_visits(levels, work);
        }
        if (enter_level(levels))
            levels->rank.steps++;
        else if (levels->rank.steps > 0)
            levels->rank = (Rank){levels->rank.losses + 1, 0};
        else
            break;
    }
    task_delete(levels->task);
    return true;
}

Rank levels_rank(const Levels *levels) {
    return levels->rank;
}

size_t levels_work(const Levels *levels) {
    size_t work = 0;
    for (uint32_t number = 0; number < thread_pool_size(levels->pool); number++)
        work += levels->members[number]->attractor->work;
    return work;
}

Levels *levels_new(Arena *arena, ThreadPool *pool) {
    Task *task = task_child(arena->task);
    uint32_t count = arena->automaton->locations.count;
    Levels *levels = NEW(task, Levels);
    *levels = (Levels){.task = task,
                       .arena = arena,
                       .pool = pool,
                       .predecessors = automaton_sources(task, arena->automaton),
                       .members = NEW_ARRAY(task, Member *, thread_pool_size(pool)),
                       .batch = MOST_VISITS_PER_BATCH,
                       .for_step.holds = NEW_ARRAY(task, bool, count),
                       .for_loss.holds = NEW_ARRAY(task, bool, count)};
    for (uint32_t number = 0; number < thread_pool_size(pool); number++) {
        Task *own = task_child(task);
        levels->members[number] = NEW(own, Member);
        *levels->members[number] = (Member){attractor_new(own, arena), {.task = own}};
    }
    for (uint32_t location = 0; location < count; location++)
        if (automaton_shape(arena->automaton, location)->accepting.count > 0)
            agenda_add(task, &levels->for_loss, location);
    return levels;
}
