/* Faults in bounds on clocks.
 *
 * Each bound may move alone. But a model often spells one timer of the program several times, as in
 * an invariant t <= TTL with a guard t >= TTL, and then a wrong timer moves them all. Which bounds
 * are one timer is not written down, so every likely grouping is offered, once. */
#include <string.h>

#include "core/base/limits.h"
#include "core/mutate/faults/mutator.h"
#include "core/mutate/faults/wording.h"

typedef struct {
    Site site;
    const SystemEdge *edge; /* NULL in an invariant */
    ProcessLocation at;
} ClockBound;

typedef struct {
    const char *place, *words;
    Indices bounds;
} Timer;

typedef struct {
    Mutator *mutator;
    Task *task;
    VECTOR(ClockBound) bounds;
    Interner names; /* of the timers */
    VECTOR(Timer) timers;
} TimerSearch;

static const char *location_place(const Mutator *mutator, ProcessLocation at) {
    return task_format(mutator->task, "%s.%s", mutator_process(mutator, at.process)->names.name,
                       mutator_location_name(mutator, at.process, at.location));
}

static void include(Task *task, Mutation *mutation, const ClockBound *bound) {
    site_number(task, &mutation->sites, bound->site.term);
    ProcessLocations *locations = &mutation->locations;
    if (bound->edge)
        parts_add(task, &mutation->parts, bound->edge->part);
    else if (!locations->count ||
             memcmp(&locations->items[locations->count - 1], &bound->at, sizeof bound->at) != 0)
        VECTOR_PUSH(task, *locations, bound->at);
}

static void offer_at(Mutator *mutator, const ClockBound *bound, MutationKind kind,
                     uint32_t priority, Mutation mutation, const char *words) {
    include(mutator->task, &mutation, bound);
    mutator_offer(mutator, kind, priority, mutation,
                  bound->edge ? bound->edge->name : location_place(mutator, bound->at), words);
}

static bool can_fall(const ClockBound *bound) {
    const Term *constraint = bound->site.term;
    return !term_is_constant(constraint->first->next, 0) ||
           constraint->last->kind != TERM_CONSTANT || bound->site.values.greatest > 0;
}

static void offer_moves(Mutator *mutator, const ClockBound *bound) {
    const Term *constraint = bound->site.term;
    Mutation mutation = {.edit = EDIT_MOVE_BOUND};
    const char *words = "";
    /* In x < y, the user wrote no bound. */
    if (excerpt_holds(constraint->origin, constraint->last->origin)) {
        mutation.bound = constraint->last->origin;
        mutation.label = bound->site.label;
        mutation.bounds_difference = !term_is_constant(constraint->first->next, 0);
    } else {
        words = task_format(mutator->task, "the bound of \"%s\"",
                            excerpt_text(mutator->task, constraint->origin));
    }
    for (mutation.value = can_fall(bound) ? -1 : 1; mutation.value <= 1; mutation.value += 2)
        offer_at(mutator, bound, MUTATION_BOUND_MOVED, 0, mutation, words);
}

/* The smallest move of all: the bound's own instant changes sides. */
static void offer_other_strictness(Mutator *mutator, const ClockBound *bound) {
    const Term *constraint = bound->site.term;
    Operator comparison = constraint->operation;
    if (comparison >= OPERATOR_EQUAL)
        return;
    Operator other = operator_negated(operator_mirrored(comparison));
    bool is_strict = other == OPERATOR_LESS || other == OPERATOR_GREATER;
    offer_at(mutator, bound, MUTATION_BOUND_MOVED, 2,
             (Mutation){.edit = EDIT_COMPARE, .value = other},
             task_format(mutator->task, "\"%s\" %s at the bound itself",
                         excerpt_text(mutator->task, constraint->origin),
                         is_strict ? "fails" : "holds"));
}

static bool is_deadline(const ClockBound *bound) {
    Operator comparison = bound->site.term->operation;
    return !bound->edge && (comparison <= OPERATOR_AT_MOST || comparison == OPERATOR_EQUAL);
}

static void offer_bound_faults(Mutator *mutator, const ClockBound *bound) {
    offer_moves(mutator, bound);
    if (bound->edge)
        offer_other_strictness(mutator, bound);
    if (is_deadline(bound))
        offer_at(mutator, bound, MUTATION_DEADLINE_DROPPED, 0,
                 (Mutation){.edit = EDIT_REPLACE, .value = 1},
                 task_format(mutator->task, "\"%s\" is left out",
                             excerpt_text(mutator->task, bound->site.term->origin)));
}

static void add_bounds(TimerSearch *search, const SystemEdge *edge, ProcessLocation at) {
    const Sites *sites = &search->mutator->sites;
    for (uint32_t i = 0; i < sites->list.count; i++)
        if (sites->list.items[i].term->kind == TERM_CONSTRAINT)
            VECTOR_PUSH(search->task, search->bounds, (ClockBound){sites->list.items[i], edge, at});
}

static void search_location(TimerSearch *search, ProcessLocation at) {
    Mutator *mutator = search->mutator;
    const NetworkLocation *location =
        &mutator_process(mutator, at.process)->locations.items[at.location];
    sites_clear(&mutator->sites);
    sites_gather(&mutator->sites, location->invariant);
    add_bounds(search, NULL, at);
    if (location->kind == LOCATION_PLAIN)
        return;
    Mutation *mutation = mutator_offer(
        mutator, MUTATION_DEADLINE_DROPPED, 0, (Mutation){.edit = EDIT_LET_TIME_PASS},
        location_place(mutator, at),
        location->kind == LOCATION_URGENT ? "it is not urgent" : "it is not committed");
    VECTOR_PUSH(search->task, mutation->locations, at);
}

static void find_bounds(TimerSearch *search) {
    Mutator *mutator = search->mutator;
    for (uint32_t slot = 0; slot < mutator->network->processes.count; slot++) {
        const Process *process = mutator_process(mutator, slot);
        for (uint32_t i = 0; i < process->locations.count && !process->in_environment; i++)
            search_location(search, (ProcessLocation){slot, i});
    }
    for (uint32_t i = 0; i < mutator->edges.count; i++) {
        const SystemEdge *edge = &mutator->edges.items[i];
        mutator_sites(mutator, edge);
        add_bounds(search, edge, (ProcessLocation){edge->process, edge->choices->from});
    }
}

static void join_timer(TimerSearch *search, uint32_t bound, const char *place, const char *words) {
    uint32_t index = interner_add_string(search->task, &search->names,
                                         task_format(search->task, "%s: %s", place, words));
    if (index == search->timers.count)
        VECTOR_PUSH(search->task, search->timers, (Timer){.place = place, .words = words});
    parts_add(search->task, &search->timers.items[index].bounds, bound);
}

/* The elements of an array count as one clock. */
static const char *clock_name(const TimerSearch *search, const Term *clock) {
    while (clock->kind == TERM_CONDITIONAL)
        clock = clock->last;
    if (clock->kind == TERM_PLACE)
        return clock->variable->name;
    const char *name =
        search->mutator->network->checker->inventory->clock_names.items[clock->value];
    return task_substring(search->task, name, strcspn(name, "["));
}

static const char *limit_name(Task *task, const Term *constraint) {
    const Term *limit = constraint->last;
    return limit->kind == TERM_CONSTANT
               ? task_format(task, "%d", limit->value)
               : excerpt_text(task, limit->origin.start ? limit->origin : constraint->origin);
}

static void group_by_constant(TimerSearch *search, uint32_t index) {
    const ClockBound *bound = &search->bounds.items[index];
    NamedConstants constants =
        mutator_constants(search->mutator, bound->at.process, bound->site.term->last->origin);
    for (uint32_t i = 0; i < constants.count; i++)
        join_timer(search, index, constants.items[i]->name, "each bound that uses it");
}

static void group_by_clock(TimerSearch *search, uint32_t index) {
    Task *task = search->task;
    const ClockBound *bound = &search->bounds.items[index];
    const char *clock = clock_name(search, bound->site.term->first);
    const char *limit = limit_name(task, bound->site.term);
    const char *location = location_place(search->mutator, bound->at);
    const char *same = task_format(task, "each bound of %s on %s", limit, clock);
    join_timer(search, index, location, same);
    join_timer(search, index, mutator_process(search->mutator, bound->at.process)->names.name,
               same);
    if (!bound->edge || bound->edge->kind != ACTION_INPUT)
        join_timer(search, index, location,
                   task_format(task, "the window for leaving, on %s,", clock));
}

static void offer_timer(TimerSearch *search, const Timer *timer) {
    Mutation mutation = {.edit = EDIT_MOVE_BOUND};
    bool falls = false;
    for (uint32_t i = 0; i < timer->bounds.count; i++) {
        const ClockBound *bound = &search->bounds.items[timer->bounds.items[i]];
        include(search->task, &mutation, bound);
        falls |= can_fall(bound);
    }
    for (mutation.value = falls ? -1 : 1; mutation.value <= 1; mutation.value += 2)
        mutator_offer(search->mutator, MUTATION_TIMER_MOVED, 0, mutation, timer->place,
                      timer->words);
}

static void offer_timers(TimerSearch *search) {
    for (uint32_t i = 0; i < search->bounds.count; i++)
        group_by_constant(search, i);
    for (uint32_t i = 0; i < search->bounds.count; i++)
        group_by_clock(search, i);
    Interner offered = {0};
    for (uint32_t i = 0; i < search->timers.count; i++) {
        Indices bounds = search->timers.items[i].bounds;
        uint32_t count = interner_count(&offered);
        if (bounds.count > 1 && interner_add(search->task, &offered, bounds.items,
                                             bounds.count * sizeof *bounds.items) == count)
            offer_timer(search, &search->timers.items[i]);
    }
}

void offer_timing_faults(Mutator *mutator) {
    TimerSearch search = {.mutator = mutator, .task = mutator->task};
    find_bounds(&search);
    for (uint32_t i = 0; i < search.bounds.count; i++)
        if (is_in_sample(i, search.bounds.count, LIMIT_MUTANTS))
            offer_bound_faults(mutator, &search.bounds.items[i]);
    offer_timers(&search);
}
