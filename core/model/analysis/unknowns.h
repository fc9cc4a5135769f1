/* Unknowns: the values that zones and integers cannot hold. Those are doubles, hybrid clocks,
 * costs, and clocks that have another rate than 1 or are given such a value. */
#ifndef TACTUS_MODEL_ANALYSIS_UNKNOWNS_H
#define TACTUS_MODEL_ANALYSIS_UNKNOWNS_H

#include "core/model/network/network.h"

/* Drops them with a warning, or adds an error for each one that a guard, an invariant, a channel,
 * the purpose or an integer of the state depends on. The network has its purpose, and no errors. */
void network_drop_unknowns(Network *network);

#endif
