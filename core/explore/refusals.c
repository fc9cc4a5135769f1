/* A location's refusals are listed for the inputs that it has edges for. One more entry stands for
 * all the others, which it refuses wherever it is not excused. */
#include "core/explore/refusals.h"

#include <stdlib.h>

#include "core/explore/excuses.h"

struct RefusalFinder {
    Task *task;
    Space space;
    Excuses *excuses;
    VECTOR(Refusals) found; /* by location; empty, or too short, where nothing was asked */

    /* For a whole model with an environment, in place of those. */
    RefusalFinder *system;
    const Model *system_model;
    uint32_t *origins; /* by slot of the system: that of the whole, or NO_INDEX */
    int32_t *whole_state, *system_state;
    Indices system_locations; /* by location, plus two; 0, or too short, where none was sought */
};

RefusalFinder *refusal_finder_new(Task *task, const Space *space) {
    const Model *system = space->unfolding ? unfolding_model(space->unfolding)->system_alone : NULL;
    if (system)
        return refusal_finder_of_system(task, space->automaton, system);
    RefusalFinder *finder = NEW(task, RefusalFinder);
    *finder = (RefusalFinder){.task = task, .space = *space, .excuses = excuses_new(task, space)};
    return finder;
}

/* Processes have the same slots in both. A variable without one in the whole never changes. */
static uint32_t *match_slots(Task *task, const Automaton *whole, const Model *system) {
    Interner names = {0};
    Indices slots = {0};
    for (uint32_t at = 0; at < whole->slots.count; at++)
        if (whole->slots.items[at].kind == SLOT_VARIABLE &&
            interner_add_string(task, &names, whole->slots.items[at].name) == slots.count)
            VECTOR_PUSH(task, slots, at);
    uint32_t *origins = NEW_ARRAY(task, uint32_t, system->slot_count);
    for (uint32_t at = 0; at < system->slot_count; at++) {
        const Slot *slot = &system->slots[at];
        uint32_t id = interner_find_string(&names, slot->name);
        if (slot->kind == SLOT_PROCESS)
            origins[at] = slot->in_environment ? NO_INDEX : at;
        else
            origins[at] = id == NO_INDEX ? NO_INDEX : slots.items[id];
    }
    return origins;
}

RefusalFinder *refusal_finder_of_system(Task *task, const Automaton *whole, const Model *system) {
    Space alone = space_of_unfolding(unfolding_new(task, system));
    RefusalFinder *finder = NEW(task, RefusalFinder);
    *finder = (RefusalFinder){.task = task,
                              .space = {.automaton = whole},
                              .system = refusal_finder_new(task, &alone),
                              .system_model = system,
                              .origins = match_slots(task, whole, system),
                              .whole_state = NEW_ARRAY(task, int32_t, whole->slots.count),
                              .system_state = NEW_ARRAY(task, int32_t, system->slot_count)};
    return finder;
}

static uint32_t locate_in_system(RefusalFinder *finder, uint32_t location) {
    const Model *system = finder->system_model;
    automaton_state(finder->space.automaton, location, finder->whole_state);
    for (uint32_t at = 0; at < system->slot_count; at++) {
        uint32_t origin = finder->origins[at];
        int32_t value = origin == NO_INDEX ? system->initial[at] : finder->whole_state[origin];
        bool matters = value >= system->slots[at].least && value <= system->slots[at].greatest;
        finder->system_state[at] = matters ? value : system->initial[at];
    }
    return unfolding_locate(finder->system->space.unfolding, finder->system_state);
}

/* NO_INDEX if the state runs into a fault there. */
static uint32_t system_location(RefusalFinder *finder, uint32_t location) {
    Indices *known = &finder->system_locations;
    while (known->count <= location)
        VECTOR_PUSH(finder->task, *known, 0);
    if (known->items[location] == 0)
        known->items[location] = locate_in_system(finder, location) + 2;
    return known->items[location] - 2;
}

static int by_action(const void *left, const void *right) {
    uint32_t first = ((const InputRefusal *)left)->action,
             second = ((const InputRefusal *)right)->action;
    return (first > second) - (first < second);
}

static Refusals sorted(InputRefusal *items, uint32_t count) {
    qsort(items, count, sizeof *items, by_action);
    return (Refusals){items, count};
}

/* For each input with an edge, the states that refuse it so far. */
typedef struct {
    Interner actions;
    VECTOR(Federation) states;
} Refusing;

static Federation *refusing_states(Refusing *refusing, uint32_t action, const Federation *all) {
    uint32_t id = interner_add(all->task, &refusing->actions, &action, sizeof action);
    if (id == refusing->states.count) {
        VECTOR_PUSH(all->task, refusing->states, federation_new(all->task, all->dim));
        federation_copy(&refusing->states.items[id], all);
    }
    return &refusing->states.items[id];
}

static Refusing subtract_enabled(const Space *space, uint32_t location,
                                 const Federation *unexcused) {
    Refusing refusing = {0};
    Federation enabled = federation_new(unexcused->task, unexcused->dim);
    Edges edges = space_edges(space, location);
    for (uint32_t at = 0; at < edges.count; at++, task_check(unexcused->task)) {
        uint32_t action = automaton_label(space->automaton, edges.items[at])->action;
        if (alphabet_kind(&space->automaton->alphabet, action) != ACTION_INPUT)
            continue;
        Federation *states = refusing_states(&refusing, action, unexcused);
        federation_copy(&enabled, states);
        edge_enabled_within(space->automaton, location, edges.items[at], &enabled);
        federation_subtract(states, &enabled);
    }
    refusing_states(&refusing, NO_ACTION, unexcused);
    return refusing;
}

static Refusals work_out(RefusalFinder *finder, uint32_t location) {
    const Federation *excused = excuses_at(finder->excuses, location);
    Task *scratch = task_child(finder->task);
    Shape shape = *automaton_shape(finder->space.automaton, location);
    Federation unexcused = federation_of_condition(scratch, shape.clocks, shape.invariant);
    federation_subtract(&unexcused, excused);
    Refusing refusing = subtract_enabled(&finder->space, location, &unexcused);
    InputRefusal *items = NEW_ARRAY(finder->task, InputRefusal, refusing.states.count);
    for (uint32_t id = 0; id < refusing.states.count; id++) {
        federation_merge(&refusing.states.items[id]);
        items[id].action = *(const uint32_t *)interner_key(&refusing.actions, id);
        if (refusing.states.items[id].count > 0)
            items[id].where =
                federation_condition(finder->task, &refusing.states.items[id], shape.clocks);
    }
    uint32_t count = refusing.states.count;
    task_delete(scratch);
    return sorted(items, count);
}

static Refusals own_refusals(RefusalFinder *finder, uint32_t location) {
    Refusals listed = automaton_shape(finder->space.automaton, location)->refusals;
    if (listed.count > 0)
        return listed;
    while (finder->found.count <= location)
        VECTOR_PUSH(finder->task, finder->found, (Refusals){0});
    if (finder->found.items[location].count == 0)
        finder->found.items[location] = work_out(finder, location);
    return finder->found.items[location];
}

Refusals refusal_finder_all(RefusalFinder *finder, uint32_t location) {
    if (!finder->system)
        return own_refusals(finder, location);
    location = system_location(finder, location);
    Refusals alone = location == NO_INDEX ? (Refusals){0} : own_refusals(finder->system, location);
    const Action *actions = finder->system->space.automaton->alphabet.actions.items;
    InputRefusal *items = NEW_ARRAY(finder->task, InputRefusal, alone.count + 1);
    uint32_t count = 0;
    for (uint32_t at = 0; at + 1 < alone.count; at++) {
        uint32_t action = interner_find_string(&finder->space.automaton->alphabet.names,
                                               actions[alone.items[at].action].name);
        if (action != NO_INDEX)
            items[count++] = (InputRefusal){action, alone.items[at].where};
    }
    items[count++] = (InputRefusal){NO_ACTION, refusals_find(alone, NO_ACTION)};
    return sorted(items, count);
}

Condition refusal_finder_where(RefusalFinder *finder, uint32_t location, const char *input) {
    if (finder->system) {
        location = system_location(finder, location);
        return location == NO_INDEX ? (Condition){0}
                                    : refusal_finder_where(finder->system, location, input);
    }
    Refusals refusals = own_refusals(finder, location);
    const Automaton *automaton = finder->space.automaton;
    uint32_t action = alphabet_find(&automaton->alphabet, input);
    return refusals_find(refusals, automaton_action_at(automaton, location, action));
}

Condition refusal_finder_excused(RefusalFinder *finder, uint32_t location) {
    if (finder->system) {
        location = system_location(finder, location);
        return location == NO_INDEX ? (Condition){0}
                                    : refusal_finder_excused(finder->system, location);
    }
    const Federation *excused = excuses_at(finder->excuses, location);
    return federation_condition(finder->task, excused,
                                automaton_shape(finder->space.automaton, location)->clocks);
}
