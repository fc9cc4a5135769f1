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

typedef enum {
    BLAME_CERTAIN,    /* the trace fails however its steps were displaced */
    BLAME_NOT_YET,    /* it does not, but a further step could */
    BLAME_IMPOSSIBLE, /* an input may have been unspecified, or there is no telling */
} Blame;

/* Judges the trace anew, from the initial state. It costs what a monitor does with a tolerance that
 * covers the largest displacement. */
Blame displacement_blame(Task *task, const Oracle *oracle, Ticks tolerance, const Trace *trace,
                         Displacements displacements);

#endif
