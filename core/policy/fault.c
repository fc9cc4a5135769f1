/* The guide is an automaton with hidden steps, so an estimate follows it, in the guide's own parts
 * of a time unit. Where the fault shows, the guide has an edge with a marker (markers.h). No real
 * step takes one: the specification fails that step first. So when the ranks say to wait for a
 * marker, the policy starts a watch, which lasts as long as the marker's windows do. */
#include "core/policy/fault.h"

#include <string.h>

#include "core/estimate/forecast.h"
#include "core/policy/guided.h"
#include "core/policy/interruption.h"
#include "core/policy/markers.h"

typedef enum { END_NONE, END_HAD_CHANCE, END_RULED_OUT, END_OUT_OF_REACH, END_GIVEN_UP } End;

/* When the markers can come without another input, in delays from the last step. */
typedef struct {
    const Alphabet *alphabet;
    Span forbidden, overdue;
} Sight;

typedef struct {
    Policy policy;
    Task *task, *plan_task;
    const Strategy *strategy;
    const Monitor *monitor;
    Ticks scale, patience;
    Estimate *estimate, *spare;
    Guided *guided;
    uint32_t attempts, setbacks;
    bool may_be_elsewhere; /* so an empty estimate no longer rules the fault out */

    Move next;
    Interruptions interruptions;
    Sight sight;       /* empty unless `next` is a wait */
    Ticks watch_until; /* or TICKS_NEVER without a watch */
    bool had_chance;
    End end;
} FaultPolicy;

#define NO_SPAN ((Span){INSTANT_NEVER, -1})

static void conclude(FaultPolicy *fault, End end) {
    fault->end = fault->had_chance ? END_HAD_CHANCE : end;
    fault->policy.rank = RANK_NONE;
    fault->policy.verdict = fault->end <= END_RULED_OUT ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
}

static void note_marker(void *context, uint32_t action, Span window) {
    Sight *sight = context;
    const char *name = sight->alphabet->actions.items[action].name;
    Span *hull = strcmp(name, MARKER_FORBIDDEN) == 0 ? &sight->forbidden
                 : strcmp(name, MARKER_OVERDUE) == 0 ? &sight->overdue
                                                     : NULL;
    if (hull)
        *hull =
            (Span){instant_min(hull->first, window.first), instant_max(hull->last, window.last)};
}

static bool is_in_sight(const Sight *sight) {
    return !span_is_empty(sight->forbidden) || !span_is_empty(sight->overdue);
}

static bool expects_marker(const Move *move) {
    for (uint32_t at = 0; at < move->expect.count; at++)
        if (strcmp(move->expect.items[at], MARKER_FORBIDDEN) == 0 ||
            strcmp(move->expect.items[at], MARKER_OVERDUE) == 0)
            return true;
    return false;
}

/* A deadline has been missed in every timing once the blur of both estimates has passed. */
static Ticks length_of_watch(const FaultPolicy *fault) {
    Span forbidden = fault->sight.forbidden, overdue = fault->sight.overdue;
    Ticks unit = fault->scale * TICKS_PER_UNIT, length = 0;
    if (!span_is_empty(overdue))
        length = instant_ceiling(overdue.first) + 4 * estimate_tolerance(fault->estimate) + unit;
    if (!span_is_empty(forbidden))
        length = ticks_max(length, forbidden.last == INSTANT_NEVER
                                       ? instant_ceiling(forbidden.first) + fault->patience
                                       : instant_ceiling(forbidden.last) + unit / 10);
    return length;
}

static Move in_real_time(const FaultPolicy *fault, Move move) {
    move.delay = (move.delay + fault->scale - 1) / fault->scale;
    if (move.latest != TICKS_NEVER)
        move.latest = ticks_max(move.delay, move.latest / fault->scale);
    return move;
}

/* What the guide says, or the rest of the watch. Markers are never expected of the outside. */
static Move choose(FaultPolicy *fault) {
    const Alphabet *alphabet = &fault->strategy->tester->alphabet;
    Move move = *guided_move(fault->plan_task, fault->guided);
    fault->sight = (Sight){alphabet, NO_SPAN, NO_SPAN};
    if (move.kind == MOVE_WAIT)
        estimate_look_ahead(fault->estimate, TICKS_NEVER, note_marker, &fault->sight);
    Ticks now = estimate_time(fault->estimate);
    if (!is_in_sight(&fault->sight))
        fault->watch_until = TICKS_NEVER;
    else if (fault->watch_until == TICKS_NEVER && expects_marker(&move))
        fault->watch_until = now + length_of_watch(fault);
    if (fault->watch_until != TICKS_NEVER)
        move = (Move){.kind = MOVE_WAIT, .delay = fault->watch_until - now, .latest = TICKS_NEVER};
    return in_real_time(fault, move);
}

static void plan(FaultPolicy *fault) {
    task_delete(fault->plan_task);
    fault->plan_task = NULL;
    fault->plan_task = task_child(fault->task);
    fault->next = choose(fault);
    bool is_watching = fault->watch_until != TICKS_NEVER;
    if (fault->had_chance && !is_watching) {
        conclude(fault, END_HAD_CHANCE);
    } else if (fault->next.kind == MOVE_WAIT) {
        fault->next.delay = estimate_safe_wait(monitor_estimate(fault->monitor), fault->next.delay);
        /* A wait of no time still gives an output that is due at once its turn. */
        bool has_turn_left = is_watching && !fault->had_chance && fault->sight.forbidden.first == 0;
        if (fault->next.delay == 0 && !has_turn_left)
            conclude(fault, END_OUT_OF_REACH);
    }
}

static bool can_stay_silent(FaultPolicy *fault, const Group *group, WideFederation *zones) {
    const Automaton *guide = fault->strategy->tester;
    const Shape *shape = automaton_shape(guide, group->discrete.location);
    if (!shape->urgent)
        wide_federation_up(zones);
    wide_federation_satisfy(zones, shape->clocks, shape->invariant);
    Group waiting = {group->discrete, *zones};
    WideFederation silent = wide_federation_new(fault->plan_task, zones->dim);
    estimate_enabled(fault->spare, &waiting, MARKER_OVERDUE, &silent);
    if (silent.count == 0)
        estimate_enabled(fault->spare, &waiting, MARKER_SILENT, &silent);
    return silent.count > 0;
}

/* Whether the output came from a state in which the fault could have kept silent for too long. */
static bool came_in_place_of_silence(FaultPolicy *fault, Step step) {
    estimate_assign(fault->spare, fault->estimate);
    if (span_is_empty(fault->sight.overdue) ||
        !estimate_step(fault->spare, (Step){step.delay, NULL}))
        return false;
    const States *states = estimate_states(fault->spare);
    WideFederation zones = wide_federation_new(fault->plan_task, 1);
    for (uint32_t at = 0; at < states->count; at++) {
        estimate_enabled(fault->spare, &states->groups.items[at], step.action, &zones);
        if (can_stay_silent(fault, &states->groups.items[at], &zones))
            return true;
    }
    return false;
}

static bool ends_watch(FaultPolicy *fault, Step step) {
    if (fault->watch_until == TICKS_NEVER)
        return false;
    fault->had_chance |= instant_at(step.delay) >= fault->sight.forbidden.first;
    return estimate_time(fault->estimate) + step.delay >= fault->watch_until;
}

/* Whether the step, in real time, merely interrupted the move. A watch is planned afresh to see
 * that, since the step may have put off the deadline that it is for. */
static bool was_interruption(FaultPolicy *fault, Step step, Rank rank) {
    if (alphabet_kind_of(fault->sight.alphabet, step.action) != ACTION_OUTPUT ||
        rank_below(fault->policy.rank, rank))
        return interruptions_excuse(&fault->interruptions, &fault->next, step, NULL);
    FaultPolicy afresh = *fault;
    afresh.watch_until = TICKS_NEVER;
    Move rest = choose(&afresh);
    return interruptions_excuse(&fault->interruptions, &fault->next, step, &rest);
}

static void note_elsewhere(FaultPolicy *fault) {
    const States *states = estimate_states(fault->estimate);
    for (uint32_t at = 0; at < states->count; at++)
        fault->may_be_elsewhere |=
            states->groups.items[at].discrete.location == fault->strategy->aim->elsewhere;
}

static End end_without_guide(const FaultPolicy *fault, Step step) {
    if (is_in_sight(&fault->sight))
        return END_HAD_CHANCE;
    bool is_input = alphabet_kind_of(fault->sight.alphabet, step.action) == ACTION_INPUT;
    return is_input || fault->may_be_elsewhere ? END_OUT_OF_REACH : END_RULED_OUT;
}

/* A wait for a hidden step, such as into a timelock, comes before a watch. An output that breaks
 * the silence ends either, unless the same deadline still stands after it. */
static End follow(FaultPolicy *fault, Step real) {
    if (real.delay > (TICKS_LONGEST / 2 - estimate_time(fault->estimate)) / fault->scale)
        return END_GIVEN_UP;
    Step step = {real.delay * fault->scale, real.action};
    if (ends_watch(fault, step))
        return END_HAD_CHANCE;
    bool broke_silence =
        step.action && fault->next.expect.count == 0 && came_in_place_of_silence(fault, step);
    if (!estimate_step(fault->estimate, step))
        return end_without_guide(fault, step);
    note_elsewhere(fault);
    Rank rank = estimate_rank(fault->estimate, fault->strategy->ranks);
    if (!rank_exists(rank))
        return broke_silence ? END_HAD_CHANCE : END_OUT_OF_REACH;
    Rank followed = guided_follow(fault->guided, step, rank);
    bool goes_on = was_interruption(fault, real, rank);
    if (broke_silence && !goes_on)
        return END_HAD_CHANCE;
    bool is_nearer = rank_below(rank, fault->policy.rank);
    fault->policy.rank = rank;
    if (goes_on && !is_nearer)
        return END_NONE;
    fault->setbacks += !is_nearer && !fault->had_chance;
    guided_weigh(fault->guided, step, followed);
    return fault->setbacks >= fault->attempts ? END_GIVEN_UP : END_NONE;
}

static void observe(Policy *policy, Step step) {
    FaultPolicy *fault = (FaultPolicy *)policy;
    if (policy->verdict != VERDICT_RUNNING)
        return;
    End end = follow(fault, step);
    if (end == END_NONE)
        plan(fault);
    else
        conclude(fault, end);
}

static const Move *move(Task *task, Policy *policy) {
    Move *next = COPY_ARRAY(task, &((FaultPolicy *)policy)->next, 1);
    next->expect.items = COPY_ARRAY(task, next->expect.items, next->expect.count);
    return next;
}

static const char *explain(Task *task, const Policy *policy, uint32_t step) {
    const FaultPolicy *fault = (const FaultPolicy *)policy;
    step = step == NO_INDEX ? 0 : step;
    switch (fault->end) {
    case END_NONE:
        return "The fault has not had its chance yet.";
    case END_HAD_CHANCE:
        return task_format(task, "The fault had its chance at step %u, and did not show.", step);
    case END_RULED_OUT:
        return task_format(task, "With the fault, step %u could not have happened.", step);
    case END_OUT_OF_REACH:
        return task_format(task,
                           "At step %u, the implementation went a way that the specification "
                           "allows, and from which this test cannot reach the fault.",
                           step);
    default:
        return task_format(task,
                           "The test was given up after %u attempts: each time, the implementation "
                           "kept it from the fault, as the specification allows.",
                           fault->setbacks);
    }
}

Policy *fault_policy_new(Task *task, const Strategy *strategy, const Monitor *monitor,
                         uint32_t attempts) {
    static const PolicyMethods methods = {observe, move, explain};
    Ticks scale = strategy->aim->scale;
    Ticks tolerance =
        ticks_min(monitor_tolerance(monitor) * scale, LIMIT_TOLERANCE * TICKS_PER_UNIT);
    Estimate *estimate = estimate_new(task, strategy->tester, tolerance);
    Rank rank = estimate_rank(estimate, strategy->ranks);
    FaultPolicy *fault = NEW(task, FaultPolicy);
    *fault =
        (FaultPolicy){.policy = {.methods = &methods, .rank = rank},
                      .task = task,
                      .strategy = strategy,
                      .monitor = monitor,
                      .scale = scale,
                      .patience = ticks_min(strategy->aim->patience * scale, LIMIT_CLOCK_CONSTANT) *
                                  TICKS_PER_UNIT,
                      .estimate = estimate,
                      .spare = estimate_like(task, estimate),
                      .guided = guided_new(task, strategy, estimate, rank),
                      .attempts = attempts,
                      .watch_until = TICKS_NEVER};
    if (rank_exists(rank))
        plan(fault);
    else
        conclude(fault, END_OUT_OF_REACH);
    return &fault->policy;
}
