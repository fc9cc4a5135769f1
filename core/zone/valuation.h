/* Valuations: one value in ticks for each clock, indexed by clock. That of clock 0 stays 0. */
#ifndef TACTUS_ZONE_VALUATION_H
#define TACTUS_ZONE_VALUATION_H

#include "core/zone/spans.h"

/* How the clocks of a location read after a delay from a valuation: each is its value, plus the
 * delay if it runs. Those that an edge has just set do not. */
typedef struct {
    ClockSet clocks;
    Ticks values[LARGEST_DIMENSION]; /* by row */
    bool runs[LARGEST_DIMENSION];
} Trajectory;

/* Every clock runs. */
void trajectory_init(Trajectory *trajectory, const Ticks *values, ClockSet clocks);
/* The delays of `span` after which the trajectory is within the conjunction, or the zone. */
Span trajectory_satisfy(const Trajectory *trajectory, Span span, Conjunction conjunction);
Span trajectory_within(const Trajectory *trajectory, Span span, const Bound *zone);

void valuation_wait(Ticks *values, uint32_t clock_count, Ticks delay);
void valuation_update(Ticks *values, Update update);

#endif
