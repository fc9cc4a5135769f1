/* The largest constants that clocks can still be compared with, for each location of each process.
 *
 * The bound of a clock in a state is the largest over the state's locations. That is sound for
 * shared clocks too: a reset by another process only makes a bound needlessly large. */
#ifndef TACTUS_MODEL_ANALYSIS_CLOCK_BOUNDS_H
#define TACTUS_MODEL_ANALYSIS_CLOCK_BOUNDS_H

#include "core/model/network/network.h"

typedef struct {
    uint32_t clock;
    int32_t lower, upper; /* or NO_CONSTANT */
} ClockDemand;

typedef struct {
    const ClockDemand *items;
    uint32_t count;
} ClockDemands;

typedef struct {
    ClockDemands **local; /* by process, the purpose last, then by location; in the scratch task */
    int32_t *everywhere;  /* by clock, from below and above alike */
    bool has_differences;
} ClockAnalysis;

/* Raises FAILURE_LIMIT if the clocks' largest constants add up to more than LIMIT_CLOCK_CONSTANT.
 * Where only the ranges of variables would, it lowers what their terms may come to instead. */
ClockAnalysis network_analyse_clocks(Network *network, Ranges *ranges);

#endif
