/* Pacing: when to send an input, so that the test keeps its power to fail.
 *
 * Under a tolerance, nothing can be blamed on the implementation after an input that may have
 * arrived outside its guard, or after an output that met too many inputs on their way. A policy
 * says what to send, and by when. Pacing moves that moment by as little as avoids both. */
#ifndef TACTUS_PLAY_PACING_H
#define TACTUS_PLAY_PACING_H

#include "core/policy/policy.h"

/* The same move, put off by up to four tolerances, but never past its `latest`. Where no such delay
 * is safe it keeps its own, since only the policy knows whether an earlier one would serve. An
 * input at the very end of a safe window goes up to half a tolerance sooner. */
Move pace_move(Task *task, Monitor *monitor, Move move);

#endif
