/* Unfoldings: a model's automaton, spelt out only as far as it is asked for.
 *
 * Expanding a location adds its edges, and their targets as new locations, which moves the
 * automaton's arrays; what shapes and labels point to stays. Guards over clocks are not consulted,
 * so some of these edges can never be taken, and an edge with a fault matters only if a run takes
 * it. One thread at a time may use an unfolding. After a failure it may only be deleted. */
#ifndef TACTUS_EXPLORE_UNFOLDING_H
#define TACTUS_EXPLORE_UNFOLDING_H

#include "core/explore/automaton.h"

typedef struct Unfolding Unfolding;

/* Raises FAILURE_MODEL if the initial state breaks an invariant. */
Unfolding *unfolding_new(Task *task, const Model *model);
const Automaton *unfolding_automaton(const Unfolding *unfolding);
const Model *unfolding_model(const Unfolding *unfolding);

/* The location with these values of the slots, which is added if it is new. NO_INDEX if an
 * invariant fails on them, or runs into a fault. */
uint32_t unfolding_locate(Unfolding *unfolding, const int32_t *state);

/* The edges of `location`, computed at the first call. Valid until the next call. */
Edges unfolding_edges(Unfolding *unfolding, uint32_t location);

/* The largest constants of each of the location's clocks, by row: see stepper_clock_bounds. */
typedef struct {
    const int32_t *lower, *upper;
} ClockBounds;

ClockBounds unfolding_bounds(const Unfolding *unfolding, uint32_t location);

/* Frees what only growing needs. After this, nothing but its automaton may be used. */
void unfolding_seal(Unfolding *unfolding);
/* Then frees that automaton's edges and packed states too. Its locations keep their shapes. */
void unfolding_strip(Unfolding *unfolding);

/* Whether a caller that only goes forwards should now let it forget. That depends on what it was
 * asked for, and on nothing else. */
bool unfolding_is_large(const Unfolding *unfolding);

/* Starts anew with the initial location and the `kept` ones, whose new numbers replace the old. The
 * automaton stays at its address, and gets the next generation: its edges, labels, shapes and the
 * instances of actions are numbered anew too. What it handed out, such as the name of an action,
 * stays readable until the call after this one. */
void unfolding_forget(Unfolding *unfolding, uint32_t *kept, uint32_t count);

#endif
