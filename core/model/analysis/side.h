/* Sides: what the system, or the environment, touches as the user wrote it. All results live in the
 * checker's scratch task. */
#ifndef TACTUS_MODEL_ANALYSIS_SIDE_H
#define TACTUS_MODEL_ANALYSIS_SIDE_H

#include "core/model/analysis/footprint.h"

typedef struct {
    Footprint footprint;
    bool *reads, *writes;  /* by unit; only writes to the state count */
    bool *compares, *sets; /* by clock */
} Side;

Side side_of_processes(const Network *network, Ranges *ranges, bool in_environment);
Side side_of_footprint(const Network *network, Ranges *ranges, Footprint footprint);

/* By cell: whether some action carries its value. */
bool *network_carried_cells(const Network *network);

#endif
