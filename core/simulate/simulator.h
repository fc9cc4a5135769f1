/* Simulators: a specification played as a conforming implementation. This file makes the fair
 * kind, and interpreter.h the kind that acts as a program does.
 *
 * A fair simulator has no single state. It keeps all those that its trace allows, so it settles
 * hidden choices as late as the tester does. After each step it draws one of the outputs that are
 * possible, or silence where that is allowed, and a moment that is more often than not a bound of
 * the window. With an environment, it keeps to what that accepts for as long as it can. In a
 * timelock it falls silent, as a real system would.
 *
 * The same seed and the same calls give the same answers. Times count from the start. */
#ifndef TACTUS_SIMULATE_SIMULATOR_H
#define TACTUS_SIMULATE_SIMULATOR_H

#include "core/play/play.h"

typedef struct Simulator Simulator;

/* An input that misses its window by at most `slack` counts as having come within it. */
Simulator *simulator_new(Task *task, Specification specification, uint64_t seed, Ticks slack);

/* One that has taken these steps; or NULL if not even the system alone can take them. */
Simulator *simulator_after(Task *task, Specification specification, const Trace *trace,
                           uint64_t seed);

Ticks simulator_time(const Simulator *simulator);

/* Lets time pass until `time`, or until an output, which it returns; else NULL. An output that is
 * due at `time` itself may be held back, once, so that an input can go first. */
const char *simulator_wait_until(Simulator *simulator, Ticks time);

/* For a caller that cannot tell how long it will wait: the time before which no output comes
 * without an input, or TICKS_NEVER. */
Ticks simulator_next_time(Simulator *simulator);

/* Waits this long for an output, or with TICKS_NEVER for as long as one may still come. The action
 * is NULL if none came. */
Step simulator_next_output(Simulator *simulator, Ticks wait);

/* An input that the specification does not allow now is ignored, and gives false. */
bool simulator_send(Simulator *simulator, const char *input);

/* In virtual time. */
Implementation simulator_implementation(Simulator *simulator);

#endif
