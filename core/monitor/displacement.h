/* Displaced steps: those whose true time may be further from the logged one than the tolerance
 * allows, as when the harness was held up. A fail stands only if no such timing explains it. */
#ifndef TACTUS_MONITOR_DISPLACEMENT_H
#define TACTUS_MONITOR_DISPLACEMENT_H

#include "core/monitor/monitor.h"

/* Beyond the tolerance, the step may have happened this much earlier, or later. */
typedef struct {
    uint32_t step;
    Ticks earlier, later;
} Displacement;

/* In any order. Those of steps that the trace does not have are passed over. */
typedef VECTOR(Displacement) Displacements;

#endif
