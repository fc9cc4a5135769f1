/* An automaton's invariant is that of all processes together. A model can tell whose bound it is.
 * In a product, it is a process that has that bound wherever it is in its location. */
#include <string.h>

#include "core/estimate/symbolic.h"
#include "core/model/stepper.h"
#include "core/monitor/missed.h"

/* A `bound` without a clock stands for urgency. */
static bool has_deadline(Conjunction invariant, bool is_urgent, Constraint bound) {
    for (uint32_t at = 0; at < invariant.count; at++)
        if (bound.left && invariant.items[at].left == bound.left && !invariant.items[at].right &&
            invariant.items[at].bound <= bound.bound)
            return true;
    return !bound.left && is_urgent;
}

static bool is_of_system(const Slot *slot) {
    return slot->kind == SLOT_PROCESS && !slot->in_environment;
}

static void find_owners_in_model(Task *task, const Model *model, const int32_t *state,
                                 Constraint bound, bool *owns) {
    Stepper *stepper = stepper_new(task, model);
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        if (!is_of_system(&model->slots[slot]))
            continue;
        StateFacts facts = stepper_describe_process(stepper, state, slot);
        owns[slot] = has_deadline(facts.invariant, facts.urgent, bound);
    }
}

/* The bound's constant may depend on variables, so only its clock is compared. */
static void find_owners_in_product(Task *task, const Automaton *product, const int32_t *state,
                                   Constraint bound, bool *owns) {
    int32_t *other = NEW_ARRAY(task, int32_t, product->slots.count);
    for (uint32_t slot = 0; slot < product->slots.count; slot++)
        owns[slot] = is_of_system(&product->slots.items[slot]);
    bound.bound = BOUND_NONE;
    for (uint32_t location = 0; location < product->locations.count; location++) {
        task_check(task);
        const Shape *shape = automaton_shape(product, location);
        if (has_deadline(shape->invariant.items[0], shape->urgent, bound))
            continue;
        automaton_state(product, location, other);
        for (uint32_t slot = 0; slot < product->slots.count; slot++)
            owns[slot] &= other[slot] != state[slot];
    }
}

static bool declares(const Slot *process, const char *clock) {
    size_t length = strlen(process->name);
    return strncmp(clock, process->name, length) == 0 && clock[length] == '.';
}

/* A clock that a process declares settles the question. Where nothing does, all are named. */
static Missed name_owners(Task *task, const Automaton *automaton, const int32_t *state,
                          Constraint bound, const bool *owns) {
    const Slot *slots = automaton->slots.items;
    uint32_t declarer = NO_INDEX;
    Missed missed = {0};
    for (uint32_t slot = 0; slot < automaton->slots.count; slot++)
        if (is_of_system(&slots[slot]) &&
            declares(&slots[slot], automaton->clock_names.items[bound.left]))
            declarer = slot;
    bool has_owner = memchr(owns, true, automaton->slots.count) != NULL;
    for (uint32_t slot = 0; slot < automaton->slots.count; slot++) {
        bool is_named = declarer != NO_INDEX ? slot == declarer
                        : has_owner          ? owns[slot]
                                             : is_of_system(&slots[slot]);
        if (is_named)
            VECTOR_PUSH(task, missed.deadlines,
                        (NamedLocation){task_string(task, slots[slot].name),
                                        task_string(task, slots[slot].value_names[state[slot]])});
    }
    return missed;
}

static void print_owners(Text *text, const Missed *missed) {
    for (uint32_t at = 0; at < missed->deadlines.count && at < PROCESSES_IN_SENTENCE; at++)
        text_add_format(text, "%s%s.%s", at ? ", " : " in ", missed->deadlines.items[at].process,
                        missed->deadlines.items[at].location);
    text_add(text, missed->deadlines.count > PROCESSES_IN_SENTENCE ? ", ..." : "");
}

typedef struct {
    uint32_t location;
    Constraint bound;
    int merit; /* 0 if nothing holds the zone back */
} Deadline;

static bool has_output(const Estimate *estimate, uint32_t location) {
    Edges edges = estimate_edges(estimate, location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (automaton_edge_kind(estimate_automaton(estimate), edges.items[at]) == ACTION_OUTPUT)
            return true;
    return false;
}

/* Several states may end at the same moment. One that owes an output says most, and a bound says
 * more than urgency. */
static Deadline deadline_of(const Estimate *estimate, const Group *group, const WideBound *zone) {
    Deadline deadline = {.location = group->discrete.location};
    int owes = has_output(estimate, deadline.location) ? 2 : 0;
    const Shape *shape = automaton_shape(estimate_automaton(estimate), deadline.location);
    deadline.merit = shape->urgent ? 1 + owes : 0;
    Conjunction invariant = shape->invariant.items[0];
    for (uint32_t at = 0; !shape->urgent && at < invariant.count; at++) {
        Constraint bound = invariant.items[at];
        Span values = span_of_row(zone, group->zones.dim, clock_set_row(shape->clocks, bound.left));
        if (!bound.right &&
            instant_floor(values.last) == instant_floor(bound_widen(bound.bound) - 1))
            return (Deadline){deadline.location, bound, 2 + owes};
    }
    return deadline;
}

static Deadline find_deadline(const Estimate *estimate) {
    const States *states = estimate_states(estimate);
    Deadline best = {0};
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        for (uint32_t i = 0; i < group->zones.count; i++) {
            Deadline found = deadline_of(estimate, group, wide_federation_zone(&group->zones, i));
            best = found.merit > best.merit ? found : best;
        }
    }
    return best;
}

Missed missed_deadline_print(Task *task, Text *text, const Estimate *estimate, const Model *model,
                             Duration unit) {
    Deadline deadline = find_deadline(estimate);
    if (deadline.merit == 0)
        return (Missed){0};
    const Automaton *automaton = estimate_automaton(estimate);
    int32_t *state = NEW_ARRAY(text->task, int32_t, automaton->slots.count);
    bool *owns = NEW_ARRAY(text->task, bool, automaton->slots.count);
    automaton_state(automaton, deadline.location, state);
    if (model)
        find_owners_in_model(text->task, model, state, deadline.bound, owns);
    else
        find_owners_in_product(text->task, automaton, state, deadline.bound, owns);
    text_add(text, " (");
    if (deadline.bound.left)
        missed_bound_print(text, automaton, deadline.bound, false, unit);
    text_add(text, deadline.bound.left ? ")" : "no time may pass)");
    Missed missed = name_owners(task, automaton, state, deadline.bound, owns);
    print_owners(text, &missed);
    return missed;
}
