/* Liveness: where the value of a variable can still be read before it is overwritten.
 *
 * States that differ only in dead values behave alike, so a step puts each value that it leaves
 * dead back to the initial one. Models that pass values through shared variables shrink a great
 * deal. */
#ifndef TACTUS_MODEL_ANALYSIS_LIVENESS_H
#define TACTUS_MODEL_ANALYSIS_LIVENESS_H

#include "core/model/analysis/graph.h"
#include "core/model/network/network.h"

/* A cell is live in a state if it is so in the location of any of its readers. */
typedef struct {
    uint32_t process;
    const bool *is_live; /* by location */
} LiveReader;

typedef VECTOR(LiveReader) LiveReaders;

typedef struct {
    LiveReaders *readers;  /* by cell; what they point to lives as long as the model */
    Digraph *endings;      /* by process: edge -> the cells that may be dead after it */
    const bool *is_pinned; /* by cell: live in every state, whatever its readers say */
} Liveness;

/* The variables must have their slots. On a very large model this gives up, and `endings` is NULL.
 */
Liveness network_analyse_liveness(const Network *network, Ranges *ranges);

#endif
