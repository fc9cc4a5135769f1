/* The symbolic semantics of one edge, forwards and backwards, for every algorithm that has zones.
 *
 * edge.inc holds the operations. Like those of zone.h each exists twice, as edge_successor and as
 * wide_edge_successor. A zone's first rows are its location's clocks. Any further rows are the
 * caller's own, and keep their values across the edge. */
#ifndef TACTUS_EXPLORE_EDGE_H
#define TACTUS_EXPLORE_EDGE_H

#include "core/explore/automaton.h"

#include "core/zone/narrow.inc"

#include "core/explore/edge.inc"

#include "core/zone/wide.inc"

/* NOLINTNEXTLINE(readability-duplicate-include): the same operations, now wide */
#include "core/explore/edge.inc"

#endif
