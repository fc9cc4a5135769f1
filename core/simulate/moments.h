/* Moments at which a simulator acts, within the windows that a model leaves it. */
#ifndef TACTUS_SIMULATE_MOMENTS_H
#define TACTUS_SIMULATE_MOMENTS_H

#include "core/estimate/forecast.h"

/* The ends of a window, which must have both; or a short decimal just inside an open end. */
Ticks moment_earliest(Span window);
Ticks moment_latest(Span window);

/* More often than not one of those. `origin` is the time of the step before. */
Ticks moment_draw(Span window, Ticks origin, Random *random);

/* How far inside an open end a moment lies, at most. */
#define JUST_INSIDE (TICKS_PER_UNIT / 50)

/* Where it may, a simulator that draws its choices keeps silent one time in this many. */
#define SILENCE_ODDS 4

#endif
