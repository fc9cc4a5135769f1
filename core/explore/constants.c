#include "core/explore/constants.h"

#include <stdlib.h>

static void note_constant(Constants *constants, int32_t constant) {
    constant_raise(&constants->largest, constant);
    while (constant != 0 && constants->unit != 1) {
        int32_t rest = constants->unit % constant;
        constants->unit = constant;
        constant = rest;
    }
}

/* Returns its largest constant. */
static int32_t note_condition(Constants *constants, Condition condition) {
    int32_t largest = 0;
    for (uint32_t at = 0; at < condition.count; at++) {
        for (uint32_t i = 0; i < condition.items[at].count; i++) {
            const Constraint *constraint = &condition.items[at].items[i];
            int32_t constant = abs(BOUND_VALUE(constraint->bound));
            note_constant(constants, constant);
            constant_raise(&largest, constant);
            constant_raise(&constants->compared[constraint->left], constant);
            constant_raise(&constants->compared[constraint->right], constant);
            if (constraint->left && constraint->right)
                interner_add(constants->task, &constants->diagonals, constraint,
                             sizeof *constraint);
        }
    }
    return largest;
}

static void note_label(Constants *constants, const Label *label) {
    constant_raise(&constants->largest_guard,
                   note_condition(constants, (Condition){&label->guard, 1}));
    for (uint32_t at = 0; at < label->update.count; at++) {
        Assignment assignment = label->update.items[at];
        note_constant(constants, assignment.value);
        constant_raise(&constants->largest_setting, assignment.value);
        constant_raise(&constants->set[assignment.clock], assignment.value);
        constants->renames |= assignment.from != 0;
    }
}

void constants_update(Constants *constants) {
    const Automaton *automaton = constants->automaton;
    if (constants->generation != automaton->generation)
        constants->labels_scanned = constants->shapes_scanned = 0;
    constants->generation = automaton->generation;
    while (constants->labels_scanned < automaton->labels.count)
        note_label(constants, &automaton->labels.items[constants->labels_scanned++]);
    while (constants->shapes_scanned < automaton->shapes.count) {
        const Shape *shape = &automaton->shapes.items[constants->shapes_scanned++];
        constant_raise(&constants->largest_guard, note_condition(constants, shape->invariant));
        note_condition(constants, shape->accepting);
        for (uint32_t at = 0; at < shape->refusals.count; at++)
            note_condition(constants, shape->refusals.items[at].where);
    }
}

Constants automaton_constants(Task *task, const Automaton *automaton) {
    uint32_t count = automaton->clock_names.count;
    int32_t *both = NEW_ARRAY(task, int32_t, (size_t)2 * count);
    Constants constants = {
        .compared = both, .set = both + count, .task = task, .automaton = automaton};
    constants_update(&constants);
    return constants;
}
