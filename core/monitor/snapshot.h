/* Snapshots: where a specification may be after a trace, in the terms in which it was written.
 *
 * A snapshot is for showing, and no verdict depends on one. It replays the trace from its start, so
 * a run pays nothing for it unless it is asked for. Each part lists what some possible state has;
 * not every combination of those need be possible. */
#ifndef TACTUS_MONITOR_SNAPSHOT_H
#define TACTUS_MONITOR_SNAPSHOT_H

#include "core/base/steps.h"
#include "core/model/source.h"
#include "core/monitor/judgement.h"

typedef struct {
    const char *name;
    Strings locations; /* in the order of the model */
} ProcessSnapshot;

typedef struct {
    const char *name;
    VECTOR(int32_t) values; /* ascending */
} VariableSnapshot;

typedef struct {
    const char *name;
    Spans ranges;
} ClockSnapshot;

typedef struct {
    uint32_t steps; /* that were followed: fewer than asked for if the next is impossible */
    Ticks time;
    VECTOR(ProcessSnapshot) processes;
    VECTOR(VariableSnapshot) variables; /* those that can change */
    VECTOR(ClockSnapshot) clocks;
    /* Following every value would pass a limit, or take one out of its range. Then only values that
     * bear on the behaviour are listed, and the range of a clock past its constants has no end. */
    bool is_partial;
    Indices edges; /* the parts that the last action, and hidden steps at once after it, may take */
    Allowed next;  /* without `before` */
} Snapshot;

/* After the first `steps` steps, or all if there are fewer. The source must compile. A step that
 * meets a fault of the model is not followed; a limit on estimates is raised. The result lives in
 * `task`. */
Snapshot snapshot_after(Task *task, const SpecificationSource *source, const Trace *trace,
                        uint32_t steps, Ticks tolerance);

#endif
