/* Estimates as sets of zones, for monitors and policies that must tell their states apart. Most
 * callers need only estimate.h. */
#ifndef TACTUS_ESTIMATE_SYMBOLIC_H
#define TACTUS_ESTIMATE_SYMBOLIC_H

#include "core/estimate/estimate.h"
#include "core/estimate/states.h"

/* At the real time of the last step. Valid until the estimate changes. */
const States *estimate_states(const Estimate *estimate);

static inline bool estimate_is_empty(const Estimate *estimate) {
    return estimate_states(estimate)->count == 0;
}

typedef struct {
    Ticks tolerance;
    bool marks_acceptance; /* marks the runs that have been in an accepting state */
} EstimateOptions;

/* An estimate that holds no state yet, on the automaton or, if that is NULL, on the model. */
Estimate *estimate_new_empty(Task *task, const Automaton *automaton, const Model *model,
                             EstimateOptions options);
/* An empty copy. */
Estimate *estimate_like(Task *task, const Estimate *estimate);

void estimate_clear(Estimate *estimate);
/* Adds the states of a copy that has followed the same delays. */
void estimate_unite(Estimate *into, const Estimate *other);
/* Makes `to` hold one zone of its copy `from`, and what internal steps reach from there at once. */
void estimate_narrow(Estimate *to, const Estimate *from, Discrete discrete, const WideBound *zone,
                     uint32_t dim);

/* Makes it hold the initial state alone, without taking internal steps. */
void estimate_set_initial(Estimate *estimate);
/* Takes the internal steps that need no time. */
void estimate_close(Estimate *estimate);
/* Both of those. */
void estimate_start(Estimate *estimate);
/* Starts from these values, indexed by clock, each of which was set at a step whose time is off by
 * up to the tolerance. They satisfy the invariant. */
void estimate_start_at(Estimate *estimate, uint32_t location, const Ticks *values);
/* Makes it hold every state of a finished automaton. */
void estimate_start_anywhere(Estimate *estimate);
/* Starts again from the initial state, at a step whose elapsed time is at most `latest`. */
void estimate_restart(Estimate *estimate, Instant latest);

/* Takes the action with no time passing, not even within the tolerance, as estimate_step does. */
bool estimate_take(Estimate *estimate, const char *action);
/* Keeps the states whose elapsed time is at most `latest`. Returns whether there are any. */
bool estimate_keep_until(Estimate *estimate, Instant latest);
/* Lets as much of the delay pass as some whole stride allows, and returns how much that was. */
Ticks estimate_advance(Estimate *estimate, Ticks delay);

/* That any clock of a finished automaton is compared with, in time units. */
int32_t estimate_largest_constant(const Estimate *estimate);

/* Whether the steps of this estimate and its copies keep the values of clocks that are past their
 * constants. A look ahead must not. A wait over hidden steps that repeat turns it off. */
void estimate_keep_values(const Estimate *estimate, bool keeps);

/* From now on, the steps of this estimate and its copies set `is_taken` for each part that some
 * state takes. NULL ends that. */
void estimate_mark_parts(const Estimate *estimate, bool *is_taken);

/* Valid until the next call. */
Edges estimate_edges(const Estimate *estimate, uint32_t location);

bool estimate_has_marked(const Estimate *estimate, bool marked);
/* Overrules estimate_has_accepted, for a caller that knows better which timings remain. */
void estimate_set_accepted(Estimate *estimate, bool accepted);

/* Sets `enabled` to the part of the group in which the action can be taken. */
void estimate_enabled(const Estimate *estimate, const Group *group, const char *action,
                      WideFederation *enabled);

/* Gives the calls of estimate_pull that follow the allowance of one step. */
void estimate_renew_allowance(const Estimate *estimate);
/* Adds to `into` the part of `zones` from which the edge leads into `target`, a zone over the
 * clocks of the edge's target; or, if that is NULL, in which the edge is enabled. */
void estimate_pull(const Estimate *estimate, uint32_t source, Edge edge,
                   const WideFederation *zones, const Bound *target, WideFederation *into);

#endif
