#include "core/suite/goals.h"

#include <stdlib.h>
#include <string.h>

static bool is_process(const Slot *slot) {
    return slot->kind == SLOT_PROCESS && slot->value_names;
}

static void number_edges(Task *task, Goals *goals) {
    const Automaton *automaton = goals->automaton;
    for (uint32_t part = 0; part < automaton->parts.count; part++) {
        goals->of_part[part] = part;
        VECTOR_PUSH(task, goals->names, automaton->parts.items[part].name);
    }
}

static void number_locations(Task *task, Goals *goals) {
    const Automaton *automaton = goals->automaton;
    uint32_t *first = NEW_ARRAY(task, uint32_t, automaton->slots.count);
    int32_t *initial = NEW_ARRAY(task, int32_t, automaton->slots.count);
    automaton_state(automaton, 0, initial);
    for (uint32_t at = 0; at < automaton->slots.count; at++) {
        const Slot *slot = &automaton->slots.items[at];
        if (!is_process(slot))
            continue;
        first[at] = goals->names.count;
        VECTOR_PUSH(task, goals->initial, first[at] + (uint32_t)initial[at]);
        for (int32_t value = 0; value <= slot->greatest; value++)
            VECTOR_PUSH(task, goals->names,
                        task_format(task, "%s.%s", slot->name, slot->value_names[value]));
    }
    for (uint32_t at = 0; at < automaton->parts.count; at++) {
        const Part *part = &automaton->parts.items[at];
        goals->of_part[at] = first[part->process] + part->to;
    }
}

Goals goals_of(Task *task, const Automaton *automaton, Cover cover) {
    Goals goals = {.automaton = automaton,
                   .of_part = NEW_ARRAY(task, uint32_t, automaton->parts.count)};
    if (cover == COVER_EDGES)
        number_edges(task, &goals);
    else
        number_locations(task, &goals);
    return goals;
}

uint32_t goals_count(const Automaton *automaton, Cover cover) {
    if (cover == COVER_EDGES)
        return automaton->parts.count;
    for (uint32_t at = 0; at < automaton->parts.count; at++)
        if (!is_process(&automaton->slots.items[automaton->parts.items[at].process]))
            return 0;
    uint32_t count = 0;
    for (uint32_t at = 0; at < automaton->slots.count; at++)
        if (is_process(&automaton->slots.items[at]))
            count += (uint32_t)automaton->slots.items[at].greatest + 1;
    return count;
}

bool goals_met_by(const Goals *goals, const Label *label, uint32_t goal) {
    for (uint32_t at = 0; at < label->part_count; at++)
        if (goals->of_part[label->parts[at]] == goal)
            return true;
    return false;
}

/* Sets of goals that only shrink. Each stands for all goals until it is first narrowed. */
typedef struct {
    uint64_t *bits;
    bool *narrowed;
    uint32_t words;
} Sets;

static Sets sets_new(Task *task, Task *scratch, uint32_t count, uint32_t words) {
    return (Sets){NEW_ARRAY(task, uint64_t, (size_t)count * words), NEW_ARRAY(scratch, bool, count),
                  words};
}

static uint64_t *sets_item(Sets sets, uint32_t index) {
    return sets.bits + (size_t)index * sets.words;
}

/* Intersects one set with `bits`, and returns whether it changed. */
static bool sets_narrow(Sets sets, uint32_t index, const uint64_t *bits) {
    uint64_t *set = sets_item(sets, index);
    if (!sets.narrowed[index]) {
        sets.narrowed[index] = true;
        memcpy(set, bits, sets.words * sizeof *set);
        return true;
    }
    uint64_t lost = 0;
    for (uint32_t word = 0; word < sets.words; word++) {
        lost |= set[word] & ~bits[word];
        set[word] &= bits[word];
    }
    return lost != 0;
}

static void set_add(uint64_t *set, uint32_t goal) {
    set[goal / 64] |= UINT64_C(1) << goal % 64;
}

/* A data-flow analysis of what every path has met on entering a location, or on meeting a goal. */
typedef struct {
    const Goals *goals;
    Sets at_location, at_goal;
    uint64_t *met; /* on the path in hand */
    Indices queue;
    bool *queued;
} Flow;

static void flow_enter(Task *task, Flow *flow, uint32_t location) {
    if (sets_narrow(flow->at_location, location, flow->met) && !flow->queued[location]) {
        flow->queued[location] = true;
        VECTOR_PUSH(task, flow->queue, location);
    }
}

static void flow_along(Task *task, Flow *flow, uint32_t source, Edge edge) {
    const Label *label = automaton_label(flow->goals->automaton, edge);
    memcpy(flow->met, sets_item(flow->at_location, source),
           flow->at_location.words * sizeof *flow->met);
    for (uint32_t at = 0; at < label->part_count; at++)
        set_add(flow->met, flow->goals->of_part[label->parts[at]]);
    for (uint32_t at = 0; at < label->part_count; at++)
        sets_narrow(flow->at_goal, flow->goals->of_part[label->parts[at]], flow->met);
    flow_enter(task, flow, edge.target);
}

Implications goals_implications(Task *task, const Goals *goals) {
    Task *scratch = task_child(task);
    uint32_t locations = goals->automaton->locations.count, words = goals->names.count / 64 + 1;
    Flow flow = {.goals = goals,
                 .at_location = sets_new(scratch, scratch, locations, words),
                 .at_goal = sets_new(task, scratch, goals->names.count, words),
                 .met = NEW_ARRAY(scratch, uint64_t, words),
                 .queued = NEW_ARRAY(scratch, bool, locations)};
    for (uint32_t at = 0; at < goals->initial.count; at++)
        set_add(flow.met, goals->initial.items[at]);
    for (uint32_t at = 0; at < goals->initial.count; at++)
        sets_narrow(flow.at_goal, goals->initial.items[at], flow.met);
    flow_enter(scratch, &flow, 0);
    for (uint32_t next = 0; next < flow.queue.count; next++) {
        task_check(task);
        uint32_t source = flow.queue.items[next];
        flow.queued[source] = false;
        Edges edges = automaton_edges(goals->automaton, source);
        for (uint32_t at = 0; at < edges.count; at++)
            flow_along(scratch, &flow, source, edges.items[at]);
    }
    task_delete(scratch);
    return (Implications){flow.at_goal.bits, words};
}

void goal_mark_implied(Implications implications, uint32_t goal, bool *met) {
    const uint64_t *set = implications.bits + (size_t)goal * implications.words;
    for (uint32_t word = 0; word < implications.words; word++)
        for (uint64_t rest = set[word]; rest; rest &= rest - 1)
            met[word * 64 + (uint32_t)__builtin_ctzll(rest)] = true;
}

static int deeper_first(const void *left, const void *right, void *depths) {
    uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    const uint32_t *depth = depths;
    if (depth[first] != depth[second])
        return depth[first] > depth[second] ? -1 : 1;
    return (first > second) - (first < second);
}

Indices goals_deepest_first(Task *task, const Goals *goals, Implications implications) {
    uint32_t *depth = NEW_ARRAY(task, uint32_t, goals->names.count);
    Indices order = {0};
    for (uint32_t goal = 0; goal < goals->names.count; goal++) {
        const uint64_t *set = implications.bits + (size_t)goal * implications.words;
        for (uint32_t word = 0; word < implications.words; word++)
            depth[goal] += (uint32_t)__builtin_popcountll(set[word]);
        if (depth[goal] > 0)
            VECTOR_PUSH(task, order, goal);
    }
    if (order.count > 1)
        qsort_r(order.items, order.count, sizeof *order.items, deeper_first, depth);
    return order;
}
