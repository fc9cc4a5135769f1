/* Partitions of a finite graph into classes of nodes that cannot be told apart. */
#ifndef TACTUS_TESTER_PARTITION_H
#define TACTUS_TESTER_PARTITION_H

#include "core/explore/automaton.h"

/* For each location its class, a number below the count of locations, in the coarsest partition
 * where the locations of a class have one shape, and edges with the same labels into the same
 * classes. Only the predecessors of locations that change class are looked at again. */
uint32_t *partition_locations(Task *task, const Automaton *automaton);

#endif
