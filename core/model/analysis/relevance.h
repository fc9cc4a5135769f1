/* Relevance: which data the behaviour depends on. */
#ifndef TACTUS_MODEL_ANALYSIS_RELEVANCE_H
#define TACTUS_MODEL_ANALYSIS_RELEVANCE_H

#include "core/model/network/network.h"

/* Marks as dropped each statement that no guard, invariant, channel, clock, carried value or
 * purpose depends on, and gives for each cell whether the rest touches it. A loop that might not
 * end is kept. Without UPPAAL's semantics, so is all that might break a written range or be
 * undefined. */
const bool *network_drop_irrelevant(Network *network, Ranges *ranges);

/* The same, as if the behaviour depended on every integer of the state. */
void network_drop_stateless(Network *network, Ranges *ranges);

#endif
