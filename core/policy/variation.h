/* Whether an implementation varies: whether it answers the same move, from the same state of the
 * tester, in different ways. One that does is worth many more attempts than one that does not. */
#ifndef TACTUS_POLICY_VARIATION_H
#define TACTUS_POLICY_VARIATION_H

#include "core/policy/policy.h"

typedef enum { VARIATION_UNKNOWN, VARIATION_NONE, VARIATION_SEEN } Variation;

typedef struct VariationWatch VariationWatch;

/* The monitor follows a finished automaton, in which no constant is as large as `scale`. */
VariationWatch *variation_watch_new(Task *task, const Monitor *monitor, Ticks scale);

/* To be told of each move as it is planned, and then of the step that it led to. */
void variation_note_move(VariationWatch *watch, const Move *move);
void variation_note_step(VariationWatch *watch, Step step, bool is_miss);

Variation variation_so_far(const VariationWatch *watch);

#endif
