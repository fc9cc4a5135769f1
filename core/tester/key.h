/* Keys: what the states of a cell have in common with those of other cells.
 *
 * A key states how the product's clocks relate to the tester's, and leaves out what the guard said
 * of the tester's clocks alone. Cutting it with the cell's projection gives the cell's states back,
 * so cells with equal keys may lead to one location. Results live in the task of the states. */
#ifndef TACTUS_TESTER_KEY_H
#define TACTUS_TESTER_KEY_H

#include "core/tester/cell.h"

typedef struct {
    Indices words;
    /* By row: past this value, each of the tester's clocks tells nothing that a guard can ask. */
    const int32_t *maxima;
    int32_t largest_offset;
} Key;

Key key_of(const GuardCell *cell);

/* Looks for two of the tester's clocks, or one and zero, that both bound a clock of the product
 * from the same side. On either side of `line` only one of them does. */
bool key_find_competing_bounds(const GuardCell *cell, Constraint *line);

/* The states of the key with these words where the tester's clocks are in `domain`, with one more
 * clock at the end that is zero. First cuts `domain` to where every piece has a state, as it has in
 * every cell. */
Relation key_states(Task *task, Subject *subject, const uint32_t *words, uint32_t word_count,
                    Bound *domain);

#endif
