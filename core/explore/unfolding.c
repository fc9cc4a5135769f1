/* A location is a discrete state of the model, packed into words and numbered by an interner.
 * Expanding it takes two passes: the first notes the stepper's transitions and prefetches their
 * targets' buckets, and the second looks those up. In a large model the lookups are cache misses,
 * which so overlap. */
#include "core/explore/unfolding.h"

#include "core/explore/expander.h"

/* An unfolding may grow to this many times what it would have to work out again at once. */
enum { HEADROOM = 8 };

static uint32_t add_bounds(Unfolding *unfolding, const Shape *shape) {
    const int32_t *key = unfolding->expander->bounds;
    uint32_t id =
        interner_add(unfolding->task, &unfolding->known.bound_keys, key, bounds_size(shape));
    if (id == unfolding->known.bounds.count) {
        const int32_t *copy = task_copy(unfolding->task, key, 1, bounds_size(shape));
        VECTOR_PUSH(unfolding->task, unfolding->known.bounds,
                    (ClockBounds){copy, copy + shape->clocks.count});
    }
    return id;
}

uint32_t unfolding_number_state(Unfolding *unfolding, const uint32_t *packed) {
    size_t size = unfolding->automaton->state_words * sizeof *packed;
    uint32_t id = interner_add(unfolding->task, &unfolding->known.states, packed, size);
    if (id == unfolding->known.state_locations.count)
        VECTOR_PUSH(unfolding->task, unfolding->known.state_locations, NO_INDEX);
    return id;
}

uint32_t unfolding_add_location(Unfolding *unfolding, uint32_t state, uint32_t shape,
                                uint32_t bounds) {
    Known *known = &unfolding->known;
    VECTOR_PUSH(unfolding->task, known->unfolded, (Unfolded){.bounds = bounds});
    known->state_locations.items[state] = automaton_add_location(
        unfolding->task, unfolding->automaton, shape, interner_key(&known->states, state));
    return known->state_locations.items[state];
}

/* The location of a state, or NO_INDEX if the state is impossible or sets `fault`. */
static uint32_t locate(Unfolding *unfolding, const uint32_t *packed, const char **fault) {
    uint32_t state = unfolding_number_state(unfolding, packed);
    if (unfolding->known.state_locations.items[state] != NO_INDEX)
        return unfolding->known.state_locations.items[state];
    Expander *expander = unfolding->expander;
    expander_view(expander, packed);
    StateFacts facts = stepper_describe(expander->stepper, expander->state);
    *fault = facts.fault;
    if (!facts.possible || facts.fault)
        return NO_INDEX;
    Shape shape = expander_shape(expander, &facts);
    uint32_t bounds = add_bounds(unfolding, &shape);
    return unfolding_add_location(
        unfolding, state, automaton_add_shape(unfolding->task, unfolding->automaton, &shape),
        bounds);
}

static void note_transition(void *context, const Transition *transition) {
    Unfolding *unfolding = context;
    Task *task = unfolding->task;
    Automaton *automaton = unfolding->automaton;
    Label label = transition_label(transition);
    if (transition_carries_values(&automaton->alphabet, transition))
        label.action =
            alphabet_add_instance(task, &automaton->alphabet, label.action, transition->values);
    const uint32_t *target =
        expander_note(unfolding->expander, automaton_add_label(task, automaton, &label),
                      automaton_packed_state(automaton, unfolding->source), transition);
    interner_prefetch(&unfolding->known.states, target, automaton->state_words * sizeof *target);
}

void unfolding_add_edge(Unfolding *unfolding, uint32_t source, uint32_t label,
                        const uint32_t *target) {
    Automaton *automaton = unfolding->automaton;
    const char *fault = automaton->labels.items[label].fault;
    Edge edge = {fault ? NO_INDEX : locate(unfolding, target, &fault), label};
    if (fault) {
        Label faulty = automaton->labels.items[label];
        faulty.fault = fault;
        edge.label = automaton_add_label(unfolding->task, automaton, &faulty);
    }
    if (fault || edge.target != NO_INDEX)
        automaton_add_edge(unfolding->task, automaton, source, edge);
    task_check(unfolding->task);
}

static void expand(Unfolding *unfolding, uint32_t location) {
    Expander *expander = unfolding->expander;
    Indices *found = &expander->notes.words;
    unfolding->known.unfolded.items[location].expanded = true;
    unfolding->source = location;
    found->count = 0;
    expander_view(expander, automaton_packed_state(unfolding->automaton, location));
    stepper_transitions(expander->stepper, expander->state, note_transition, unfolding);
    for (uint32_t at = 0; at < found->count; at += 1 + expander->state_words)
        unfolding_add_edge(unfolding, location, found->items[at], found->items + at + 1);
    size_t edges = automaton_edges(unfolding->automaton, location).count;
    if (unfolding->large < HEADROOM * edges)
        unfolding->large = HEADROOM * edges;
}

static uint32_t locate_state(Unfolding *unfolding, const int32_t *state, const char **fault) {
    for (uint32_t slot = 0; slot < unfolding_model(unfolding)->slot_count; slot++)
        field_write(unfolding->expander->fields[slot], unfolding->packed, state[slot]);
    return locate(unfolding, unfolding->packed, fault);
}

uint32_t unfolding_locate(Unfolding *unfolding, const int32_t *state) {
    return locate_state(unfolding, state, &(const char *){NULL});
}

static void add_initial_location(Unfolding *unfolding) {
    const char *fault = NULL;
    uint32_t initial = locate_state(unfolding, unfolding_model(unfolding)->initial, &fault);
    if (fault)
        failure_raise(FAILURE_MODEL, "%s", fault);
    if (initial == NO_INDEX ||
        !condition_holds_at_zero(automaton_shape(unfolding->automaton, 0)->invariant))
        failure_raise(FAILURE_MODEL,
                      "the initial state breaks an invariant, so the model has no run");
}

Unfolding *unfolding_new(Task *task, const Model *model) {
    Unfolding *unfolding = NEW(task, Unfolding);
    *unfolding = (Unfolding){
        .parent = task,
        .task = task_child(task),
        .large = LIMIT_UNFOLDING_SIZE,
        .automaton = NEW(task, Automaton),
        .expander = expander_new(task, model),
    };
    *unfolding->automaton = *automaton_for_model(unfolding->task, model);
    unfolding->packed = NEW_ARRAY(task, uint32_t, unfolding->automaton->state_words);
    add_initial_location(unfolding);
    return unfolding;
}

const Automaton *unfolding_automaton(const Unfolding *unfolding) {
    return unfolding->automaton;
}

const Model *unfolding_model(const Unfolding *unfolding) {
    return unfolding->expander->model;
}

Edges unfolding_edges(Unfolding *unfolding, uint32_t location) {
    if (!unfolding->known.unfolded.items[location].expanded)
        expand(unfolding, location);
    return automaton_edges(unfolding->automaton, location);
}

ClockBounds unfolding_bounds(const Unfolding *unfolding, uint32_t location) {
    return unfolding->known.bounds.items[unfolding->known.unfolded.items[location].bounds];
}

void unfolding_seal(Unfolding *unfolding) {
    interner_free(unfolding->task, &unfolding->known.states);
    VECTOR_FREE(unfolding->task, unfolding->known.state_locations);
    VECTOR_FREE(unfolding->task, unfolding->known.unfolded);
}

void unfolding_strip(Unfolding *unfolding) {
    VECTOR_FREE(unfolding->task, unfolding->automaton->edges);
    VECTOR_FREE(unfolding->task, unfolding->automaton->states);
}

static size_t size_of(const Automaton *automaton) {
    return (size_t)automaton->locations.count * (1 + automaton->state_words / 8) +
           automaton->edges.count + (size_t)2 * automaton->labels.count;
}

bool unfolding_is_large(const Unfolding *unfolding) {
    return size_of(unfolding->automaton) > unfolding->large;
}

void unfolding_forget(Unfolding *unfolding, uint32_t *kept, uint32_t count) {
    Automaton *automaton = unfolding->automaton, old = *automaton;
    task_delete(unfolding->retired);
    unfolding->retired = unfolding->task;
    unfolding->task = task_child(unfolding->parent);
    unfolding->known = (Known){0};
    *automaton = *automaton_for_model(unfolding->task, unfolding_model(unfolding));
    automaton->generation = old.generation + 1;
    add_initial_location(unfolding);
    unfolding->large = LIMIT_UNFOLDING_SIZE;
    for (uint32_t at = 0; at < count; at++) {
        kept[at] = locate(unfolding, automaton_packed_state(&old, kept[at]), &(const char *){NULL});
        /* That brings the names of its actions back. */
        unfolding_edges(unfolding, kept[at]);
    }
    if (unfolding->large < HEADROOM * size_of(automaton))
        unfolding->large = HEADROOM * size_of(automaton);
}
