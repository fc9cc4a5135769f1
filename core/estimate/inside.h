/* What the files of this folder know of estimates. */
#ifndef TACTUS_ESTIMATE_INSIDE_H
#define TACTUS_ESTIMATE_INSIDE_H

#include "core/estimate/successors.h"
#include "core/estimate/symbolic.h"

struct Estimate {
    Successors *successors; /* shared with its copies */
    States states;          /* closed under internal steps */
    Ticks time;
    bool accepted;
};

/* Keeps the valuations at which a step after `delay` can be logged, and counts the elapsed time,
 * which is `row`, from that step. Returns false if there are none. */
bool zone_log_after(WideBound *zone, uint32_t dim, uint32_t row, Ticks delay);

/* As estimate_parts_taken on a product, in one replay. Only the task's memory limit bounds it. */
void parts_taken_at_once(Task *task, const Estimate *estimate, const Trace *trace, Taken *taken);

#endif
