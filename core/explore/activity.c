/* A backward data-flow analysis, like that of live variables. A clock is active in a location if
 * something there reads it, or if an edge carries its value over to a clock that is active in the
 * target. Sets of clocks are bit sets, and each label's are worked out once. */
#include "core/explore/activity.h"

#include <string.h>

#include "core/explore/predecessors.h"

/* Sets of clocks are rows of `words` words. */
typedef struct {
    const Automaton *automaton;
    uint32_t words;
    uint64_t *active;        /* by location */
    uint64_t *tested, *kept; /* by label: read by its guard; left alone by its update */
    bool renames;
} Activity;

static uint64_t *set_at(const Activity *activity, uint64_t *sets, uint32_t index) {
    return sets + (size_t)index * activity->words;
}

static bool set_has(const uint64_t *set, uint32_t clock) {
    return set[clock / 64] >> (clock % 64) & 1;
}

static void set_add(uint64_t *set, uint32_t clock) {
    set[clock / 64] |= (uint64_t)1 << (clock % 64);
}

static void set_add_condition(uint64_t *set, Condition condition) {
    set_add(set, 0);
    for (uint32_t at = 0; at < condition.count; at++) {
        for (uint32_t i = 0; i < condition.items[at].count; i++) {
            set_add(set, condition.items[at].items[i].left);
            set_add(set, condition.items[at].items[i].right);
        }
    }
}

static bool carry_activity(void *context, InEdge in_edge, uint32_t target) {
    Activity *activity = context;
    uint64_t *before = set_at(activity, activity->active, in_edge.source);
    const uint64_t *after = set_at(activity, activity->active, target);
    const uint64_t *tested = set_at(activity, activity->tested, in_edge.label);
    const uint64_t *kept = set_at(activity, activity->kept, in_edge.label);
    uint64_t added = 0;
    for (uint32_t word = 0; word < activity->words; word++) {
        uint64_t needed = tested[word] | (after[word] & kept[word]);
        added |= needed & ~before[word];
        before[word] |= needed;
    }
    if (!activity->renames)
        return added != 0;
    Update update = activity->automaton->labels.items[in_edge.label].update;
    for (uint32_t at = 0; at < update.count; at++) {
        if (set_has(after, update.items[at].clock) && !set_has(before, update.items[at].from)) {
            set_add(before, update.items[at].from);
            added = 1;
        }
    }
    return added != 0;
}

static void read_labels(Task *task, Activity *activity) {
    const Automaton *automaton = activity->automaton;
    activity->tested = NEW_ARRAY(task, uint64_t, (size_t)automaton->labels.count * activity->words);
    activity->kept = NEW_ARRAY(task, uint64_t, (size_t)automaton->labels.count * activity->words);
    for (uint32_t id = 0; id < automaton->labels.count; id++) {
        const Label *label = &automaton->labels.items[id];
        set_add_condition(set_at(activity, activity->tested, id), (Condition){&label->guard, 1});
        uint64_t *kept = set_at(activity, activity->kept, id);
        for (uint32_t at = 0; at < label->update.count; at++) {
            set_add(kept, label->update.items[at].clock);
            activity->renames |= label->update.items[at].from != 0;
        }
        for (uint32_t word = 0; word < activity->words; word++)
            kept[word] = ~kept[word];
    }
}

static Activity find_activity(Task *task, const Automaton *automaton, const Shape *shapes,
                              uint32_t shape_count) {
    Activity activity = {.automaton = automaton, .words = (automaton->clock_names.count + 63) / 64};
    read_labels(task, &activity);
    uint64_t *read = NEW_ARRAY(task, uint64_t, (size_t)shape_count * activity.words);
    for (uint32_t id = 0; id < shape_count; id++) {
        set_add_condition(set_at(&activity, read, id), shapes[id].invariant);
        set_add_condition(set_at(&activity, read, id), shapes[id].accepting);
        for (uint32_t at = 0; at < shapes[id].refusals.count; at++)
            set_add_condition(set_at(&activity, read, id), shapes[id].refusals.items[at].where);
    }
    activity.active =
        NEW_ARRAY(task, uint64_t, (size_t)automaton->locations.count * activity.words);
    for (uint32_t location = 0; location < automaton->locations.count; location++)
        memcpy(set_at(&activity, activity.active, location),
               set_at(&activity, read, automaton->locations.items[location].shape),
               activity.words * sizeof *read);
    automaton_flow_back(task, automaton, carry_activity, &activity);
    return activity;
}

static uint32_t add_narrowed(Task *task, Automaton *automaton, Shape shape,
                             const uint64_t *active) {
    Clock clocks[LARGEST_DIMENSION];
    shape.clocks = (ClockSet){clocks, 0};
    for (uint32_t clock = 0; clock < automaton->clock_names.count; clock++)
        if (set_has(active, clock))
            clocks[shape.clocks.count++] = (Clock)clock;
    return automaton_add_shape(task, automaton, &shape);
}

/* Locations of one shape mostly have the same active clocks, so the last of each is remembered. */
void automaton_adopt_shapes(Task *task, Automaton *automaton, const Shape *shapes,
                            uint32_t shape_count) {
    Task *scratch = task_child(task);
    Activity activity = find_activity(scratch, automaton, shapes, shape_count);
    uint32_t *last = NEW_ARRAY(scratch, uint32_t, shape_count); /* plus one */
    Location *locations = automaton->locations.items;
    for (uint32_t at = 0; at < automaton->locations.count; at++, task_check(scratch)) {
        uint32_t old = locations[at].shape;
        const uint64_t *active = set_at(&activity, activity.active, at);
        bool is_like_last = last[old] && memcmp(set_at(&activity, activity.active, last[old] - 1),
                                                active, activity.words * sizeof *active) == 0;
        locations[at].shape = is_like_last ? locations[last[old] - 1].shape
                                           : add_narrowed(task, automaton, shapes[old], active);
        last[old] = at + 1;
    }
    task_delete(scratch);
}

Automaton *automaton_reduce_clocks(Task *task, const Automaton *automaton) {
    Automaton *reduced = automaton_like(task, automaton);
    for (uint32_t at = 0; at < automaton->location_names.count; at++)
        VECTOR_PUSH(task, reduced->location_names,
                    task_string(task, automaton->location_names.items[at]));
    for (uint32_t location = 0; location < automaton->locations.count; location++) {
        automaton_add_location(task, reduced, automaton->locations.items[location].shape,
                               automaton_packed_state(automaton, location));
        Edges edges = automaton_edges(automaton, location);
        for (uint32_t at = 0; at < edges.count; at++, task_check(task)) {
            uint32_t label =
                automaton_add_label(task, reduced, automaton_label(automaton, edges.items[at]));
            automaton_add_edge(task, reduced, location, (Edge){edges.items[at].target, label});
        }
    }
    automaton_adopt_shapes(task, reduced, automaton->shapes.items, automaton->shapes.count);
    return reduced;
}
