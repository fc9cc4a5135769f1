/* A test's power to fail: what a monitor knows of how to keep it, and of where it was lost. */
#ifndef TACTUS_MONITOR_POWER_H
#define TACTUS_MONITOR_POWER_H

#include "core/monitor/monitor.h"

/* A sentence on steps that could not have been blamed, whatever they were; or NULL if all could. */
const char *monitor_weakness(Task *task, Monitor *monitor);

/* What keeps that power at the next input. */
typedef struct {
    Instant room_from; /* before this delay, too many inputs would be on their way */
    /* What must accept the input in every timing; NULL if there is no power to keep. */
    const Estimate *states;
} Safeguards;

Safeguards monitor_safeguards(Monitor *monitor);

/* Runs code that looks ahead from those states. They are the system's alone, so it may meet faults
 * and limits that the environment rules out. Then this returns false, and the states are void. */
bool monitor_look_ahead(Monitor *monitor, void (*look)(void *context), void *context);

#endif
