/* A location's refusals are listed for the inputs that it has edges for. One more entry stands for
 * all the others, which it refuses wherever it is not excused.
 *
 * An environment may write an input's values some steps before it sends that. A state that holds
 * other values then has no edge for the input, though only for the environment's sake. So it has no
 * say: the states that do hold the values have. */
#include "core/explore/refusals.h"

#include <stdlib.h>

#include "core/base/limits.h"
#include "core/explore/excuses.h"
#include "core/model/stepper.h"

struct RefusalFinder {
    Task *task;
    Space space;
    Excuses *excuses;
    VECTOR(Refusals) found; /* by location; empty, or too short, where nothing was asked */
    int32_t *state;         /* scratch space */

    /* For a whole model with an environment. Its `found` goes by the locations of the system. */
    RefusalFinder *system;
    const Model *system_model;
    uint32_t *origins; /* by slot of the system: that of the whole, or NO_INDEX */
    int32_t *system_state;
    Indices system_locations; /* by location, plus two; 0, or too short, where none was sought */
};

RefusalFinder *refusal_finder_new(Task *task, const Space *space) {
    const Model *system = space->unfolding ? unfolding_model(space->unfolding)->system_alone : NULL;
    if (system)
        return refusal_finder_of_system(task, space->automaton, system);
    RefusalFinder *finder = NEW(task, RefusalFinder);
    *finder = (RefusalFinder){.task = task,
                              .space = *space,
                              .excuses = excuses_new(task, space),
                              .state = NEW_ARRAY(task, int32_t, space->automaton->slots.count)};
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
                              .state = NEW_ARRAY(task, int32_t, whole->slots.count),
                              .system_state = NEW_ARRAY(task, int32_t, system->slot_count)};
    return finder;
}

static uint32_t locate_in_system(RefusalFinder *finder, uint32_t location) {
    const Model *system = finder->system_model;
    automaton_state(finder->space.automaton, location, finder->state);
    for (uint32_t at = 0; at < system->slot_count; at++) {
        uint32_t origin = finder->origins[at];
        int32_t value = origin == NO_INDEX ? system->initial[at] : finder->state[origin];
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

static Refusals *found_at(RefusalFinder *finder, uint32_t location) {
    while (finder->found.count <= location)
        VECTOR_PUSH(finder->task, finder->found, (Refusals){0});
    return &finder->found.items[location];
}

static Refusals own_refusals(RefusalFinder *finder, uint32_t location) {
    Refusals listed = automaton_shape(finder->space.automaton, location)->refusals;
    if (listed.count > 0)
        return listed;
    Refusals *found = found_at(finder, location);
    if (found->count == 0)
        *found = work_out(finder, location);
    return *found;
}

static bool holds_other_values(RefusalFinder *finder, uint32_t location, const char *input) {
    const Model *model = finder->space.unfolding ? unfolding_model(finder->space.unfolding) : NULL;
    if (!model || !model->has_environment)
        return false;
    uint32_t family = alphabet_find(&model->alphabet, input);
    const uint32_t *slots = model_preset_slots(model, family);
    if (!slots)
        return false;
    uint32_t count = model->alphabet.actions.items[family].value_count;
    int32_t values[LIMIT_CARRIED_VALUES];
    instance_values(input, count, values);
    automaton_state(finder->space.automaton, location, finder->state);
    for (uint32_t at = 0; at < count; at++)
        if (slots[at] != NO_INDEX && finder->state[slots[at]] != values[at])
            return true;
    return false;
}

static Condition own_refusal(RefusalFinder *finder, uint32_t location, const char *input) {
    if (location == NO_INDEX || holds_other_values(finder, location, input))
        return (Condition){0};
    Refusals refusals = own_refusals(finder, location);
    const Automaton *automaton = finder->space.automaton;
    uint32_t action = alphabet_find(&automaton->alphabet, input);
    return refusals_find(refusals, automaton_action_at(automaton, location, action));
}

/* The two number their instances differently, so each input is asked for by its name. */
static Refusals refusals_of_system(RefusalFinder *finder, uint32_t location) {
    const Alphabet *alphabet = &finder->space.automaton->alphabet;
    VECTOR(InputRefusal) listed = {0};
    for (uint32_t id = 0; id < alphabet->actions.count; id++, task_check(finder->task)) {
        const Action *action = &alphabet->actions.items[id];
        if (action->kind != ACTION_INPUT || action->value_count > 0)
            continue;
        Condition where = own_refusal(finder->system, location, action->name);
        if (where.count > 0)
            VECTOR_PUSH(finder->task, listed, (InputRefusal){id, where});
    }
    VECTOR_PUSH(finder->task, listed, (InputRefusal){.action = NO_ACTION});
    return (Refusals){listed.items, listed.count};
}

Refusals refusal_finder_all(RefusalFinder *finder, uint32_t location) {
    if (!finder->system)
        return own_refusals(finder, location);
    location = system_location(finder, location);
    if (location == NO_INDEX)
        return refusals_of_system(finder, location);
    Refusals *found = found_at(finder, location);
    if (found->count == 0)
        *found = refusals_of_system(finder, location);
    return *found;
}

Condition refusal_finder_where(RefusalFinder *finder, uint32_t location, const char *input) {
    return finder->system ? own_refusal(finder->system, system_location(finder, location), input)
                          : own_refusal(finder, location, input);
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
