/* Counters that only a purpose reads.
 *
 * A model that counts its steps in `s++` has no fault while nothing depends on s. A purpose such as
 * `s == 50` should not give it one, nor 32,768 times the states. */
#ifndef TACTUS_MODEL_ANALYSIS_COUNTERS_H
#define TACTUS_MODEL_ANALYSIS_COUNTERS_H

#include "core/model/network/network.h"

/* Where a plain `int` is read only to count it up, and by the purpose's comparisons with bounded
 * values, makes it stop just past the largest of those. The ranges are out of date afterwards. */
void network_saturate_counters(Network *network, Ranges *ranges);

#endif
