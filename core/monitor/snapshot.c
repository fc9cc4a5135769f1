/* A compiled model forgets what cannot change its behaviour: a clock that will be reset before it
 * is read, a value that nothing reads. That is right for judging, and wrong for showing. So the
 * trace is followed twice. The usual model gives the locations, the edges and what may come next.
 * The literal one, which forgets nothing, gives the values, unless it grows too costly. */
#include "core/monitor/snapshot.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/estimate/forgetting.h"
#include "core/estimate/symbolic.h"
#include "core/model/stepper.h"
#include "core/monitor/allowed.h"

/* The estimates around the last step that the model can follow. */
typedef struct {
    Estimate *before, *after;
    uint32_t steps;
} Followed;

typedef struct {
    Estimate *estimate;
    Step step;
    bool is_taken;
} Attempt;

static void attempt_step(void *context) {
    Attempt *attempt = context;
    attempt->is_taken = estimate_step(attempt->estimate, attempt->step);
}

/* The trace that leads to a fault of the model is worth showing, up to that fault. */
static bool can_step(Estimate *estimate, Step step) {
    Attempt attempt = {.estimate = estimate, .step = step};
    Failure failure;
    if (!failure_catch(attempt_step, &attempt, &failure) && failure.kind != FAILURE_MODEL)
        failure_pass_on(&failure);
    return attempt.is_taken;
}

static Followed follow(Task *task, const Model *model, const Trace *trace, uint32_t steps,
                       Ticks tolerance) {
    Estimate *after = estimate_of_model(task, model, tolerance);
    Estimate *before = estimate_copy(task, after), *next = estimate_copy(task, after);
    uint32_t at = 0;
    for (; at < steps && at < trace->steps.count; at++) {
        estimates_forget((Estimate *[]){before, after}, 2, NULL);
        estimate_assign(next, after);
        if (!can_step(next, trace->steps.items[at]))
            break;
        Estimate *spare = before;
        before = after;
        after = next;
        next = spare;
    }
    return (Followed){before, after, at};
}

/* Uses up `before`. A hidden step during the delay may have led nowhere, so it does not count. */
static Indices edges_of_step(Task *task, Estimate *before, Step step) {
    uint32_t count = estimate_automaton(before)->parts.count;
    Indices edges = {0};
    if (!step.action || !estimate_step(before, (Step){.delay = step.delay}))
        return edges;
    bool *is_taken = NEW_ARRAY(task, bool, count);
    estimate_mark_parts(before, is_taken);
    estimate_take(before, step.action);
    estimate_mark_parts(before, NULL);
    for (uint32_t part = 0; part < count; part++)
        if (is_taken[part])
            VECTOR_PUSH(task, edges, part);
    return edges;
}

typedef struct {
    Task *task;
    const SpecificationSource *source;
    const Trace *trace;
    Followed usual;
    Estimate *estimate; /* the result, or NULL */
} LiteralReplay;

static void replay_literally(void *context) {
    LiteralReplay *replay = context;
    Diagnostics diagnostics = {.task = replay->task};
    const Model *model = model_compile_literally(replay->task, replay->source, &diagnostics);
    if (!model)
        return;
    const Estimate *usual = replay->usual.after;
    size_t allowance = LIMIT_SNAPSHOT_ZONES + LIMIT_SNAPSHOT_COST_FACTOR * estimate_work(usual);
    Estimate *estimate = estimate_of_model(replay->task, model, estimate_tolerance(usual));
    for (uint32_t at = 0; at < replay->usual.steps; at++) {
        estimates_forget(&estimate, 1, NULL);
        if (estimate_work(estimate) > allowance ||
            !estimate_step(estimate, replay->trace->steps.items[at]))
            return;
    }
    replay->estimate = estimate;
}

/* NULL if that meets a limit or a fault. */
static const Estimate *follow_literally(Task *task, const SpecificationSource *source,
                                        const Trace *trace, Followed usual) {
    LiteralReplay replay = {.task = task_child_limited(task, 0, LIMIT_EXPLANATION_BYTES),
                            .source = source,
                            .trace = trace,
                            .usual = usual};
    Failure failure;
    if (!failure_catch(replay_literally, &replay, &failure) &&
        !task_owns_failure(replay.task, &failure))
        failure_pass_on(&failure);
    if (!replay.estimate)
        task_delete(replay.task);
    return replay.estimate;
}

static int ascending(const void *left, const void *right) {
    int32_t one = *(const int32_t *)left, other = *(const int32_t *)right;
    return (one > other) - (one < other);
}

/* For each slot, the distinct values that it has in the estimate's states. */
static VariableSnapshot *slot_values(Task *task, const Estimate *estimate) {
    const Automaton *automaton = estimate_automaton(estimate);
    uint32_t count = automaton->slots.count;
    VariableSnapshot *slots = NEW_ARRAY(task, VariableSnapshot, count);
    int32_t *state = NEW_ARRAY(task, int32_t, count);
    Indices locations = estimate_locations(task, estimate);
    Interner seen = {0};
    for (uint32_t at = 0; at < locations.count; at++) {
        task_check(task);
        automaton_state(automaton, locations.items[at], state);
        for (uint32_t slot = 0; slot < count; slot++) {
            const int32_t key[] = {(int32_t)slot, state[slot]};
            uint32_t known = interner_count(&seen);
            if (interner_add(task, &seen, key, sizeof key) == known)
                VECTOR_PUSH(task, slots[slot].values, state[slot]);
        }
    }
    interner_free(task, &seen);
    for (uint32_t slot = 0; slot < count; slot++) {
        slots[slot].name = task_string(task, automaton->slots.items[slot].name);
        qsort(slots[slot].values.items, slots[slot].values.count, sizeof(int32_t), ascending);
    }
    return slots;
}

static void list_processes(Task *task, const Estimate *estimate, Snapshot *snapshot) {
    const Automaton *automaton = estimate_automaton(estimate);
    const VariableSnapshot *found = slot_values(task, estimate);
    for (uint32_t at = 0; at < automaton->slots.count; at++) {
        const Slot *slot = &automaton->slots.items[at];
        if (slot->kind != SLOT_PROCESS)
            continue;
        ProcessSnapshot process = {.name = found[at].name};
        for (uint32_t i = 0; i < found[at].values.count; i++)
            VECTOR_PUSH(task, process.locations,
                        task_string(task, slot->value_names[found[at].values.items[i]]));
        VECTOR_PUSH(task, snapshot->processes, process);
    }
}

/* A slot with one value may only stand in for a cell that is not worked out. */
static void list_variables(Task *task, const Estimate *estimate, Snapshot *snapshot) {
    const Model *model = unfolding_model(estimate_unfolding(estimate));
    const VariableSnapshot *found = slot_values(task, estimate);
    const bool *is_forgotten = model_forgotten_slots(task, model);
    for (uint32_t at = 0; at < model->slot_count; at++) {
        const Slot *slot = &model->slots[at];
        if (slot->kind == SLOT_VARIABLE && slot->least < slot->greatest && !is_forgotten[at])
            VECTOR_PUSH(task, snapshot->variables, found[at]);
    }
}

/* Empty if some state does not keep the clock. */
static Spans clock_ranges(Task *task, const Estimate *estimate, Clock clock) {
    const States *states = estimate_states(estimate);
    Spans ranges = {0};
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        uint32_t row = clock_set_row(
            automaton_shape(estimate_automaton(estimate), group->discrete.location)->clocks, clock);
        if (row == 0)
            return (Spans){0};
        for (uint32_t i = 0; i < group->zones.count; i++) {
            task_check(task);
            spans_add(task, &ranges,
                      span_of_row(wide_federation_zone(&group->zones, i), group->zones.dim, row));
        }
    }
    return ranges;
}

static void list_clocks(Task *task, const Estimate *estimate, Snapshot *snapshot) {
    const Strings *names = &estimate_automaton(estimate)->clock_names;
    for (uint32_t at = 1; at < names->count; at++) {
        Spans ranges = clock_ranges(task, estimate, (Clock)at);
        if (ranges.count > 0)
            VECTOR_PUSH(task, snapshot->clocks,
                        (ClockSnapshot){task_string(task, names->items[at]), ranges});
    }
}

Snapshot snapshot_after(Task *task, const SpecificationSource *source, const Trace *trace,
                        uint32_t steps, Ticks tolerance) {
    Task *scratch = task_child(task);
    const Model *model = specification_compile(scratch, source).whole;
    Followed usual = follow(scratch, model, trace, steps, tolerance);
    const Estimate *literal = follow_literally(scratch, source, trace, usual);
    Snapshot snapshot = {
        .steps = usual.steps, .time = estimate_time(usual.after), .is_partial = !literal};
    list_processes(task, usual.after, &snapshot);
    list_variables(task, literal ? literal : usual.after, &snapshot);
    list_clocks(task, literal ? literal : usual.after, &snapshot);
    if (usual.steps > 0)
        snapshot.edges = edges_of_step(task, usual.before, trace->steps.items[usual.steps - 1]);
    allowed_find(task, usual.after, 0, &snapshot.next);
    task_delete(scratch);
    return snapshot;
}
