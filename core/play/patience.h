/* Patience: a bound on a test's time that outlasts the waits that its model requires.
 *
 * It counts only the time since the test last came nearer to its goal, and grows with the waits
 * that the test meets. So it needs no exploring, and a large constant that the test has no use for
 * does not prolong it. */
#ifndef TACTUS_PLAY_PATIENCE_H
#define TACTUS_PLAY_PATIENCE_H

#include "core/policy/policy.h"

typedef struct {
    Ticks allowance; /* TICKS_NEVER for no bound */
    Ticks used;
    Rank best;
} Patience;

/* `least` is the allowance to begin with, or 0 for no bound. */
Patience patience_new(Ticks least, Rank rank);

/* Shortens a wait without end, which is about to take `delay`, to what is left. `scale` is the time
 * after which waiting alone changes nothing any more. */
Ticks patience_limit_wait(Patience *patience, Ticks delay, Ticks scale);

/* The move has taken `delay`, and has led to `rank`. */
void patience_note(Patience *patience, const Move *move, Ticks delay, Rank rank);

static inline bool patience_is_over(const Patience *patience) {
    return patience->used >= patience->allowance;
}

#endif
