/* Automata: flat timed automata, with every location and edge spelt out. A product and a tester are
 * both of this type.
 *
 * An automaton stands alone: it holds its own names, and needs no model to be run, shown or stored.
 * It starts in location 0 with every clock at zero. A finished one never changes, and threads may
 * share it.
 *
 * Each location has its own active clocks, and its zones range over those alone. They include all
 * that its invariant, acceptance, refusals and edges' guards read, and all that an edge carries
 * over to a clock of its target. An edge is enabled where its guard holds and its target's
 * invariant holds after the update. */
#ifndef TACTUS_EXPLORE_AUTOMATON_H
#define TACTUS_EXPLORE_AUTOMATON_H

#include "core/model/model.h"
#include "core/zone/zone.h"

/* What edges share. */
typedef struct {
    uint32_t action; /* or NO_ACTION */
    Conjunction guard;
    Update update;
    const uint32_t *parts; /* the model's edges that this takes; none in a determinized tester */
    uint32_t part_count;
    const char *fault; /* only in an unfolding: see Transition. Such an edge has no target. */
} Label;

/* Where a location refuses an input: see refusals.h. */
typedef struct {
    uint32_t action; /* NO_ACTION for all the inputs that are not listed */
    Condition where;
} InputRefusal;

/* By ascending action. Unless there are none, that for NO_ACTION comes last. */
typedef struct {
    const InputRefusal *items;
    uint32_t count;
} Refusals;

Condition refusals_find(Refusals refusals, uint32_t action);

/* What locations share. */
typedef struct {
    ClockSet clocks;
    /* One conjunction in a product. In a tester it may be several; waiting from a reachable state
     * then never returns into them once it has left them all. */
    Condition invariant;
    Condition accepting;
    bool urgent;
    Refusals refusals; /* only in some products: see explore_model */
} Shape;

typedef struct {
    uint32_t target, label;
} Edge;

typedef struct {
    uint32_t shape, first_edge, edge_count;
} Location;

typedef struct {
    Alphabet alphabet;
    Strings clock_names; /* indexed by clock */
    Duration time_unit;  /* the model's */
    UnacceptedInputs unaccepted_inputs;
    VECTOR(Location) locations;
    VECTOR(Edge) edges; /* those of one location stand together */
    VECTOR(Label) labels;
    VECTOR(Shape) shapes;
    Interner label_keys, shape_keys;
    Indices key; /* scratch space for building those */

    /* A product's location is a vector of slots, packed in `state_words` words. */
    VECTOR(Slot) slots;
    VECTOR(Part) parts;
    uint32_t state_words;
    Indices states;
    /* A determinized tester has no slots, and a name for each location in their place. */
    Strings location_names;
    uint32_t generation; /* in an unfolding, how often it has forgotten */
} Automaton;

static inline const Shape *automaton_shape(const Automaton *automaton, uint32_t location) {
    return &automaton->shapes.items[automaton->locations.items[location].shape];
}

static inline const Label *automaton_label(const Automaton *automaton, Edge edge) {
    return &automaton->labels.items[edge.label];
}

static inline ActionKind automaton_edge_kind(const Automaton *automaton, Edge edge) {
    const Label *label = automaton_label(automaton, edge);
    ActionKind kind = alphabet_kind(&automaton->alphabet, label->action);
    return kind == ACTION_INPUT && automaton->alphabet.actions.items[label->action].value_count &&
                   !label->fault
               ? ACTION_OTHER_VALUES
               : kind;
}

typedef struct {
    const Edge *items;
    uint32_t count;
} Edges;

static inline Edges automaton_edges(const Automaton *automaton, uint32_t location) {
    const Location *at = &automaton->locations.items[location];
    return (Edges){at->edge_count ? automaton->edges.items + at->first_edge : NULL, at->edge_count};
}

static inline const uint32_t *automaton_packed_state(const Automaton *automaton,
                                                     uint32_t location) {
    return automaton->state_words
               ? automaton->states.items + (size_t)location * automaton->state_words
               : NULL;
}

/* The label's action on the edges by which the location, which is expanded, takes `action`: itself,
 * or its family if it is one of the other values that are ignored there. */
uint32_t automaton_action_at(const Automaton *automaton, uint32_t location, uint32_t action);

/* The instances of the family, as far as they are known, that the location has no edge for. */
Indices automaton_other_values(Task *task, const Automaton *automaton, uint32_t location,
                               uint32_t family);

/* Fills one value for each slot. */
void automaton_state(const Automaton *automaton, uint32_t location, int32_t *values);
/* Appends a name for people: "Belt.Start, purpose.Waiting, n = 2". */
void automaton_print_location(Text *text, const Automaton *automaton, uint32_t location);

/* Building. Start from a zeroed Automaton, or from automaton_like, and name the same task in every
 * call. Shapes and labels are copied, and equal ones get the same number. */

/* No locations yet, and copies of the alphabet, clocks, slots and parts, without their places. */
Automaton *automaton_like(Task *task, const Automaton *pattern);
Automaton *automaton_for_model(Task *task, const Model *model);
uint32_t automaton_add_shape(Task *task, Automaton *automaton, const Shape *shape);
uint32_t automaton_add_label(Task *task, Automaton *automaton, const Label *label);
/* `state` is `state_words` packed words; NULL will do if that is 0. */
uint32_t automaton_add_location(Task *task, Automaton *automaton, uint32_t shape,
                                const uint32_t *state);
/* All edges of one location must be added in a row. */
void automaton_add_edge(Task *task, Automaton *automaton, uint32_t source, Edge edge);

/* The words that these slots pack into. Each takes the bits of its range, from the low end of a
 * word, and none straddles two (packing.h). With any slot, at least one. */
uint32_t slots_packed_words(const Slot *slots, uint32_t slot_count);

#endif
