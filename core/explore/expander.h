/* What the parts of an unfolding share. */
#ifndef TACTUS_EXPLORE_EXPANDER_H
#define TACTUS_EXPLORE_EXPANDER_H

#include "core/base/notes.h"
#include "core/explore/packing.h"
#include "core/explore/unfolding.h"
#include "core/model/stepper.h"

/* One thread's means to look at states of the model. It changes nothing in the unfolding. */
typedef struct {
    const Model *model;
    const PackedField *fields;
    uint32_t state_words;
    Stepper *stepper;
    int32_t *state; /* the one in view, unpacked */
    int32_t *lower, *upper;
    Clock *clocks;
    int32_t *bounds; /* after expander_shape: the lower ones by row, then the upper ones */
    Notes notes;
} Expander;

Expander *expander_new(Task *task, const Model *model);
void expander_view(Expander *expander, const uint32_t *packed);
/* The shape of the state in view, valid until the next call. Sets `bounds`. */
Shape expander_shape(Expander *expander, const StateFacts *facts);
/* Notes the label, and then the packed target, of a transition from the state in view, which is
 * packed in `source`. Returns that target. */
const uint32_t *expander_note(Expander *expander, uint32_t label, const uint32_t *source,
                              const Transition *transition);

static inline size_t bounds_size(const Shape *shape) {
    return sizeof(int32_t) * 2 * shape->clocks.count;
}

static inline Label transition_label(const Transition *transition) {
    return (Label){transition->action, transition->guard,      transition->update,
                   transition->parts,  transition->part_count, transition->fault};
}

/* Whether its label is to have an instance of the action in place of the action itself. */
static inline bool transition_carries_values(const Alphabet *alphabet,
                                             const Transition *transition) {
    return transition->action != NO_ACTION &&
           alphabet->actions.items[transition->action].value_count && transition->values &&
           !transition->fault;
}

typedef struct {
    unsigned bounds : 31; /* in `bounds` */
    unsigned expanded : 1;
} Unfolded;

/* All that grows, but for the automaton. */
typedef struct {
    VECTOR(Unfolded) unfolded; /* by location */
    Interner states;
    Indices state_locations; /* by state; NO_INDEX if it is impossible or has a fault */
    Interner bound_keys;
    VECTOR(ClockBounds) bounds;
} Known;

struct Unfolding {
    /* `task` holds all that grows, and `retired` what it held before the last forgetting. */
    Task *parent, *task, *retired;
    size_t large; /* the size from which forgetting pays */
    Automaton *automaton;
    Known known;
    Expander *expander;
    uint32_t source;  /* the location being expanded */
    uint32_t *packed; /* scratch space */
};

/* The number of a state, which need not have a location yet. */
uint32_t unfolding_number_state(Unfolding *unfolding, const uint32_t *packed);
/* Gives a state its location, from the numbers of a known shape and known bounds. */
uint32_t unfolding_add_location(Unfolding *unfolding, uint32_t state, uint32_t shape,
                                uint32_t bounds);
/* Adds the edge unless its target is impossible, and the target if that is new. */
void unfolding_add_edge(Unfolding *unfolding, uint32_t source, uint32_t label,
                        const uint32_t *target);

#endif
