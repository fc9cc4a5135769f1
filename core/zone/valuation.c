#include "core/zone/valuation.h"

Delays valuation_delays(const Ticks *values, ClockSet clocks, const Bound *zone) {
    WideBound negated_first = BOUND_ZERO, last = WIDE_BOUND_NONE;
    for (uint32_t i = 0; i < clocks.count; i++) {
        for (uint32_t j = 0; j < clocks.count; j++) {
            if (zone[i * clocks.count + j] == BOUND_NONE)
                continue;
            WideBound slack = bound_widen(zone[i * clocks.count + j]) -
                              2 * (values[clocks.items[i]] - values[clocks.items[j]]);
            if (i != 0 && j == 0)
                last = slack < last ? slack : last;
            else if (i == 0 && j != 0)
                negated_first = slack < negated_first ? slack : negated_first;
            else if (slack < BOUND_ZERO)
                return (Delays){.last = -1};
        }
    }
    if (BOUND_NEGATE(negated_first) >= last)
        return (Delays){.last = -1};
    bool ends = last != WIDE_BOUND_NONE;
    return (Delays){-BOUND_VALUE(negated_first), ends ? BOUND_VALUE(last) : TICKS_NEVER,
                    BOUND_IS_STRICT(negated_first), ends && BOUND_IS_STRICT(last)};
}

void valuation_wait(Ticks *values, uint32_t clock_count, Ticks delay) {
    for (uint32_t clock = 1; clock < clock_count; clock++)
        values[clock] += delay;
}

void valuation_update(Ticks *values, Update update) {
    Ticks updated[LARGEST_DIMENSION];
    for (uint32_t at = 0; at < update.count; at++)
        updated[at] = values[update.items[at].from] + update.items[at].value * TICKS_PER_UNIT;
    for (uint32_t at = 0; at < update.count; at++)
        values[update.items[at].clock] = updated[at];
}
