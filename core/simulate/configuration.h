/* Configurations: one state of an unfolded model, with exact clock values.
 *
 * A clock is held as the time at which it was zero. So waiting changes nothing here, and every
 * question is answered in times since the start of the run. */
#ifndef TACTUS_SIMULATE_CONFIGURATION_H
#define TACTUS_SIMULATE_CONFIGURATION_H

#include "core/explore/unfolding.h"
#include "core/simulate/moments.h"

typedef struct {
    uint32_t location;
    Ticks entered;
    Ticks *zeros; /* by clock; that of clock 0 is not used */
} Configuration;

/* The initial one. */
Configuration configuration_new(Task *task, const Automaton *automaton);
void configuration_assign(const Automaton *automaton, Configuration *to, const Configuration *from);

/* The moments for which the invariant lets it stay. `last` is INSTANT_NEVER without a deadline. */
Span configuration_stay(const Automaton *automaton, const Configuration *configuration);

/* The moments of `within` at which the edge is enabled. */
Span configuration_window(const Automaton *automaton, const Configuration *configuration, Edge edge,
                          Span within);

/* The edge has no fault, and is enabled at `time`. */
void configuration_take(const Automaton *automaton, Configuration *configuration, Edge edge,
                        Ticks time);

/* A time from which each clock is a whole unit past every constant that it may be compared with. */
Ticks configuration_settled(const Unfolding *unfolding, const Configuration *configuration);

#endif
