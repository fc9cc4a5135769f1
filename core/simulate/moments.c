#include "core/simulate/moments.h"

/* Short decimals keep later windows wide enough to hold a tick. */
static Ticks margin_of(Span window) {
    return ticks_min(JUST_INSIDE, (window_last(window) - window_first(window)) / 4);
}

Ticks moment_earliest(Span window) {
    return instant_is_between_ticks(window.first)
               ? ticks_shortest_between(window_first(window),
                                        window_first(window) + margin_of(window))
               : window_first(window);
}

Ticks moment_latest(Span window) {
    return instant_is_between_ticks(window.last)
               ? ticks_shortest_between(window_last(window) - margin_of(window),
                                        window_last(window))
               : window_last(window);
}

/* A moment of the window that is a multiple of `pitch` after `origin`, if it has one. */
static Ticks draw_on_grid(Random *random, Span window, Ticks origin, Ticks pitch) {
    Ticks first = (window_first(window) - origin + pitch - 1) / pitch,
          last = (window_last(window) - origin) / pitch;
    if (first > last)
        return ticks_shortest_between(window_first(window), window_last(window));
    return origin + pitch * (first + (Ticks)random_below(random, (uint64_t)(last - first) + 1));
}

/* Besides the bounds, whole numbers get their turn: a purpose's own guards may lie on those. */
Ticks moment_draw(Span window, Ticks origin, Random *random) {
    switch (random_below(random, 10)) {
    case 0:
    case 1:
    case 2:
        return moment_earliest(window);
    case 3:
    case 4:
    case 5:
        return moment_latest(window);
    case 6:
        return draw_on_grid(random, window, 0, TICKS_PER_UNIT);
    case 7:
        return draw_on_grid(random, window, origin, TICKS_PER_UNIT);
    default:
        return draw_on_grid(random, window, 0, TICKS_PER_UNIT / 100);
    }
}
