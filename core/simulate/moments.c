#include "core/simulate/moments.h"

/* Short decimals keep later windows wide enough to hold a tick. */
static Ticks margin_of(Opening opening) {
    return ticks_min(JUST_INSIDE, (opening.last - opening.first) / 4);
}

Ticks opening_earliest(Opening opening) {
    return opening.first_is_open
               ? ticks_shortest_between(opening.first, opening.first + margin_of(opening))
               : opening.first;
}

Ticks opening_latest(Opening opening) {
    return opening.last_is_open
               ? ticks_shortest_between(opening.last - margin_of(opening), opening.last)
               : opening.last;
}

/* A moment of the opening that is a multiple of `pitch` after `origin`, if it has one. */
static Ticks draw_on_grid(Random *random, Opening opening, Ticks origin, Ticks pitch) {
    Ticks first = (opening.first - origin + pitch - 1) / pitch,
          last = (opening.last - origin) / pitch;
    if (first > last)
        return ticks_shortest_between(opening.first, opening.last);
    return origin + pitch * (first + (Ticks)random_below(random, (uint64_t)(last - first) + 1));
}

/* Besides the bounds, whole numbers get their turn: a purpose's own guards may lie on those. */
Ticks opening_draw_moment(Opening opening, Ticks origin, Random *random) {
    switch (random_below(random, 10)) {
    case 0:
    case 1:
    case 2:
        return opening_earliest(opening);
    case 3:
    case 4:
    case 5:
        return opening_latest(opening);
    case 6:
        return draw_on_grid(random, opening, 0, TICKS_PER_UNIT);
    case 7:
        return draw_on_grid(random, opening, origin, TICKS_PER_UNIT);
    default:
        return draw_on_grid(random, opening, 0, TICKS_PER_UNIT / 100);
    }
}
