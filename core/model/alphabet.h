/* Alphabets: the actions of a model, by number and by name. A zeroed Alphabet is empty. */
#ifndef TACTUS_MODEL_ALPHABET_H
#define TACTUS_MODEL_ALPHABET_H

#include "core/base/interner.h"
#include "core/base/text.h"

typedef enum {
    ACTION_INTERNAL,
    ACTION_INPUT,
    ACTION_OUTPUT,
    /* Only of an edge, on which a family of inputs is ignored for all the values that its location
     * has no other edge for. It can be followed, but has no name to be sent by. */
    ACTION_OTHER_VALUES,
} ActionKind;

/* An internal step without a name. */
#define NO_ACTION NO_INDEX

typedef struct {
    const char *name;
    ActionKind kind;
    bool is_restart;
    bool always_works; /* a restart without a guard, which even an unspecified input cannot stop */
    /* Above 0, this is a family such as `level`, which no trace holds itself. Its instances, such
     * as `level(3)` and `move(1,-2)`, are added as exploration meets them. */
    uint32_t value_count;
} Action;

typedef struct {
    VECTOR(Action) actions;
    Interner names;
} Alphabet;

/* The number of the action with this name, which is added, with a copy of the name, if new. */
uint32_t alphabet_add(Task *task, Alphabet *alphabet, Action action);
/* Appends the name of a family's instance. */
void action_print_instance(Text *text, Action family, const int32_t *values);
uint32_t alphabet_add_instance(Task *task, Alphabet *alphabet, uint32_t family,
                               const int32_t *values);
Alphabet alphabet_copy(Task *task, const Alphabet *alphabet);

/* The action that a user means by `name`, or NO_ACTION if there is none. A well-formed instance
 * that was never met gives its family: the name is valid, but no edge takes it. A family's bare
 * name gives NO_ACTION. */
uint32_t alphabet_find(const Alphabet *alphabet, const char *name);

/* Fills in the values of a well-formed instance. Returns false if one does not fit in 32 bits. */
bool instance_values(const char *name, uint32_t count, int32_t *values);

/* The family that the action is an instance of, or NO_ACTION. */
uint32_t alphabet_family(const Alphabet *alphabet, uint32_t action);

static inline ActionKind alphabet_kind(const Alphabet *alphabet, uint32_t action) {
    return action == NO_ACTION ? ACTION_INTERNAL : alphabet->actions.items[action].kind;
}

/* ACTION_INTERNAL for NULL, and for a name that it does not have. */
static inline ActionKind alphabet_kind_of(const Alphabet *alphabet, const char *name) {
    return name ? alphabet_kind(alphabet, alphabet_find(alphabet, name)) : ACTION_INTERNAL;
}

#endif
