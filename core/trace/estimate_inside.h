/* What the rest of core/trace knows of estimates. */
#ifndef TACTUS_TRACE_ESTIMATE_INSIDE_H
#define TACTUS_TRACE_ESTIMATE_INSIDE_H

#include "core/trace/estimate.h"
#include "core/trace/walker.h"

struct Estimate {
    Walker *walker;
    /* At the real time of the last step, and closed under internal steps. Empty only in an estimate
     * that was cleared. */
    States states;
    Ticks elapsed;
    bool accepted;
};

/* An estimate that holds no state yet. */
Estimate *estimate_on(Task *task, Walker *walker);
/* Makes it hold the initial state alone, without closing it. */
void estimate_set_initial(Estimate *estimate);
/* Closes states that were put in by hand. */
void estimate_settle(Estimate *estimate);
/* Both of those. */
void estimate_start(Estimate *estimate);
/* Starts from these values, indexed by clock, each of which was set at a step whose time is off by
 * up to the tolerance. They satisfy the invariant. */
void estimate_start_at(Estimate *estimate, uint32_t location, const Ticks *values);

/* Takes the action with no time passing, not even within the tolerance, as estimate_step does. */
bool estimate_take(Estimate *estimate, const char *action);
/* Keeps the states whose stopwatch is at most `latest`. Returns whether there are any. */
bool estimate_keep_until(Estimate *estimate, Instant latest);
/* Lets as much of the delay pass as some whole stride allows, and returns how much that was. */
Ticks estimate_advance(Estimate *estimate, Ticks delay);

bool estimate_has_marked(const Estimate *estimate, bool marked);

/* Sets `enabled` to the part of the group in which the action can be taken. */
void estimate_enabled(const Estimate *estimate, const Group *group, const char *action,
                      WideFederation *enabled);

#endif
