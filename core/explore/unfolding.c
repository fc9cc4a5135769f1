/* A location is a discrete state of the model, packed into words and numbered by an interner.
 * Expanding it takes two passes: the first notes the stepper's transitions and prefetches their
 * targets' buckets, and the second looks those up. In a large model the lookups are cache misses,
 * which so overlap. */
#include "core/explore/unfolding.h"

#include <string.h>

#include "core/explore/packing.h"
#include "core/model/stepper.h"

/* An unfolding may grow to this many times what it would have to work out again at once. */
enum { HEADROOM = 8 };

typedef struct {
    uint32_t bounds; /* in `bounds` */
    bool expanded;
} Unfolded;

/* All that grows, but for the automaton. */
typedef struct {
    VECTOR(Unfolded) unfolded; /* by location */
    Interner states;
    Indices state_locations; /* by state; NO_INDEX if it is impossible or has a fault */
    Interner bound_keys;
    VECTOR(ClockBounds) bounds;
    Indices found; /* for each transition of the source: its label, then its packed target */
} Known;

struct Unfolding {
    /* `task` holds all that grows, and `retired` what it held before the last forgetting. */
    Task *parent, *task, *retired;
    size_t large; /* the size from which forgetting pays */
    const Model *model;
    Stepper *stepper;
    Automaton *automaton;
    PackedField *fields;
    Known known;

    /* Scratch space. */
    uint32_t source;
    int32_t *state, *lower, *upper, *bound_key;
    uint32_t *packed;
    Clock *clocks;
};

/* Lists the state's active clocks in `clocks`, and returns the number of their bounds. */
static uint32_t add_bounds(Unfolding *unfolding, const int32_t *state, ClockSet *clocks) {
    stepper_clock_bounds(unfolding->stepper, state, unfolding->lower, unfolding->upper);
    uint32_t dim = 1;
    for (uint32_t clock = 1; clock < unfolding->model->clock_count; clock++)
        if (unfolding->lower[clock] != NO_CONSTANT || unfolding->upper[clock] != NO_CONSTANT)
            unfolding->clocks[dim++] = (Clock)clock;
    *clocks = (ClockSet){unfolding->clocks, dim};
    int32_t *key = unfolding->bound_key;
    key[0] = key[dim] = 0;
    for (uint32_t row = 1; row < dim; row++) {
        key[row] = unfolding->lower[unfolding->clocks[row]];
        key[dim + row] = unfolding->upper[unfolding->clocks[row]];
    }
    uint32_t id =
        interner_add(unfolding->task, &unfolding->known.bound_keys, key, sizeof *key * 2 * dim);
    if (id == unfolding->known.bounds.count) {
        const int32_t *copy = COPY_ARRAY(unfolding->task, key, (size_t)2 * dim);
        VECTOR_PUSH(unfolding->task, unfolding->known.bounds, (ClockBounds){copy, copy + dim});
    }
    return id;
}

static uint32_t add_location(Unfolding *unfolding, const uint32_t *packed,
                             const StateFacts *facts) {
    Task *task = unfolding->task;
    Shape shape = {.invariant = {&facts->invariant, 1},
                   .accepting = facts->accepting,
                   .urgent = facts->urgent};
    uint32_t bounds = add_bounds(unfolding, unfolding->state, &shape.clocks);
    VECTOR_PUSH(task, unfolding->known.unfolded, (Unfolded){.bounds = bounds});
    return automaton_add_location(task, unfolding->automaton,
                                  automaton_add_shape(task, unfolding->automaton, &shape), packed);
}

static void unpack(Unfolding *unfolding, const uint32_t *packed) {
    for (uint32_t slot = 0; slot < unfolding->model->slot_count; slot++)
        unfolding->state[slot] = field_read(unfolding->fields[slot], packed);
}

/* The location of a state, or NO_INDEX if the state is impossible or sets `fault`. */
static uint32_t locate(Unfolding *unfolding, const uint32_t *packed, const char **fault) {
    size_t size = unfolding->automaton->state_words * sizeof *packed;
    uint32_t id = interner_add(unfolding->task, &unfolding->known.states, packed, size);
    if (id == unfolding->known.state_locations.count)
        VECTOR_PUSH(unfolding->task, unfolding->known.state_locations, NO_INDEX);
    if (unfolding->known.state_locations.items[id] == NO_INDEX) {
        unpack(unfolding, packed);
        StateFacts facts = stepper_describe(unfolding->stepper, unfolding->state);
        *fault = facts.fault;
        if (facts.possible && !facts.fault)
            unfolding->known.state_locations.items[id] = add_location(unfolding, packed, &facts);
    }
    return unfolding->known.state_locations.items[id];
}

/* Targets are looked up only once all are known, so that their cache misses overlap. */
static void note_transition(void *context, const Transition *transition) {
    Unfolding *unfolding = context;
    Task *task = unfolding->task;
    Automaton *automaton = unfolding->automaton;
    Label label = {transition->action, transition->guard,      transition->update,
                   transition->parts,  transition->part_count, transition->fault};
    if (label.action != NO_ACTION && automaton->alphabet.actions.items[label.action].value_count &&
        transition->values && !label.fault)
        label.action =
            alphabet_add_instance(task, &automaton->alphabet, label.action, transition->values);
    VECTOR_PUSH(task, unfolding->known.found, automaton_add_label(task, automaton, &label));
    const uint32_t *source = automaton_packed_state(automaton, unfolding->source);
    for (uint32_t word = 0; word < automaton->state_words; word++)
        VECTOR_PUSH(task, unfolding->known.found, source[word]);
    uint32_t *target =
        unfolding->known.found.items + unfolding->known.found.count - automaton->state_words;
    for (uint32_t slot = 0; !label.fault && slot < unfolding->model->slot_count; slot++)
        if (transition->target[slot] != unfolding->state[slot])
            field_write(unfolding->fields[slot], target, transition->target[slot]);
    interner_prefetch(&unfolding->known.states, target, automaton->state_words * sizeof *target);
    task_check(task);
}

static void add_edge(Unfolding *unfolding, uint32_t label_id, const uint32_t *target) {
    Automaton *automaton = unfolding->automaton;
    Label label = automaton->labels.items[label_id];
    Edge edge = {label.fault ? NO_INDEX : locate(unfolding, target, &label.fault), label_id};
    if (label.fault)
        edge.label = automaton_add_label(unfolding->task, automaton, &label);
    if (label.fault || edge.target != NO_INDEX)
        automaton_add_edge(unfolding->task, automaton, unfolding->source, edge);
    task_check(unfolding->task);
}

static void expand(Unfolding *unfolding, uint32_t location) {
    Indices *found = &unfolding->known.found;
    unfolding->known.unfolded.items[location].expanded = true;
    unfolding->source = location;
    found->count = 0;
    unpack(unfolding, automaton_packed_state(unfolding->automaton, location));
    stepper_transitions(unfolding->stepper, unfolding->state, note_transition, unfolding);
    for (uint32_t at = 0; at < found->count; at += 1 + unfolding->automaton->state_words)
        add_edge(unfolding, found->items[at], found->items + at + 1);
    size_t edges = automaton_edges(unfolding->automaton, location).count;
    if (unfolding->large < HEADROOM * edges)
        unfolding->large = HEADROOM * edges;
}

static uint32_t locate_state(Unfolding *unfolding, const int32_t *state, const char **fault) {
    for (uint32_t slot = 0; slot < unfolding->model->slot_count; slot++)
        field_write(unfolding->fields[slot], unfolding->packed, state[slot]);
    return locate(unfolding, unfolding->packed, fault);
}

uint32_t unfolding_locate(Unfolding *unfolding, const int32_t *state) {
    return locate_state(unfolding, state, &(const char *){NULL});
}

static void add_initial_location(Unfolding *unfolding) {
    const char *fault = NULL;
    uint32_t initial = locate_state(unfolding, unfolding->model->initial, &fault);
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
        .model = model,
        .stepper = stepper_new(task, model),
        .automaton = NEW(task, Automaton),
        .fields = NEW_ARRAY(task, PackedField, model->slot_count),
        .state = NEW_ARRAY(task, int32_t, model->slot_count),
        .lower = NEW_ARRAY(task, int32_t, model->clock_count),
        .upper = NEW_ARRAY(task, int32_t, model->clock_count),
        .bound_key = NEW_ARRAY(task, int32_t, (size_t)2 * model->clock_count),
        .clocks = NEW_ARRAY(task, Clock, model->clock_count),
    };
    *unfolding->automaton = *automaton_for_model(unfolding->task, model);
    for (uint32_t slot = 0, position = 0; slot < model->slot_count; slot++)
        unfolding->fields[slot] = field_next(&model->slots[slot], &position);
    unfolding->packed = NEW_ARRAY(task, uint32_t, unfolding->automaton->state_words);
    add_initial_location(unfolding);
    return unfolding;
}

const Automaton *unfolding_automaton(const Unfolding *unfolding) {
    return unfolding->automaton;
}

const Model *unfolding_model(const Unfolding *unfolding) {
    return unfolding->model;
}

Edges unfolding_edges(Unfolding *unfolding, uint32_t location) {
    if (!unfolding->known.unfolded.items[location].expanded)
        expand(unfolding, location);
    return automaton_edges(unfolding->automaton, location);
}

ClockBounds unfolding_bounds(const Unfolding *unfolding, uint32_t location) {
    return unfolding->known.bounds.items[unfolding->known.unfolded.items[location].bounds];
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
    *automaton = *automaton_for_model(unfolding->task, unfolding->model);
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
