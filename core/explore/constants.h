/* What an automaton compares its clocks with and sets them to, wherever it does so.
 *
 * It takes one pass over the labels and shapes, and none over locations or edges. An unfolding
 * grows, so a scan can go on from where it stopped. All constants are absolute values. */
#ifndef TACTUS_EXPLORE_CONSTANTS_H
#define TACTUS_EXPLORE_CONSTANTS_H

#include "core/explore/automaton.h"

typedef struct {
    int32_t largest;
    int32_t largest_guard;   /* in guards and invariants */
    int32_t largest_setting; /* in updates */
    int32_t unit;            /* the greatest common divisor; 0 if all are 0 */
    int32_t *compared, *set; /* the largest, by clock */
    bool renames;            /* some update copies a clock */
    Interner diagonals;      /* the constraints on the difference of two clocks */

    Task *task;
    const Automaton *automaton;
    uint32_t generation, labels_scanned, shapes_scanned;
} Constants;

Constants automaton_constants(Task *task, const Automaton *automaton);

/* Takes in what the automaton has gained since. */
void constants_update(Constants *constants);

static inline Constraint constants_diagonal(const Constants *constants, uint32_t id) {
    return *(const Constraint *)interner_key(&constants->diagonals, id);
}

#endif
