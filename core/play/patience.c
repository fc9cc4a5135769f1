#include "core/play/patience.h"

/* The allowance covers this many of the longest wait with an end, for an implementation that takes
 * another way than was hoped; and this many time scales, for an output that has no deadline. */
enum { WAITS_ALLOWED = 10, SCALES_ALLOWED = 3 };

Patience patience_new(Ticks least, Rank rank) {
    return (Patience){.allowance = least > 0 ? least : TICKS_NEVER, .best = rank};
}

static void allow(Patience *patience, Ticks wait, int times) {
    patience->allowance =
        ticks_max(patience->allowance, ticks_min(wait, TICKS_LONGEST / times) * times);
}

Ticks patience_limit_wait(Patience *patience, Ticks delay, Ticks scale) {
    allow(patience, scale, SCALES_ALLOWED);
    return ticks_min(delay, ticks_max(scale, patience->allowance - patience->used));
}

/* A policy without ranks ends by itself, so each of its waits that has an end is needed. A wait
 * counts as it was planned, since outputs may cut it into many short steps. */
void patience_note(Patience *patience, const Move *move, Ticks delay, Rank rank) {
    bool has_end = move->delay != TICKS_NEVER;
    if (has_end)
        allow(patience, ticks_max(move->delay, delay), WAITS_ALLOWED);
    bool is_nearer = rank_exists(rank) ? rank_below(rank, patience->best) : has_end;
    patience->used = is_nearer ? 0 : patience->used + delay;
    if (is_nearer && rank_exists(rank))
        patience->best = rank;
}
