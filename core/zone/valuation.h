/* Valuations: one value in ticks for each clock, indexed by clock. That of clock 0 stays 0. */
#ifndef TACTUS_ZONE_VALUATION_H
#define TACTUS_ZONE_VALUATION_H

#include "core/zone/constraint.h"

/* From `first` to `last`, which is TICKS_NEVER if they have no end, and below `first` if there are
 * none at all. */
typedef struct {
    Ticks first, last;
    bool first_excluded, last_excluded;
} Delays;

/* The delays, from 0 on, after which the valuation is in the zone. */
Delays valuation_delays(const Ticks *values, ClockSet clocks, const Bound *zone);

void valuation_wait(Ticks *values, uint32_t clock_count, Ticks delay);
void valuation_update(Ticks *values, Update update);

#endif
